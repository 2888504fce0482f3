// What all views have in common. They do not know of each other.

/** @import { Bitmap } from "../pixels/bitmap.js" */
/** @import { Board } from "../playback/board.js" */
/** @import { Scene } from "../playback/scene.js" */

/**
 * @typedef {object} Room What a view may fill
 * @property {number} width In device pixels
 * @property {number} height In device pixels
 * @property {number} density Device pixels to a CSS pixel
 */

/**
 * @typedef {object} View
 * @property {Bitmap} bitmap
 * @property {number} zoom Device pixels to a pixel of the bitmap. Whole, so that pixels stay crisp.
 * @property {(scene: Scene) => void} draw
 * @property {(x: number, y: number) => number} placeAt -1 where there is no block
 */

/** @typedef {new (board: Board, room: Room) => View} ViewClass */

/** A longer path would be a blur, and slow to draw. */
const LONGEST_PATH = 1500;

/**
 * The places that the head visits to load the file in focus, from the directory on.
 * @param {Scene} scene
 */
export function headPath({ board, focus }) {
  if (focus.chain.length === 0) return [];
  const blocks = [board.readingOrder()[0], ...focus.chain.subarray(0, LONGEST_PATH)];
  return blocks.map((block) => board.place[block]);
}
