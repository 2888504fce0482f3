import { DefragError } from "./error.js";

export const LARGEST_IMAGE = 512 * 2 ** 20;

/** Output up to this size is kept as it comes. Beyond it, it is first only counted. */
const KEPT_AT_ONCE = 32 * 2 ** 20;
/** Deflate packs no better than this. */
const BEST_RATIO = 1032;
/** Small pieces of input keep the decompressor from running far ahead of the count. */
const PIECE = 16384;

export const tooLarge = () =>
  new DefragError("too-large", "The image is larger than the limit of 512 MiB.");

/** @param {Uint8Array} bytes */
export const isGzip = (bytes) => bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8;

/** @param {Uint8Array} bytes */
export const viewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/**
 * @param {Uint8Array[]} parts Together a gzip file
 * @param {(chunk: Uint8Array, offset: number) => void} take
 */
async function decompress(parts, take) {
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
      throw new DefragError(
        "bad-archive",
        "The compressed data is damaged or cut short. Try to fetch the file again.",
      );
    });
    if (!value) return size;
    if (size + value.length > LARGEST_IMAGE) {
      await reader.cancel().catch(() => {});
      throw tooLarge();
    }
    take(value, size);
    size += value.length;
  }
}

/**
 * Unpacks with the platform's decompressor. A file may lie about its size, so nothing large is
 * allocated before the true size is known.
 * @param {Uint8Array[]} parts Together a gzip file
 */
export async function gunzip(parts) {
  const last = parts[parts.length - 1];
  const claimed = last.length < 4 ? 0 : viewOf(last).getUint32(last.length - 4, true);
  const packed = parts.reduce((sum, part) => sum + part.length, 0);
  // A file that was cut short claims a size at random, most often an impossible one.
  if (claimed > LARGEST_IMAGE && claimed <= packed * BEST_RATIO) throw tooLarge();

  /** @type {[Uint8Array, number][]} */
  const kept = [];
  const size = await decompress(
    parts,
    (chunk, offset) => offset < KEPT_AT_ONCE && kept.push([chunk, offset]),
  );
  const bytes = new Uint8Array(size);
  if (size > KEPT_AT_ONCE) await decompress(parts, (chunk, offset) => bytes.set(chunk, offset));
  else for (const [chunk, offset] of kept) bytes.set(chunk, offset);
  return bytes;
}
