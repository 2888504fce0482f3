// Reads the directory of a zip archive. Each entry is dressed as a gzip file, so that the platform
// both unpacks it and checks its CRC.

import { DefragError } from "./error.js";
import { GZIP_HEADER } from "./gzip.js";
import { allocate, BEST_RATIO, inflateInto, LARGEST_IMAGE, tooLarge, viewOf } from "./inflate.js";
import { dosLetter } from "./names.js";
import { END, END_64, ENTRY, FLAG, LOCAL, LOCATOR_64, METHOD } from "./zip-format.js";

/** @import { Item } from "./contents.js" */

/** An extra field opens with two bytes each for its id and its length. */
const FIELD = { header: 4, length: 2, zip64: 1, unicodePath: 0x7075 };
/** After a version byte, the CRC of the plain name that it stands for, and the name in UTF-8. */
const UNICODE_PATH = { crc: 1, name: 5 };
const IN_ZIP64_FIELD = 0xffffffff;
const CRC_POLYNOMIAL = 0xedb88320;
/** Of a comment, and of a stored block in a deflate stream. */
const LONGEST_16_BIT = 0xffff;
/** XMODEM fills its last packet, of up to this size. */
const MOST_PADDING = 1023;
/** An entry, an empty archive, or an entry after the mark of an archiver that was set to span disks. */
const OPENINGS = ["PK\x03\x04", "PK\x05\x06", "PK00PK\x03\x04", "PK\x07\x08PK\x03\x04"];

const damaged = () =>
  new DefragError("bad-archive", "The zip archive is damaged or cut short. Try to fetch it again.");

/**
 * @param {Uint8Array} bytes
 * @param {string} text
 */
const opensWith = (bytes, text) => String.fromCharCode(...bytes.subarray(0, text.length)) === text;

/** @param {Uint8Array} bytes */
export const isZip = (bytes) => OPENINGS.some((text) => opensWith(bytes, text));

/**
 * @param {DataView} view
 * @param {number} at
 * @param {{ signature: number, length: number }} record
 */
const holds = (view, at, { signature, length }) =>
  at >= 0 && at + length <= view.byteLength && view.getUint32(at, true) === signature;

/**
 * The directory that an end record describes, if it is there. All offsets are out by `shift` when
 * something was put before the finished archive.
 * @param {DataView} view
 * @param {number} end
 */
function directoryBefore(view, end) {
  const end64 = end - LOCATOR_64.length - END_64.length;
  const wide = holds(view, end - LOCATOR_64.length, LOCATOR_64) && holds(view, end64, END_64);
  const [count, size, stated] = wide
    ? [END_64.count, END_64.size, END_64.start].map((at) =>
        Number(view.getBigUint64(end64 + at, true)),
      )
    : [
        view.getUint16(end + END.count, true),
        view.getUint32(end + END.size, true),
        view.getUint32(end + END.start, true),
      ];
  const start = [(wide ? end64 : end) - size, stated].find((at) => holds(view, at, ENTRY));
  if (start === undefined) return end === 0 ? { count: 0, start: 0, shift: 0, end } : null;
  return { count, start, shift: start - stated, end };
}

/**
 * @param {DataView} view
 * @param {number} reach How far from the end to look
 */
function findDirectory(view, reach) {
  const last = view.byteLength - END.length;
  for (let end = last; end >= Math.max(0, last - reach); end--) {
    const directory = holds(view, end, END) && directoryBefore(view, end);
    if (directory) return directory;
  }
  return null;
}

/**
 * Whether a zip archive follows something else, as in a self-extractor. Only a Windows program may
 * have more after it, its signature: any other such file is an archive that has a zip among others.
 * @param {Uint8Array} bytes
 */
export function endsInZip(bytes) {
  const view = viewOf(bytes);
  const end = findDirectory(view, LONGEST_16_BIT)?.end;
  if (end === undefined) return false;
  const after = bytes.length - end - END.length - view.getUint16(end + END.commentLength, true);
  return after <= MOST_PADDING || opensWith(bytes, "MZ");
}

/**
 * @param {Uint8Array} fields
 * @param {number} id
 */
function extraField(fields, id) {
  const view = viewOf(fields);
  for (let at = 0; at + FIELD.header <= fields.length; ) {
    const next = at + FIELD.header + view.getUint16(at + FIELD.length, true);
    if (view.getUint16(at, true) === id) return fields.subarray(at + FIELD.header, next);
    at = next;
  }
  return fields.subarray(0, 0);
}

/** @param {Uint8Array} bytes */
function crcOf(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CRC_POLYNOMIAL : 0);
  }
  return ~crc >>> 0;
}

