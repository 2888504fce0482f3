// Goes through files and the archives among them, and tells what each thing is.

import { DefragError } from "./error.js";
import {
  baseName,
  claimsToBeImage,
  claimsToBePacked,
  folderOf,
  isSwapList,
  printable,
  splitName,
} from "./names.js";
import { Budget, LimitError, unpack } from "./unpack.js";
import { groupSets, joinSet, mayBePart } from "./zipcode.js";

/** @import { Disk } from "./disk.js" */
/** @import { Archive } from "./unpack.js" */

/**
 * @typedef {object} Item A file, or an entry of an archive
 * @property {string} name With its folders
 * @property {number} size
 * @property {() => Promise<Uint8Array>} read
 * @property {boolean} [locked] Encrypted, too large, or packed with a method that we lack
 */

/**
 * @typedef {object} Origin Where something was found
 * @property {string} name Of the file that was given; for a Zipcode set, of its first part
 * @property {number} index Of that file in the list
 * @property {string | null} entry Its name in a zip archive: `inner.zip/game.d64` in a nested one
 * @property {string} folder Where it would be unpacked, from the given file on; raw text
 */

/**
 * A `disk` comes with the `bytes` that it was opened from. `failed` should have been a disk.
 * `list` is a swap list. `other` is passed over: it has a `kind` such as "Lynx archive", unless it
 * is an archive whose entries have been told of.
 * @typedef {Origin & (
 *   | { type: "disk", disk: Disk, bytes: Uint8Array, error?: undefined, kind?: undefined }
 *   | { type: "list", disk?: undefined, bytes: Uint8Array, error?: undefined, kind: string }
 *   | { type: "failed" | "other", disk?: undefined, bytes?: Uint8Array, error: DefragError, kind?: string }
 * )} Found
 */

/**
 * @typedef {object} Search
 * @property {Origin} origin
 * @property {number} layers Of packing around it
 * @property {Budget} budget
 * @property {boolean} alone Nothing lies beside it
 * @property {string} [only] The one entry that is wanted
 */

/** A CMD native partition of one track. */
const SMALLEST_IMAGE = 65536;
/** A thousand lines, and far less than any image. */
export const LARGEST_LIST = 60_000;
const NOT_A_DISK = ["not-a-disk-image", "no-image", "empty", "too-large"];
const NAMES_SHOWN = 3;
/** Folders, and the file of metadata that macOS adds beside each real one. */
const NO_FILE = /(^|[/\\])\._|[/\\]$/;

/**
 * By content if the engine knows it, or else by extension.
 * @param {DefragError} error
 * @param {string} name
 */
function kindOf({ code, kind }, name) {
  if (kind) return kind;
  if (code === "empty") return "empty file";
  const extension = /\.([a-z\d]{1,4})$/i.exec(name)?.[1];
  return extension ? `${extension.toUpperCase()} file` : "other file";
}

/**
 * @param {unknown} error
 * @param {Item} item
 * @param {Uint8Array | undefined} bytes If it could be read
 * @param {Search} search
 * @returns {Found}
 */
function mishap(error, item, bytes, { origin }) {
  if (!(error instanceof DefragError) || error.code === "no-engine") throw error;
  const { name, size, locked } = item;
  // An entry that cannot be unpacked has only its name and size to speak for it.
  const innocent =
    bytes || origin.entry === null
      ? NOT_A_DISK.includes(error.code) && !(error instanceof LimitError)
      : (locked || size < SMALLEST_IMAGE) && !claimsToBePacked(name) && !mayBePart(item);
  const type = innocent && !claimsToBeImage(name) ? "other" : "failed";
  return { ...origin, type, bytes, error, kind: kindOf(error, name) };
}

/**
 * @param {Item[]} entries
 * @param {{ entry: string | null, error: DefragError } | undefined} likeliest
 */
function noImage(entries, likeliest) {
  const names = entries.slice(0, NAMES_SHOWN).map(({ name }) => name);
  const more = entries.length > NAMES_SHOWN ? " and more" : "";
  const contents = entries.length === 0 ? "It is empty." : `It holds ${names.join(", ")}${more}.`;
  const advice = likeliest ? ` ${likeliest.entry}: ${likeliest.error.message}` : "";
  // What could not be looked into may be an image after all.
  if (likeliest && ["bad-archive", "too-large"].includes(likeliest.error.code))
    return new DefragError(likeliest.error.code, printable(advice.trim()));
  return new DefragError(
    "no-image",
    printable(`There is no disk image in this zip archive. ${contents}${advice}`),
  );
}

