import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { sample } from "cbm-defrag";
import { LAYOUTS, LOADERS, REUSE_LEVELS } from "../../bindings/module/options.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built, builtNames, fromRoot, scratch } from "../support/files.js";
import { extract } from "../support/programs.js";

test("what cc1541 wrote, cbmconvert reads back after every layout", async () => {
  const folder = scratch();
  const contents = [2, 254, 255, 9000, 40000].map((size) =>
    Buffer.from(Array.from({ length: size }, (_, at) => (at * at + size) % 251)),
  );
  const flags = contents.flatMap((bytes, index) => {
    writeFileSync(path.join(folder, `f${index}`), bytes);
    return ["-S", "3", "-w", `f${index}`];
  });
  execFileSync("cc1541", ["-q", ...flags, "in.d64"], { cwd: folder });
  const original = readFileSync(path.join(folder, "in.d64"));
  for (const layout of LAYOUTS) {
    const result = await defragmented(original, { layout });
    assert.notEqual(Buffer.compare(result, original), 0);
    writeFileSync(path.join(folder, "out.d64"), result);
    const names = extract(path.join(folder, "out.d64"), path.join(folder, layout)).sort();
    assert.deepEqual(
      names.map((name) => readFileSync(path.join(folder, layout, name))),
      contents,
    );
  }
});

test("the native and the WebAssembly engine give the same bytes", async () => {
  let round = 0;
  for (const name of ["", ...builtNames()]) {
    for (const layout of ["fastest", ...LAYOUTS]) {
      const [loader, reuse, seed, directory] = [
        LOADERS[round % LOADERS.length],
        REUSE_LEVELS[Math.floor(round / 2) % REUSE_LEVELS.length],
        4_000_000_000 + round,
        (round++ >> 1) % 2,
      ];
      const input = name ? built(name) : Buffer.alloc(0);
      const native = execFileSync(
        fromRoot("build/native/tests/native_defrag"),
        [layout, loader, reuse, seed, directory].map(String),
        { input, maxBuffer: 2 ** 26 },
      );
      const options = {
        layout,
        loader,
        reuse,
        seed,
        useDirectoryTrack: !!directory,
        reinterleaveDirectory: !!directory,
      };
      assertSameBytes(
        await defragmented(name ? input : await sample(seed), options),
        native,
        `${name} ${JSON.stringify(options)}`,
      );
    }
  }
});
