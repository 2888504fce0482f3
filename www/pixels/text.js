import { GRAPHICS, LOWER_CASE_GRAPHICS } from "./graphics.js";
import { CHARACTERS, letter } from "./letters.js";

/** @import { Bitmap, Pattern } from "./bitmap.js" */

export const CELL = 8;
/** Added to a screen code. */
export const REVERSED = 128;

/** Added to a PETSCII code, by its top three bits. Control codes show reversed, as within quotes. */
const TO_SCREEN_CODE = [128, 0, -64, -32, 64, -64, -128, -128];
const DELETE = 0x14;
/** Screen codes below this are letters, digits and signs. */
export const FIRST_GRAPHIC = 64;

/**
 * The characters at one size. Graphics fill their cell, so that they join up whatever its shape.
 * Letters keep even strokes, and what is left of the height parts one line from the next.
 */
export class Font {
  /** @type {Map<number, Uint16Array>} */
  #glyphs = new Map();

  /**
   * @param {number} width A multiple of 4: strokes are two columns of eight, and come out whole
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width;
    this.height = height;
  }

  /**
   * @param {Bitmap} bitmap
   * @param {number} left
   * @param {number} top
   * @param {number[]} codes Screen codes
   * @param {number} colour
   */
  draw(bitmap, left, top, codes, colour, lowerCase = false) {
    const { width } = this;
    for (const [column, code] of codes.entries()) {
      const key = lowerCase ? code + 2 * REVERSED : code;
      const lit = this.#glyphs.get(key) ?? this.#cut(code, lowerCase);
      this.#glyphs.set(key, lit);
      const x = left + column * width;
      for (const at of lit) bitmap.plot(x + (at % width), top + Math.floor(at / width), colour);
    }
  }

  /**
   * The pixels of a cell that a character sets.
   * @param {number} code
   * @param {boolean} lowerCase
   */
  #cut(code, lowerCase) {
    const { width, height } = this;
    const shape = code % REVERSED;
    const pattern = patternOf(shape, lowerCase);
    const isGraphic = shape >= FIRST_GRAPHIC && !(lowerCase && isLetter(shape));
    const rise = isGraphic ? height / CELL : Math.floor(height / CELL);
    // A letter leaves its last column and row blank. Centred, it has a margin all round when reversed.
    const left = isGraphic ? 0 : Math.floor(width / CELL / 2);
    const top = Math.min(height - CELL * rise, Math.floor((height - (CELL - 1) * rise) / 2));
    return Uint16Array.from({ length: width * height }, (_, at) => at).filter((at) => {
      const x = Math.floor((((at % width) - left + 0.5) * CELL) / width);
      const y = Math.floor((Math.floor(at / width) - top + 0.5) / rise);
      return (x >= 0 && y >= 0 && y < CELL && pattern(x, y)) !== code >= REVERSED;
    });
  }
}

/** That of a C64's screen: a pixel to a pixel. */
export const SCREEN_FONT = new Font(CELL, CELL);

/** @param {number} code From 0 to 127. From FIRST_GRAPHIC on, only the lower-case set has letters. */
const isLetter = (code) => code % FIRST_GRAPHIC >= 1 && code % FIRST_GRAPHIC <= 26;

/**
 * @param {number} code From 0 to 127
 * @param {boolean} lowerCase
 * @returns {Pattern}
 */
function patternOf(code, lowerCase) {
  const character = CHARACTERS[code % FIRST_GRAPHIC];
  if (lowerCase && isLetter(code))
    return letter(code < FIRST_GRAPHIC ? character.toLowerCase() : character);
  if (code < FIRST_GRAPHIC) return letter(character);
  return (lowerCase && LOWER_CASE_GRAPHICS[code]) || GRAPHICS[code - FIRST_GRAPHIC];
}

/**
 * @param {Bitmap} bitmap
 * @param {number} left
 * @param {number} top
 * @param {number} code A screen code
 * @param {number} colour
 */
export function drawGlyph(bitmap, left, top, code, colour) {
  SCREEN_FONT.draw(bitmap, left, top, [code], colour);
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
