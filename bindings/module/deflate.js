// Finds where a deflate stream (RFC 1951) ends and how much it holds, without unpacking it. The
// platform's decompressor tells neither, and in browsers it fails if a single byte follows the end.

import { damagedData, tooLarge } from "./inflate.js";

const BLOCK = { stored: 0, fixed: 1, dynamic: 2 };
const END_OF_BLOCK = 256;
const LONGEST_MATCH = { symbol: 285, length: 258 };
const LONGEST_CODE = 15;
/** The order in which a block gives the lengths of the code for its code lengths. */
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const REPEAT = { previous: 16, fewZeros: 17, manyZeros: 18 };

/** @typedef {number[][]} Code A Huffman code: for each length of code word, its symbols in order */

/** @param {number[]} lengths Of each symbol's code word */
function codeOf(lengths) {
  /** @type {Code} */
  const code = Array.from({ length: LONGEST_CODE + 1 }, () => []);
  for (const [symbol, length] of lengths.entries()) code[length].push(symbol);
  return code;
}

/** @param {[count: number, length: number][]} runs */
const codeOfRuns = (...runs) => codeOf(runs.flatMap(([count, bits]) => Array(count).fill(bits)));

class Bits {
  /**
   * @param {Uint8Array} bytes
   * @param {number} at
   */
  constructor(bytes, at) {
    this.bytes = bytes;
    this.at = at;
    this.bit = 0;
  }

  next() {
    if (this.at >= this.bytes.length) throw damagedData();
    const value = (this.bytes[this.at] >> this.bit) & 1;
    this.bit = (this.bit + 1) & 7;
    if (this.bit === 0) this.at++;
    return value;
  }

  /** @param {number} width */
  number(width) {
    let value = 0;
    for (let place = 0; place < width; place++) value |= this.next() << place;
    return value;
  }

  /** @param {Code} code */
  symbol(code) {
    // The words of one length are consecutive numbers, and follow on from all shorter ones.
    for (let length = 1, rank = 0; length <= LONGEST_CODE; length++) {
      rank = 2 * rank + this.next();
      if (rank < code[length].length) return code[length][rank];
      rank -= code[length].length;
    }
    throw damagedData();
  }

  toWholeByte() {
    while (this.bit !== 0) this.next();
  }
}

/**
 * A dynamic block's codes: for literals and lengths, and for distances.
 * @param {Bits} bits
 */
function readCodes(bits) {
  const literals = END_OF_BLOCK + 1 + bits.number(5);
  const distances = 1 + bits.number(5);
  const ofLengths = LENGTH_ORDER.map(() => 0);
  for (const symbol of LENGTH_ORDER.slice(0, 4 + bits.number(4)))
    ofLengths[symbol] = bits.number(3);
  const code = codeOf(ofLengths);
  /** @type {number[]} */
  const lengths = [];
  while (lengths.length < literals + distances) {
    const symbol = bits.symbol(code);
    if (symbol === REPEAT.previous)
      lengths.push(...Array(3 + bits.number(2)).fill(lengths.at(-1) ?? 0));
    else if (symbol === REPEAT.fewZeros) lengths.push(...Array(3 + bits.number(3)).fill(0));
    else if (symbol === REPEAT.manyZeros) lengths.push(...Array(11 + bits.number(7)).fill(0));
    else lengths.push(symbol);
  }
  return [codeOf(lengths.slice(0, literals)), codeOf(lengths.slice(literals))];
}

/**
 * Match lengths come in groups of four symbols, each group with one more extra bit than the last.
 * @param {Bits} bits
 * @param {number} symbol
 */
function matchLength(bits, symbol) {
  if (symbol === LONGEST_MATCH.symbol) return LONGEST_MATCH.length;
  const rank = symbol - END_OF_BLOCK - 1;
  const extra = (rank >> 2) - 1;
  return 3 + (extra < 1 ? rank : ((4 + (rank & 3)) << extra) + bits.number(extra));
}

/** @param {Bits} bits */
function skipStored(bits) {
  bits.toWholeByte();
  const size = bits.number(16);
  if (size + bits.number(16) !== 0xffff) throw damagedData();
  bits.at += size;
  return size;
}

/** @type {Code[] | undefined} */
let fixedCodes;

/**
 * @param {Uint8Array} bytes
 * @param {number} start
 * @param {number} most The unpacked size at which to give up
 */
export function measureDeflate(bytes, start, most) {
  fixedCodes ??= [codeOfRuns([144, 8], [112, 9], [24, 7], [8, 8]), codeOfRuns([32, 5])];
  const bits = new Bits(bytes, start);
  let size = 0;
  for (let last = 0; !last; ) {
    last = bits.next();
    const type = bits.number(2);
    if (type > BLOCK.dynamic) throw damagedData();
    if (type === BLOCK.stored) size += skipStored(bits);
    else {
      const [literals, distances] = type === BLOCK.fixed ? fixedCodes : readCodes(bits);
      while (size <= most) {
        const symbol = bits.symbol(literals);
        if (symbol === END_OF_BLOCK) break;
        if (symbol < END_OF_BLOCK) size++;
        else {
          size += matchLength(bits, symbol);
          // Distances come in pairs of symbols, each pair with one more extra bit.
          bits.number((bits.symbol(distances) >> 1) - 1);
        }
      }
    }
    if (size > most) throw tooLarge();
  }
  bits.toWholeByte();
  return { end: bits.at, size };
}
