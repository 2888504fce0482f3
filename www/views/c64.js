// The screen of Michael Steil's defrag1541, drawn anew.

import { Bitmap } from "../pixels/bitmap.js";
import { BLACK, DARK_GREY, DIMMED, LIGHT_GREY, WHITE } from "../pixels/palette.js";
import { CELL, drawGlyph, REVERSED, SCREEN_FONT, screenCodes } from "../pixels/text.js";
import { BAD, DIRECTORY, FREE, Looks, PINNED, PLACED, WAITING } from "./looks.js";

/** @import { Board } from "../playback/board.js" */
/** @import { Scene } from "../playback/scene.js" */
/** @import { Room } from "./view.js" */

const COLUMNS = 40;
const ROWS = 25;
const SECTORS = 21;
/** The part of the intro that the scan takes. The rest is thinking. */
const SCAN_SHARE = 0.7;

const [D, X, R, W, AT] = screenCodes("DXRW@");
/** @type {Record<number, number>} Screen codes by shape */
const GLYPHS = {
  [FREE]: 32,
  [WAITING]: 81,
  [PLACED]: 32 + REVERSED,
  [DIRECTORY]: D,
  [PINNED]: 102,
  [BAD]: X,
};
const FLASH_GLYPHS = { read: R, write: W, link: AT };
const FRAME = {
  across: 64,
  upright: 93,
  topLeft: 112,
  topRight: 110,
  bottomLeft: 109,
  bottomRight: 125,
};

/** The view for 1541 disks, in 40 by 25 characters. */
export class C64View {
  #board;
  #looks;
  #tracks;
  #left;

  /** @param {Board} board */
  static suits = (board) => board.volume.format === "d64";

  /**
   * @param {Board} board
   * @param {Room} room
   */
  constructor(board, room) {
    this.bitmap = new Bitmap(COLUMNS * CELL, ROWS * CELL);
    this.zoom = Math.max(
      1,
      Math.floor(Math.min(room.width / this.bitmap.width, room.height / this.bitmap.height)),
    );
    this.#board = board;
    this.#looks = new Looks(board);
    // Forty tracks leave no room for the sides of the frame.
    this.#tracks = Math.min(board.map.tracks.length, COLUMNS);
    this.#left = Math.floor((COLUMNS - this.#tracks) / 2);
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { board, moment, focus } = scene;
    this.bitmap.pixels.fill(BLACK);
    this.#looks.update(focus.file);
    this.#drawFrame();
    if (moment.intro < 1) {
      const order = board.readingOrder();
      const scanned = Math.floor((order.length * moment.intro) / SCAN_SHARE);
      for (const block of order.subarray(0, scanned))
        this.#drawBlock(block, board.map.owner[block] < 0 ? DIRECTORY : WAITING);
    } else {
      for (let place = 0; place < board.size; place++)
        this.#drawBlock(place, this.#looks.shape[place]);
    }
    for (const { access, place } of scene.flashes) this.#put(place, FLASH_GLYPHS[access], WHITE);
    if (focus.place >= 0)
      this.#put(focus.place, GLYPHS[this.#looks.shape[focus.place]] ^ REVERSED, WHITE);
    SCREEN_FONT.draw(
      this.bitmap,
      Math.max(0, this.#left - 1) * CELL,
      (ROWS - 1) * CELL,
      screenCodes(bottomLine(scene)),
      LIGHT_GREY,
    );
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  placeAt(x, y) {
    const track = this.#board.map.tracks[Math.floor(x / CELL) - this.#left];
    const sector = Math.floor(y / CELL) - 1;
    return track && sector >= 0 && sector < track.sectors ? track.firstBlock + sector : -1;
  }

  /**
   * @param {number} place
   * @param {number} shape
   */
  #drawBlock(place, shape) {
    const file = this.#board.ownerAt(place);
    const colour = file >= 0 ? 1 + (file % 15) : shape === PINNED ? DARK_GREY : LIGHT_GREY;
    this.#put(place, GLYPHS[shape], this.#looks.colour[place] >= DIMMED ? colour + DIMMED : colour);
  }

  /**
   * @param {number} place
   * @param {number} code
   * @param {number} colour
   */
  #put(place, code, colour) {
    const x = (this.#left + this.#board.trackOf[place]) * CELL;
    const y = (1 + this.#board.addressOf(place).sector) * CELL;
    this.bitmap.fill(x, y, CELL, CELL, BLACK);
    drawGlyph(this.bitmap, x, y, code, colour);
  }

  #drawFrame() {
    const { across, upright, topLeft, topRight, bottomLeft, bottomRight } = FRAME;
    const row = (/** @type {number[]} */ [left, middle, right], /** @type {number} */ y) =>
      SCREEN_FONT.draw(
        this.bitmap,
        (this.#left - 1) * CELL,
        y * CELL,
        [left, ...Array(this.#tracks).fill(middle), right],
        LIGHT_GREY,
      );
    row([topLeft, across, topRight], 0);
    for (let y = 1; y <= SECTORS; y++) row([upright, GLYPHS[FREE], upright], y);
    row([bottomLeft, across, bottomRight], SECTORS + 1);
  }
}

/** @param {Scene} scene */
function bottomLine({ moment: { intro, position, fraction }, length }) {
  const barWidth = 35;
  if (intro < SCAN_SHARE) return "";
  if (intro < 1)
    return `[${".".repeat(Math.ceil((barWidth * (intro - SCAN_SHARE)) / (1 - SCAN_SHARE))).padEnd(barWidth)}]`;
  return position === length && fraction === 1 ? "READY." : `MOVE ${position} OF ${length}`;
}
