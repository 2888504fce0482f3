import { DefragError } from "./error.js";

/** After a bad answer, which the browser's cache may have kept. */
let distrustCache = false;

/** Fetches the WebAssembly that lies beside the script. Bundlers know this form and copy the file. */
export async function fetchWasm() {
  const url = new URL("./cbm-defrag.wasm", import.meta.url);
  if (url.protocol === "file:" && globalThis.process?.versions?.node) {
    // Put together here, so that bundlers for the browser do not look for it.
    const files = await import(
      /* webpackIgnore: true */ /* @vite-ignore */ ["node", "fs/promises"].join(":")
    );
    return /** @type {Promise<Uint8Array<ArrayBuffer>>} */ (files.readFile(url));
  }
  const cache = distrustCache ? "reload" : "default";
  distrustCache = true;
  const response = await fetch(url, { cache });
  if (!response.ok) throw new DefragError("no-engine", `${url} answers ${response.status}.`);
  const bytes = await response.arrayBuffer();
  // A portal's page or half a file also comes with status 200, and callers keep what they get.
  if (!WebAssembly.validate(bytes))
    throw new DefragError("no-engine", `${url} is not valid WebAssembly.`);
  distrustCache = false;
  return bytes;
}
