// Finds the parts of Zipcode sets by their names, 1!NAME to 4!NAME or 5!NAME, and joins them for
// the engine, which knows what is in them.

import { DefragError } from "./error.js";
import { allocate } from "./inflate.js";
import { baseName, claimsToBePacked, folderOf, printable, zipcodePart } from "./names.js";

/** @import { Item } from "./contents.js" */

/** A part holds at most 175 blocks, and so is smaller than any image that is named like one. */
const LARGEST_PART = 50_000;
/** The fifth, for tracks 36 to 40, is there only if the disk had them. */
const NEEDED_PARTS = [1, 2, 3, 4];
/** The first part loads two bytes lower, to make room for the disk's ID. */
const LOAD_ADDRESSES = [0x03fe, 0x0400];

/** @param {Pick<Item, "name" | "size">} item */
export const mayBePart = ({ name, size }) =>
  zipcodePart(name) > 0 && size <= LARGEST_PART && !claimsToBePacked(name);

/**
 * The name of another part of the same set.
 * @param {string} name
 * @param {number} part
 */
export const partName = (name, part) => `${folderOf(name)}${part}${baseName(name).slice(1)}`;

/**
 * Each item in a group of its own, but the parts of a set in one, in order.
 * @template {Item} T
 * @param {T[]} items
 */
export function groupSets(items) {
  const lower = (/** @type {string} */ name) => folderOf(name) + baseName(name).toLowerCase();
  const setOf = (/** @type {string} */ name) => lower(partName(name, 1));
  // Case counts only where it tells two sets apart: copying tends to change it.
  const seen = new Set();
  const ambiguous = new Set();
  for (const { name } of items.filter(mayBePart)) {
    if (seen.has(lower(name))) ambiguous.add(setOf(name));
    seen.add(lower(name));
  }
  /** @type {Map<string | T, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const set = ambiguous.has(setOf(item.name)) ? partName(item.name, 1) : setOf(item.name);
    const key = mayBePart(item) ? set : item;
    const group = groups.get(key) ?? [];
    // The same name twice is no further part.
    if (group.some(({ name }) => name === item.name)) groups.set(item, [item]);
    else groups.set(key, [...group, item]);
  }
  return [...groups.values()].map((group) =>
    group.sort((a, b) => zipcodePart(a.name) - zipcodePart(b.name)),
  );
}

/**
 * The parts as one buffer, or null if they have only the names of a set.
 * @param {Item[]} group
 */
export async function joinSet(group) {
  if (!mayBePart(group[0])) return null;
  const parts = await Promise.all(group.map((item) => item.read()));
  if (!parts.some((part) => LOAD_ADDRESSES.includes(part[0] | (part[1] << 8)))) return null;
  const missing = NEEDED_PARTS.filter(
    (part) => !group.some(({ name }) => zipcodePart(name) === part),
  ).map((part) => printable(partName(baseName(group[0].name), part)));
  if (missing.length > 0) {
    throw new DefragError(
      "missing-part",
      `This Zipcode set lacks ${missing.join(", ")}. All its parts are needed, side by side.`,
    );
  }
  const joined = allocate(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
