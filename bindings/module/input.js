import { DefragError } from "./error.js";
import { LARGEST_IMAGE, tooLarge } from "./inflate.js";

/** @import { Input } from "./types.js" */

/**
 * By tag, since the value may come from another frame.
 * @param {unknown} value
 */
export const isInput = (value) =>
  ArrayBuffer.isView(value) ||
  /(ArrayBuffer| Blob| File)]$/.test(Object.prototype.toString.call(value));

/** @param {Input} input */
export async function bytesOf(input) {
  if (!isInput(input)) {
    throw new DefragError(
      "bad-input",
      "Give the image's bytes as a Uint8Array, an ArrayBuffer or a Blob.",
    );
  }
  if (("size" in input ? input.size : input.byteLength) > LARGEST_IMAGE) throw tooLarge();
  if (ArrayBuffer.isView(input))
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (!("size" in input)) return new Uint8Array(input);
  return new Uint8Array(
    await input.arrayBuffer().catch(() => {
      throw new DefragError("unreadable", "The file could not be read. Is it a folder?");
    }),
  );
}
