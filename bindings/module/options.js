import { CHOICES } from "./choices.js";
import { DefragError } from "./error.js";

/** @import { PinOptions, PlanOptions } from "./types.js" */

export const LAYOUTS = CHOICES.layouts.map(({ id }) => id);
export const LOADERS = CHOICES.loaders.map(({ id }) => id);
export const REUSE_LEVELS = CHOICES.reuse.map(({ id }) => id);

/**
 * @param {string} name
 * @param {string} expected
 * @param {unknown} value
 */
function wrong(name, expected, value) {
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  return new DefragError("bad-option", `${name} must be ${expected}, not ${shown}.`);
}

/**
 * @template {string} T
 * @param {string} name
 * @param {readonly T[]} choices
 * @param {unknown} value
 */
export function oneOf(name, choices, value) {
  const choice = choices.find((candidate) => candidate === value);
  if (choice === undefined) throw wrong(name, `one of ${choices.join(", ")}`, value);
  return choice;
}

/**
 * @param {string} name
 * @param {number} least
 * @param {number} most
 * @param {unknown} value
 */
export function wholeNumber(name, least, most, value) {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most)
    return value;
  throw wrong(name, `a whole number from ${least} to ${most}`, value);
}

/**
 * @param {string} name
 * @param {unknown} value
 */
function trueOrFalse(name, value) {
  if (typeof value !== "boolean") throw wrong(name, "true or false", value);
  return value;
}

/**
 * The id of the loader that has this id or alias, if any has.
 * @param {unknown} name
 */
export const loaderNamed = (name) =>
  CHOICES.loaders.find(({ id, aliases }) => [id, ...aliases].some((known) => known === name))?.id;

/** @param {PinOptions} options */
export const completePinOptions = (options) => ({
  reuse: oneOf("reuse", REUSE_LEVELS, options.reuse ?? "blank"),
  precautions: trueOrFalse("precautions", options.precautions ?? true),
});

/** @param {unknown} seed */
export const checkSeed = (seed) => wholeNumber("seed", 0, 2 ** 32 - 1, seed);

/**
 * Rejects what is no object, or has a misspelt key that would otherwise be ignored.
 * @param {unknown} options
 * @param {string[]} known
 */
export function checkKeys(options, known) {
  if (typeof options !== "object" || options === null)
    throw wrong("The options", "an object", options);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new DefragError(
      "bad-option",
      `There is no option "${unknown}". The options are ${known.join(", ")}.`,
    );
  }
}

/**
 * Checks plan options and fills in the defaults.
 * @param {PlanOptions} options
 */
export function completeOptions(options) {
  checkKeys(options, [
    "layout",
    "loader",
    "reuse",
    "interleave",
    "seed",
    "useDirectoryTrack",
    "reinterleaveDirectory",
    "volume",
    "precautions",
    "trial",
  ]);
  const { interleave, volume } = options;
  const layout = oneOf(
    "layout",
    LAYOUTS,
    options.layout ?? (interleave === undefined ? "fastest" : "dos"),
  );
  return {
    layout,
    loader: loaderNamed(options.loader) ?? oneOf("loader", LOADERS, options.loader ?? "balanced"),
    ...completePinOptions(options),
    trial: trueOrFalse("trial", options.trial ?? layout === "fastest"),
    interleave:
      interleave === undefined ? undefined : wholeNumber("interleave", 1, 255, interleave),
    seed: checkSeed(options.seed ?? 1),
    useDirectoryTrack: trueOrFalse("useDirectoryTrack", options.useDirectoryTrack ?? false),
    reinterleaveDirectory: trueOrFalse(
      "reinterleaveDirectory",
      options.reinterleaveDirectory ?? false,
    ),
    volume: volume === undefined ? undefined : wholeNumber("volume", 0, 65535, volume),
  };
}
