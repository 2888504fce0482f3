import { PALETTE } from "./palette.js";

const RGBA = new Uint32Array(Uint8Array.from(PALETTE.flatMap((rgb) => [...rgb, 255])).buffer);

/** @typedef {(x: number, y: number) => boolean} Pattern Which pixels of a shape are set */

/** A picture of palette numbers. The same one goes to a canvas or into a GIF. */
export class Bitmap {
  /** @type {ImageData | undefined} */
  #image;
  /** @type {Int32Array | undefined} The pixels that are in the image, four to a number */
  #converted;

  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.pixels = new Uint8Array(width * height);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} colour
   */
  plot(x, y, colour) {
    if (x >= 0 && x < this.width) this.pixels[y * this.width + x] = colour;
  }

  /**
   * @param {number} left
   * @param {number} top
   * @param {number} width
   * @param {number} height
   * @param {number} colour
   * @param {Pattern} [pattern]
   */
  fill(left, top, width, height, colour, pattern) {
    const [first, end] = [Math.max(left, 0), Math.min(left + width, this.width)];
    for (let y = Math.max(0, -top); y < height; y++) {
      const row = (top + y) * this.width;
      for (let x = first; x < end; x++)
        if (!pattern || pattern(x - left, y)) this.pixels[row + x] = colour;
    }
  }

  /**
   * @param {number} left
   * @param {number} top
   * @param {number} width
   * @param {number} height
   * @param {number} colour
   */
  frame(left, top, width, height, colour) {
    this.fill(
      left,
      top,
      width,
      height,
      colour,
      (x, y) => x === 0 || y === 0 || x === width - 1 || y === height - 1,
    );
  }

  /**
   * Joins the points with straight lines.
   * @param {number[][]} points
   * @param {number} colour
   */
  path(points, colour) {
    for (let at = 1; at < points.length; at++) {
      const [x, y] = points[at - 1];
      const [dx, dy] = [points[at][0] - x, points[at][1] - y];
      const steps = Math.max(Math.abs(dx), Math.abs(dy), 1);
      for (let step = 0; step <= steps; step++) {
        this.plot(Math.round(x + (dx * step) / steps), Math.round(y + (dy * step) / steps), colour);
      }
    }
  }

  /**
   * Gives the canvas this picture, pixel for pixel.
   * @param {HTMLCanvasElement} canvas
   */
  showOn(canvas) {
    if (canvas.width !== this.width) canvas.width = this.width;
    if (canvas.height !== this.height) canvas.height = this.height;
    this.#image ??= new ImageData(this.width, this.height);
    const rgba = new Uint32Array(this.#image.data.buffer);
    const { pixels } = this;
    // Most of a picture is as it was in the last frame. No colour has the number 255.
    const fours = new Int32Array(pixels.buffer, 0, pixels.length >> 2);
    this.#converted ??= new Int32Array(fours.length).fill(-1);
    const converted = this.#converted;
    for (let four = 0; four < fours.length; four++) {
      if (fours[four] === converted[four]) continue;
      converted[four] = fours[four];
      for (let at = 4 * four; at < 4 * four + 4; at++) rgba[at] = RGBA[pixels[at]];
    }
    for (let at = 4 * fours.length; at < pixels.length; at++) rgba[at] = RGBA[pixels[at]];
    // That asks for a canvas in plain memory, which spares a wait for the GPU process.
    canvas.getContext("2d", { willReadFrequently: true })?.putImageData(this.#image, 0, 0);
    return canvas;
  }
}
