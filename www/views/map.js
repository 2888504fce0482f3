import { Bitmap } from "../pixels/bitmap.js";
import { DIGIT, drawNumber } from "../pixels/digits.js";
import { BLACK, DIMMED, LIGHT_GREY, SHADED, WHITE } from "../pixels/palette.js";
import { chooseGrid } from "./grid.js";
import { FLASH_COLOURS, Looks, patternOf, SHAPES, WAITING } from "./looks.js";
import { headPath } from "./view.js";

/** @import { Board } from "../playback/board.js" */
/** @import { Scene } from "../playback/scene.js" */
/** @import { Room } from "./view.js" */

/** Below this size shapes cannot be told apart, so blocks to move are dim, and there is a magnifier. */
const SMALLEST_CLEAR_CELL = 4;
const LOUPE = { reach: 6, cell: 8 };
const LABEL_INK = LIGHT_GREY;
const LABEL_STEPS = [1, 5, 10, 20, 50, 100];
/** The least distance between two labels, in their own pixels. */
const LABEL_SPACING = 13;

/** Tracks across, sectors down. */
export class MapView {
  #board;
  #grid;
  #looks;
  #background;
  /** Where in the bitmap each place's cell begins. */
  #corners;
  /** By shape, the pixels that it sets, from a cell's corner. */
  #stamps;
  #tiny;

