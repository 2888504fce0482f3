// Takes what is found in the inputs through plan, check and writing.

import { adviceOn } from "../module/advice.js";
import { contentsOf } from "../module/contents.js";
import { DefragError } from "../module/error.js";
import { gainsOf } from "../module/summary.js";
import { plainError } from "./errors.js";

/** @import { Found } from "../module/contents.js" */
/** @import { Advice, Forecast, Report } from "../module/types.js" */
/** @import { Settings } from "./arguments.js" */
/** @import { Source } from "./inputs.js" */
/** @import { FoundDisk, Outputs } from "./outputs.js" */
/** @import { Progress } from "./progress.js" */
/** @import { Tally } from "./tally.js" */

/**
 * @typedef {object} Outcome What became of one image; also the JSON report
 * @property {string} input
 * @property {string | null} entry Its name in a zip archive
 * @property {"done" | "refused" | "failed"} status
 * @property {string | null} output The file written
 * @property {{ code: string, message: string }} [error]
 * @property {Report} [report] Of the image as found
 * @property {Forecast} [forecast]
 * @property {Advice[]} [advice]
 * @property {number} [moves]
 * @property {boolean} [verified]
 */

/** @typedef {{ settings: Settings, outputs: Outputs, progress: Progress, tally: Tally }} Run */

/**
 * Everything in the sources, and whether that is several images. An archive has to be looked into
 * for that, since -o then names a folder.
 * @param {Source[]} sources
 * @param {boolean} several If that is known already
 */
export async function openSources(sources, several) {
  const contents = contentsOf(sources);
  /** @type {Found[]} */
  const ahead = [];
  let disks = 0;
  while (!several && disks < 2) {
    const { done, value } = await contents.next();
    if (done) break;
    if (value.disk) disks++;
    // That there were bytes is all that matters of a file that is passed over.
    const brief = value.error && value.bytes ? { ...value, bytes: new Uint8Array() } : value;
    ahead.push(brief);
  }
  async function* all() {
    yield* ahead.splice(0);
    yield* contents;
  }
  return { several: several || disks > 1, contents: all() };
}

/**
 * Fills in the outcome as far as the run gets.
 * @param {Source} source
 * @param {FoundDisk} found
 * @param {Outcome} outcome
 * @param {Run} run
 */
async function defragment(source, found, outcome, { settings, outputs, progress, tally }) {
  const { disk } = found;
  const { options } = settings;
  let plan;
  try {
    plan = disk.plan(options, { onProgress: (report) => progress.testDrive(report) });
  } finally {
    // Only now does it hold what the test drive found.
    outcome.report = disk.analyze({ reuse: options.reuse, precautions: options.precautions });
  }
  const { verdict } =
    options.volume === undefined ? outcome.report : outcome.report.volumes[options.volume];
  if (verdict === "refused") {
    outcome.status = "refused";
    return;
  }
  outcome.forecast = plan.forecast;
  const timed = !plan.forecast.ownLoader && gainsOf(plan.forecast).length > 0;
  const compare = timed && tally.compared < settings.compared;
  if (compare) tally.compared++;
  // What the plan costs other loaders is known without planning for them.
  outcome.advice = compare ? plan.advice() : adviceOn(plan.forecast, plan.options, () => 0);
  outcome.moves = plan.length;
  plan.finish();
  const { ok, problems } = disk.verify();
  outcome.verified = ok;
  if (!ok) throw new DefragError("verify-failed", `Nothing was written. ${problems.join(" ")}`);
  let output = null;
  if (!settings.inPlace) output = await outputs.write(source, found);
  else if (plan.length + plan.forecast.orphansFreed > 0)
    output = await outputs.replace(source, found, verdict === "safe");
  outcome.output = settings.dryRun ? null : output;
  outcome.status = "done";
}

/**
 * A failure becomes an outcome, so that a batch goes on. What is passed over has none.
 * @param {Source} source
 * @param {Found} found
 * @param {Run} run
 */
export async function outcomeOf(source, found, run) {
  // Whoever names a file takes it for an image, and is owed the reason why it is none.
  if (found.type === "other" && found.entry === null && source.named)
    found = { ...found, type: "failed" };
  if (found.type === "other" || found.type === "list") {
    run.outputs.skip(source, found);
    return null;
  }
  /** @type {Outcome} */
  const outcome = { input: source.file, entry: found.entry, status: "failed", output: null };
  try {
    if (found.type !== "disk") throw found.error;
    await defragment(source, found, outcome, run);
  } catch (error) {
    const { code, message } = plainError(error);
    outcome.error = { code, message };
  }
  found.disk?.dispose();
  if (outcome.status !== "done") run.outputs.skip(source, found);
  return outcome;
}
