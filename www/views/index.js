import { C64View } from "./c64.js";
import { MapView } from "./map.js";
import { PlatterView } from "./platter.js";

/** @import { Board } from "../playback/board.js" */
/** @import { ViewClass } from "./view.js" */

/** @typedef {"map" | "disk" | "c64"} ViewName */

/** @type {Record<ViewName, { label: string, View: ViewClass, suits(board: Board): boolean }>} */
export const VIEWS = {
  map: { label: "Map", View: MapView, suits: () => true },
  disk: { label: "Disk", View: PlatterView, suits: () => true },
  c64: { label: "C64", View: C64View, suits: C64View.suits },
};

export const VIEW_NAMES = /** @type {ViewName[]} */ (Object.keys(VIEWS));

/**
 * The wanted view, or the map where that one does not suit the volume.
 * @param {ViewName} wanted
 * @param {Board} board
 * @returns {ViewName}
 */
export const viewFor = (wanted, board) => (VIEWS[wanted].suits(board) ? wanted : "map");
