// The C64's sixteen colours, in Philip Timmermann's Colodore values, and two darker sets of them.

const C64 = [
  0x000000, 0xffffff, 0x813338, 0x75cec8, 0x8e3c97, 0x56ac4d, 0x2e2c9b, 0xedf171, 0x8e5029,
  0x553800, 0xc46c71, 0x4a4a4a, 0x7b7b7b, 0xa9ff9f, 0x706deb, 0xb2b2b2,
];

export const BLACK = 0;
export const WHITE = 1;
export const RED = 2;
export const CYAN = 3;
export const PURPLE = 4;
export const GREEN = 5;
export const BLUE = 6;
export const YELLOW = 7;
export const ORANGE = 8;
export const BROWN = 9;
export const LIGHT_RED = 10;
export const DARK_GREY = 11;
export const GREY = 12;
export const LIGHT_GREEN = 13;
export const LIGHT_BLUE = 14;
export const LIGHT_GREY = 15;

/** Added to a colour, these give it at 60% and at 28%. */
export const SHADED = 16;
export const DIMMED = 32;

/** Red, green and blue by colour number. */
export const PALETTE = [1, 0.6, 0.28].flatMap((light) =>
  C64.map((rgb) => [16, 8, 0].map((shift) => Math.round(((rgb >> shift) & 255) * light))),
);

/** Those that stand out on black. White and the greys are kept for blocks that are not files. */
const FILE_COLOURS = [CYAN, LIGHT_RED, YELLOW, LIGHT_BLUE, GREEN, PURPLE, LIGHT_GREEN, ORANGE, RED];

/** @param {number} file */
export const fileColour = (file) => FILE_COLOURS[file % FILE_COLOURS.length];