/**
 * @param {Uint8Array} plain
 * @param {Uint8Array} fields
 */
function nameOf(plain, fields) {
  const unicode = extraField(fields, FIELD.unicodePath);
  // A tool that renames an entry may leave the field as it was.
  const current =
    unicode.length > UNICODE_PATH.name &&
    viewOf(unicode).getUint32(UNICODE_PATH.crc, true) === crcOf(plain);
  try {
    const name = current ? unicode.subarray(UNICODE_PATH.name) : plain;
    return new TextDecoder("utf-8", { fatal: true }).decode(name);
  } catch {
    return Array.from(plain, dosLetter).join("");
  }
}

/**
 * Stored data as the uncompressed blocks of a deflate stream.
 * @param {Uint8Array} data
 */
function asDeflateBlocks(data) {
  const header = (/** @type {number} */ last, /** @type {number} */ size) =>
    Uint8Array.of(last, size, size >> 8, ~size, ~size >> 8);
  const parts = [];
  for (let at = 0; at < data.length; at += LONGEST_16_BIT) {
    const block = data.subarray(at, at + LONGEST_16_BIT);
    parts.push(header(0, block.length), block);
  }
  return [...parts, header(1, 0)];
}

/**
 * Why an entry cannot be unpacked though nothing is wrong with it.
 * @param {number} flags
 * @param {number} method
 * @param {number} size
 */
function obstacleOf(flags, method, size) {
  if (size > LARGEST_IMAGE) return tooLarge();
  if (flags & FLAG.encrypted)
    return new DefragError("bad-archive", "It is encrypted. Unpack it with its password first.");
  if (method === METHOD.stored || method === METHOD.deflated) return undefined;
  return new DefragError(
    "bad-archive",
    `It is packed with zip method ${method}, not with deflate. Unpack it first.`,
  );
}

/**
 * @param {Uint8Array} bytes
 * @param {number} at
 * @param {number} shift
 * @returns {{ item: Item, next: number }}
 */
function readEntry(bytes, at, shift) {
  const view = viewOf(bytes);
  if (!holds(view, at, ENTRY)) throw damaged();
  const word = (/** @type {number} */ offset) => view.getUint16(offset, true);
  const nameEnd = at + ENTRY.length + word(at + ENTRY.nameLength);
  const fieldsEnd = nameEnd + word(at + ENTRY.extraLength);
  const fields = bytes.subarray(nameEnd, fieldsEnd);
  let widened = 0;
  const [size, packedSize, local] = [ENTRY.size, ENTRY.packedSize, ENTRY.local].map((offset) => {
    const value = view.getUint32(at + offset, true);
    if (value !== IN_ZIP64_FIELD) return value;
    return Number(viewOf(extraField(fields, FIELD.zip64)).getBigUint64(8 * widened++, true));
  });
  const method = word(at + ENTRY.method);
  const obstacle = obstacleOf(word(at + ENTRY.flags), method, size);

  const read = async () => {
    if (obstacle) throw obstacle;
    const header = local + shift;
    if (!holds(view, header, LOCAL) || size > packedSize * BEST_RATIO) throw damaged();
    const start =
      header + LOCAL.length + word(header + LOCAL.nameLength) + word(header + LOCAL.extraLength);
    const data = bytes.subarray(start, start + packedSize);
    const crc = bytes.subarray(at + ENTRY.crc, at + ENTRY.packedSize);
    const trailer = Uint8Array.of(...crc, size, size >> 8, size >> 16, size >> 24);
    const stream = method === METHOD.stored ? asDeflateBlocks(data) : [data];
    return inflateInto([GZIP_HEADER, ...stream, trailer], allocate(size));
  };
  const name = nameOf(bytes.subarray(at + ENTRY.length, nameEnd), fields);
  return {
    item: { name, size, read, locked: obstacle !== undefined },
    next: fieldsEnd + word(at + ENTRY.commentLength),
  };
}

/** @param {Uint8Array} bytes */
export function zipEntries(bytes) {
  const view = viewOf(bytes);
  const directory = findDirectory(view, bytes.length);
  // In an archive that was cut short, the last directory may be that of a zip stored within it.
  if (!directory || (directory.shift !== 0 && holds(view, 0, LOCAL))) throw damaged();
  try {
    const entries = [];
    for (let at = directory.start; entries.length < directory.count; ) {
      const { item, next } = readEntry(bytes, at, directory.shift);
      entries.push(item);
      at = next;
    }
    return entries;
  } catch (error) {
    throw error instanceof RangeError ? damaged() : error;
  }
}
