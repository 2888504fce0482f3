// The worker that opens everything, archives and lists of files too.

import { load, loadAll } from "../../bindings/module/load.js";
import { serve, tell } from "./service.js";

/**
 * Tells of each thing among some files.
 * @param {{ name: string, blob: Blob }[]} files
 */
async function list(files) {
  for await (const { disk, bytes, error, index, ...found } of loadAll(files)) {
    disk?.dispose();
    // A file that is passed over may be large, and needs no copy.
    const asGiven = !disk && found.entry === null;
    const blob = asGiven ? files[index].blob : bytes && new Blob([/** @type {BlobPart} */ (bytes)]);
    tell({ ...found, blob, error: error && { code: error.code, message: error.message } });
  }
}

serve(load, list);
