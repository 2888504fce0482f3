// The records of a zip archive, after PKWARE's APPNOTE: each with its signature, the length of its
// fixed part, and the offsets of its fields.

/** Stands before each entry's data. */
export const LOCAL = {
  signature: 0x04034b50,
  length: 30,
  version: 4,
  nameLength: 26,
  extraLength: 28,
};

/** An entry of the directory. From `version` to `extraLength` it repeats the local record. */
export const ENTRY = {
  signature: 0x02014b50,
  length: 46,
  madeBy: 4,
  version: 6,
  flags: 8,
  method: 10,
  time: 12,
  date: 14,
  crc: 16,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  attributes: 38,
  local: 42,
};

/** Follows the directory. */
export const END = {
  signature: 0x06054b50,
  length: 22,
  part: 4,
  countInPart: 8,
  count: 10,
  size: 12,
  start: 16,
  commentLength: 20,
};

/** In a Zip64 archive these two stand between the directory and its end. */
export const END_64 = { signature: 0x06064b50, length: 56, count: 32, size: 40, start: 48 };
export const LOCATOR_64 = { signature: 0x07064b50, length: 20 };

export const METHOD = { stored: 0, deflated: 8 };
export const FLAG = { encrypted: 1, utf8: 0x800 };
