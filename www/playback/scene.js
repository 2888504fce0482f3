// What a view is given to draw.

/** @import { Moves } from "../../bindings/module/types.js" */
/** @import { Board } from "./board.js" */

/** @typedef {"read" | "write" | "link"} Access */
/** @typedef {{ access: Access, place: number }} Flash */

/**
 * @typedef {object} Moment A point in the run
 * @property {number} position Moves made
 * @property {number} fraction How much of the last move has been acted out
 * @property {boolean} slow Whether a move lasts long enough to be shown part by part
 * @property {number} intro From 0 to 1 while the disk is scanned before the first move; 1 after
 * @property {number} seconds How long the disk has been turning
 */

/**
 * @typedef {object} Focus What is being pointed at; -1 for nothing
 * @property {number} file
 * @property {Int32Array} chain That file's blocks
 * @property {number} place
 */

/**
 * @typedef {object} Scene
 * @property {Board} board
 * @property {Moment} moment
 * @property {number} length Moves in all
 * @property {Flash[]} flashes
 * @property {number} head The place under the head
 * @property {Focus} focus
 */

/** @type {Focus} */
export const NO_FOCUS = { file: -1, chain: new Int32Array(0), place: -1 };

/**
 * Brings the board to a moment.
 * @param {Board} board
 * @param {Moves} moves
 * @param {Moment} moment
 * @param {Focus} focus
 * @returns {Scene}
 */
export function sceneAt(board, moves, moment, focus) {
  const { position, fraction, slow } = moment;
  const { length } = moves.from;
  const move = position - 1;
  const home =
    board.map.tracks.find(({ track }) => track === board.map.directoryTrack)?.firstBlock ?? 0;
  const over = position === length && fraction === 1;
  if (over || moves.volume[move] !== board.index) {
    board.seek(position);
    return { board, moment, length, flashes: [], head: home, focus };
  }
  /** @type {Flash[]} */
  const flashes = [
    { access: "read", place: moves.from[move] },
    { access: "write", place: moves.to[move] },
    { access: "link", place: moves.link[move] },
  ];
  const part = Math.min(2, Math.floor(fraction * 3));
  board.seek(slow && part === 0 ? move : position);
  return {
    board,
    moment,
    length,
    flashes: slow ? flashes.slice(0, part + 1) : flashes,
    head: flashes[part].place,
    focus,
  };
}
