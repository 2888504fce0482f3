import { h, setText } from "../panels/dom.js";
import { Screen } from "./screen.js";
import { TrialPicture } from "./trial-picture.js";

/** @import { Progress, TrialMap } from "./trial-picture.js" */

/** In units. */
const LEAST_SIZE = { width: 288, height: 140 };
const FIRST_WORDS = "Booting the disk in an emulated C64, to see how it loads.";
/** Reads come in bursts. Each frame shows this part of those that wait, so that they are seen one by one. */
const SHARE_A_FRAME = 1 / 8;

/** What is seen while the engine boots a disk: the blocks being read, and what it has learned. */
export class TestDrive {
  #screen = new Screen(LEAST_SIZE, () => {
    this.#picture = null;
    this.#schedule();
  });
  #line = h("p", {}, FIRST_WORDS);
  #stillness = matchMedia("(prefers-reduced-motion: reduce)");
  /** @type {TrialMap | null} */
  #map = null;
  /** @type {TrialPicture | null} */
  #picture = null;
  /** @type {Progress} With all the reads of this boot */
  #progress = { boot: 1, seconds: 0, limit: 1, reads: [], learned: "" };
  #shown = 0;
  #frame = 0;
  element = h("div", { class: "test-drive", part: "test-drive" }, this.#screen.element, this.#line);

  /** @param {TrialMap} map */
  start(map) {
    this.#map = map;
    this.#picture = null;
    this.#screen.canvas.setAttribute(
      "aria-label",
      "Test drive: the blocks that the disk reads as it boots",
    );
    this.#progress.boot = 0;
    this.report({ boot: 1, seconds: 0, limit: 1, reads: [], learned: "" });
  }

  /** @param {Progress} progress With the reads since the last report */
  report(progress) {
    const sameBoot = progress.boot === this.#progress.boot;
    if (!sameBoot) this.#shown = 0;
    // Later boots keep the scale of the first, so that they are seen to be done sooner.
    const limit = Math.max(progress.limit, progress.boot > 1 ? this.#progress.limit : 0);
    this.#progress = {
      ...progress,
      limit,
      reads: [...(sameBoot ? this.#progress.reads : []), ...progress.reads],
    };
    setText(this.#line, progress.learned || FIRST_WORDS);
    this.#screen.dress();
    this.#schedule();
  }

  dispose() {
    cancelAnimationFrame(this.#frame);
    this.#screen.dispose();
    this.element.remove();
  }

  #schedule() {
    this.#frame ||= requestAnimationFrame(this.#onFrame);
  }

  /** @param {number} time */
  #onFrame = (time) => {
    this.#frame = 0;
    const { grid } = this.#screen;
    if (!grid || !this.#map) return;
    const still = this.#stillness.matches;
    const { reads, seconds } = this.#progress;
    this.#shown += Math.ceil((reads.length - this.#shown) * (still ? 1 : SHARE_A_FRAME));
    this.#picture ??= new TrialPicture(this.#map, grid);
    this.#picture.draw(
      {
        ...this.#progress,
        reads: reads.slice(0, this.#shown),
        seconds: reads[this.#shown]?.seconds ?? seconds,
      },
      still ? null : time / 1000,
    );
    this.#screen.show(this.#picture.bitmap);
    if (!still) this.#schedule();
  };
}
