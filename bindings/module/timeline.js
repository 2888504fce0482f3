import { unwrap } from "./bridge.js";
import { checkKeys, LOADERS, loaderNamed, oneOf, wholeNumber } from "./options.js";

/** @import { Bridge } from "./bridge.js" */
/** @import { Timeline, TimelineOptions } from "./types.js" */

const TIMED = [...LOADERS.filter((id) => id !== "balanced"), "own"];
/** The engine takes a signed 32-bit number, and knows how many files there are. */
const LAST_FILE = 2 ** 31 - 1;

/**
 * @param {Bridge} bridge
 * @param {"now" | "before" | "after"} when
 * @param {TimelineOptions} options
 * @param {string} usualLoader
 * @param {number} volumeCount
 * @returns {Timeline}
 */
export function timelineOf(bridge, when, options, usualLoader, volumeCount) {
  checkKeys(options, ["loader", "volume", "file"]);
  const loader = oneOf(
    "loader",
    TIMED,
    loaderNamed(options.loader) ?? options.loader ?? usualLoader,
  );
  const volume = wholeNumber("volume", 0, volumeCount - 1, options.volume ?? 0);
  const file = options.file === undefined ? -1 : wholeNumber("file", 0, LAST_FILE, options.file);
  return { loader, ...unwrap(bridge.timeline(when, loader, volume, file)) };
}
