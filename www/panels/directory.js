import { Bitmap } from "../pixels/bitmap.js";
import { BLUE, LIGHT_GREY, WHITE, YELLOW } from "../pixels/palette.js";
import { FIRST_GRAPHIC, Font, REVERSED } from "../pixels/text.js";
import { button, fill, h } from "./dom.js";
import { contentOf, HEADING, linesOf, PARENT_LINE, ROOT } from "./listing.js";

/** @import { Board } from "../playback/board.js" */

/** Half a character for the swatch, and the 28 of a line. */
const COLUMNS = 28.5;
/** Cells are taller than wide, so that lines of text do not touch. */
export const FONTS = [
  new Font(8, 10),
  new Font(12, 18),
  new Font(16, 20),
  new Font(20, 28),
  new Font(24, 30),
];
/** In CSS pixels. */
const WIDEST_CHARACTER = 16;
/** Lines drawn beyond each end of what is in sight, so that scrolling shows no gap. */
const SPARE_LINES = 4;

/**
 * The largest letters that fit at a whole number of the device's pixels to a pixel.
 * @param {number} width In CSS pixels
 */
function fitFont(width) {
  const most = Math.min(width / COLUMNS, WIDEST_CHARACTER) * devicePixelRatio;
  let best = { font: FONTS[0], zoom: 1 };
  for (const font of FONTS) {
    const zoom = Math.floor(most / font.width);
    if (zoom * font.width >= best.zoom * best.font.width) best = { font, zoom };
  }
  return best;
}

/** The listing of LOAD"$",8. Only the lines in sight exist, since there may be thousands. */
export class Directory {
  #canvas = h("canvas", { "aria-hidden": "true" });
  /** Over the canvas lies a blank element for each line, for the pointer and for screen readers. */
  #paper = h("div", { class: "paper", role: "presentation" });
  /** @type {HTMLElement} */
  #list;
  #point;
  #onChoice;
  /** @type {Board | null} */
  #board = null;
  #folder = ROOT;
  /** @type {number[]} As linesOf gives them */
  #lines = [];
  /** @type {Map<number, HTMLElement>} By line */
  #drawn = new Map();
  #active = -1;
  #marked = -1;
  #selected = -1;
  #lowerCase = false;
  #font = FONTS[0];
  /** CSS pixels to a pixel of the font. */
  #scale = 1;
  #height = 0;
  #scrolled = 0;

  /**
   * @param {(file: number, spoken: boolean) => void} point
   * @param {(file: number) => void} [choose] A file was clicked or entered; -1 for the heading
   */
  constructor(point, choose) {
    this.#point = point;
    this.#onChoice = choose;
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
    const { font, zoom } = fitFont(width);
    this.#font = font;
    this.#scale = zoom / devicePixelRatio;
    this.#height = height;
    this.#redraw();
  }

  /** @param {Board | null} board */
  show(board) {
    if (board === this.#board) return;
    this.#board = board;
    this.#selected = -1;
    this.#open(ROOT);
  }

  /** @param {number} file Lit up because it is pointed at, here or elsewhere */
  mark(file) {
    if (file === this.#marked) return;
    this.#marked = file;
    this.#drawVisible();
  }

  /** @param {number} file Stays lit until another is selected; -1 for none */
  select(file) {
    if (file === this.#selected) return;
    this.#selected = file;
    this.#drawVisible();
  }

  get #lineHeight() {
    return this.#font.height * this.#scale;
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
    this.#paper.style.width = `${COLUMNS * this.#font.width * this.#scale}px`;
    this.#drawVisible();
  }

  /** @param {number} top */
  #scrollTo(top) {
    if (top !== this.#scrolled) this.#list.scrollTop = top;
    this.#scrolled = top;
  }

  #drawVisible() {
    const first = Math.max(0, Math.floor(this.#scrolled / this.#lineHeight) - SPARE_LINES);
    const count = Math.min(
      this.#lines.length - first,
      Math.ceil(this.#height / this.#lineHeight) + 2 * SPARE_LINES,
    );
    if (!this.#board || count <= 0) return;
    for (const [line, element] of this.#drawn) {
      element.setAttribute("aria-selected", String(line === this.#active));
      if ((line >= first && line < first + count) || line === this.#active) continue;
      element.remove();
      this.#drawn.delete(line);
    }
    const { width, height } = this.#font;
    const bitmap = new Bitmap(COLUMNS * width, count * height);
    const swatchSize = width / 4;
    for (let line = first; line < first + count; line++) {
      const entry = this.#lines[line];
      const { codes, label, swatch } = contentOf(this.#board, this.#folder, entry);
      const lit = entry >= 0 ? entry === this.#marked : line === this.#active;
      const paper = entry === this.#selected ? YELLOW : lit ? WHITE : BLUE;
      const ink = paper !== BLUE ? BLUE : entry === HEADING ? WHITE : LIGHT_GREY;
      const top = (line - first) * height;
      bitmap.pixels.fill(paper, top * bitmap.width, (top + height) * bitmap.width);
      if (swatch !== undefined)
        bitmap.fill(0, top + (height >> 1) - swatchSize, swatchSize, 2 * swatchSize, swatch);
      this.#font.draw(bitmap, width / 2, top, codes, ink, this.#lowerCase);
      // A reversed letter needs more than its own margin to stand off from the paper.
      if (entry === HEADING && codes[codes.length - 1] % REVERSED < FIRST_GRAPHIC)
        bitmap.fill(width / 2 + codes.length * width, top, width / 4, height, ink);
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
    else {
      this.#activate(line);
      if (entry >= 0 || entry === HEADING) this.#onChoice?.(this.#fileOn(line));
      return;
    }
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
