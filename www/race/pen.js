import { CELL, Font, screenCodes } from "../pixels/text.js";

/** @import { Bitmap, Pattern } from "../pixels/bitmap.js" */

export const [LEFT, CENTRE, RIGHT] = [0, 0.5, 1];

/**
 * Plain words as screen codes. Only PETSCII's letters, digits and signs have one.
 * @param {string} text
 */
export const codesOf = (text) =>
  screenCodes(
    text
      .toUpperCase()
      .replaceAll("’", "'")
      .replace(/[^ -\]]/g, "?"),
  );

/**
 * "12.3", "6:52.3"
 * @param {number} seconds
 */
export function clockFace(seconds) {
  const rounded = Number(seconds.toFixed(1));
  if (rounded < 60) return rounded.toFixed(1);
  return `${Math.floor(rounded / 60)}:${(rounded % 60).toFixed(1).padStart(4, "0")}`;
}

/** Draws in units of one or more pixels: lettering stays coarse, beside platters that are fine. */
export class Pen {
  /** @type {Font[]} By size */
  #fonts = [];

  /**
   * @param {Bitmap} bitmap
   * @param {number} unit Pixels to a unit
   */
  constructor(bitmap, unit) {
    this.bitmap = bitmap;
    this.unit = unit;
  }

  /**
   * @param {number} left
   * @param {number} top
   * @param {number} width
   * @param {number} height
   * @param {number} colour
   * @param {Pattern} [pattern] In units
   */
  fill(left, top, width, height, colour, pattern) {
    const { unit } = this;
    const [x, y] = [Math.round(left * unit), Math.round(top * unit)];
    this.bitmap.fill(
      x,
      y,
      Math.round((left + width) * unit) - x,
      Math.round((top + height) * unit) - y,
      colour,
      pattern && ((dx, dy) => pattern(Math.floor(dx / unit), Math.floor(dy / unit))),
    );
  }

  /**
   * @param {number} x
   * @param {number} top
   * @param {string | number[]} text Words, or screen codes
   * @param {number} colour
   * @param {number} align Which part of the text is at x
   * @param {number} size 2 for letters twice as large
   */
  write(x, top, text, colour, align = LEFT, size = 1) {
    const { bitmap, unit } = this;
    const codes = typeof text === "string" ? codesOf(text) : text;
    const cell = CELL * unit * size;
    this.#fonts[size] ??= new Font(cell, cell);
    const left = Math.round(x * unit - align * cell * codes.length);
    this.#fonts[size].draw(bitmap, left, Math.round(top * unit), codes, colour);
  }
}
