// What a batch says at its end.

import { counted, LOADER_NAMES } from "../module/summary.js";
import { wrap } from "./text.js";

/** @import { Advice, Loader } from "../module/types.js" */
/** @import { Outcome } from "./batch.js" */

/** @param {Advice[]} advice */
function rangeOf(advice) {
  const percents = advice.map(({ percent }) => percent).sort((a, b) => a - b);
  return percents[0] === percents.at(-1)
    ? `${percents[0]}%`
    : `${percents[0]} to ${percents.at(-1)}%`;
}

export class Tally {
  images = 0;
  /** Images that were also planned for the other loaders. */
  compared = 0;
  counts = { done: 0, refused: 0, failed: 0 };
  /** @type {Map<Loader, Advice[]>} */
  #advice = new Map();

  /** @param {Outcome} outcome */
  add({ status, advice = [] }) {
    this.images++;
    this.counts[status]++;
    for (const piece of status === "done" ? advice : []) {
      if (!this.#advice.has(piece.loader)) this.#advice.set(piece.loader, []);
      this.#advice.get(piece.loader)?.push(piece);
    }
  }

  /** Once for each loader, since most disks would say the same. */
  adviceLines() {
    return [...this.#advice].flatMap(([loader, advice]) => {
      const slower = advice.filter(({ kind }) => kind === "slower");
      const better = advice.filter(({ kind }) => kind === "better-choice");
      const clauses = [
        slower.length > 0 &&
          `${rangeOf(slower)} more time than before on ${counted(slower.length, "image")}`,
        better.length > 0 &&
          `--loader ${loader} would take ${rangeOf(better)} less time on ${better.length} of ${counted(this.compared, "image")} tried`,
      ];
      return wrap(`With ${LOADER_NAMES[loader]}: ${clauses.filter(Boolean).join("; ")}.`, "  * ");
    });
  }

  /** @param {boolean} dryRun */
  countLine(dryRun) {
    const { done, refused, failed } = this.counts;
    const dry = dryRun ? " Nothing was written." : "";
    return `${counted(this.images, "image")}: ${done} done, ${refused} refused, ${failed} failed.${dry}`;
  }
}
