import { VIEWS } from "../views/index.js";
import { h } from "./dom.js";

/** @import { Board } from "../playback/board.js" */
/** @import { Scene } from "../playback/scene.js" */
/** @import { ViewName } from "../views/index.js" */
/** @import { View } from "../views/view.js" */

/**
 * @typedef {object} StageActions
 * @property {(place: number, spoken: boolean) => void} point -1 for none
 * @property {(place: number) => void} inspect
 * @property {() => void} toggle
 * @property {(count: number) => void} step
 */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const HELP =
  "Disk. Space plays and pauses, comma and full stop step, arrow keys point at a block, Enter shows its bytes.";

/** The canvas, with whichever view is chosen, and the pointing at it. */
export class Stage {
  #canvas = h("canvas", {
    role: "img",
    "aria-label": "The blocks of the disk",
    width: 0,
    height: 0,
  });
  #actions;
  /** @type {{ view: View, key: string, board: Board } | null} */
  #shown = null;
  #size = { width: 0, height: 0 };
  #cursor = -1;

  /** @param {StageActions} actions */
  constructor(actions) {
    this.#actions = actions;
    this.element = h(
      "div",
      {
        class: "stage",
        part: "stage",
        role: "application",
        tabindex: 0,
        "aria-label": HELP,
        onpointermove: (/** @type {PointerEvent} */ event) =>
          this.#point(this.#placeUnder(event), false),
        onpointerleave: (/** @type {PointerEvent} */ event) =>
          event.pointerType === "mouse" && this.#point(-1, false),
        onblur: () => this.#point(-1, false),
        onclick: (/** @type {MouseEvent} */ event) => {
          this.#point(this.#placeUnder(event), false);
          if (this.#cursor >= 0) actions.inspect(this.#cursor);
        },
        onkeydown: (/** @type {KeyboardEvent} */ event) => this.#onKey(event),
      },
      this.#canvas,
    );
  }

  /** @param {DOMRectReadOnly} size */
  resize({ width, height }) {
    this.#size = { width, height };
  }

  /**
   * Lays the view out for the present size, unless that is done.
   * @param {Board} board
   * @param {ViewName} name
   */
  prepare(board, name) {
    const density = devicePixelRatio;
    const { width, height } = this.#size;
    this.element.classList.toggle("vast", board.size > 20000);
    if (width === 0 || height === 0) return;
    const key = [name, width, height, density].join();
    if (this.#shown?.key !== key || this.#shown.board !== board) {
      if (this.#shown?.board !== board) this.#cursor = -1;
      const view = new VIEWS[name].View(board, {
        width: width * density,
        height: height * density,
        density,
      });
      const scale = Math.min(
        view.zoom / density,
        width / view.bitmap.width,
        height / view.bitmap.height,
      );
      this.#canvas.style.width = `${view.bitmap.width * scale}px`;
      this.#canvas.classList.toggle("shrunk", scale * density < 1);
      this.#shown = { view, key, board };
    }
  }

  /**
   * @param {Scene} scene
   * @param {ViewName} name
   */
  draw(scene, name) {
    this.prepare(scene.board, name);
    if (this.#shown?.board !== scene.board) return;
    this.#shown.view.draw(scene);
    this.#shown.view.bitmap.showOn(this.#canvas);
  }

  clear() {
    this.#shown = null;
    this.#canvas.width = this.#canvas.height = 0;
  }

  /** @param {MouseEvent} event */
  #placeUnder({ clientX, clientY }) {
    const { left, top, width } = this.#canvas.getBoundingClientRect();
    const scale = this.#canvas.width / width;
    const x = (clientX - left) * scale;
    return x < 0 || x >= this.#canvas.width
      ? -1
      : (this.#shown?.view.placeAt(x, (clientY - top) * scale) ?? -1);
  }

  /**
   * @param {number} place
   * @param {boolean} spoken
   */
  #point(place, spoken) {
    if (place === this.#cursor) return;
    this.#cursor = place;
    this.#actions.point(place, spoken);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { key } = event;
    if (!this.#shown || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === " ") this.#actions.toggle();
    else if (key === "." || key === ",") this.#actions.step(key === "." ? 1 : -1);
    else if (key === "Enter" && this.#cursor >= 0) this.#actions.inspect(this.#cursor);
    else if (key === "Escape" && this.#cursor >= 0) this.#point(-1, false);
    else if (key in ARROWS) this.#point(this.#neighbour(this.#shown.board, ARROWS[key]), true);
    else return;
    event.preventDefault();
  }

  /**
   * @param {Board} board
   * @param {number[]} direction
   */
  #neighbour(board, [across, down]) {
    if (this.#cursor < 0) return board.readingOrder()[0] ?? 0;
    const { tracks } = board.map;
    const { firstBlock, sectors } =
      tracks[board.trackOf[this.#cursor] + across] ?? tracks[board.trackOf[this.#cursor]];
    return (
      firstBlock + Math.min(Math.max(board.addressOf(this.#cursor).sector + down, 0), sectors - 1)
    );
  }
}
