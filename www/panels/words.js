// Figures and blocks in plain words.

import { counted, gainsOf, LOADER_NAMES } from "../../bindings/module/summary.js";

/** @import { Board } from "../playback/board.js" */

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 59.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min ${String(whole % 60).padStart(2, "0")} s`;
}

/**
 * @param {Board} board
 * @param {number} index
 * @param {string} loader The times are for this one, or for the first if it has none
 */
export function describeFile(board, index, loader) {
  const file = board.file(index);
  const title = `“${file.name}”`;
  if (file.type === "dir") return `${title} is a subdirectory. Click it or press Enter to open it.`;
  if (file.blocks === 0) return `${title} has no blocks of its own.`;
  const { before, after } = file;
  const gains = gainsOf(file);
  const gain = gains.find((each) => each.loader === loader) ?? gains[0];
  const times =
    gain &&
    `${gain.before.toFixed(1)} → ${gain.after.toFixed(1)} s with ${LOADER_NAMES[gain.loader]}`;
  const travel = `fragments ${before.fragments} → ${after.fragments}, head travel ${before.headTravel} → ${after.headTravel} tracks`;
  const figures = before.fragments === 0 ? "" : `: ${times ?? travel}`;
  const pin = board.map.pins.find(({ code }) => code === file.pin);
  return `${title}, ${counted(file.blocks, "block")}${figures}.${pin ? ` Pinned. ${pin.reason}` : ""}`;
}

const ROLE_WORDS = { system: "header or BAM", directory: "directory", unowned: "no file owns it" };

/**
 * @param {Board} board
 * @param {number} place
 */
export function describeBlock(board, place) {
  const { role, roles, pin, pins, owner, order } = board.map;
  const block = board.occupant[place];
  const kind = roles[role[block]];
  const { track, sector } = board.addressOf(place);
  let what;
  if (kind === "file" || kind === "partition") {
    const { name, blocks } = board.file(owner[block]);
    what =
      kind === "file"
        ? `block ${order[block] + 1} of ${blocks} of “${name}”`
        : `partition “${name}”`;
  } else {
    what = kind === "unowned" && !pin[block] ? "free" : ROLE_WORDS[kind];
  }
  const goal = board.addressOf(board.finalPlace[block]);
  let state = "";
  if (pin[block]) state = `Pinned. ${pins[pin[block]].reason}`;
  else if (kind !== "unowned")
    state =
      board.finalPlace[block] === place ? "In place." : `Goes to ${goal.track}/${goal.sector}.`;
  return `Track ${track}, sector ${sector}: ${what}. ${state}`.trim();
}
