// Unpacking with the platform's decompressor, and the limits on it.

import { DefragError } from "./error.js";

export const LARGEST_IMAGE = 512 * 2 ** 20;
/** Deflate packs no better than this. */
export const BEST_RATIO = 1032;
/** Small pieces of input keep the decompressor from running far past the size that was promised. */
const PIECE = 16384;

export const tooLarge = () =>
  new DefragError("too-large", "The image is larger than the limit of 512 MiB.");

export const damagedData = () =>
  new DefragError(
    "bad-archive",
    "The compressed data is damaged or cut short. Try to fetch the file again.",
  );

/** @param {Uint8Array} bytes */
export const viewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** @param {number} size */
export function allocate(size) {
  try {
    return new Uint8Array(size);
  } catch {
    throw new DefragError("out-of-memory", "There is not enough memory for this file.");
  }
}

/**
 * Unpacks a gzip member, which must fill `target` exactly. So one that lies about its size costs
 * no more than it claims.
 * @param {Uint8Array[]} parts Together the member
 * @param {Uint8Array<ArrayBuffer>} target
 */
export async function inflateInto(parts, target) {
  const { readable, writable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  const feed = async () => {
    for (const part of parts) {
      for (let at = 0; at < part.length; at += PIECE)
        await writer.write(part.slice(at, at + PIECE));
    }
    await writer.close();
  };
  // Whatever goes wrong in writing also comes out of the reader.
  feed().catch(() => {});
  const reader = readable.getReader();
  for (let size = 0; ; ) {
    const { value } = await reader.read().catch(() => {
      throw damagedData();
    });
    if (!value && size === target.length) return target;
    if (!value || size + value.length > target.length) {
      await reader.cancel().catch(() => {});
      throw damagedData();
    }
    target.set(value, size);
    size += value.length;
  }
}
