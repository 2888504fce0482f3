import { Bitmap } from "../pixels/bitmap.js";
import { drawNumber } from "../pixels/digits.js";
import { BLACK, DIMMED, GREY, SHADED, WHITE } from "../pixels/palette.js";
import { FLASH_COLOURS, Looks, patternOf, SHAPES, WAITING } from "./looks.js";
import { headPath } from "./view.js";

/** @import { Board } from "../playback/board.js" */
/** @import { Scene } from "../playback/scene.js" */
/** @import { Room } from "./view.js" */

const MARGIN = { left: 15, top: 10, right: 5, bottom: 3 };
const LARGEST_CELL = 16;
/** Below this size shapes cannot be told apart, so blocks to move are dim, and there is a magnifier. */
const SMALLEST_CLEAR_CELL = 4;
const LOUPE = { reach: 6, cell: 8 };

/**
 * The largest cells that fit. A long track is folded into several columns.
 * @param {Board} board
 * @param {Room} room
 * @param {number} zoom
 */
function fitGrid({ map: { tracks } }, room, zoom) {
  const width = Math.floor(room.width / zoom) - MARGIN.left - MARGIN.right;
  const height = Math.floor(room.height / zoom) - MARGIN.top - MARGIN.bottom;
  const grids = (tracks[0].sectors > 64 ? [1, 2, 4, 8, 16] : [1]).map((folds) => {
    const columns = tracks.length * folds;
    const rows = tracks[0].sectors / folds;
    const size = Math.min(width / columns, height / rows, LARGEST_CELL);
    const stretched = (/** @type {number} */ most) =>
      Math.max(1, Math.floor(size < 6 ? Math.min(most, 2 * size) : size));
    return {
      zoom,
      folds,
      columns,
      rows,
      size,
      across: stretched(width / columns),
      down: stretched(height / rows),
    };
  });
  return grids.reduce((best, grid) => (grid.size > best.size ? grid : best));
}

/**
 * The coarsest pixels that still give each block a clear shape.
 * @param {Board} board
 * @param {Room} room
 */
function chooseGrid(board, room) {
  const finest = Math.max(1, Math.round(room.density / 2));
  for (let zoom = Math.round(2 * room.density); zoom > finest; zoom--) {
    const grid = fitGrid(board, room, zoom);
    if (grid.size >= (zoom > room.density ? 8 : 2)) return grid;
  }
  return fitGrid(board, room, finest);
}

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
    const { columns, rows, folds, across, down } = grid;
    const width = MARGIN.left + columns * across + MARGIN.right;
    this.bitmap = new Bitmap(width, MARGIN.top + rows * down + MARGIN.bottom);
    this.zoom = grid.zoom;
    this.#board = board;
    this.#grid = grid;
    this.#looks = new Looks(board);
    this.#tiny = Math.min(across, down) < SMALLEST_CLEAR_CELL;

    this.#corners = new Int32Array(board.size);
    for (const [at, { firstBlock, sectors }] of board.map.tracks.entries()) {
      for (let sector = 0; sector < sectors; sector++) {
        const x = MARGIN.left + (at * folds + Math.floor(sector / rows)) * across;
        this.#corners[firstBlock + sector] = (MARGIN.top + (sector % rows) * down) * width + x;
      }
    }
    const [wide, high] = [across, down].map((size) => (this.#tiny ? size : size - 1));
    const cell = Array.from({ length: wide * high }, (_, at) => [at % wide, Math.floor(at / wide)]);
    this.#stamps = SHAPES.map((shape) => {
      const pattern = patternOf(shape, wide, high);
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
    if (this.#tiny) this.#drawLoupe(x, y);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  placeAt(x, y) {
    const { folds, rows, across, down } = this.#grid;
    const column = Math.floor((x - MARGIN.left) / across);
    const row = Math.floor((y - MARGIN.top) / down);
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
    const { folds, rows, across, down } = this.#grid;
    const { tracks, directoryTrack } = this.#board.map;
    const pitch = folds * across;
    const every = (/** @type {number} */ pixels) =>
      [1, 5, 10, 20, 50].find((step) => step * pixels >= 24) ?? 100;
    for (const [at, { track }] of tracks.entries()) {
      const isDirectory = track === directoryTrack;
      const crowded = Math.abs(track - directoryTrack) * pitch < 12;
      if (!isDirectory && (crowded || track % every(pitch) !== 0)) continue;
      drawNumber(
        this.bitmap,
        MARGIN.left + (at + 0.5) * pitch - 1,
        2,
        track,
        isDirectory ? WHITE : GREY,
      );
    }
    for (let row = 0; row < rows; row += every(down)) {
      drawNumber(this.bitmap, 6, MARGIN.top + row * down + ((down - 5) >> 1), row, GREY);
    }
  }

  /**
   * The blocks around a cell, enlarged, in the corner across from it.
   * @param {number} x
   * @param {number} y
   */
  #drawLoupe(x, y) {
    const { bitmap } = this;
    const { reach, cell } = LOUPE;
    const size = (2 * reach + 1) * cell + 5;
    const left = x < bitmap.width / 2 ? bitmap.width - size : 0;
    const top = y < bitmap.height / 2 ? bitmap.height - size : 0;
    bitmap.fill(left, top, size, size, BLACK);
    bitmap.frame(left, top, size, size, WHITE);
    for (let row = 0; row <= 2 * reach; row++) {
      for (let column = 0; column <= 2 * reach; column++) {
        const place = this.placeAt(
          x + (column - reach) * this.#grid.across,
          y + (row - reach) * this.#grid.down,
        );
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
