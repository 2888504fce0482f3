import { Bitmap } from "../pixels/bitmap.js";
import { CYAN, GREY, LIGHT_GREY, LIGHT_RED, SHADED, WHITE } from "../pixels/palette.js";
import {
  BAD,
  DIRECTORY,
  FLASH_COLOURS,
  FREE,
  PINNED,
  PLACED,
  patternOf,
  WAITING,
} from "../views/looks.js";
import { fill, h } from "./dom.js";

/** @import { ViewName } from "../views/index.js" */

/** @typedef {[label: string, mark: string | ((bitmap: Bitmap) => void)]} Key */

/** @type {(shape: number, colour: number) => Key[1]} */
const stamp = (shape, colour) => (bitmap) =>
  bitmap.fill(0, 0, 7, 7, colour, patternOf(shape, 7, 7));
/** @type {(colour: number) => Key[1]} */
const outline = (colour) => (bitmap) => bitmap.frame(0, 0, 7, 7, colour);
/** @type {(colour: number) => Key[1]} */
const striped = (colour) => (bitmap) => bitmap.fill(0, 0, 7, 7, colour, (x) => x % 2 === 0);

/** @type {Key[]} */
const ACCESSES = [
  ["read", outline(FLASH_COLOURS.read)],
  ["write", stamp(PLACED, FLASH_COLOURS.write)],
  ["link", outline(FLASH_COLOURS.link)],
];

/** @type {Record<ViewName, Key[]>} */
const KEYS = {
  map: [
    ["to move", stamp(WAITING, CYAN)],
    ["in place", stamp(PLACED, CYAN)],
    ["directory", stamp(DIRECTORY, WHITE)],
    ["free", stamp(FREE, LIGHT_GREY)],
    ["pinned", stamp(PINNED, LIGHT_GREY)],
    ["bad", stamp(BAD, LIGHT_RED)],
    ...ACCESSES,
  ],
  disk: [
    ["to move", stamp(PLACED, CYAN + SHADED)],
    ["in place", stamp(PLACED, CYAN)],
    ["pinned", striped(GREY)],
    ["bad", striped(LIGHT_RED)],
    ["read", outline(FLASH_COLOURS.read)],
    ["write", outline(FLASH_COLOURS.write)],
    ["link", outline(FLASH_COLOURS.link)],
    ["speed zone", "◯"],
  ],
  c64: [
    ["to move", stamp(WAITING, CYAN)],
    ["in place", stamp(PLACED, CYAN)],
    ["directory", "D"],
    ["pinned", "▒"],
    ["bad", "X"],
    ["read", "R"],
    ["write", "W"],
    ["link", "@"],
  ],
};

/** What the marks of a view mean. */
export class Legend {
  element = h("ul", { class: "legend", part: "legend", "aria-label": "Legend" });
  #view = "";

  /** @param {ViewName} view */
  show(view) {
    if (view === this.#view) return;
    this.#view = view;
    const items = KEYS[view].map(([label, mark]) => {
      if (typeof mark === "string") return h("li", {}, h("b", {}, mark), label);
      const bitmap = new Bitmap(7, 7);
      mark(bitmap);
      return h("li", {}, bitmap.showOn(h("canvas", { "aria-hidden": "true" })), label);
    });
    fill(this.element, ...items);
  }
}
