import { DefragError } from "./error.js";
import { allocate, LARGEST_IMAGE, tooLarge } from "./inflate.js";

/** @import { Item } from "./contents.js" */
/** @import { Input } from "./types.js" */

/**
 * By tag, since the value may come from another frame.
 * @param {unknown} value
 * @returns {value is Input}
 */
export const isInput = (value) =>
  ArrayBuffer.isView(value) ||
  /(ArrayBuffer| Blob| File)]$/.test(Object.prototype.toString.call(value));

/** @param {ArrayBufferView | ArrayBuffer} input */
function viewOfInput(input) {
  try {
    return ArrayBuffer.isView(input)
      ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
      : new Uint8Array(input);
  } catch {
    throw new DefragError("bad-input", "The buffer is detached: it was transferred elsewhere.");
  }
}

/** @param {Blob} blob */
async function readBlob(blob) {
  if (blob.size > LARGEST_IMAGE) throw tooLarge();
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch {
    throw new DefragError("unreadable", "The file could not be read. Is it a folder?");
  }
}

/**
 * Takes a copy of a buffer at once, since the caller is free to reuse it. A blob cannot change, and
 * is read in its turn.
 * @param {unknown} input
 * @param {string} name
 * @returns {Item}
 */
export function itemOf(input, name) {
  if (!isInput(input)) {
    throw new DefragError(
      "bad-input",
      "Give the image's bytes as a Uint8Array, an ArrayBuffer or a Blob.",
    );
  }
  if ("size" in input) return { name, size: input.size, read: () => readBlob(input) };
  const view = viewOfInput(input);
  const size = view.length;
  if (size > LARGEST_IMAGE) return { name, size, read: () => Promise.reject(tooLarge()) };
  const copy = allocate(size);
  copy.set(view);
  return { name, size, read: async () => copy };
}
