import { Bitmap } from "../pixels/bitmap.js";
import { BLUE, fileColour, LIGHT_GREY, WHITE } from "../pixels/palette.js";
import { CELL, drawText, REVERSED, screenCodes } from "../pixels/text.js";
import { button, fill, h } from "./dom.js";

/** @import { Board } from "../playback/board.js" */

/** A swatch, and the 28 characters of a line. */
const WIDTH = 29 * CELL;
const ROOT = -1;
const PARENT_LINE = -2;
const HEADING = -3;
const BLOCKS_FREE = -4;

/** The listing of LOAD"$",8. Only the lines in sight exist, since there may be thousands. */
export class Directory {
  #paper = h("div", { class: "paper", role: "presentation" });
  /** @type {HTMLElement} */
  #list;
  #point;
  /** @type {Board | null} */
  #board = null;
  #folder = ROOT;
  /** @type {number[]} Files, and the constants above */
  #lines = [];
  /** @type {Map<number, HTMLElement>} By line */
  #drawn = new Map();
  #active = -1;
  #marked = -1;
  #lowerCase = false;
  #lineHeight = 16;
  #height = 0;

  /** @param {(file: number, spoken: boolean) => void} point */
  constructor(point) {
    this.#point = point;
    this.#list = h(
      "div",
      {
        class: "listing",
        role: "listbox",
        tabindex: 0,
        "aria-label": "Directory",
        onscroll: () => this.#drawVisible(),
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
    for (const [line, element] of this.#drawn) this.#paint(line, element);
  }

  /** @param {number} folder */
  #open(folder) {
    this.#folder = folder;
    this.#lines = [];
    if (this.#board) {
      this.#lines.push(HEADING, ...(folder === ROOT ? [] : [PARENT_LINE]));
      for (const [file, parent] of this.#board.volume.parents.entries())
        if (parent === folder) this.#lines.push(file);
      this.#lines.push(BLOCKS_FREE);
    }
    this.#active = -1;
    this.#list.removeAttribute("aria-activedescendant");
    this.#list.hidden = !this.#board;
    this.#list.scrollTop = 0;
    this.#redraw();
  }

  #redraw() {
    this.#drawn.clear();
    fill(this.#paper);
    this.#paper.style.height = `${this.#lines.length * this.#lineHeight}px`;
    this.#paper.style.width = `${(WIDTH / CELL) * this.#lineHeight}px`;
    this.#drawVisible();
  }

  #drawVisible() {
    const first = Math.max(0, Math.floor(this.#list.scrollTop / this.#lineHeight) - 4);
    const end = Math.min(
      this.#lines.length,
      first + Math.ceil(this.#height / this.#lineHeight) + 8,
    );
    for (const [line, element] of this.#drawn) {
      if ((line >= first && line < end) || line === this.#active) continue;
      element.remove();
      this.#drawn.delete(line);
    }
    for (let line = first; line < end; line++) {
      if (this.#drawn.has(line)) continue;
      const element = h(
        "div",
        {
          role: "option",
          id: `line-${line}`,
          "aria-posinset": line + 1,
          "aria-setsize": this.#lines.length,
          onpointerenter: () => this.#point(this.#fileOn(line), false),
          onclick: () => this.#choose(line),
        },
        h("canvas", { "aria-hidden": "true" }),
      );
      element.style.top = `${line * this.#lineHeight}px`;
      this.#drawn.set(line, element);
      this.#paint(line, element);
      this.#paper.append(element);
    }
  }

  /** @param {number} line */
  #fileOn(line) {
    return Math.max(-1, this.#lines[line] ?? -1);
  }

  /**
   * @param {Board} board
   * @param {number} entry
   */
  #contentOf(board, entry) {
    const { volume } = board;
    if (entry === PARENT_LINE)
      return { codes: screenCodes("     _ BACK"), label: "Back to the parent directory" };
    if (entry === BLOCKS_FREE) {
      return {
        codes: screenCodes(`${volume.blocksFree} BLOCKS FREE.`),
        label: `${volume.blocksFree} blocks free`,
      };
    }
    if (entry === HEADING) {
      const { name, listing } = this.#folder === ROOT ? volume : board.file(this.#folder);
      const heading =
        this.#folder === ROOT ? listing : `${listing.slice(5, 23)}${volume.listing.slice(18)}`;
      return {
        codes: [...screenCodes("0 "), ...screenCodes(heading).map((code) => code | REVERSED)],
        label: `Directory of ${name}`,
      };
    }
    const file = board.file(entry);
    const swatch = file.blocks > 0 ? fileColour(file.sameAs ?? entry) : undefined;
    return {
      codes: screenCodes(file.listing),
      label: `${file.name}, ${file.type}, ${file.listedBlocks} blocks`,
      swatch,
    };
  }

  /**
   * @param {number} line
   * @param {HTMLElement} element
   */
  #paint(line, element) {
    const entry = this.#lines[line];
    const lit = entry >= 0 ? entry === this.#marked : line === this.#active;
    element.setAttribute("aria-selected", String(line === this.#active));
    if (!this.#board || element.dataset.lit === String(lit)) return;
    element.dataset.lit = String(lit);
    const { codes, label, swatch } = this.#contentOf(this.#board, entry);
    const bitmap = new Bitmap(WIDTH, CELL);
    bitmap.pixels.fill(lit ? WHITE : BLUE);
    if (swatch !== undefined) bitmap.fill(1, 2, 4, 4, swatch);
    drawText(bitmap, CELL, 0, codes, lit ? BLUE : LIGHT_GREY, this.#lowerCase);
    bitmap.showOn(/** @type {HTMLCanvasElement} */ (element.firstChild));
    element.setAttribute("aria-label", label);
  }

  /** @param {number} wanted */
  #activate(wanted) {
    const line = Math.min(Math.max(wanted, 0), this.#lines.length - 1);
    this.#active = line;
    const top = line * this.#lineHeight;
    this.#list.scrollTop = Math.min(
      top,
      Math.max(this.#list.scrollTop, top + this.#lineHeight - this.#height),
    );
    this.#drawVisible();
    for (const [each, element] of this.#drawn) this.#paint(each, element);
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
