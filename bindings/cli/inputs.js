// Finds the files that the paths on the command line stand for.

import { readdir, readFile, realpath, stat } from "node:fs/promises";
import path from "node:path";
import { LARGEST_LIST } from "../module/contents.js";
import { DefragError } from "../module/error.js";
import { LARGEST_IMAGE, tooLarge } from "../module/inflate.js";
import { isSwapList } from "../module/names.js";
import { readSwapList } from "../module/swap-list.js";
import { groupSets, mayBePart } from "../module/zipcode.js";
import { plainError } from "./errors.js";

/** @import { Item } from "../module/contents.js" */
/** @import { Settings } from "./arguments.js" */

/**
 * @typedef {object} Facts
 * @property {string} file As the user would write it
 * @property {string} folder Where its result belongs, within an output folder
 * @property {boolean} named By the user, not found in a folder
 */
/** @typedef {Item & Facts} Source A file to try. Its `name` is its full path. */

/** Results of earlier runs are not taken for new work. */
const RESULT = /\.defrag\.\w+$/i;

/** @param {string} file */
const factsOf = (file) => stat(file).catch(() => null);

/** @param {string} file */
export const isFolder = async (file) => (await factsOf(file))?.isDirectory() ?? false;

/** @param {string} file */
async function readRegular(file) {
  const facts = await stat(file);
  if (!facts.isFile()) throw new DefragError("unreadable", "This is not a regular file.");
  if (facts.size > LARGEST_IMAGE) throw tooLarge();
  return readFile(file);
}

/**
 * @param {string} file
 * @param {string} folder
 * @param {boolean} named
 * @param {() => Promise<Uint8Array>} [read]
 * @returns {Promise<Source>}
 */
const sourceOf = async (file, folder, named, read = () => readRegular(file)) => ({
  file,
  folder,
  named,
  name: path.resolve(file),
  size: (await factsOf(file))?.size ?? Number.POSITIVE_INFINITY,
  read: () => read().catch((error) => Promise.reject(plainError(error))),
});

/**
 * Links to folders are not followed, so the search cannot go round in circles.
 * @param {string} here
 * @param {string} folder
 * @param {string | undefined} avoid The full path of a folder to leave out
 * @returns {AsyncGenerator<Source>}
 */
async function* search(here, folder, avoid) {
  let entries;
  try {
    entries = await readdir(here, { withFileTypes: true });
  } catch (error) {
    yield sourceOf(here, folder, true, () => Promise.reject(error));
    return;
  }
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const file = path.join(here, entry.name);
    if (entry.name.startsWith(".") || RESULT.test(entry.name) || path.resolve(file) === avoid)
      continue;
    if (entry.isDirectory()) yield* search(file, path.join(folder, entry.name), avoid);
    else if ((await factsOf(file))?.isFile()) yield sourceOf(file, folder, false);
  }
}

/** @param {string} folder */
const namesIn = (folder) => readdir(folder).catch(() => /** @type {string[]} */ ([]));

/**
 * All parts of the Zipcode set that a part belongs to.
 * @param {Source} part
 */
async function setOf(part) {
  const folder = path.dirname(part.file);
  const others = [];
  for (const name of await namesIn(folder)) {
    if (name !== path.basename(part.file) && mayBePart({ name, size: 0 }))
      others.push(await sourceOf(path.join(folder, name), "", true));
  }
  return groupSets([part, ...others])[0];
}

/**
 * The files at or below a swap list that it names, in whatever case.
 * @param {Source} list
 */
async function membersOf(list) {
  /** @type {string[]} */
  const paths = [];
  readSwapList(list.name, await list.read().catch(() => new Uint8Array()), (entry) => {
    const absolute = path.win32.isAbsolute(entry);
    paths.push(absolute ? path.basename(entry) : entry.replace(/(\.zip)\/.*/i, "$1"));
  });
  const members = [];
  for (const entry of new Set(paths)) {
    let below = "";
    for (const step of path.posix.normalize(entry).split("/")) {
      const names = await namesIn(path.join(path.dirname(list.file), below));
      const alike = names.find((name) => name.toLowerCase() === step.toLowerCase());
      below = path.join(below, names.includes(step) ? step : (alike ?? step));
    }
    const file = path.join(path.dirname(list.file), below);
    if (!below.startsWith("..") && (await factsOf(file))?.isFile())
      members.push(await sourceOf(file, path.dirname(below), false));
  }
  return members;
}

/**
 * A Zipcode part or a swap list stands for its whole set.
 * @param {string} file
 */
async function withItsSet(file) {
  const source = await sourceOf(file, "", true);
  if (mayBePart(source)) return setOf(source);
  const isList = isSwapList(file) && source.size <= LARGEST_LIST;
  return [source, ...(isList ? await membersOf(source) : [])];
}

/**
 * Lists all files before any is written, each once however many names it has.
 * @param {Settings} settings
 */
export async function findSources({ paths, output, keepNames }) {
  /** @type {Map<string, Source>} */
  const sources = new Map();
  const folders = (await Promise.all(paths.map(isFolder))).filter(Boolean).length;
  // Results under their own names are known only by where they are.
  const avoid = keepNames && output !== undefined ? path.resolve(output) : undefined;
  for (const given of paths) {
    // With several folders, each keeps its name, or their results would mix.
    const top = folders > 1 ? path.basename(path.resolve(given)) : "";
    const found = (await isFolder(given)) ? search(given, top, avoid) : await withItsSet(given);
    for await (const source of found) {
      const key = await realpath(source.file).catch(() => source.name);
      if (!sources.has(key)) sources.set(key, source);
    }
  }
  return [...sources.values()];
}

/**
 * Whether the paths alone promise several images. The parts of one Zipcode set do not.
 * @param {string[]} paths
 * @param {Source[]} sources
 */
export async function promisesSeveral(paths, sources) {
  if ((await Promise.all(paths.map(isFolder))).includes(true)) return true;
  const groups = groupSets(sources);
  return groups.length > 1 || (paths.length > 1 && groups[0].length === 1);
}
