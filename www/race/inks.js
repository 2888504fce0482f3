// Hot colours are kept for lost time, so files get the cool ones.

import {
  CYAN,
  DARK_GREY,
  GREEN,
  LIGHT_BLUE,
  LIGHT_GREEN,
  LIGHT_GREY,
  LIGHT_RED,
  PURPLE,
  SHADED,
  WHITE,
  YELLOW,
} from "../pixels/palette.js";

/** @type {Record<import("./lane.js").Activity, number>} */
export const ACTIVITY_INKS = {
  starting: LIGHT_GREY,
  stepping: YELLOW,
  waiting: LIGHT_RED,
  reading: WHITE,
  sending: LIGHT_BLUE,
  finished: LIGHT_GREY,
};

/** So many blocks would make the whole platter grey. */
const CROWD = 300;

/** @param {number} count Blocks that are to be read */
export const unreadInk = (count) => (count < CROWD ? DARK_GREY : DARK_GREY + SHADED);

const FILE_INKS = [CYAN, LIGHT_BLUE, LIGHT_GREEN, PURPLE, GREEN];

/** @param {number | null} file */
export const inkOf = (file) => (file === null ? LIGHT_GREY : FILE_INKS[file % FILE_INKS.length]);
