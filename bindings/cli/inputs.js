import { readdir, readFile, realpath, stat } from "node:fs/promises";
import path from "node:path";
import { DefragError } from "../module/error.js";
import { LARGEST_IMAGE, tooLarge } from "../module/inflate.js";

/**
 * @typedef {object} Source A file to try
 * @property {string} file
 * @property {string} folder Where its result belongs, within an output folder
 * @property {boolean} named By the user, not found in a folder
 * @property {unknown} [error] Why a folder could not be searched
 */

/** Results of earlier runs are not taken for new work. */
const RESULT = /\.defrag\.\w+$/i;

/** @param {string} file */
export const isFolder = async (file) =>
  (await stat(file).catch(() => null))?.isDirectory() ?? false;

/**
 * Links to folders are not followed, so the search cannot go round in circles.
 * @param {string} root
 * @param {string} folder
 * @returns {AsyncGenerator<Source>}
 */
async function* search(root, folder) {
  const here = path.join(root, folder);
  let entries;
  try {
    entries = await readdir(here, { withFileTypes: true });
  } catch (error) {
    yield { file: here, folder, named: true, error };
    return;
  }
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith(".") || RESULT.test(entry.name)) continue;
    const file = path.join(here, entry.name);
    if (entry.isDirectory()) yield* search(root, path.join(folder, entry.name));
    else if ((await stat(file).catch(() => null))?.isFile()) yield { file, folder, named: false };
  }
}

/**
 * Lists all files before any is written, each once however many names it has.
 * @param {string[]} paths
 */
export async function findSources(paths) {
  /** @type {Map<string, Source>} */
  const sources = new Map();
  const folders = (await Promise.all(paths.map(isFolder))).filter(Boolean).length;
  for (const given of paths) {
    // With several folders, each keeps its name, or their results would mix.
    const top = folders > 1 && (await isFolder(given)) ? path.basename(path.resolve(given)) : "";
    const found = (await isFolder(given))
      ? search(given, "")
      : [{ file: given, folder: "", named: true }];
    for await (const source of found) {
      const key = await realpath(source.file).catch(() => path.resolve(source.file));
      if (!sources.has(key)) sources.set(key, { ...source, folder: path.join(top, source.folder) });
    }
  }
  return [...sources.values()];
}

/** @param {Source} source */
export async function readSource({ file, error }) {
  if (error) throw error;
  const facts = await stat(file);
  if (!facts.isFile()) throw new DefragError("unreadable", "This is not a regular file.");
  if (facts.size > LARGEST_IMAGE) throw tooLarge();
  return readFile(file);
}
