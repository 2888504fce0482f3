// The worker that an element starts with. It opens only images that are not packed, which spares
// most embeds the code for archives. For anything else the page changes to worker.js.

import { openDisk } from "../../bindings/module/disk.js";
import { DefragError } from "../../bindings/module/error.js";
import { itemOf } from "../../bindings/module/input.js";
import { serve } from "./service.js";

/** How gzip and zip files begin. */
const PACKED = ["\x1f\x8b", "PK"];

/**
 * The error is shown only if the other worker cannot be had.
 * @returns {never}
 */
function giveWay(
  error = new DefragError("no-engine", "The code for archives could not be fetched."),
) {
  throw Object.assign(error, { packed: true });
}

serve(
  async (data) => {
    const bytes = await itemOf(data, "").read();
    if (PACKED.includes(String.fromCharCode(bytes[0], bytes[1]))) giveWay();
    // A zip archive may follow a self-extractor.
    return openDisk(bytes, null).catch((error) =>
      error.code === "no-engine" ? Promise.reject(error) : giveWay(error),
    );
  },
  async () => giveWay(),
);
