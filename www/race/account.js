// The race in words, for whoever cannot see it or wants the figures.

import { counted } from "../../bindings/module/summary.js";
import { h } from "../panels/dom.js";
import { duration } from "../panels/words.js";

/** @import { Heat } from "./heat.js" */
/** @import { Lane } from "./lane.js" */

/** @param {Heat} heat */
export function describeSubject({ entry, files, replay }) {
  if (entry.file !== undefined)
    return `${entry.label}, loading “${entry.fileAt(entry.file).name}”.`;
  if (replay) return `${entry.label}, reading as it did in the test drive.`;
  return `${entry.label}, loading ${counted(files, "file")} in turn.`;
}

/** @param {Heat} heat */
export function describeResult({ tied, quicker, lead, percent }) {
  if (tied) return "Both drives finish together.";
  const share =
    percent === 0
      ? ""
      : `: the new layout takes ${Math.abs(percent)}% ${percent > 0 ? "less" : "more"} time`;
  return `${quicker.name} finishes ${duration(lead)} sooner${share}.`;
}

/** @param {Lane} lane */
export const describeFinish = ({ name, seconds }) =>
  `${name} has finished, in ${duration(seconds)}.`;

/**
 * @param {Heat} heat
 * @param {number} seconds
 */
export function describeMoment({ lanes }, seconds) {
  const standings = lanes.map((lane) => {
    const { activity, blocksRead } = lane.at(seconds);
    const progress = `${blocksRead} of ${counted(lane.timeline.blocks.length, "block")} read, ${activity}`;
    return `${lane.name}: ${activity === "finished" ? activity : progress}.`;
  });
  return `${duration(seconds)}. ${standings.join(" ")}`;
}

/** @param {Lane} lane */
function rowOf(lane) {
  const { waiting, stepping } = lane.at(lane.seconds);
  const turns = counted(Math.round(waiting / lane.timeline.revolution), "turn");
  const time = h("time", { datetime: `PT${lane.seconds.toFixed(3)}S` }, duration(lane.seconds));
  return h(
    "li",
    { "data-side": lane.side },
    `${lane.name}: `,
    time,
    `, with ${duration(stepping)} of stepping and ${duration(waiting)} (${turns}) of waiting for sectors.`,
  );
}

/** @param {Heat} heat */
export const accountOf = (heat) => [
  h("p", {}, `${describeSubject(heat)} `, h("strong", {}, describeResult(heat))),
  h("ul", {}, ...heat.lanes.map(rowOf)),
];
