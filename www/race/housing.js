// The parts of a drive that do not turn. Lengths are in the pen's units.

import { drawNumber } from "../pixels/digits.js";
import {
  BLACK,
  BLUE,
  CYAN,
  DIMMED,
  GREEN,
  GREY,
  LIGHT_BLUE,
  LIGHT_GREY,
  LIGHT_RED,
  ORANGE,
  RED,
  SHADED,
  WHITE,
  YELLOW,
} from "../pixels/palette.js";

/** @import { Pen } from "./pen.js" */

/** @typedef {{ left: number, top: number, size: number }} Box The jacket's square. Its size is even. */

const CORNER = 2;
const NOTCH = { top: 12, width: 3, height: 7 };
/** They cross the top left corner, as far as the window for the disk leaves room. */
const STRIPES = { colours: [LIGHT_RED, ORANGE, YELLOW, GREEN, CYAN], width: 3, reach: 0.18 };
const HEAD = { width: 11, wall: 2, leastOpening: 3 };
const ARM_WIDTH = 5;
/** Each from its own bottom corner of the jacket. */
const LAMP = { inset: 6, rise: 10, width: 8, height: 4 };
const TRACK_NUMBER = { inset: 12, rise: 14, size: 2 };

/**
 * @param {Pen} pen
 * @param {Box} box
 */
export function drawJacket(pen, { left, top, size }) {
  /** @type {(x: number, y: number) => boolean} */
  const within = (x, y) =>
    Math.min(x, size - 1 - x) + Math.min(y, size - 1 - y) >= CORNER &&
    !(x >= size - NOTCH.width && y >= NOTCH.top && y < NOTCH.top + NOTCH.height);
  pen.fill(left, top, size, size, BLUE, within);
  pen.fill(
    left + 1,
    top + 1,
    size - 2,
    size - 2,
    BLUE + SHADED,
    (x, y) => within(x + 2, y + 1) && within(x, y + 1),
  );
  const reach = Math.round(size * STRIPES.reach);
  const first = reach - STRIPES.colours.length * STRIPES.width;
  for (const [at, colour] of STRIPES.colours.entries())
    pen.fill(
      left,
      top,
      reach,
      reach,
      colour,
      (x, y) => Math.floor((x + y - first) / STRIPES.width) === at,
    );
}

/**
 * The head is a frame, through which its track is seen. Its arm comes up from below.
 * @param {Pen} pen
 * @param {Box} box
 * @param {{ radius: number, width: number }} track
 * @param {number} colour
 */
export function drawHead(pen, { left, top, size }, track, colour) {
  const x = left + size / 2;
  const height = Math.max(HEAD.leastOpening, Math.round(track.width) + 1) + 2 * HEAD.wall;
  const headTop = top + size / 2 + track.radius - height / 2;
  const armTop = headTop + height;
  const armLength = top + size - armTop;
  pen.fill(x - ARM_WIDTH / 2 - 1, armTop, ARM_WIDTH + 2, armLength, BLACK);
  pen.fill(x - ARM_WIDTH / 2, armTop, ARM_WIDTH, armLength, GREY);
  pen.fill(x - ARM_WIDTH / 2, armTop, 1, armLength, LIGHT_GREY);
  /** @type {(outline: number, ink: number) => void} */
  const frame = (outline, ink) => {
    const [wide, high] = [HEAD.width + 2 * outline, height + 2 * outline];
    pen.fill(
      x - wide / 2,
      headTop - outline,
      wide,
      high,
      ink,
      (dx, dy) => Math.min(dx, dy, wide - 1 - dx, high - 1 - dy) < HEAD.wall + outline,
    );
  };
  frame(1, BLACK);
  frame(0, colour);
}

/**
 * The drive's lamp, and the number of the track that the head is on.
 * @param {Pen} pen
 * @param {Box} box
 * @param {number} track
 * @param {boolean} busy
 */
export function drawIndicators(pen, { left, top, size }, track, busy) {
  const [x, y] = [left + LAMP.inset, top + size - LAMP.rise];
  pen.fill(x - 1, y - 1, LAMP.width + 2, LAMP.height + 2, BLACK);
  pen.fill(x, y, LAMP.width, LAMP.height, busy ? LIGHT_RED : RED + DIMMED);
  if (busy) pen.fill(x + 1, y + 1, 2, 1, WHITE);
  const { bitmap, unit } = pen;
  const { inset, rise, size: scale } = TRACK_NUMBER;
  drawNumber(
    bitmap,
    (left + size - inset) * unit,
    (top + size - rise) * unit,
    track,
    LIGHT_BLUE,
    scale * unit,
  );
}
