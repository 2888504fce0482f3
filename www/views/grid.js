// How the map divides its room into cells.

import { DIGIT } from "../pixels/digits.js";

/** @import { Board } from "../playback/board.js" */
/** @import { Room } from "./view.js" */

/** In pixels: what the margins have besides their labels. */
const PADDING = { left: 3, top: 5, right: 5, bottom: 3 };
const LEAST_LEFT_MARGIN = 15;
const LARGEST_CELL = 16;
/** In CSS pixels. A cell of this size is large enough, and stays square. */
const ROOMY_CELL = 12;
/** One side of a cell may be this much longer than the other: a little while it has a shape to keep. */
const STRETCH = { shaped: 1.35, tiny: 2 };
const SMALLEST_SHAPED_CELL = 5;
/** Coarse pixels are worth having if a cell gets this many. Fine ones need only tell cells apart. */
const WANTED_CELL = { coarse: 8, fine: 2 };
/** Finer pixels are taken if they make the cells this much larger in area. */
const WORTHWHILE_GROWTH = 1.25;
/** In CSS pixels. A pixel of a label is never much smaller. */
const LABEL_PIXEL = 1.5;
/** A longer track is folded into several columns. */
const LONGEST_COLUMN = 64;
const FOLDS = [1, 2, 4, 8, 16];

/**
 * The largest cells that fit at one zoom.
 * @param {Board} board
 * @param {Room} room
 * @param {number} zoom
 */
function fitGrid({ map: { tracks } }, room, zoom) {
  const { sectors } = tracks[0];
  const lettering = Math.max(1, Math.round((LABEL_PIXEL * room.density) / zoom));
  const grids = (sectors > LONGEST_COLUMN ? FOLDS : [1]).map((folds) => {
    const rows = sectors / folds;
    const margin = {
      left: Math.max(
        LEAST_LEFT_MARGIN,
        PADDING.left + String(rows - 1).length * DIGIT.pitch * lettering,
      ),
      top: PADDING.top + DIGIT.height * lettering,
    };
    const width = Math.floor(room.width / zoom) - margin.left - PADDING.right;
    const height = Math.floor(room.height / zoom) - margin.top - PADDING.bottom;
    const most = [width / tracks.length / folds, height / rows];
    const size = Math.min(...most, LARGEST_CELL);
    const roomy = size * zoom >= ROOMY_CELL * room.density;
    const stretch = size < SMALLEST_SHAPED_CELL ? STRETCH.tiny : STRETCH.shaped;
    const longest = Math.floor(size) * (roomy ? 1 : stretch);
    const [across, down] = most.map((side) => Math.max(1, Math.floor(Math.min(side, longest))));
    // What is left over sets folded tracks apart.
    const spare = Math.floor(width / tracks.length) - folds * across;
    const pitch = folds * across + (folds > 1 ? Math.max(0, Math.min(spare, across)) : 0);
    return {
      zoom,
      lettering,
      margin,
      folds,
      rows,
      size,
      across,
      down,
      pitch,
      width: margin.left + tracks.length * pitch + PADDING.right,
      height: margin.top + rows * down + PADDING.bottom,
    };
  });
  return grids.reduce((best, grid) => (grid.size > best.size ? grid : best));
}

/**
 * The coarsest pixels that give each block a clear shape, unless finer ones fill the room far better.
 * @param {Board} board
 * @param {Room} room
 */
export function chooseGrid(board, room) {
  const finest = Math.max(1, Math.round(room.density / 2));
  const grids = [];
  for (let zoom = Math.round(2 * room.density); zoom > finest; zoom--) {
    const grid = fitGrid(board, room, zoom);
    if (grid.size >= WANTED_CELL[zoom > room.density ? "coarse" : "fine"]) grids.push(grid);
  }
  grids.push(fitGrid(board, room, finest));
  /** @type {(grid: ReturnType<typeof fitGrid>) => number} */
  const areaOf = ({ across, down, zoom }) => across * down * zoom * zoom;
  const largest = Math.max(...grids.map(areaOf));
  return grids.find((grid) => areaOf(grid) * WORTHWHILE_GROWTH >= largest) ?? grids[0];
}
