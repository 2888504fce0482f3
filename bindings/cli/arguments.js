import { parseArgs } from "node:util";
import { messageOf } from "../module/error.js";
import { completeOptions } from "../module/options.js";

/** @import { PlanOptions } from "../module/types.js" */

export const HELP = `Usage: cbm-defrag [options] IMAGE...

Defragments Commodore disk images so that they load faster. IMAGE is a file or
a folder to search: D64, D71, D81, D80, D82, X64, DNP, D1M, D2M, D4M or DHD,
also in gzip or zip. Each result is verified, then written beside its image as
NAME.defrag.EXT.

Output
  -o, --output PATH         write to this file, or into this folder
      --in-place            replace the image, if its verdict is safe
      --dry-run             report, but write nothing
      --force               overwrite earlier results; with --in-place, also
                            replace images whose verdict is caution
      --json                report as JSON

Layout
      --layout NAME         fastest (default), dos, linear or scatter
      --loader NAME         for fastest: balanced (default), kernal, epyx, fc3,
                            ar6 or c128
      --interleave N        for dos, in place of the drive's own
      --seed N              for scatter
      --reuse LEVEL         which blocks may receive data: blank (default),
                            free (as SAVE would) or unowned (as VALIDATE would)
      --use-directory-track
      --reinterleave-directory
      --volume N            only this volume, counted from 0 as in the report

  -h, --help
      --version

Exit status: 0 done, 1 an image failed or was refused, 2 wrong usage.`;

export class UsageError extends Error {}

/**
 * @typedef {object} Settings
 * @property {string[]} paths
 * @property {PlanOptions} options
 * @property {string | undefined} output
 * @property {boolean} inPlace
 * @property {boolean} dryRun
 * @property {boolean} force
 * @property {boolean} json
 * @property {boolean} help
 * @property {boolean} version
 */

/**
 * Text that is no number stays text, for the error to quote.
 * @param {string | undefined} text
 */
const numeric = (text) => (text !== undefined && /^\d+$/.test(text) ? Number(text) : text);

/** @param {string[]} args */
function parse(args) {
  const text = /** @type {const} */ ({ type: "string" });
  const flag = /** @type {const} */ ({ type: "boolean" });
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      output: { ...text, short: "o" },
      "in-place": flag,
      "dry-run": flag,
      force: flag,
      json: flag,
      layout: text,
      loader: text,
      interleave: text,
      seed: text,
      reuse: text,
      "use-directory-track": flag,
      "reinterleave-directory": flag,
      volume: text,
      help: { ...flag, short: "h" },
      version: flag,
    },
  });
  const options = /** @type {PlanOptions} */ ({
    layout: values.layout,
    loader: values.loader,
    reuse: values.reuse,
    interleave: numeric(values.interleave),
    seed: numeric(values.seed),
    useDirectoryTrack: values["use-directory-track"],
    reinterleaveDirectory: values["reinterleave-directory"],
    volume: numeric(values.volume),
  });
  return {
    paths: positionals,
    options: completeOptions(options),
    output: values.output,
    inPlace: values["in-place"] ?? false,
    dryRun: values["dry-run"] ?? false,
    force: values.force ?? false,
    json: values.json ?? false,
    help: values.help ?? false,
    version: values.version ?? false,
  };
}

/**
 * @param {string[]} args
 * @returns {Settings}
 */
export function readArguments(args) {
  let settings;
  try {
    settings = parse(args);
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/\. To specify a positional.*/s, "."));
  }
  if (settings.help || settings.version) return settings;
  if (settings.paths.length === 0) throw new UsageError("Name at least one image or folder.");
  if (settings.output === "") throw new UsageError("-o needs the name of a file or folder.");
  if (settings.inPlace && settings.output)
    throw new UsageError("--in-place and -o do not go together.");
  return settings;
}
