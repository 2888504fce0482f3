// What a plan means for the loaders that it was not made for.

import { gainOf, gainsOf, LOADER_NAMES } from "./summary.js";

/** @import { Advice, Forecast, Loader, PlanOptions } from "./types.js" */

/** A smaller loss is within the error of some loaders' models. */
const NOTABLE_LOSS_PERCENT = 5;
/** A smaller gain is no reason to give up the loader that was chosen. */
const NOTABLE_GAIN_PERCENT = 15;

/**
 * @param {Forecast} forecast
 * @param {PlanOptions} options
 * @param {(loader: Loader, percent: number) => number} secondsIfPlannedFor 0 unless they are that
 *   many percent less
 * @returns {Advice[]}
 */
export function adviceOn(forecast, options, secondsIfPlannedFor) {
  // Whoever scatters a disk wants it slow, and no other loader gets to read an own loader's files.
  if (options.layout === "scatter" || forecast.ownLoader) return [];
  /** @type {Advice[]} */
  const advice = [];
  for (const { loader, before, after, percent, text } of gainsOf(forecast)) {
    if (options.layout === "fastest" && loader === options.loader) continue;
    const name = LOADER_NAMES[loader];
    if (100 * (after - before) > NOTABLE_LOSS_PERCENT * before) {
      const sentence = `With ${name}, the result takes ${text} than the original.`;
      advice.push({ kind: "slower", loader, percent: -percent, text: sentence });
    }
    const best = secondsIfPlannedFor(loader, NOTABLE_GAIN_PERCENT);
    if (best > 0) {
      const gain = gainOf(after, best);
      const sentence = `If you load with ${name}, choose it: that takes ${gain.text} than with this layout.`;
      advice.push({ kind: "better-choice", loader, percent: gain.percent, text: sentence });
    }
  }
  return advice;
}
