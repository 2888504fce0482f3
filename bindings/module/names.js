// What a file's name says, and names that are harmless to show and to write.

import { DefragError } from "./error.js";

const IMAGE_EXTENSION =
  /\.(d64|d41|d67|d71|d81|d80|d82|x64|dnp|d1m|d2m|d4m|dhd|g64|g71|nib|nbz|p64)$/i;
const PACKED_EXTENSION = /(\.(gz|zip))+$/i;
/** File systems allow 255 bytes. The rest is for a number and the extensions. */
const LONGEST_STEM = 230;

/** The letters of code page 437 from $80 on, and its one further letter. */
const DOS_LETTERS = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";
const DOS_SHARP_S = 0xe1;

/**
 * A byte of a name from MS-DOS.
 * @param {number} code
 */
export function dosLetter(code) {
  if (code < 0x80) return String.fromCharCode(code);
  return code === DOS_SHARP_S ? "ß" : (DOS_LETTERS[code - 0x80] ?? "_");
}

/**
 * Archives from MS-DOS have backslashes.
 * @param {string} path
 */
export const baseName = (path) => path.split(/[/\\]/).pop() ?? "";

/**
 * With its last slash, so that a name can follow.
 * @param {string} path
 */
export const folderOf = (path) => path.slice(0, path.length - baseName(path).length);

/**
 * Whether a file claims to be a disk image, so that it deserves an error if it is none.
 * @param {string} name
 */
export const claimsToBeImage = (name) => IMAGE_EXTENSION.test(name.replace(PACKED_EXTENSION, ""));

/** @param {string} name */
export const claimsToBePacked = (name) => PACKED_EXTENSION.test(name);

/** @param {string} name */
export const isSwapList = (name) => /\.(m3u8?|vfl|lst)$|^autoswap\.gen$/i.test(baseName(name));

/**
 * The number in a name such as "2!GAME", or 0. SixPack's names have two marks.
 * @param {string} name
 */
export const zipcodePart = (name) => Number(/^([1-5])![^!]/.exec(baseName(name))?.[1] ?? 0);

/**
 * Replaces control characters and those that turn text round, so that a name can do nothing but show.
 * @param {string} text
 */
export const printable = (text) => text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, "?");

/**
 * A name that every file system takes, and that is not hidden.
 * @param {string} name
 */
export function harmless(name) {
  const letters = [
    ...printable(name)
      .replace(/[<>:"|?*]/g, "_")
      .replace(/^\.+/, ""),
  ].slice(0, LONGEST_STEM);
  while (new TextEncoder().encode(letters.join("")).length > LONGEST_STEM) letters.pop();
  // Windows takes these for devices, whatever the extension.
  return letters.join("").replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$1_");
}

/**
 * The harmless stem and the extension of the disk in a file: "a/Games.D64.gz" gives "Games" and
 * "D64", and "1!game.prg" gives "game" and nothing.
 * @param {string} original
 */
export function splitName(original) {
  const name = baseName(original).replace(PACKED_EXTENSION, "");
  const [, stem, extension = ""] = /^(.*?)(?:\.([a-z]\w{1,3}))?$/is.exec(name) ?? [];
  if (zipcodePart(name) && !claimsToBeImage(name)) return [harmless(stem.slice(2)) || "disk", ""];
  return [harmless(stem) || "disk", extension];
}

/**
 * The name for a result: "Games.D64.gz" gives "Games.defrag.D64". It has no folder in it, and its
 * extension tells the format even if the original's did not.
 * @param {string} original A file name, a path or a name in an archive
 * @param {string} format
 */
export function resultName(original, format) {
  if (typeof original !== "string" || typeof format !== "string")
    throw new DefragError("bad-input", "Give the name and the format as strings.");
  const [stem, extension] = splitName(original);
  return `${stem.replace(/\.defrag$/i, "")}.defrag.${extension.toLowerCase() === format ? extension : format}`;
}
