// Writes the engine's tables of loaders, layouts, levels of reuse and formats as a module, so that
// options can be listed, checked and typed before the WebAssembly has started.

import { execFileSync } from "node:child_process";
import { writeFile } from "node:fs/promises";

const PROGRAM = "build/wasm/bindings/embind/choices.cjs";

const choices = JSON.parse(execFileSync(process.execPath, [PROGRAM], { encoding: "utf8" }));

await writeFile(
  "bindings/module/choices.js",
  `// Written by scripts/choices.js from the engine's tables. Change those, not this.

/** The values that options can have, each list with its default first. */
export const CHOICES = /** @type {const} */ (${JSON.stringify(choices, null, 2)});
`,
);
