// The disks of the shared collection that a careless run would break. Skipped where it is absent.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { load } from "cbm-defrag";
import { assertSameBytes } from "../support/engine.js";
import { hasShared, SHARED } from "../support/files.js";

const parts = (count) => Array.from({ length: count }, (_, index) => `PART${index}`);

/** The verdict, a finding with the files that it names, and the files that must stay. */
const CASES = {
  "harm/start-blocks-in-pairs.d64": ["caution", "start-listed", parts(5), parts(5)],
  "harm/start-blocks-in-two-tables.d64": ["caution", "start-listed", parts(5), parts(5)],
  "harm/commands-byte-by-byte.d64": ["caution", "block-commands", ["BOOT"], []],
  "harm/commands-backwards.d64": ["caution", "block-commands", ["BOOT"], []],
  "harm/shadow-directory.d64": ["caution", "shadow-directory", parts(4), parts(4)],
  "harm/transwarp.d64": ["caution", "transwarp", parts(4), [...parts(4), "TRANSWARP V0.86"]],
  "harm/geos64-boot.d64": ["caution", "geos-boot", ["GEOS", ...parts(3)], ["GEOS", ...parts(3)]],
  "harm/geos128-boot.d64": ["caution", "geos-boot", ["GEOS", ...parts(4)], ["GEOS", ...parts(4)]],
  "harm/header-link.d81": ["safe", null, [], []],
  "harm/all-on-side-one.d71": ["safe", "within-reach", parts(7), []],
  "dumps/bad-sector-text-in-file.d64": ["caution", "unread-sector", ["BETA"], ["BETA"]],
  "dumps/bad-sector-text-in-file-46-tracks.dnp.gz": [
    "caution",
    "unread-sector",
    ["BETA"],
    ["BETA"],
  ],
  "dumps/bad-sector-text-in-bam.d64": ["caution", "unwritable-bam", [], ["ALPHA", "BETA", "GAMMA"]],
  "dumps/bad-sector-text-tracks-36-40.d64": ["safe", "unformatted-tracks", [], []],
  "dumps/unformatted-tracks-36-40-error-table.d64": ["safe", "unformatted-tracks", [], []],
  "dumps/zeroed-sector-in-file.d64": ["caution", "unread-sector", ["BETA"], ["BETA"]],
  "dumps/zeroed-last-sector.d64": ["safe", "zeroed-last-block", ["BETA"], []],
};

const open = (name) => load(readFileSync(path.join(SHARED, "cases", name)));

/** For each file, the places of its blocks in reading order. */
function placesOf(disk) {
  const { owner, order } = disk.map();
  const { files } = disk.analyze().volumes[0];
  const places = files.map(() => []);
  for (const [place, file] of owner.entries()) if (file >= 0) places[file][order[place]] = place;
  return places.map(String);
}

describe("disks that are easy to break", { skip: !hasShared }, () => {
  for (const [name, [verdict, code, named, staying]] of Object.entries(CASES)) {
    test(name, async () => {
      const disk = await open(name);
      const volume = disk.analyze().volumes[0];
      assert.equal(volume.verdict, verdict);
      const finding = code ? volume.findings.find((each) => each.code === code) : { files: [] };
      assert.deepEqual(
        finding.files.map((file) => volume.files[file].name),
        named,
      );
      const before = placesOf(disk);
      disk.plan({ trial: false }).finish();
      assert.ok(disk.verify().ok);
      const stayed = placesOf(disk).map((places, file) => places === before[file]);
      assert.deepEqual(
        volume.files.filter((_, file) => stayed[file]).map((file) => file.name),
        staying,
      );
    });
  }

  test("a shadow directory and Transwarp's tracks outlast reuse: unowned", async () => {
    for (const name of ["harm/shadow-directory.d64", "harm/transwarp.d64"]) {
      const disk = await open(name);
      const before = disk.bytes();
      disk.plan({ layout: "linear", reuse: "unowned" }).finish();
      assertSameBytes(disk.bytes(), before, name);
    }
  });

  test("the file behind a 1581's header link is whole", async () => {
    const { files } = (await open("harm/header-link.d81")).analyze().volumes[0];
    assert.deepEqual(
      files.map((file) => file.blocks),
      [60],
    );
  });

  test("what is on side one stays there", async () => {
    const disk = await open("harm/all-on-side-one.d71");
    disk.plan().finish();
    const { owner, tracks } = disk.map();
    assert.ok(owner.subarray(tracks[35].firstBlock).every((file) => file < 0));
  });

  test("the summary says that a BAM is unreadable", async () => {
    const plan = (await open("dumps/bad-sector-text-in-bam.d64")).plan({ trial: false });
    assert.equal(plan.length, 0);
    assert.match(plan.forecast.summary, /BAM.*unreadable/);
  });
});
