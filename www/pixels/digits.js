// Small numbers, for the scales of a view.

/** @import { Bitmap } from "./bitmap.js" */

/** A digit's size, and the distance from one to the next. */
export const DIGIT = { width: 3, height: 5, pitch: 4 };

/** Each octal digit is a row. */
const DIGITS = [
  0o75557, 0o26227, 0o71747, 0o71317, 0o55711, 0o74717, 0o74757, 0o71122, 0o75757, 0o75717,
];

/**
 * @param {Bitmap} bitmap
 * @param {number} centre
 * @param {number} top
 * @param {number} number
 * @param {number} colour
 */
export function drawNumber(bitmap, centre, top, number, colour, scale = 1) {
  const { width, height, pitch } = DIGIT;
  const digits = [...String(number)].map(Number);
  const left = Math.floor(centre) - ((pitch / 2) * digits.length - 1) * scale;
  for (const [at, digit] of digits.entries()) {
    bitmap.fill(left + pitch * at * scale, top, width * scale, height * scale, colour, (x, y) => {
      const bit = width * (height - Math.floor(y / scale)) - 1 - Math.floor(x / scale);
      return ((DIGITS[digit] >> bit) & 1) === 1;
    });
  }
}
