import { Bitmap } from "../pixels/bitmap.js";
import { BLUE, LIGHT_GREY, WHITE } from "../pixels/palette.js";
import { CELL, drawText } from "../pixels/text.js";
import { button, fill, h } from "./dom.js";
import { contentOf, linesOf, PARENT_LINE, ROOT } from "./listing.js";

/** @import { Board } from "../playback/board.js" */

/** A swatch, and the 28 characters of a line. */
const WIDTH = 29 * CELL;

/** The listing of LOAD"$",8. Only the lines in sight exist, since there may be thousands. */
export class Directory {
  #canvas = h("canvas", { "aria-hidden": "true" });
  /** Over the canvas lies a blank element for each line, for the pointer and for screen readers. */
  #paper = h("div", { class: "paper", role: "presentation" });
  /** @type {HTMLElement} */
  #list;
  #point;
  /** @type {Board | null} */
  #board = null;
  #folder = ROOT;
  /** @type {number[]} As linesOf gives them */
  #lines = [];
  /** @type {Map<number, HTMLElement>} By line */
  #drawn = new Map();
  #active = -1;
  #marked = -1;
  #lowerCase = false;
  #lineHeight = 16;
  #height = 0;
  #scrolled = 0;

  /** @param {(file: number, spoken: boolean) => void} point */
  constructor(point) {
    this.#point = point;
    this.#list = h(
      "div",
      {
        class: "listing",
        hidden: true,
        role: "listbox",
        tabindex: 0,
        "aria-label": "Directory",
        onscroll: () => {
          this.#scrolled = this.#list.scrollTop;
          this.#drawVisible();
        },
        onfocus: () =>
          this.#list.matches(":focus-visible") && this.#activate(Math.max(this.#active, 1)),
        onblur: () => point(-1, false),
        onpointerleave: (/** @type {PointerEvent} */ event) =>
          event.pointerType === "mouse" && point(-1, false),
        onkeydown: (/** @type {KeyboardEvent} */ event) => this.#onKey(event),
      },
      this.#paper,
    );
    const caseButton = button(
      "Aa",
      () => {
        this.#lowerCase = !this.#lowerCase;
        caseButton.setAttribute("aria-pressed", String(this.#lowerCase));
        this.#redraw();
      },
      {
        "aria-label": "Aa: lower-case character set",
        title: "Switch character set",
        "aria-pressed": "false",
      },
    );
    this.element = h(
      "div",
      { class: "directory", part: "directory" },
      h("div", { class: "prompt" }, 'LOAD"$",8', caseButton),
      this.#list,
    );
  }

  /** The element whose size resize() needs. */
  get viewport() {
    return this.#list;
  }

  /** @param {DOMRectReadOnly} size */
  resize({ width, height }) {
    // Whole device pixels to a pixel, unless that would make the letters tiny.
    const fitting = Math.min(2, width / WIDTH);
    const crisp = Math.floor(fitting * devicePixelRatio) / devicePixelRatio;
    this.#lineHeight = Math.max(1, Math.floor(CELL * (crisp >= 0.8 * fitting ? crisp : fitting)));
    this.#height = height;
    this.#redraw();
  }

  /** @param {Board | null} board */
  show(board) {
    if (board === this.#board) return;
    this.#board = board;
    this.#open(ROOT);
  }

  /** @param {number} file Lit up because it is pointed at, here or elsewhere */
  mark(file) {
    if (file === this.#marked) return;
    this.#marked = file;
    this.#drawVisible();
  }

  /** @param {number} folder */
  #open(folder) {
    this.#folder = folder;
    this.#lines = this.#board ? linesOf(this.#board, folder) : [];
    this.#active = -1;
    this.#list.removeAttribute("aria-activedescendant");
    this.#list.hidden = !this.#board;
    this.#scrollTo(0);
    this.#redraw();
  }

  #redraw() {
    this.#drawn.clear();
    fill(this.#paper, this.#canvas);
    this.#paper.style.height = `${this.#lines.length * this.#lineHeight}px`;
    this.#paper.style.width = `${(WIDTH / CELL) * this.#lineHeight}px`;
    this.#drawVisible();
  }

  /** @param {number} top */
  #scrollTo(top) {
    if (top !== this.#scrolled) this.#list.scrollTop = top;
    this.#scrolled = top;
  }

  #drawVisible() {
    const first = Math.max(0, Math.floor(this.#scrolled / this.#lineHeight) - 4);
    const count = Math.min(
      this.#lines.length - first,
      Math.ceil(this.#height / this.#lineHeight) + 8,
    );
    if (!this.#board || count <= 0) return;
    for (const [line, element] of this.#drawn) {
      element.setAttribute("aria-selected", String(line === this.#active));
      if ((line >= first && line < first + count) || line === this.#active) continue;
      element.remove();
      this.#drawn.delete(line);
    }
    const bitmap = new Bitmap(WIDTH, count * CELL);
    for (let line = first; line < first + count; line++) {
      const entry = this.#lines[line];
      const { codes, label, swatch } = contentOf(this.#board, this.#folder, entry);
      const lit = entry >= 0 ? entry === this.#marked : line === this.#active;
      const top = (line - first) * CELL;
      bitmap.pixels.fill(lit ? WHITE : BLUE, top * WIDTH, (top + CELL) * WIDTH);
      if (swatch !== undefined) bitmap.fill(1, top + 2, 4, 4, swatch);
      drawText(bitmap, CELL, top, codes, lit ? BLUE : LIGHT_GREY, this.#lowerCase);
      if (!this.#drawn.has(line)) this.#addOption(line, label);
    }
    bitmap.showOn(this.#canvas).style.top = `${first * this.#lineHeight}px`;
  }

  /**
   * @param {number} line
   * @param {string} label
   */
  #addOption(line, label) {
    const element = h("div", {
      role: "option",
      id: `line-${line}`,
      "aria-label": label,
      "aria-selected": String(line === this.#active),
      "aria-posinset": line + 1,
      "aria-setsize": this.#lines.length,
      onpointerenter: () => this.#point(this.#fileOn(line), false),
      onclick: () => this.#choose(line),
    });
    Object.assign(element.style, {
      top: `${line * this.#lineHeight}px`,
      height: `${this.#lineHeight}px`,
    });
    this.#drawn.set(line, element);
    this.#paper.append(element);
  }

  /** @param {number} line */
  #fileOn(line) {
    return Math.max(-1, this.#lines[line] ?? -1);
  }

  /** @param {number} wanted */
  #activate(wanted) {
    const line = Math.min(Math.max(wanted, 0), this.#lines.length - 1);
    this.#active = line;
    const top = line * this.#lineHeight;
    this.#scrollTo(Math.min(top, Math.max(this.#scrolled, top + this.#lineHeight - this.#height)));
    this.#drawVisible();
    this.#list.setAttribute("aria-activedescendant", `line-${line}`);
    this.#point(this.#fileOn(line), true);
  }

  /** @param {number} line */
  #choose(line) {
    const entry = this.#lines[line];
    if (!this.#board) return;
    if (entry === PARENT_LINE) this.#open(this.#board.volume.parents[this.#folder]);
    else if (entry >= 0 && this.#board.file(entry).type === "dir") this.#open(entry);
    else return this.#activate(line);
    this.#activate(1);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const page = Math.floor(this.#height / this.#lineHeight);
    /** @type {Record<string, number>} */
    const jumps = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    };
    if (event.key in jumps) this.#activate(this.#active + jumps[event.key]);
    else if (event.key === "Enter") this.#choose(this.#active);
    else return;
    event.preventDefault();
  }
}
