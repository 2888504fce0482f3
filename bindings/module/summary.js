// A forecast in plain words.

/** @import { Change, Effort, Forecast, Loader, PlanOptions } from "./types.js" */

/** @type {Readonly<Record<Loader, string>>} */
export const LOADER_NAMES = {
  kernal: "the stock loader",
  epyx: "Epyx FastLoad",
  fc3: "Final Cartridge III",
  ar6: "Action Replay 6",
  c128: "C128 burst mode",
};

/** @param {number} count */
export const grouped = (count) => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/**
 * "1 block", "2,000 blocks"
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Effort} effort */
const loadersIn = (effort) => /** @type {Loader[]} */ (Object.keys(effort.loadSeconds));

/** @param {Effort[]} efforts */
export function addEfforts(efforts) {
  /** @type {Effort} */
  const total = { loadSeconds: {}, fragments: 0, headTravel: 0 };
  for (const effort of efforts) {
    total.fragments += effort.fragments;
    total.headTravel += effort.headTravel;
    for (const loader of loadersIn(effort)) {
      const sum = (total.loadSeconds[loader] ?? 0) + (effort.loadSeconds[loader] ?? 0);
      total.loadSeconds[loader] = Math.round(sum * 1000) / 1000;
    }
  }
  return total;
}

/**
 * For each loader that applies, the seconds before and after and the time saved in whole percent.
 * @param {Change} change
 */
export function gainsOf(change) {
  return loadersIn(change.before).map((loader) => {
    const before = change.before.loadSeconds[loader] ?? 0;
    const after = change.after.loadSeconds[loader] ?? 0;
    const percent = Math.round(100 * (1 - after / before));
    const word = percent > 0 ? "faster" : "slower";
    const text = percent === 0 ? "no change" : `${Math.abs(percent)}% ${word}`;
    return { loader, before, after, percent, text };
  });
}

/** @param {Change} change */
function describeTimes(change) {
  const phrases = gainsOf(change).map(({ loader, percent, text }, index, gains) => {
    const sameWay = index > 0 && percent * gains[index - 1].percent > 0;
    return `${sameWay ? `${Math.abs(percent)}%` : text} with ${LOADER_NAMES[loader]}`;
  });
  const sentence = phrases.join(", ");
  return `${sentence[0].toUpperCase()}${sentence.slice(1)}.`;
}

/** @param {Change} change */
const describeTravel = ({ before, after }) =>
  `${counted(after.fragments, "fragment")} instead of ${grouped(before.fragments)}, and ` +
  `${counted(after.headTravel, "track")} of head travel instead of ${grouped(before.headTravel)}.`;

/**
 * @param {Omit<Forecast, "summary" | "volumes">} forecast
 * @param {PlanOptions} options
 */
export function summarise(forecast, { layout }) {
  const sentences = [];
  if (forecast.before.fragments === 0 && forecast.blocksMoved === 0) {
    sentences.push("There are no files that could be moved.");
  } else if (forecast.blocksMoved === 0) {
    sentences.push(
      layout === "fastest"
        ? "There is nothing worth gaining, so nothing moves."
        : "The disk has this layout already, so nothing moves.",
    );
  } else {
    const gains = gainsOf(forecast);
    if (gains.length > 0) sentences.push(describeTimes(forecast));
    if (gains.every(({ percent }) => percent === 0)) sentences.push(describeTravel(forecast));
    if (layout === "linear")
      sentences.push("The linear layout is for the look: it is slower than fastest.");
  }
  if (forecast.orphansFreed > 0)
    sentences.push(`Frees ${counted(forecast.orphansFreed, "orphan block")}.`);
  return sentences.join(" ");
}
