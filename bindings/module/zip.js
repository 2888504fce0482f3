// Reads the directory of a zip archive. Each entry is dressed as a gzip file, so that the platform
// both unpacks it and checks its CRC.

import { DefragError } from "./error.js";
import { gunzip, LARGEST_IMAGE, tooLarge, viewOf } from "./inflate.js";

/** @typedef {{ name: string, size: number, read(): Promise<Uint8Array> }} ZipEntry */

const DIRECTORY_END = 0x06054b50;
const DIRECTORY_END_64 = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
/** The letters of code page 437, which names are in unless they are UTF-8. */
const DOS_LETTERS = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";

const damaged = () =>
  new DefragError("bad-archive", "The zip archive is damaged or cut short. Try to fetch it again.");

/** @param {Uint8Array} bytes */
export const isZip = (bytes) =>
  bytes[0] === 0x50 &&
  bytes[1] === 0x4b &&
  (bytes[2] === 3 || bytes[2] === 5) &&
  bytes[3] === bytes[2] + 1;

/** @param {Uint8Array} bytes */
function decodeName(bytes) {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes.slice());
  } catch {
    const letter = (/** @type {number} */ code) =>
      code < 0x80
        ? String.fromCharCode(code)
        : code === 0xe1
          ? "ß"
          : (DOS_LETTERS[code - 0x80] ?? "_");
    return Array.from(bytes, letter).join("");
  }
}

/**
 * Stored data as the uncompressed blocks of a deflate stream.
 * @param {Uint8Array} data
 */
function asDeflateBlocks(data) {
  const parts = [];
  for (let at = 0; at < data.length; at += 0xffff) {
    const block = data.subarray(at, at + 0xffff);
    parts.push(
      Uint8Array.of(0, block.length, block.length >> 8, ~block.length, ~block.length >> 8),
      block,
    );
  }
  return [...parts, Uint8Array.of(1, 0, 0, 0xff, 0xff)];
}

/** @param {DataView} view */
function findDirectory(view) {
  let end = view.byteLength - 22;
  while (view.getUint32(end, true) !== DIRECTORY_END) end--;
  if (end < 20 || view.getUint32(end - 20, true) !== DIRECTORY_END_64) {
    return { count: view.getUint16(end + 10, true), start: view.getUint32(end + 16, true) };
  }
  const long = (/** @type {number} */ at) => Number(view.getBigUint64(at, true));
  const end64 = long(end - 12);
  return { count: long(end64 + 32), start: long(end64 + 48) };
}

/**
 * The entry's unpacked size, packed size and offset.
 * @param {DataView} view
 * @param {number} at
 * @param {number} extra Where its extra fields begin
 */
function extentOf(view, at, extra) {
  const fields = [24, 20, 42].map((offset) => view.getUint32(at + offset, true));
  if (!fields.includes(IN_ZIP64_FIELD)) return fields;
  let field = extra;
  while (view.getUint16(field, true) !== 1) field += 4 + view.getUint16(field + 2, true);
  let taken = 0;
  return fields.map((value) =>
    value === IN_ZIP64_FIELD ? Number(view.getBigUint64(field + 4 + 8 * taken++, true)) : value,
  );
}

/**
 * @param {Uint8Array} bytes
 * @param {number} at
 * @returns {ZipEntry}
 */
function readEntry(bytes, at) {
  const view = viewOf(bytes);
  if (view.getUint32(at, true) !== DIRECTORY_ENTRY) throw damaged();
  const nameEnd = at + 46 + view.getUint16(at + 28, true);
  const [size, packedSize, header] = extentOf(view, at, nameEnd);
  const method = view.getUint16(at + 10, true);

  const read = async () => {
    if (size > LARGEST_IMAGE) throw tooLarge();
    if (view.getUint16(at + 8, true) & 1) {
      throw new DefragError("bad-archive", "It is encrypted. Unpack it with its password first.");
    }
    if (method !== STORED && method !== DEFLATED) {
      throw new DefragError(
        "bad-archive",
        `It is packed with zip method ${method}, not with deflate. Unpack it first.`,
      );
    }
    if (header + 30 > bytes.length) throw damaged();
    const start =
      header + 30 + view.getUint16(header + 26, true) + view.getUint16(header + 28, true);
    const data = bytes.subarray(start, start + packedSize);
    const crcAndSize = Uint8Array.of(
      ...bytes.subarray(at + 16, at + 20),
      size,
      size >> 8,
      size >> 16,
      size >> 24,
    );
    return gunzip([
      GZIP_HEADER,
      ...(method === STORED ? asDeflateBlocks(data) : [data]),
      crcAndSize,
    ]);
  };
  return { name: decodeName(bytes.subarray(at + 46, nameEnd)), size, read };
}

/** @param {Uint8Array} bytes */
export function zipEntries(bytes) {
  const view = viewOf(bytes);
  try {
    const { count, start } = findDirectory(view);
    const entries = [];
    for (let at = start; entries.length < count; ) {
      entries.push(readEntry(bytes, at));
      at += [28, 30, 32].reduce((size, field) => size + view.getUint16(at + field, true), 46);
    }
    return entries;
  } catch (error) {
    throw error instanceof RangeError ? damaged() : error;
  }
}
