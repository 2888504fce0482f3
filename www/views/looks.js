// How each block looks: a shape for what it is, a colour for whose it is.

import {
  DARK_GREY,
  DIMMED,
  fileColour,
  GREY,
  LIGHT_GREEN,
  LIGHT_RED,
  WHITE,
  YELLOW,
} from "../pixels/palette.js";

/** @import { Pattern } from "../pixels/bitmap.js" */
/** @import { Board } from "../playback/board.js" */
/** @import { Access } from "../playback/scene.js" */

export const FREE = 0;
export const WAITING = 1;
export const PLACED = 2;
export const DIRECTORY = 3;
export const PINNED = 4;
export const BAD = 5;
export const SHAPES = [FREE, WAITING, PLACED, DIRECTORY, PINNED, BAD];

/** @type {Record<Access, number>} */
export const FLASH_COLOURS = { read: LIGHT_GREEN, write: WHITE, link: YELLOW };

/**
 * @param {number} shape
 * @param {number} width
 * @param {number} height
 * @param {number} dot The size of the mark on a free block
 * @returns {Pattern}
 */
export function patternOf(shape, width, height, dot = 1) {
  const [midX, midY] = [(width - 1) / 2, (height - 1) / 2];
  const size = Math.min(width, height);
  const radius = size / 2 - (size > 6 ? 0.7 : 0.2);
  const [dotX, dotY] = [(width - dot) >> 1, (height - dot) >> 1];
  /** @type {Pattern[]} */
  const patterns = [
    (x, y) => x >= dotX && x < dotX + dot && y >= dotY && y < dotY + dot,
    (x, y) => size < 3 || Math.hypot((x - midX) / width, (y - midY) / height) * size <= radius,
    () => true,
    (x, y) => y % 2 === 0 || x === 0 || x === width - 1,
    (x, y) => (size < 3 ? (x + y) % 2 === 0 : (x + y) % 3 === 0),
    (x, y) => Math.abs(Math.abs(x - midX) - Math.abs(y - midY)) < 0.6,
  ];
  return patterns[shape];
}

/** The shape and colour of every place, worked out anew for each frame. */
export class Looks {
  #board;
  #blockShape;
  #blockColour;

  /** @param {Board} board */
  constructor(board) {
    this.#board = board;
    this.shape = new Uint8Array(board.size);
    this.colour = new Uint8Array(board.size);
    this.#blockShape = new Uint8Array(board.size);
    this.#blockColour = new Uint8Array(board.size);
    const { role, roles, pin, pins, owner } = board.map;
    for (let block = 0; block < board.size; block++) {
      const kind = roles[role[block]];
      let shape = kind === "file" ? WAITING : FREE;
      let colour = owner[block] >= 0 ? fileColour(owner[block]) : pin[block] ? GREY : DARK_GREY;
      if (pins[pin[block]].code === "bad-block") {
        shape = BAD;
        colour = LIGHT_RED;
      } else if (kind === "system" || kind === "directory") {
        shape = DIRECTORY;
        colour = WHITE;
      } else if (pin[block]) {
        shape = PINNED;
      }
      this.#blockShape[block] = shape;
      this.#blockColour[block] = colour;
    }
  }

  /** @param {number} file All others are dimmed, unless it is -1 */
  update(file) {
    const { occupant, finalPlace, map, size } = this.#board;
    for (let place = 0; place < size; place++) {
      const block = occupant[place];
      const shape = this.#blockShape[block];
      const dimmed = file >= 0 && map.owner[block] !== file && shape !== DIRECTORY;
      this.shape[place] = shape === WAITING && finalPlace[block] === place ? PLACED : shape;
      this.colour[place] = this.#blockColour[block] + (dimmed ? DIMMED : 0);
    }
  }
}
