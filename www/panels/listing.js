// What the lines of a directory listing say.

import { fileColour } from "../pixels/palette.js";
import { REVERSED, screenCodes } from "../pixels/text.js";

/** @import { Board } from "../playback/board.js" */

/** The folder that no entry leads to. */
export const ROOT = -1;
export const PARENT_LINE = -2;
export const HEADING = -3;
const BLOCKS_FREE = -4;

/**
 * Each line is a file, or one of the constants above.
 * @param {Board} board
 * @param {number} folder
 */
export function linesOf({ volume: { parents } }, folder) {
  const lines = folder === ROOT ? [HEADING] : [HEADING, PARENT_LINE];
  for (let file = 0; file < parents.length; file++) if (parents[file] === folder) lines.push(file);
  return [...lines, BLOCKS_FREE];
}

/**
 * @param {Board} board
 * @param {number} folder
 */
function heading(board, folder) {
  const { name, listing } = folder === ROOT ? board.volume : board.file(folder);
  const quoted = listing.slice(listing.indexOf('"')).slice(0, 18);
  const reversed = screenCodes(quoted + board.volume.listing.slice(18)).map(
    (code) => code | REVERSED,
  );
  return { codes: [...screenCodes("0 "), ...reversed], label: `Directory of ${name}` };
}

/**
 * @param {Board} board
 * @param {number} folder
 * @param {number} line
 * @returns {{ codes: number[], label: string, swatch?: number }}
 */
export function contentOf(board, folder, line) {
  if (line === HEADING) return heading(board, folder);
  if (line === PARENT_LINE)
    return { codes: screenCodes("     _ BACK"), label: "Back to the parent directory" };
  if (line === BLOCKS_FREE) {
    const label = `${board.volume.blocksFree} blocks free.`;
    return { codes: screenCodes(label.toUpperCase()), label };
  }
  const file = board.file(line);
  return {
    codes: screenCodes(file.listing),
    label: `${file.name}, ${file.type}, ${file.listedBlocks} blocks`,
    swatch: file.blocks > 0 ? fileColour(file.sameAs ?? line) : undefined,
  };
}
