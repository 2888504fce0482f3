// Writes the engine's tables of loaders, layouts, levels of reuse and formats as a module, so that
// options can be listed, checked and typed before the WebAssembly has started.

import { readFile, writeFile } from "node:fs/promises";

const GLUE = "build/wasm/bindings/embind/glue";

const source = `${await readFile(`${GLUE}.js`, "utf8")}\nexport default Module;`;
const { default: createEngine } = await import(`data:text/javascript;base64,${btoa(source)}`);
const module = await WebAssembly.compile(await readFile(`${GLUE}.wasm`));
const engine = await createEngine({
  /**
   * @param {WebAssembly.Imports} imports
   * @param {(instance: WebAssembly.Instance) => void} receive
   */
  instantiateWasm(imports, receive) {
    WebAssembly.instantiate(module, imports).then(receive);
    return {};
  },
});

await writeFile(
  "bindings/module/choices.js",
  `// Written by scripts/choices.js from the engine's tables. Change those, not this.

/** The values that options can have, each list with its default first. */
export const CHOICES = /** @type {const} */ (${JSON.stringify(JSON.parse(engine.choices()), null, 2)});
`,
);
