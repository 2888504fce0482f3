import { parseArgs } from "node:util";
import { CHOICES } from "../module/choices.js";
import { messageOf } from "../module/error.js";
import { completeOptions, oneOf } from "../module/options.js";
import { UsageError } from "./errors.js";

/** @import { PlanOptions } from "../module/types.js" */

/** Planning for all loaders takes many times as long, and most disks give the same advice. */
export const USUALLY_COMPARED = 3;

/**
 * @typedef {object} Settings
 * @property {string[]} paths
 * @property {PlanOptions} options
 * @property {string | undefined} output
 * @property {boolean} keepNames
 * @property {(typeof CHOICES.saveFormats)[number] | undefined} format
 * @property {boolean} inPlace
 * @property {boolean} dryRun
 * @property {boolean} force
 * @property {boolean} json
 * @property {number} compared For how many images to plan for the other loaders too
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
      "keep-names": flag,
      format: text,
      "in-place": flag,
      "dry-run": flag,
      force: flag,
      json: flag,
      advice: flag,
      "no-advice": flag,
      layout: text,
      loader: text,
      interleave: text,
      seed: text,
      reuse: text,
      "no-precautions": flag,
      trial: flag,
      "no-trial": flag,
      "use-directory-track": flag,
      "reinterleave-directory": flag,
      volume: text,
      help: { ...flag, short: "h" },
      version: flag,
    },
  });
  for (const name of /** @type {const} */ (["trial", "advice"])) {
    if (values[name] && values[`no-${name}`])
      throw new UsageError(`--${name} and --no-${name} do not go together.`);
  }
  const compared = values.advice ? Number.POSITIVE_INFINITY : USUALLY_COMPARED;
  const options = /** @type {PlanOptions} */ ({
    layout: values.layout,
    loader: values.loader,
    reuse: values.reuse,
    precautions: !values["no-precautions"],
    trial: values["no-trial"] ? false : values.trial,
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
    keepNames: values["keep-names"] ?? false,
    format:
      values.format === undefined
        ? undefined
        : oneOf("format", CHOICES.saveFormats, values.format.toLowerCase()),
    inPlace: values["in-place"] ?? false,
    dryRun: values["dry-run"] ?? false,
    force: values.force ?? false,
    json: values.json ?? false,
    compared: values["no-advice"] ? 0 : compared,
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
  if (settings.inPlace && settings.format)
    throw new UsageError("--in-place keeps an image's format, so it does not go with --format.");
  return settings;
}
