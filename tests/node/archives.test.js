import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { load, loadAll } from "cbm-defrag";
import { assertSameBytes } from "../support/engine.js";
import { built, fromRoot, scratch } from "../support/files.js";
import { zipOf } from "../support/programs.js";

const d64 = built("plain.d64");
const d81 = built("plain.d81");

test("gzip and every common kind of zip give the image inside", async () => {
  const files = { "readme.txt": "Hello", "disks/game.bin": d64, "__MACOSX/._game.d64": "x" };
  const inputs = [
    gzipSync(d64),
    Buffer.concat([gzipSync(d64), Buffer.alloc(90, 0x1a)]),
    zipOf(files),
    zipOf(files, ["-0"]),
    zipOf(files, ["-fz"]),
    zipOf(files, ["-fd"]),
    zipOf({ "a.d64.gz": gzipSync(d64) }),
  ];
  for (const input of inputs) assertSameBytes((await load(input)).bytes(), d64);
  assert.equal((await load(zipOf(files))).entry, "disks/game.bin");
});

test("an image too large to keep on the first pass is unpacked on the second", async () => {
  const large = new Uint8Array(34 * 2 ** 20).fill(7);
  large.set(built("partitions.dhd"));
  assertSameBytes((await load(gzipSync(large))).bytes(), large);
});

test("with several images the caller chooses, or takes all", async () => {
  const zip = zipOf({
    "a.d64": d64,
    "broken.d64": "oops",
    "ü.d81": d81,
    "big.txt": "x".repeat(70000),
  });
  await assert.rejects(load(zip), { code: "several-images", entries: ["a.d64", "ü.d81"] });
  assert.equal((await load(zip, { entry: "ü.d81" })).format, "d81");
  await assert.rejects(load(zip, { entry: "c.d64" }), { code: "bad-option" });
  const found = [];
  for await (const { entry, disk, error } of loadAll(zip))
    found.push([entry, disk?.format ?? error.code]);
  assert.deepEqual(found, [
    ["a.d64", "d64"],
    ["broken.d64", "not-a-disk-image"],
    ["ü.d81", "d81"],
  ]);
});

test("an archive that is of no use says why", async () => {
  const stored = zipOf({ "a.d64": d64 }, ["-0"]);
  const flipped = Buffer.from(stored);
  flipped[5000] ^= 1;
  const cases = [
    [zipOf({ "notes.txt": "Hello" }), "no-image", /holds notes.txt/],
    [zipOf({ "a.g64": "GCR-1541" }), "flux-image", /^a.g64: This is a G64/],
    [zipOf({ "a.d64": d64 }, ["-P", "secret"]), "bad-archive", /encrypted/],
    [zipOf({ "a.d64": d64 }, ["-Z", "bzip2"]), "bad-archive", /method 12/],
    [flipped, "bad-archive", /damaged/],
    [stored.subarray(0, 90000), "bad-archive", /cut short/],
    [gzipSync(d64).subarray(0, 9000), "bad-archive", /cut short/],
    [gzipSync("<html>"), "not-a-disk-image", /web page/],
  ];
  for (const [input, code, message] of cases) await assert.rejects(load(input), { code, message });
});

test("no change to a zip's directory gets past the errors that have a code", async () => {
  const zip = zipOf({ "a.d64": d64 }, ["-fz"]);
  for (let at = zip.length - 200; at < zip.length; at++) {
    const spoilt = Buffer.from(zip);
    spoilt[at] ^= 0xa5;
    await load(spoilt).then(
      (disk) => assertSameBytes(disk.bytes(), d64),
      (error) => assert.equal(error.name, "DefragError", error.stack),
    );
  }
});

test("a disk whose first block looks like gzip is still a disk", async () => {
  const bytes = built("plain.dnp");
  bytes.set([0x1f, 0x8b, 8]);
  assert.equal((await load(bytes)).format, "dnp");
});

test("a bomb that lies about its size is refused without being held in memory", () => {
  const file = path.join(scratch(), "bomb.gz");
  writeFileSync(file, Buffer.concat(Array(600).fill(gzipSync(Buffer.alloc(2 ** 20)))));
  const program = `import { load } from "cbm-defrag"; import fs from "node:fs";
    const { code } = await load(fs.readFileSync(process.argv[1])).catch((error) => error);
    console.log(JSON.stringify([code, process.resourceUsage().maxRSS]));`;
  const [code, kilobytes] = JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", program, file], {
      cwd: fromRoot(),
    }),
  );
  assert.equal(code, "too-large");
  assert.ok(kilobytes < 300 * 1024, `${kilobytes} KiB`);
});
