// Finds the functions of a WebAssembly module, and every place that names one by its index.

const SECTION = { function: 3, export: 7, start: 8, element: 9, code: 10 };
const HEADER_SIZE = 8;
const OPCODE = { end: 0x0b, branchTable: 0x0e, call: 0x10, f32: 0x43, f64: 0x44, prefix: 0xfc };

/** Runs of opcodes as first, last, and how many numbers follow each. */
const OPERANDS = [
  [0x00, 0x01, 0], // unreachable, nop
  [0x02, 0x04, 1], // block, loop, if
  [0x05, 0x05, 0], // else
  [0x0b, 0x0b, 0], // end
  [0x0c, 0x0d, 1], // branches
  [0x0f, 0x0f, 0], // return
  [0x11, 0x11, 2], // call_indirect
  [0x1a, 0x1b, 0], // drop, select
  [0x20, 0x24, 1], // locals and globals
  [0x28, 0x3e, 2], // loads and stores
  [0x3f, 0x42, 1], // the memory's size, whole constants
  [0x45, 0xc4, 0], // arithmetic
];
/** The same behind the prefix: eight conversions, then the four operations on bulk memory. */
const PREFIXED_OPERANDS = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1];

/** @typedef {{ start: number, end: number }} Range */

class Reader {
  at = HEADER_SIZE;
  /** @type {{ at: number, index: number }[]} */
  references = [];

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  byte() {
    return this.bytes[this.at++];
  }

  /** LEB128. */
  number() {
    let value = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      const byte = this.byte();
      value += (byte % 128) * scale;
      more = byte >= 128;
    }
    return value;
  }

  /** @param {number | undefined} count */
  skipNumbers(count) {
    if (count === undefined) throw new Error(`Unknown WebAssembly before byte ${this.at}.`);
    for (let left = count; left > 0; left--) this.number();
  }

  /**
   * @param {() => unknown} readItem
   * @returns {Range[]}
   */
  list(readItem) {
    return Array.from({ length: this.number() }, () => {
      const start = this.at;
      readItem();
      return { start, end: this.at };
    });
  }

  reference() {
    this.references.push({ at: this.at, index: this.number() });
  }

  instruction() {
    const opcode = this.byte();
    if (opcode === OPCODE.call) this.reference();
    else if (opcode === OPCODE.branchTable) this.skipNumbers(this.number() + 1);
    else if (opcode === OPCODE.f32) this.at += 4;
    else if (opcode === OPCODE.f64) this.at += 8;
    else if (opcode === OPCODE.prefix) this.skipNumbers(PREFIXED_OPERANDS[this.number()]);
    else this.skipNumbers(OPERANDS.find(([from, to]) => opcode >= from && opcode <= to)?.[2]);
    return opcode;
  }

  body() {
    const end = this.number() + this.at;
    this.list(() => this.skipNumbers(2));
    while (this.at < end) this.instruction();
  }

  export() {
    this.list(() => this.byte());
    const isFunction = this.byte() === 0;
    if (isFunction) this.reference();
    else this.number();
  }

  element() {
    if (this.number() !== 0) throw new Error("Only plain element segments are known.");
    while (this.instruction() !== OPCODE.end);
    this.list(() => this.reference());
  }
}

/**
 * Throws on an instruction that it does not know.
 * @param {Uint8Array} bytes
 */
export function readFunctions(bytes) {
  const reader = new Reader(bytes);
  /** @type {Range[]} */
  let types = [];
  /** @type {Range[]} */
  let bodies = [];
  while (reader.at < bytes.length) {
    const section = reader.byte();
    const end = reader.number() + reader.at;
    if (section === SECTION.function) types = reader.list(() => reader.number());
    if (section === SECTION.export) reader.list(() => reader.export());
    if (section === SECTION.start) reader.reference();
    if (section === SECTION.element) reader.list(() => reader.element());
    if (section === SECTION.code) bodies = reader.list(() => reader.body());
    reader.at = end;
  }
  return { types, bodies, references: reader.references };
}
