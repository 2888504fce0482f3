// Real disks against independent tools. Skipped where the collection is not beside the checkout.

import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { load } from "cbm-defrag";
import { LAYOUTS, REUSE_LEVELS } from "../../bindings/module/options.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { hasShared, scratch, sharedDisks } from "../support/files.js";
import { withSharedTools, yardstick } from "../support/programs.js";

const disks = hasShared ? sharedDisks() : [];
const skip = !hasShared;

const CHECK = `before = cbmcheck.load(request["file"])
print(json.dumps([f"{name}: {problem}" for name, reuse in request["results"]
                  for problem in cbmcheck.compare(before, cbmcheck.load(name), reuse)[:3]]))`;

const RUNS = [
  // The test drive sees the same under every option, so the default run alone makes one.
  ...LAYOUTS.flatMap((layout) =>
    REUSE_LEVELS.map((reuse) => ({ layout, reuse, ...(reuse !== "blank" && { trial: false }) })),
  ),
  {
    layout: "fastest",
    reuse: "blank",
    loader: "kernal",
    useDirectoryTrack: true,
    reinterleaveDirectory: true,
    trial: false,
  },
];

describe("every run passes cbmcheck, halfway and finished, rewinds, and is the last", {
  skip,
  concurrency: 2,
}, () => {
  for (const { name, file } of disks) {
    test(name, async () => {
      const bytes = readFileSync(file);
      const folder = scratch();
      const results = [];
      const checked = [bytes];
      for (const options of RUNS) {
        const label = Object.values(options).join("-");
        const disk = await load(bytes);
        const plan = disk.plan(options);
        const keep = (stage) => {
          const result = disk.bytes();
          // What passed under a stricter level need not be checked again under a looser one.
          if (options.loader || !checked.some((other) => Buffer.compare(other, result) === 0)) {
            checked.push(result);
            results.push([path.join(folder, `${label}-${stage}`), options.reuse]);
            writeFileSync(results.at(-1)[0], result);
          }
          return result;
        };
        plan.seek(plan.length >> 1);
        keep("halfway");
        plan.finish();
        const again = await load(keep("finished"));
        assert.equal(again.plan(options).length, 0, `${label}: a second run moves blocks`);
        plan.seek(0);
        assertSameBytes(disk.bytes(), bytes, `${label}: rewinding gives other bytes`);
        for (const each of [disk, again]) each.dispose();
      }
      assert.deepEqual(await withSharedTools(CHECK, { file, results }), []);
      rmSync(folder, { recursive: true });
    });
  }
});

test("ordinary disks are safe, and CP/M and raw-sector disks are not", { skip }, async (t) => {
  const judged = [];
  for (const disk of disks)
    judged.push({ ...disk, verdict: (await load(readFileSync(disk.file))).analyze().verdict });
  const tally = (some) =>
    ["safe", "caution", "refused"].map(
      (verdict) => some.filter((disk) => disk.verdict === verdict).length,
    );
  const harmless = ["speed-set", "fragmented", "data-in-free", "directory-art"];
  const ordinary = judged.filter(({ traits }) => traits.every((trait) => harmless.includes(trait)));
  t.diagnostic(
    `safe, caution, refused: all ${tally(judged)}; D64 ${tally(judged.filter(({ name }) => name.endsWith("d64")))}; ordinary ${tally(ordinary)}`,
  );
  assert.ok(tally(ordinary)[0] >= ordinary.length - 2);
  for (const { name, traits, verdict } of judged) {
    if (traits.includes("cpm")) assert.equal(verdict, "refused", name);
    if (traits.includes("raw-sectors")) assert.notEqual(verdict, "safe", name);
  }
});

test("fastest meets its targets by the independent yardstick", { skip }, async () => {
  const measure = async (loader) => {
    const folder = scratch();
    const pairs = [];
    for (const { name, file } of disks.filter(({ traits }) => traits.includes("speed-set"))) {
      writeFileSync(path.join(folder, name), await defragmented(readFileSync(file), { loader }));
      pairs.push([file, path.join(folder, name)]);
    }
    return yardstick(pairs);
  };
  const balanced = await measure("balanced");
  for (const [loader, target] of Object.entries({
    kernal: 0.995,
    epyx: 0.82,
    fc3: 0.955,
    ar6: 0.92,
  })) {
    const [mean, worst] = balanced[loader];
    assert.ok(mean <= target && worst <= 1.04, `${loader}: mean ${mean}, worst ${worst}`);
  }
  assert.ok((await measure("kernal")).kernal[0] <= 0.95);
  const [mean, worst] = (await measure("jiffydos")).jiffydos;
  assert.ok(mean <= 0.62 && worst <= 1, `jiffydos: mean ${mean}, worst ${worst}`);
});
