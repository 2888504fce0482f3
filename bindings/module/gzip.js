// Reads gzip files (RFC 1952) as the gzip program does: all members, and nothing that follows them.

import { measureDeflate } from "./deflate.js";
import { DefragError } from "./error.js";
import {
  allocate,
  BEST_RATIO,
  damagedData,
  inflateInto,
  LARGEST_IMAGE,
  viewOf,
} from "./inflate.js";

/** Signature, deflate, no flags, no time, and an unknown system. */
export const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
/** The CRC and the size, four bytes each. */
export const GZIP_TRAILER_SIZE = 8;
const FLAGS_AT = 3;
const FLAG = { headerCrc: 2, extra: 4, name: 8, comment: 16 };
/** Each costs a decompressor. This allows the largest image in bgzip's members of 64 KiB. */
const MOST_MEMBERS = 10_000;

/** @param {Uint8Array} bytes */
export const isGzip = (bytes) =>
  GZIP_HEADER.subarray(0, FLAGS_AT).every((byte, at) => bytes[at] === byte);

/** @param {Uint8Array} member */
function headerSize(member) {
  const flags = member[FLAGS_AT];
  let at = GZIP_HEADER.length;
  if (flags & FLAG.extra) at += 2 + (member[at] | (member[at + 1] << 8));
  for (const text of [FLAG.name, FLAG.comment]) {
    if (flags & text) at = member.indexOf(0, at) + 1 || member.length;
  }
  return flags & FLAG.headerCrc ? at + 2 : at;
}

/** @param {Uint8Array} bytes */
function measureMembers(bytes) {
  const members = [];
  let total = 0;
  for (let rest = bytes; isGzip(rest); ) {
    const { end, size } = measureDeflate(rest, headerSize(rest), LARGEST_IMAGE - total);
    const length = end + GZIP_TRAILER_SIZE;
    if (length > rest.length) throw damagedData();
    if (members.push({ packed: rest.subarray(0, length), at: total, size }) > MOST_MEMBERS)
      throw new DefragError("bad-archive", "This gzip file has over 10,000 members.");
    total += size;
    rest = rest.subarray(length);
  }
  return { members, total };
}

/**
 * @param {Uint8Array} bytes
 * @param {(size: number) => void} spend Hears of the size before the work, and may throw
 */
export async function gunzip(bytes, spend) {
  // Most files are one member, and so end with their size. Any other ends with a number at random.
  const claimed = bytes.length < 4 ? 0 : viewOf(bytes).getUint32(bytes.length - 4, true);
  let spent = 0;
  if (claimed > 0 && claimed <= Math.min(LARGEST_IMAGE, bytes.length * BEST_RATIO)) {
    spend(claimed);
    spent = claimed;
    const whole = await inflateInto([bytes], allocate(claimed)).catch(() => null);
    if (whole) return whole;
  }
  const { members, total } = measureMembers(bytes);
  spend(Math.max(0, total - spent));
  const whole = allocate(total);
  for (const { packed, at, size } of members)
    await inflateInto([packed], whole.subarray(at, at + size));
  return whole;
}