  /**
   * @param {Board} board
   * @param {Room} room
   */
  constructor(board, room) {
    const grid = chooseGrid(board, room);
    const { margin, pitch, rows, across, down, width } = grid;
    this.bitmap = new Bitmap(width, grid.height);
    this.zoom = grid.zoom;
    this.#board = board;
    this.#grid = grid;
    this.#looks = new Looks(board);
    this.#tiny = Math.min(across, down) < SMALLEST_CLEAR_CELL;

    this.#corners = new Int32Array(board.size);
    for (const [at, { firstBlock, sectors }] of board.map.tracks.entries()) {
      for (let sector = 0; sector < sectors; sector++) {
        const x = margin.left + at * pitch + Math.floor(sector / rows) * across;
        this.#corners[firstBlock + sector] = (margin.top + (sector % rows) * down) * width + x;
      }
    }
    const [wide, high] = [across, down].map((size) => (this.#tiny ? size : size - 1));
    const cell = Array.from({ length: wide * high }, (_, at) => [at % wide, Math.floor(at / wide)]);
    // In fine pixels a dot of one would leave the empty part of the disk unseen.
    const dot = grid.lettering > 1 && Math.min(wide, high) > SMALLEST_CLEAR_CELL ? 2 : 1;
    this.#stamps = SHAPES.map((shape) => {
      const pattern = patternOf(shape, wide, high, dot);
      return Int32Array.from(
        cell.filter(([x, y]) => pattern(x, y)),
        ([x, y]) => y * width + x,
      );
    });
    this.#drawScales();
    this.#background = this.bitmap.pixels.slice();
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { pixels } = this.bitmap;
    const { shape, colour } = this.#looks;
    const { across, down } = this.#grid;
    pixels.set(this.#background);
    this.#looks.update(scene.focus.file);
    const dimWaiting = this.#tiny && scene.focus.file < 0 && scene.moment.position > 0;
    for (let place = 0; place < shape.length; place++) {
      const stamp = this.#stamps[shape[place]];
      const corner = this.#corners[place];
      const ink = dimWaiting && shape[place] === WAITING ? colour[place] + DIMMED : colour[place];
      for (let at = 0; at < stamp.length; at++) pixels[corner + stamp[at]] = ink;
    }
    const centres = headPath(scene)
      .map((place) => this.#cornerOf(place))
      .map(([x, y]) => [x + (across >> 1) - 1, y + (down >> 1) - 1]);
    this.bitmap.path(centres, WHITE + SHADED);
    for (const { access, place } of scene.flashes) {
      const [x, y] = this.#cornerOf(place);
      if (access === "write")
        this.bitmap.fill(x - 1, y - 1, across + 1, down + 1, FLASH_COLOURS.write);
      else this.bitmap.frame(x - 1, y - 1, across + 1, down + 1, FLASH_COLOURS[access]);
    }
    if (scene.focus.place < 0) return;
    const [x, y] = this.#cornerOf(scene.focus.place);
    this.bitmap.frame(x - 2, y - 2, across + 3, down + 3, WHITE);
    if (this.#tiny) this.#drawLoupe(scene.focus.place);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  placeAt(x, y) {
    const { margin, folds, across, down, pitch } = this.#grid;
    const at = Math.floor((x - margin.left) / pitch);
    const fold = Math.min(folds - 1, Math.floor((x - margin.left - at * pitch) / across));
    return this.#placeIn(at * folds + fold, Math.floor((y - margin.top) / down));
  }

  /**
   * @param {number} column
   * @param {number} row
   */
  #placeIn(column, row) {
    const { folds, rows } = this.#grid;
    const track = this.#board.map.tracks[Math.floor(column / folds)];
    const sector = (column % folds) * rows + row;
    return track && row >= 0 && row < rows && sector < track.sectors
      ? track.firstBlock + sector
      : -1;
  }

  /** @param {number} place */
  #cornerOf(place) {
    return [
      this.#corners[place] % this.bitmap.width,
      Math.floor(this.#corners[place] / this.bitmap.width),
    ];
  }

  #drawScales() {
    const { margin, folds, rows, across, down, pitch, lettering } = this.#grid;
    const { tracks, directoryTrack } = this.#board.map;
    const spacing = LABEL_SPACING * lettering;
    /** @type {(pixels: number) => number} */
    const every = (pixels) => LABEL_STEPS.find((step) => step * pixels >= spacing) ?? Infinity;
    for (const [at, { track }] of tracks.entries()) {
      const isDirectory = track === directoryTrack;
      const crowded = Math.abs(track - directoryTrack) * pitch < 3 * DIGIT.pitch * lettering;
      if (!isDirectory && (crowded || track % every(pitch) !== 0)) continue;
      const reach = ((String(track).length * DIGIT.pitch) / 2 + 1) * lettering;
      const centre = margin.left + at * pitch + (folds * across) / 2 - 1;
      const ink = isDirectory ? WHITE : LABEL_INK;
      drawNumber(
        this.bitmap,
        Math.min(centre, this.bitmap.width - reach),
        2,
        track,
        ink,
        lettering,
      );
    }
    const offset = (down - DIGIT.height * lettering) >> 1;
    for (let row = 0; row < rows; row += every(down)) {
      const top = Math.min(
        margin.top + row * down + offset,
        this.bitmap.height - DIGIT.height * lettering,
      );
      drawNumber(this.bitmap, (margin.left - 3) / 2, top, row, LABEL_INK, lettering);
    }
  }

  /**
   * The blocks around a cell, enlarged, in the corner across from it.
   * @param {number} centre
   */
  #drawLoupe(centre) {
    const { bitmap } = this;
    const { folds, rows } = this.#grid;
    const [x, y] = this.#cornerOf(centre);
    const { sector } = this.#board.addressOf(centre);
    const middle = this.#board.trackOf[centre] * folds + Math.floor(sector / rows);
    const { reach, cell } = LOUPE;
    const size = (2 * reach + 1) * cell + 5;
    const left = x < bitmap.width / 2 ? bitmap.width - size : 0;
    const top = y < bitmap.height / 2 ? bitmap.height - size : 0;
    bitmap.fill(left, top, size, size, BLACK);
    bitmap.frame(left, top, size, size, WHITE);
    for (let row = 0; row <= 2 * reach; row++) {
      for (let column = 0; column <= 2 * reach; column++) {
        const place = this.#placeIn(middle + column - reach, (sector % rows) + row - reach);
        if (place < 0) continue;
        const pattern = patternOf(this.#looks.shape[place], cell - 1, cell - 1);
        bitmap.fill(
          left + 3 + column * cell,
          top + 3 + row * cell,
          cell - 1,
          cell - 1,
          this.#looks.colour[place] % DIMMED,
          pattern,
        );
      }
    }
    bitmap.frame(left + 2 + reach * cell, top + 2 + reach * cell, cell + 1, cell + 1, WHITE);
  }
}
