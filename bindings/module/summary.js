// A forecast in plain words.

import { CHOICES } from "./choices.js";

/** @import { Change, Effort, Forecast, Loader, PlanOptions } from "./types.js" */

/** @typedef {Omit<Forecast, "summary" | "notes">} Figures */

/** Each loader's label as it stands within a sentence. */
export const LOADER_NAMES = /** @type {Readonly<Record<Loader, string>>} */ (
  Object.fromEntries(
    CHOICES.loaders.map(({ id, label }) => [id, label.replace(/^Stock/, "the stock")]),
  )
);

/** @param {number} count */
export const grouped = (count) => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/**
 * "1 block", "2,000 blocks"
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

/**
 * Whether the plan moves files that the disk's own loader reads. Times for LOAD then say little.
 * @param {Pick<Forecast, "ownLoader">} forecast
 */
export const servesOwnLoader = ({ ownLoader }) => ownLoader?.moved ?? false;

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
 * The time saved, in whole percent and in words.
 * @param {number} before
 * @param {number} after
 */
export function gainOf(before, after) {
  const percent = Math.round(100 * (1 - after / before));
  const text =
    percent === 0 ? "no change" : `${Math.abs(percent)}% ${percent > 0 ? "less" : "more"} time`;
  return { before, after, percent, text };
}

/**
 * For each loader that applies, the seconds before and after, and the gain.
 * @param {Change} change
 */
export const gainsOf = ({ before, after }) =>
  loadersIn(before).map((loader) => ({
    loader,
    ...gainOf(before.loadSeconds[loader] ?? 0, after.loadSeconds[loader] ?? 0),
  }));

/**
 * One sentence, which begins with the loader that was chosen.
 * @param {Change} change
 * @param {PlanOptions["loader"]} chosen
 */
function describeTimes(change, chosen) {
  const gains = gainsOf(change).sort(
    (a, b) => Number(b.loader === chosen) - Number(a.loader === chosen),
  );
  const phrases = gains.map(({ loader, percent, text }, index) => {
    const sameWay = index > 0 && percent * gains[index - 1].percent > 0;
    return `${sameWay ? `${Math.abs(percent)}%` : text} with ${LOADER_NAMES[loader]}`;
  });
  return `${capitalised(phrases.join(", "))}.`;
}

/** @param {Change} change */
const describeTravel = ({ before, after }) =>
  `${counted(after.fragments, "fragment")} instead of ${grouped(before.fragments)}, and ` +
  `${counted(after.headTravel, "track")} of head travel instead of ${grouped(before.headTravel)}.`;

/**
 * @param {Figures} forecast
 * @param {PlanOptions} options
 */
function whyNothingMoves({ volumes, before, trial, ownLoader }, { layout, precautions }) {
  if (volumes.some((volume) => volume.unreadBam)) return "The BAM is unreadable, so nothing moves.";
  if (volumes.some((volume) => volume.unwritableBam))
    return "The BAM cannot be updated, so nothing moves.";
  if (trial?.hidesLoader && precautions)
    return "The disk seems to have its own loader, which the test drive could not follow, so it is left as it is.";
  if (ownLoader?.tuned) return "The disk is already tuned for its own loader, so nothing moves.";
  if (volumes.some((volume) => volume.notWorthTheRisk))
    return "There is less than a second to gain, which is not worth the risk on this disk, so nothing moves.";
  if (ownLoader)
    return "The disk's own loader may need its files where they are, so nothing moves.";
  if (before.fragments === 0) return "There are no files that could be moved.";
  const kept = volumes
    .flatMap((volume) => volume.kept)
    .reduce((sum, { files }) => sum + files.length, 0);
  const staying = kept === 0 ? "" : ` ${counted(kept, "file")} must stay in any case.`;
  return layout === "fastest"
    ? `There is nothing worth gaining, so nothing moves.${staying}`
    : `The disk has this layout already, so nothing moves.${staying}`;
}

/**
 * @param {Figures} forecast
 * @param {PlanOptions} options
 */
function describeGains(forecast, { loader }) {
  if (servesOwnLoader(forecast) && forecast.ownLoader) {
    const { before, after, text } = gainOf(forecast.ownLoader.before, forecast.ownLoader.after);
    const seconds = `${after.toFixed(1)} s of reading instead of ${before.toFixed(1)} s`;
    return [`${capitalised(text)} with the disk's own loader: ${seconds} in the test drive.`];
  }
  const gains = gainsOf(forecast);
  const sentences = gains.length > 0 ? [describeTimes(forecast, loader)] : [];
  if (gains.every(({ percent }) => percent === 0)) sentences.push(describeTravel(forecast));
  return sentences;
}

/**
 * @param {Figures} forecast
 * @param {PlanOptions} options
 */
function caveats(forecast, { layout }) {
  const sentences = [];
  const { ownLoader, volumes } = forecast;
  if (ownLoader && !ownLoader.moved) {
    sentences.push(
      ownLoader.tuned
        ? "The disk is already tuned for its own loader, whose files stay."
        : "The files of the disk's own loader stay, since it may need them where they are.",
      "These times are for LOAD alone.",
    );
  } else if (
    !ownLoader &&
    gainsOf(forecast).length > 0 &&
    volumes.some((volume) => volume.mayBringOwnLoader)
  ) {
    sentences.push("These times are for LOAD alone: the disk may bring its own loader.");
  }
  if (layout === "linear")
    sentences.push("The linear layout is for the look: it is slower than fastest.");
  return sentences;
}

/**
 * @param {Figures} forecast
 * @param {PlanOptions} options
 */
export function summarise(forecast, options) {
  const moves = forecast.blocksMoved > 0;
  const gains = moves ? describeGains(forecast, options) : [];
  const notes = moves ? caveats(forecast, options) : [whyNothingMoves(forecast, options)];
  if (forecast.orphansFreed > 0)
    notes.push(`Frees ${counted(forecast.orphansFreed, "orphan block")}.`);
  return { summary: [...gains, ...notes].join(" "), notes };
}
