import { newBridge } from "./bridge.js";
import { contentsOf } from "./contents.js";
import { DefragError } from "./error.js";
import { isInput, itemOf } from "./input.js";
import { printable } from "./names.js";
import { checkKeys, checkSeed } from "./options.js";

/** @import { Found, Item } from "./contents.js" */
/** @import { Disk } from "./disk.js" */
/** @import { Input } from "./types.js" */

/** @typedef {File | { name: string, bytes: Input } | { name: string, blob: Blob }} NamedFile */
/** @typedef {{ entry: string | null, disk: Disk, error?: undefined }} Loaded */
/** @typedef {{ entry: string, disk?: undefined, error: DefragError }} Failed */

/** @param {NamedFile} file */
function namedItem(file) {
  if (typeof file?.name !== "string")
    throw new DefragError("bad-input", "Give each file as a File, or as { name, bytes }.");
  if (isInput(file)) return itemOf(file, file.webkitRelativePath || file.name);
  return itemOf("bytes" in file ? file.bytes : file.blob, file.name);
}

/** @param {Input | NamedFile[]} input */
const itemsOf = (input) =>
  Array.isArray(input) ? Array.from(input, namedItem) : [itemOf(input, "")];

/**
 * The images in one file. What is wrong with the file as a whole is thrown.
 * @param {Item[]} items
 * @returns {AsyncGenerator<Loaded | Failed>}
 */
async function* imagesIn(items) {
  for await (const { type, entry, disk, error } of contentsOf(items)) {
    if (disk) yield { entry, disk };
    else if (error && entry === null) throw error;
    else if (type === "failed" && entry !== null) yield { entry, error };
  }
}

/**
 * Opens every image in a file, one by one: a zip archive may hold several. An image in an archive
 * that cannot be opened comes with an `error` in place of a `disk`.
 * @overload
 * @param {Input} input
 * @returns {AsyncGenerator<Loaded | Failed>}
 */
/**
 * Goes through many files, and tells of everything in them: disks, failures, swap lists, and what
 * is passed over. The parts of a Zipcode set make one disk.
 * @overload
 * @param {NamedFile[]} input
 * @returns {AsyncGenerator<Found>}
 */
/**
 * @param {Input | NamedFile[]} input
 * @returns {AsyncGenerator<Loaded | Failed | Found>}
 */
export function loadAll(input) {
  // No generator itself, which would not look at the caller's buffers before its first turn.
  try {
    return (Array.isArray(input) ? contentsOf : imagesIn)(itemsOf(input));
  } catch (error) {
    return (async function* () {
      yield await Promise.reject(error);
    })();
  }
}

/** @param {Found} found */
function errorOf({ name, entry, error = new DefragError("not-a-disk-image", "This is text.") }) {
  const label = entry ?? name;
  if (label) error.message = `${printable(label)}: ${error.message}`;
  return error;
}

/**
 * The one disk, or else whatever best explains why there is none.
 * @param {AsyncGenerator<Found>} contents
 */
async function onlyImage(contents) {
  /** @type {Found | undefined} */
  let best;
  const entries = [];
  for await (const found of contents) {
    if (found.disk && entries.push(found.entry ?? found.name) > 1) found.disk.dispose();
    else if (found.disk || !best || best.type === "other" || best.type === "list") best = found;
  }
  if (entries.length <= 1) return best;
  best?.disk?.dispose();
  throw new DefragError(
    "several-images",
    `This zip archive holds ${entries.length} disk images. Choose one.`,
    entries,
  );
}

/**
 * Opens a disk image, also from gzip or zip, or from the parts of a Zipcode set. The input is never
 * changed, and is not looked at once this call has returned.
 * @param {Input | NamedFile[]} input
 * @param {{ entry?: string }} [options] Which image, if a zip archive holds several
 * @returns {Promise<Disk>}
 */
export async function load(input, options = {}) {
  checkKeys(options, ["entry"]);
  const items = itemsOf(input);
  if (items.length === 0) throw new DefragError("bad-input", "The list of files is empty.");
  const wanted = options.entry === undefined ? undefined : String(options.entry);
  const found = await onlyImage(contentsOf(items, wanted));
  if (found?.disk) return found.disk;
  if (found) throw errorOf(found);
  throw new DefragError("bad-option", `This zip archive has no entry "${printable(`${wanted}`)}".`);
}

/**
 * The bytes of an aged, fragmented D64. The same seed gives the same disk.
 * @param {number} [seed]
 */
export async function sample(seed = 1) {
  checkSeed(seed);
  const bridge = await newBridge();
  const bytes = bridge.sample(seed).slice();
  bridge.delete();
  return bytes;
}

/** The bytes of a small game-like D64 that brings its own loader, for the test drive to watch. */
export async function gameSample() {
  const bridge = await newBridge();
  const bytes = bridge.gameSample().slice();
  bridge.delete();
  return bytes;
}
