// How far a run has come, on stderr: on a terminal one line that is kept up to date and leaves no
// trace, and elsewhere a line now and then.

import { baseName, printable } from "../module/names.js";

const FILES_PER_LOGGED_LINE = 25;
const USUAL_COLUMNS = 80;
const CLEAR_LINE = "\r\x1b[K";

export class Progress {
  #total;
  #live = process.stderr.isTTY && process.env.TERM !== "dumb";
  #logged = 0;
  #text = "";
  #shown = false;

  /** @param {number} total Files, or 0 for a single image */
  constructor(total) {
    this.#total = total;
  }

  /**
   * @param {number} done Files before this one
   * @param {string} name
   */
  begin(done, name) {
    const count = `${done} of ${this.#total} files`;
    this.#text = this.#total > 1 ? `${count}: ${baseName(name)}` : baseName(name);
    this.#show(this.#text);
    if (this.#live || done < this.#logged + FILES_PER_LOGGED_LINE) return;
    this.#logged = done;
    console.error(count);
  }

  /** @param {{ boot: number, seconds: number }} report Of the test drive */
  testDrive({ boot, seconds }) {
    const what = boot === 1 ? "test drive" : "trying the new layout";
    this.#show(`${this.#text}, ${what}, ${Math.round(seconds)} s`);
  }

  /** Before anything else is printed. */
  clear() {
    if (this.#shown) process.stderr.write(CLEAR_LINE);
    this.#shown = false;
  }

  /** @param {string} text */
  #show(text) {
    if (!this.#live) return;
    // A line that wraps cannot be taken back, and letters beyond ASCII may be two columns wide.
    const room = (process.stderr.columns || USUAL_COLUMNS) - 1;
    const letters = [...printable(text)];
    const wide = letters.filter((letter) => letter > "~").length;
    process.stderr.write(CLEAR_LINE + letters.slice(0, Math.max(0, room - wide)).join(""));
    this.#shown = true;
  }
}
