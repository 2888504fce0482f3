// The PETSCII graphics characters, described by their geometry.

import { letter } from "./letters.js";

/** @import { Pattern } from "./bitmap.js" */

/** @type {(first: number, last: number) => Pattern} */
const rows = (first, last) => (_, y) => y >= first && y <= last;
/** @type {(first: number, last: number) => Pattern} */
const columns = (first, last) => (x) => x >= first && x <= last;
/** @type {(...parts: Pattern[]) => Pattern} */
const union =
  (...parts) =>
  (x, y) =>
    parts.some((part) => part(x, y));
/** @type {(a: Pattern, b: Pattern) => Pattern} */
const both = (a, b) => (x, y) => a(x, y) && b(x, y);
/** @type {(centreX: number, centreY: number, inner: number, outer: number) => Pattern} */
const ring = (centreX, centreY, inner, outer) => (x, y) => {
  const distance = Math.hypot(x - centreX, y - centreY);
  return distance >= inner && distance <= outer;
};
/** @type {(centreX: number, centreY: number) => Pattern} */
const bend = (centreX, centreY) => ring(centreX, centreY, 3.3, 5.1);

const across = rows(3, 4);
const upright = columns(3, 4);
const north = both(upright, rows(0, 4));
const south = both(upright, rows(3, 7));
const west = both(across, columns(0, 4));
const east = both(across, columns(3, 7));
const [top, bottom, left, right] = [rows(0, 1), rows(6, 7), columns(0, 1), columns(6, 7)];
const [upperHalf, lowerHalf, leftHalf, rightHalf] = [
  rows(0, 3),
  rows(4, 7),
  columns(0, 3),
  columns(4, 7),
];
/** @type {Pattern} */
const falling = (x, y) => Math.abs(x - y) <= 1;
/** @type {Pattern} */
const rising = (x, y) => falling(7 - x, y);
/** @type {Pattern} */
const chequered = (x, y) => ((x ^ y) & 2) === 0;

/**
 * Screen codes 64 to 127 of the upper-case set.
 * @type {Pattern[]}
 */
// biome-ignore format: four to a line, so that a code is easy to find
export const GRAPHICS = [
  across, letter("♠"), upright, across,
  rows(2, 3), rows(1, 2), rows(4, 5), columns(2, 3),
  columns(4, 5), bend(-0.5, 7.5), bend(7.5, -0.5), bend(-0.5, -0.5),
  union(left, bottom), falling, rising, union(left, top),
  union(right, top), ring(3.5, 3.5, 0, 3), rows(5, 6), letter("♥"),
  columns(1, 2), bend(7.5, 7.5), union(falling, rising), ring(3.5, 3.5, 1.6, 3),
  letter("♣"), columns(5, 6), letter("♦"), union(across, upright),
  both(chequered, leftHalf), upright, letter("π"), (x, y) => x >= y,
  () => false, leftHalf, lowerHalf, rows(0, 0),
  rows(7, 7), left, chequered, right,
  both(chequered, lowerHalf), (x, y) => x + y <= 7, right, union(upright, east),
  both(rightHalf, lowerHalf), union(north, east), union(south, west), bottom,
  union(south, east), union(across, north), union(across, south), union(upright, west),
  left, columns(0, 2), columns(5, 7), top,
  rows(0, 2), rows(5, 7), union(right, bottom), both(leftHalf, lowerHalf),
  both(rightHalf, upperHalf), union(north, west), both(leftHalf, upperHalf), (x, y) => x < 4 === y < 4,
];

/**
 * Where the lower-case set has other graphics.
 * @type {Record<number, Pattern>}
 */
export const LOWER_CASE_GRAPHICS = {
  94: (x, y) => !chequered(x, y),
  95: (x, y) => ((x - y) & 2) === 0,
  105: (x, y) => ((x + y) & 2) === 0,
  122: letter("✓"),
};
