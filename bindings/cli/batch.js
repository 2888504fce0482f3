import { gzipSync } from "node:zlib";
import { DefragError, messageOf } from "../module/error.js";
import { isGzip } from "../module/gzip.js";
import { loadAll } from "../module/index.js";

import { claimsToBeImage } from "../module/names.js";
import { readSource } from "./inputs.js";
import { replaceInPlace } from "./outputs.js";

/** @import { Disk } from "../module/disk.js" */
/** @import { Forecast, Report } from "../module/types.js" */
/** @import { Settings } from "./arguments.js" */
/** @import { Source } from "./inputs.js" */
/** @import { Outputs } from "./outputs.js" */

/**
 * @typedef {object} Outcome What became of one image; also the JSON report
 * @property {string} input
 * @property {string | null} entry Its name in a zip archive
 * @property {"done" | "refused" | "failed"} status
 * @property {string | null} output The file written
 * @property {{ code: string, message: string }} [error]
 * @property {Report} [report] Of the image as found
 * @property {Forecast} [forecast]
 * @property {number} [moves]
 * @property {boolean} [verified]
 */

/** @type {Record<string, string>} */
const SYSTEM_ERRORS = {
  ENOENT: "There is no such file or folder",
  EACCES: "Permission was denied",
  EROFS: "The file system is read-only",
  ENOSPC: "There is no space left",
  ENOTDIR: "A part of the path is not a folder",
  EEXIST: "A file is in the way",
};

/** @param {unknown} error */
function describeError(error) {
  const { code = "failed", path } = /** @type {NodeJS.ErrnoException} */ (error);
  const plain = SYSTEM_ERRORS[code];
  return { code, message: plain ? `${plain}${path ? `: ${path}` : "."}` : messageOf(error) };
}

/**
 * @param {Source} source
 * @param {Uint8Array} original
 * @param {Disk} disk
 * @param {boolean} safe
 * @param {Settings} settings
 */
async function replace(source, original, disk, safe, settings) {
  if (disk.entry !== null) {
    throw new DefragError("in-archive", "--in-place cannot change a zip archive. Use -o FOLDER.");
  }
  if (!safe && !settings.force) {
    throw new DefragError(
      "needs-force",
      "The verdict is caution, so --in-place needs --force. Better try a copy first.",
    );
  }
  const bytes = disk.bytes();
  const packed = isGzip(original) && original.length !== bytes.length;
  if (!settings.dryRun) await replaceInPlace(source.file, packed ? gzipSync(bytes) : bytes);
  return source.file;
}

/**
 * Defragments each image in a file. Failures become outcomes, so that a batch goes on.
 * @param {Source} source
 * @param {Settings} settings
 * @param {Outputs} outputs
 * @returns {AsyncGenerator<Outcome>}
 */
export async function* defragment(source, settings, outputs) {
  /** @type {Outcome} */
  const failure = { input: source.file, entry: null, status: "failed", output: null };
  try {
    const original = await readSource(source);
    for await (const { entry, disk, error } of loadAll(original)) {
      const outcome = { ...failure, entry };
      try {
        if (!disk) throw error;
        await run(disk, outcome, settings, (safe, changed) => {
          if (!settings.inPlace) return outputs.write(source, disk);
          return changed ? replace(source, original, disk, safe, settings) : null;
        });
      } catch (cause) {
        outcome.error = describeError(cause);
      }
      disk?.dispose();
      yield outcome;
    }
  } catch (cause) {
    const error = describeError(cause);
    const bystander = ["not-a-disk-image", "no-image", "empty", "too-large"].includes(error.code);
    if (source.named || !bystander || claimsToBeImage(source.file)) yield { ...failure, error };
  }
}

/**
 * Fills in the outcome as far as the run gets.
 * @param {Disk} disk
 * @param {Outcome} outcome
 * @param {Settings} settings
 * @param {(safe: boolean, changed: boolean) => Promise<string> | null} write
 */
async function run(disk, outcome, { options, dryRun }, write) {
  const report = disk.analyze({ reuse: options.reuse });
  outcome.report = report;
  const plan = disk.plan(options);
  const { verdict } = options.volume === undefined ? report : report.volumes[options.volume];
  if (verdict === "refused") {
    outcome.status = "refused";
    return;
  }
  outcome.forecast = plan.forecast;
  outcome.moves = plan.length;
  plan.finish();
  const { ok, problems } = disk.verify();
  outcome.verified = ok;
  if (!ok) throw new DefragError("verify-failed", `Nothing was written. ${problems.join(" ")}`);
  const output = await write(verdict === "safe", plan.length + plan.forecast.orphansFreed > 0);
  outcome.output = dryRun ? null : output;
  outcome.status = "done";
}