/**
 * @param {Archive} archive
 * @param {string} name
 * @param {Search} outer
 * @returns {AsyncGenerator<Found>}
 */
async function* searchArchive({ entries, layers }, name, outer) {
  const { origin, budget, only } = outer;
  const files = entries.filter((entry) => !NO_FILE.test(entry.name));
  // Sets that lie side by side tend to use the same names, and autoswap.lst can have no other.
  const apart =
    !outer.alone && (origin.entry !== null || files.some((file) => isSwapList(file.name)));
  const home = apart ? `${origin.folder}${splitName(name)[0]}/` : origin.folder;
  const prefix = origin.entry === null ? "" : `${origin.entry}/`;
  let any = only !== undefined;
  let likeliest;
  let largest = 0;
  for (const group of groupSets(files)) {
    const wanted = ({ name } = group[0]) => `${only}/`.startsWith(`${prefix}${name}/`);
    if (only !== undefined && !group.some(wanted)) continue;
    const at = (/** @type {Item} */ item) => ({
      ...outer,
      origin: { ...origin, entry: prefix + item.name, folder: home + folderOf(item.name) },
      layers,
      alone: files.length === 1,
    });
    for await (const found of searchGroup(group, at)) {
      any ||= found.type === "disk" || found.type === "failed";
      if (found.error && group[0].size > largest) [likeliest, largest] = [found, group[0].size];
      yield found;
      // Within the outermost archive, the search goes on with the next entry if it can.
      if (found.error instanceof LimitError && (origin.entry !== null || budget.exhausted)) return;
    }
  }
  if (any) return;
  const type = claimsToBeImage(name) ? "failed" : "other";
  const kind = files.length === 0 ? "empty archive" : undefined;
  yield { ...origin, type, error: noImage(entries, likeliest), kind };
}

/**
 * @param {Item} item
 * @param {Search} search
 * @returns {AsyncGenerator<Found>}
 */
async function* searchItem(item, search) {
  const { origin, layers, budget } = search;
  let bytes;
  let content;
  try {
    bytes = await item.read();
    content = await unpack(bytes, { entry: origin.entry, layers, budget });
  } catch (error) {
    const found = mishap(error, item, bytes, search);
    const list = found.type === "other" && isSwapList(item.name) && item.size <= LARGEST_LIST;
    // An assembler's listing has the extension of sd2iec's lists.
    const kind = /(?<!autoswap)\.lst$/i.test(item.name) ? "text file" : "swap list";
    yield list && bytes ? { ...origin, type: "list", bytes, kind } : found;
    return;
  }
  if (content.disk) yield { ...origin, type: "disk", ...content };
  else yield* searchArchive(content, baseName(item.name), search);
}

/**
 * @param {Item[]} group One item, or what may be the parts of a Zipcode set
 * @param {(item: Item) => Search} at
 * @returns {AsyncGenerator<Found>}
 */
async function* searchGroup(group, at) {
  const joining = joinSet(group);
  const isSet = await joining.then(Boolean, () => true);
  const read = () => /** @type {Promise<Uint8Array>} */ (joining);
  if (isSet) yield* searchItem({ ...group[0], read }, at(group[0]));
  else for (const item of group) yield* searchItem(item, at(item));
}

/**
 * Everything in some files, in order. The caller disposes of each disk.
 * @param {Item[]} items
 * @param {string} [only] The one entry of an archive to open
 * @returns {AsyncGenerator<Found>}
 */
export async function* contentsOf(items, only) {
  const indices = new Map(items.map((item, index) => [item, index]));
  for (const group of groupSets(items)) {
    yield* searchGroup(group, (item) => ({
      origin: { name: item.name, index: Number(indices.get(item)), entry: null, folder: "" },
      layers: 0,
      budget: new Budget(item.size),
      alone: items.length === 1,
      only,
    }));
  }
}
