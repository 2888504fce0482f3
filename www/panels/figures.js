// The table of what a run gains.

import { gainOf, gainsOf, grouped, servesOwnLoader } from "../../bindings/module/summary.js";
import { h } from "./dom.js";
import { labelOf } from "./question.js";

/** @import { Script } from "../engine/script.js" */

/** @param {number} seconds As on the race's clocks. With minutes, a row would not fit a phone. */
const clock = (seconds) => `${seconds.toFixed(1)} s`;

/**
 * @param {string} label
 * @param {string[]} cells
 * @param {string} [classes]
 */
const row = (label, cells, classes = "") =>
  h(
    "tr",
    { class: classes },
    h("th", { scope: "row" }, label),
    ...cells.map((text) => h("td", {}, text)),
  );

/**
 * @param {string} label
 * @param {{ before: number, after: number }} seconds
 * @param {boolean} chosen
 */
function timeRow(label, { before, after }, chosen) {
  const { percent, text } = gainOf(before, after);
  const classes = `${percent > 0 ? "better" : percent ? "worse" : ""} ${chosen ? "chosen" : ""}`;
  return row(label, [clock(before), clock(after), text], classes);
}

/**
 * @param {string} title
 * @param {HTMLElement[]} rows
 */
const section = (title, rows) =>
  h(
    "tbody",
    {},
    h(
      "tr",
      { class: "heads" },
      ...[title, "Before", "After", "Change"].map((text) => h("th", { scope: "col" }, text)),
    ),
    ...rows,
  );

/**
 * Gives nothing if there is nothing to compare.
 * @param {Script["forecast"]} forecast
 * @param {string | undefined} chosen The loader that the plan is for
 */
export function figures(forecast, chosen) {
  const { ownLoader, blocksMoved, before, after } = forecast;
  const gains = gainsOf(forecast);
  const rows = gains.map((gain) => timeRow(labelOf(gain.loader), gain, gain.loader === chosen));
  if (gains.every(({ percent }) => percent === 0)) {
    rows.push(
      row("Fragments", [grouped(before.fragments), grouped(after.fragments), ""]),
      row("Head travel, tracks", [grouped(before.headTravel), grouped(after.headTravel), ""]),
    );
  }
  const sections = [
    ownLoader && section("Reading, measured", [timeRow("Its own loader", ownLoader, true)]),
    // Files that are laid out for the disk's own loader are never read by LOAD.
    blocksMoved > 0 &&
      !servesOwnLoader(forecast) &&
      section(gains.length > 0 ? "LOAD of every file" : "Not timed", rows),
  ];
  return sections.some(Boolean) && h("table", {}, ...sections);
}
