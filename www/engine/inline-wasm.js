// Takes the place of bindings/module/wasm.js in the single offline file.

import bytes from "#wasm-bytes";

export const fetchWasm = async () => bytes;
