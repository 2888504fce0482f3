// Swap lists tell an emulator or a drive which images make a set: RetroArch's .m3u, VICE's .vfl and
// sd2iec's autoswap.lst. Only the names in them are changed; all else comes out byte for byte.

import { dosLetter } from "./names.js";

/** @typedef {{ decode(bytes: Uint8Array): string, encode(text: string): Uint8Array }} Encoding */

/** Comments, directives, and VICE's choice of a drive. */
const NO_ENTRY = /^([#;]|UNIT \d+$)/i;
/** sd2iec reads a list that opens with this line as PETSCII. */
const PETSCII_MARK = "#PETSCII";
/** Bytes that have no letter stand in Unicode's private area, so that they come back. */
const PRIVATE_AREA = 0xe000;

/** @param {(code: number) => string} letterOf */
function singleByte(letterOf) {
  /** @type {string[]} */
  const letters = [];
  for (let code = 0; code < 256; code++) {
    const letter = letterOf(code);
    letters.push(letters.includes(letter) ? String.fromCharCode(PRIVATE_AREA + code) : letter);
  }
  const bytesOf = (/** @type {string} */ letter) =>
    letters.includes(letter) ? [letters.indexOf(letter)] : [...new TextEncoder().encode(letter)];
  return /** @type {Encoding} */ ({
    decode: (bytes) => Array.from(bytes, (code) => letters[code]).join(""),
    encode: (text) => Uint8Array.from([...text.normalize()].flatMap(bytesOf)),
  });
}

/**
 * PETSCII has its small letters where ASCII has capitals, and its capitals $80 higher.
 * @param {number} code
 */
function petsciiLetter(code) {
  const letter = String.fromCharCode(code & 0x7f);
  if (/[A-Z]/.test(letter)) return code < 0x80 ? letter.toLowerCase() : letter;
  return code < 0x80 && !/[a-z]/.test(letter) ? letter : String.fromCharCode(PRIVATE_AREA + code);
}

/**
 * @param {"utf-8" | "utf-16le" | "utf-16be"} label
 * @returns {Encoding}
 */
const unicode = (label) => ({
  decode: (bytes) => new TextDecoder(label, { fatal: true, ignoreBOM: true }).decode(bytes),
  encode(text) {
    if (label === "utf-8") return new TextEncoder().encode(text);
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let at = 0; at < text.length; at++)
      view.setUint16(2 * at, text.charCodeAt(at), label === "utf-16le");
    return new Uint8Array(view.buffer);
  },
});

/**
 * The encodings that a list may be in, the likeliest first.
 * @param {Uint8Array} bytes
 */
function encodingsOf(bytes) {
  const opening = String.fromCharCode(...bytes.subarray(0, PETSCII_MARK.length));
  if (opening === PETSCII_MARK) return [singleByte(petsciiLetter)];
  const marked = { "\xff\xfe": unicode("utf-16le"), "\xfe\xff": unicode("utf-16be") };
  const encoding = Reflect.get(marked, opening.slice(0, 2)) ?? unicode("utf-8");
  try {
    encoding.decode(bytes);
    return [/** @type {Encoding} */ (encoding)];
  } catch {
    const windows = new TextDecoder("windows-1252");
    return [singleByte((code) => windows.decode(Uint8Array.of(code))), singleByte(dosLetter)];
  }
}

/**
 * The ways to read an entry, as a path and what follows it. After a path RetroArch takes "|label"
 * and ":program", and "a.zip#b.d64" is an entry of an archive. sd2iec writes "/folder/:name" for a
 * folder below the list, with two slashes from the top of the card.
 * @param {string} entry
 * @param {boolean} forDrive
 */
function readingsOf(entry, forDrive) {
  const paths = [entry, entry.replace(/\|.*/, ""), entry.replace(/(:[^:\\/]*)?(\|.*)?$/, "")];
  return paths.map((written) => {
    let path = written.replaceAll("\\", "/").replace(/(\.zip)#/i, "$1/");
    if (forDrive) path = path.replace(/^\d*(?=[/:])\/?/, "").replace(/(^|\/):/, "$1");
    return { path, rest: entry.slice(written.length) };
  });
}

/**
 * @param {string} path With forward slashes
 * @param {string} entry Whose manner to keep
 * @param {boolean} forDrive
 */
function inMannerOf(path, entry, forDrive) {
  if (entry.includes("\\")) return path.replaceAll("/", "\\");
  if (forDrive && entry.includes(":")) return path.replace(/^(.*)\//, "/$1/:");
  return NO_ENTRY.test(path) && !forDrive ? `./${path}` : path;
}

/**
 * @template Target
 * @typedef {object} SwapList
 * @property {Target[]} targets What its entries name
 * @property {string[]} unknown The entries that name nothing
 * @property {(pathOf: (target: Target) => string | null) => Uint8Array} rewrite With new paths
 */

/**
 * @template Target
 * @param {string} name
 * @param {Uint8Array} bytes
 * @param {(path: string) => Target | undefined} find Takes a path with forward slashes
 * @returns {SwapList<Target>}
 */
export function readSwapList(name, bytes, find) {
  const forDrive = isForDrive(name);
  /** @param {string} line */
  const readLine = (line) => {
    const entry = line.trim().replace(/^"(.*)"$/, "$1");
    const readings = entry && !NO_ENTRY.test(entry) ? readingsOf(entry, forDrive) : [];
    const known = readings.find(({ path }) => find(path) !== undefined);
    const target = known && find(known.path);
    return { line, entry, target, rest: known?.rest, unknown: readings.length > 0 && !known };
  };
  const attempts = encodingsOf(bytes).map((encoding) => {
    // $1A ends a text in MS-DOS, and pads it in XMODEM.
    // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
    const pieces = encoding.decode(bytes).split(/([\r\n\x1a\0]+)/);
    const lines = pieces.map((piece, at) => ({ ...readLine(at % 2 ? "" : piece), line: piece }));
    return { encoding, lines, unknown: lines.filter((line) => line.unknown) };
  });
  const { encoding, lines, unknown } = attempts.reduce((best, attempt) =>
    attempt.unknown.length < best.unknown.length ? attempt : best,
  );
  return {
    targets: lines.flatMap(({ target }) => (target === undefined ? [] : [target])),
    unknown: unknown.map(({ entry }) => entry),
    rewrite(pathOf) {
      const written = lines.map(({ line, entry, target, rest }) => {
        const path = target === undefined ? null : pathOf(target);
        return path ? line.replace(entry, () => inMannerOf(path, entry, forDrive) + rest) : line;
      });
      return encoding.encode(written.join(""));
    },
  };
}

/**
 * Whether a list is sd2iec's.
 * @param {string} name
 */
export const isForDrive = (name) => /\.(lst|gen)$/i.test(name);
