import { h } from "../panels/dom.js";
import styles from "./race.css";

/** @import { Bitmap } from "../pixels/bitmap.js" */

/**
 * @typedef {object} Grid
 * @property {number} width In units
 * @property {number} height In units
 * @property {number} unit The bitmap's pixels to a unit
 * @property {number} zoom The device's pixels to one of the bitmap's
 */

/** Beyond this a frame would take too long, and the pixels are enlarged instead. */
const LARGEST_UNIT = 3;

/** @type {WeakMap<Document, CSSStyleSheet>} */
const sheets = new WeakMap();

/**
 * A constructed sheet needs no 'unsafe-inline', and serves only the document that made it.
 * @param {Element} element
 */
function adoptStyles(element) {
  const owner = element.ownerDocument;
  const root = /** @type {Document | ShadowRoot} */ (element.getRootNode());
  let sheet = sheets.get(owner);
  if (!sheet) {
    sheet = new (owner.defaultView ?? window).CSSStyleSheet();
    sheet.replaceSync(styles);
    sheets.set(owner, sheet);
  }
  if (element.isConnected && !root.adoptedStyleSheets.includes(sheet))
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}

/** A canvas that fills its box with a whole number of the device's pixels to each of its own. */
export class Screen {
  /** @type {Grid | null} None while the box has no size */
  grid = null;
  canvas = h("canvas", { role: "img", width: 0, height: 0 });
  element = h("div", { class: "race-screen" }, this.canvas);
  #least;
  #onResize;
  #size = { width: 0, height: 0 };
  #sizes = new ResizeObserver(([{ contentRect }]) => {
    this.#size = contentRect;
    // Later, since new styles would resize what is being observed.
    setTimeout(() => this.#fit());
  });

  /**
   * @param {{ width: number, height: number }} least The units that the picture needs
   * @param {() => void} onResize
   */
  constructor(least, onResize) {
    this.#least = least;
    this.#onResize = onResize;
    this.#sizes.observe(this.element);
  }

  /** To be called once it is in its tree, and whenever that may have lost its sheets. */
  dress() {
    adoptStyles(this.element);
  }

  /** @param {Bitmap} bitmap */
  show(bitmap) {
    bitmap.showOn(this.canvas);
  }

  dispose() {
    this.#sizes.disconnect();
    this.#size = { width: 0, height: 0 };
    this.grid = null;
  }

  #fit() {
    this.dress();
    const [width, height] = [this.#size.width, this.#size.height].map(
      (size) => size * devicePixelRatio,
    );
    const least = this.#least;
    const fitting = Math.min(width / least.width, height / least.height);
    const most = Math.max(1, Math.floor(fitting));
    const zoom = most > LARGEST_UNIT ? most >> 1 : 1;
    const unit = Math.floor(most / zoom);
    const grid = {
      width: Math.max(least.width, Math.floor(width / unit / zoom)),
      height: Math.max(least.height, Math.floor(height / unit / zoom)),
      unit,
      zoom,
    };
    const wanted = fitting > 0 ? grid : null;
    // Only a box that is too small for the picture shrinks it.
    const scale = (zoom * Math.min(1, fitting)) / devicePixelRatio;
    this.canvas.style.width = `${grid.width * unit * scale}px`;
    this.canvas.classList.toggle("race-shrunk", fitting < 1);
    if (JSON.stringify(wanted) === JSON.stringify(this.grid)) return;
    this.grid = wanted;
    this.#onResize();
  }
}
