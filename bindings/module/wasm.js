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
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answers ${response.status}.`);
  return response.arrayBuffer();
}
