import { GRAPHICS, LOWER_CASE_GRAPHICS } from "./graphics.js";
import { CHARACTERS, letter } from "./letters.js";

/** @import { Bitmap, Pattern } from "./bitmap.js" */

export const CELL = 8;
/** Added to a screen code. */
export const REVERSED = 128;

/** Added to a PETSCII code, by its top three bits. Control codes show reversed, as within quotes. */
const TO_SCREEN_CODE = [128, 0, -64, -32, 64, -64, -128, -128];
const DELETE = 0x14;

/** @type {Map<number, Uint8Array>} */
const glyphs = new Map();

/**
 * @param {number} code From 0 to 127
 * @param {boolean} lowerCase
 * @returns {Pattern}
 */
function patternOf(code, lowerCase) {
  const isLetter = code % 64 >= 1 && code % 64 <= 26;
  if (lowerCase && isLetter)
    return letter(code < 64 ? CHARACTERS[code].toLowerCase() : CHARACTERS[code - 64]);
  if (code < 64) return letter(CHARACTERS[code]);
  return (lowerCase && LOWER_CASE_GRAPHICS[code]) || GRAPHICS[code - 64];
}

/**
 * @param {Bitmap} bitmap
 * @param {number} left
 * @param {number} top
 * @param {number} code A screen code
 * @param {number} colour
 */
export function drawGlyph(bitmap, left, top, code, colour, lowerCase = false) {
  const key = lowerCase ? code + 256 : code;
  let lit = glyphs.get(key);
  if (!lit) {
    const pattern = patternOf(code % REVERSED, lowerCase);
    lit = Uint8Array.from({ length: CELL * CELL }, (_, at) => at).filter(
      (at) => pattern(at % CELL, at >> 3) !== code >= REVERSED,
    );
    glyphs.set(key, lit);
  }
  for (const at of lit) bitmap.plot(left + (at % CELL), top + (at >> 3), colour);
}

/**
 * The screen codes that listing some PETSCII leaves behind.
 * @param {string} petscii
 */
export function screenCodes(petscii) {
  const codes = [];
  for (const character of petscii) {
    const code = character.charCodeAt(0);
    if (code === DELETE) codes.pop();
    else codes.push(code === 0xff ? 94 : code + TO_SCREEN_CODE[code >> 5]);
  }
  return codes;
}

/**
 * @param {Bitmap} bitmap
 * @param {number} left
 * @param {number} top
 * @param {number[]} codes
 * @param {number} colour
 */
export function drawText(bitmap, left, top, codes, colour, lowerCase = false) {
  for (const [at, code] of codes.entries())
    drawGlyph(bitmap, left + at * CELL, top, code, colour, lowerCase);
}

/** Digits of 3 by 5 pixels: each octal digit is a row. */
const DIGITS = [
  0o75557, 0o26227, 0o71747, 0o71317, 0o55711, 0o74717, 0o74757, 0o71122, 0o75757, 0o75717,
];

/**
 * A small number, for the scales of a view.
 * @param {Bitmap} bitmap
 * @param {number} centre
 * @param {number} top
 * @param {number} number
 * @param {number} colour
 */
export function drawNumber(bitmap, centre, top, number, colour) {
  const digits = [...String(number)].map(Number);
  const left = Math.floor(centre) - 2 * digits.length + 1;
  for (const [at, digit] of digits.entries()) {
    bitmap.fill(
      left + 4 * at,
      top,
      3,
      5,
      colour,
      (x, y) => ((DIGITS[digit] >> (14 - 3 * y - x)) & 1) === 1,
    );
  }
}
