// The test drive in plain words, as it runs and once it is over.

import { DefragError } from "./error.js";
import { checkKeys } from "./options.js";
import { counted } from "./summary.js";

/** @import { Trial, TrialProgress, Watching } from "./types.js" */

/** @param {Omit<Trial, "summary">} trial */
function describe({ outcome, reason, hidesLoader, blocksRead, readingSeconds, filesByNumber }) {
  if (outcome === "not-tried") return `No test drive: ${reason}.`;
  if (outcome === "lost") return `The test drive was lost: ${reason}.`;
  const byNumber =
    filesByNumber.length > 0 ? `, ${counted(filesByNumber.length, "file")} by number` : "";
  if (outcome === "own-loader")
    return `The disk's own loader read ${counted(blocksRead, "block")} in ${readingSeconds?.toFixed(1)} s${byNumber}.`;
  return hidesLoader
    ? "The program put code into the drive, but was not seen to read with it."
    : `The program ran, and read only through DOS${byNumber}.`;
}

/**
 * @param {Omit<Trial, "summary">} trial
 * @returns {Trial}
 */
export const trialFrom = (trial) => ({ ...trial, summary: describe(trial) });

/**
 * @param {{ boot: number, running: boolean, driveCode: boolean }} state
 * @param {number} ownReads
 */
function learned({ boot, running, driveCode }, ownReads) {
  const own = ownReads > 0 ? `its own loader has read ${counted(ownReads, "block")}` : "";
  if (boot > 1) return `Trying layout ${boot - 1}${own && `: ${own}`}.`;
  if (!running) return "Loading the first program.";
  if (own) return `The program runs, and ${own}.`;
  return driveCode
    ? "The program has put code into the drive."
    : "The program runs. So far DOS does all reading.";
}

/**
 * The function for the engine to call, which must not throw, and one that throws what it caught.
 * @param {Watching} watching
 */
export function progressReporter(watching) {
  checkKeys(watching, ["onProgress"]);
  const { onProgress } = watching;
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw new DefragError("bad-option", "onProgress must be a function.");
  /** @type {unknown[]} */
  const thrown = [];
  let counting = { boot: 0, ownReads: 0 };

  /** @param {string} json */
  function report(json) {
    /** @type {Omit<TrialProgress, "learned"> & { running: boolean, driveCode: boolean }} */
    const state = JSON.parse(json);
    const { boot, seconds, limit, reads } = state;
    if (boot !== counting.boot) counting = { boot, ownReads: 0 };
    counting.ownReads += reads.filter(({ by }) => by === "own").length;
    try {
      if (thrown.length === 0)
        onProgress?.({ boot, seconds, limit, reads, learned: learned(state, counting.ownReads) });
    } catch (error) {
      thrown.push(error);
    }
  }

  function rethrow() {
    if (thrown.length > 0) throw thrown[0];
  }

  return { report: onProgress && report, rethrow };
}
