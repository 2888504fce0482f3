// The module `cbm-defrag`, the same in browsers, workers and Node.

import { useWasm } from "./bridge.js";
import { fetchWasm } from "./wasm.js";

useWasm(fetchWasm);

export { memorySize } from "./bridge.js";
export { CHOICES } from "./choices.js";
export { DefragError } from "./error.js";
export { gameSample, load, loadAll, sample } from "./load.js";
export { resultName } from "./names.js";
export { Results } from "./results.js";
export * from "./types.js";
export { writeZip } from "./zip-writer.js";

/** @typedef {import("./disk.js").Disk} Disk */
/** @typedef {import("./plan.js").Plan} Plan */
/** @typedef {import("./contents.js").Found} Found */
/** @typedef {import("./load.js").NamedFile} NamedFile */
