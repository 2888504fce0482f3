// A writer and a strict reader of G64s of 35 tracks. They share nothing with the engine.

import assert from "node:assert/strict";

const CODES = [10, 11, 18, 19, 14, 15, 22, 23, 9, 25, 26, 27, 13, 29, 30, 21];
const NIBBLES = Int8Array.from({ length: 32 }, (_, code) => CODES.indexOf(code));
const ZONES = [
  { tracks: 17, sectors: 21, speed: 3, length: 7692 },
  { tracks: 7, sectors: 19, speed: 2, length: 7142 },
  { tracks: 6, sectors: 18, speed: 1, length: 6666 },
  { tracks: 5, sectors: 17, speed: 0, length: 6250 },
];
const TRACKS = ZONES.flatMap((zone) => Array(zone.tracks).fill(zone));
const ENTRIES = 84;
const ID = 0x165a2;

function sumOf(bytes) {
  let sum = 0;
  for (let at = 0; at < bytes.length; at++) sum ^= bytes[at];
  return sum;
}

/** Writes bits round and round a track. */
class Pen {
  constructor(track, at) {
    Object.assign(this, { track, index: at >> 3, held: 0, count: at & 7 });
  }

  bits(value, count) {
    this.held = (this.held << count) | value;
    for (this.count += count; this.count >= 8; this.count -= 8) {
      this.track[this.index++ % this.track.length] |= this.held >> (this.count - 8);
    }
  }

  repeat(byte, times) {
    for (let left = times; left > 0; left--) this.bits(byte, 8);
  }

  gcr(bytes) {
    for (let at = 0; at < bytes.length; at++) {
      this.bits((CODES[bytes[at] >> 4] << 5) | CODES[bytes[at] & 15], 10);
    }
  }
}

/** Each track is turned by another odd number of bits, so that some sector wraps past its end. */
export function encodeG64(d64) {
  const head = Buffer.alloc(12 + 8 * ENTRIES);
  head.write("GCR-1541");
  head[9] = ENTRIES;
  head.writeUInt16LE(7928, 10);
  const pieces = [head];
  let offset = head.length;
  let block = 0;
  for (const [index, { sectors, speed, length }] of TRACKS.entries()) {
    const piece = Buffer.alloc(2 + length);
    piece.writeUInt16LE(length);
    head.writeUInt32LE(offset, 12 + 8 * index);
    head.writeUInt32LE(speed, 12 + 4 * ENTRIES + 8 * index);
    const pen = new Pen(piece.subarray(2), 2 * ((index * 7919) % 24000) + 1);
    for (let sector = 0; sector < sectors; sector++, block++) {
      const fields = [sector, index + 1, d64[ID + 1], d64[ID]];
      const data = d64.subarray(256 * block, 256 * block + 256);
      pen.repeat(0xff, 5);
      pen.gcr([8, sumOf(fields), ...fields, 15, 15]);
      pen.repeat(0x55, 9);
      pen.repeat(0xff, 5);
      pen.gcr([7]);
      pen.gcr(data);
      pen.gcr([sumOf(data), 0, 0]);
      pen.repeat(0x55, 8);
    }
    pen.repeat(0x55, length - 362 * sectors);
    pen.bits(0, 8 - pen.count);
    pieces.push(piece);
    offset += piece.length;
  }
  return Buffer.concat(pieces);
}

/** `twice` is a track two times over, so that nothing wraps. */
function readBytes(twice, start, count) {
  const bytes = Buffer.alloc(count);
  for (let index = 0, at = start; index < count; index++, at += 10) {
    const window = (twice[at >> 3] << 16) | (twice[(at >> 3) + 1] << 8) | twice[(at >> 3) + 2];
    const code = window >> (14 - (at & 7));
    const value = (NIBBLES[(code >> 5) & 31] << 4) | NIBBLES[code & 31];
    if (value < 0) assert.fail("bits that are no GCR");
    bytes[index] = value;
  }
  return bytes;
}

/** The first bit after the next sync. */
function afterSync(twice, start) {
  for (let at = start, ones = 0; at < 8 * twice.length; at++) {
    const bit = (twice[at >> 3] >> (7 - (at & 7))) & 1;
    if (bit === 0 && ones >= 10) return at;
    ones = bit * (ones + 1);
  }
  return assert.fail("no sync");
}

/** The D64 in a G64. Fails unless each sector is there, and sound. */
export function decodeG64(bytes) {
  const file = Buffer.from(bytes);
  return Buffer.concat(
    TRACKS.flatMap(({ sectors }, index) => {
      const offset = file.readUInt32LE(12 + 8 * index);
      const track = file.subarray(offset + 2, offset + 2 + file.readUInt16LE(offset));
      const twice = Buffer.concat([track, track]);
      const blocks = Array(sectors).fill(null);
      let at = afterSync(twice, 0);
      if (readBytes(twice, at, 1)[0] !== 8) at = afterSync(twice, at);
      for (let left = sectors; left > 0; left--) {
        const header = readBytes(twice, at, 6);
        assert.ok(header[0] === 8 && sumOf(header) === 8 && header[3] === index + 1, "bad header");
        at = afterSync(twice, at);
        const data = readBytes(twice, at, 258);
        assert.ok(data[0] === 7 && sumOf(data) === 7, "bad data block");
        blocks[header[2]] = data.subarray(1, 257);
        at = afterSync(twice, at + 2580);
      }
      return blocks;
    }),
  );
}
