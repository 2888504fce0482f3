// Outcomes as text for a terminal.

import { printable } from "../module/names.js";
import { counted, gainsOf, LOADER_NAMES } from "../module/summary.js";

/** @import { Finding, Forecast, Report } from "../module/types.js" */
/** @import { Outcome } from "./batch.js" */

const WIDTH = 79;
const MOST_VOLUMES_SHOWN = 8;

/** @param {Outcome} outcome */
export const labelOf = ({ input, entry }) =>
  printable(entry === null ? input : `${input}: ${entry}`);

/**
 * @param {string} text
 * @param {string} first What the first line opens with; the others are indented as far
 */
function wrap(text, first) {
  const lines =
    printable(text).match(new RegExp(`\\S.{0,${WIDTH - first.length - 1}}(?=\\s|$)|\\S+`, "g")) ??
    [];
  return lines.map((line, index) => (index === 0 ? first : " ".repeat(first.length)) + line);
}

/** @param {Finding} finding */
const findingLines = ({ severity, message }) =>
  wrap(message, severity === "safe" ? "  - " : "  ! ");

/** @param {Report} report */
function volumeLines({ volumes, partitions, findings }) {
  const lines = volumes.slice(0, MOST_VOLUMES_SHOWN).flatMap((volume, index) => {
    const which = volumes.length > 1 ? `Volume ${index}, ${volume.format.toUpperCase()} ` : "";
    const contents = `${counted(volume.files.length, "file")}, ${counted(volume.blocksFree, "block")} free`;
    return [
      `${which}"${volume.name}": ${contents}. Verdict: ${volume.verdict}`,
      ...volume.findings.flatMap(findingLines),
    ];
  });
  if (volumes.length > MOST_VOLUMES_SHOWN) {
    lines.push(
      `And ${counted(volumes.length - MOST_VOLUMES_SHOWN, "more volume")}; --json lists all.`,
    );
  }
  const foreign = partitions.filter(({ leftAlone, faulty }) => leftAlone && !faulty);
  if (foreign.length > 0) {
    lines.push(
      ...wrap(
        `Left alone: ${foreign.map(({ number, type }) => `partition ${number} (${type})`).join(", ")}.`,
        "",
      ),
    );
  }
  return [...lines, ...findings.flatMap(findingLines)];
}

/** @param {Forecast} forecast */
function gainLines(forecast) {
  const gains = gainsOf(forecast);
  if (forecast.blocksMoved === 0 || gains.length === 0) return wrap(forecast.summary, "");
  const seconds = (/** @type {number} */ value) => `${value.toFixed(1)} s`.padStart(10);
  // The table stands for the summary's first sentence.
  const rest = forecast.summary.replace(/^.*?\.( |$)/, "");
  return [
    "Loading every file once      before     after",
    ...gains.map(
      ({ loader, before, after, text }) =>
        `  ${LOADER_NAMES[loader].padEnd(23)}${seconds(before)}${seconds(after)}   ${text}`,
    ),
    ...wrap(rest, ""),
  ];
}

/**
 * One screen about one image.
 * @param {Outcome} outcome
 */
export function fullReport(outcome) {
  const { report, forecast, output, status } = outcome;
  if (!report) return [];
  const lines = [`${labelOf(outcome)} (${report.format.toUpperCase()})`, ...volumeLines(report)];
  if (forecast) lines.push("", ...gainLines(forecast));
  if (status === "done" && forecast) {
    lines.push(
      "",
      `${counted(forecast.blocksMoved, "block")} moved, and all files verified identical.`,
    );
    lines.push(output ? `Wrote ${printable(output)}` : "Nothing was written.");
    if (output && report.verdict === "caution")
      lines.push("Try the result before you drop the original.");
  }
  return lines;
}

/**
 * A line or two about one image of many.
 * @param {Outcome} outcome
 */
export function briefReport(outcome) {
  const { report, forecast, output, status } = outcome;
  if (status !== "done" || !report || !forecast) return [];
  const gains = gainsOf(forecast).map(
    ({ loader, percent }) => `${loader} ${percent > 0 ? "-" : "+"}${Math.abs(percent)}%`,
  );
  const change =
    forecast.blocksMoved === 0
      ? "nothing to move"
      : gains.length > 0
        ? `load time ${gains.join(" ")}`
        : `fragments ${forecast.before.fragments} -> ${forecast.after.fragments}`;
  const cautions = [report, ...report.volumes]
    .flatMap(({ findings }) => findings)
    .filter(({ severity }) => severity !== "safe");
  const why =
    cautions.length > 0 ? ` (${[...new Set(cautions.map(({ code }) => code))].join(", ")})` : "";
  return [
    `${labelOf(outcome)}: ${report.verdict}${why}; ${change}${output ? ` -> ${printable(output)}` : ""}`,
  ];
}

/**
 * Why an image was not done.
 * @param {Outcome} outcome
 */
export function complaint(outcome) {
  const refusal = outcome.report?.volumes.find(({ verdict }) => verdict === "refused")?.findings[0];
  const why = outcome.error?.message ?? `Refused. ${refusal?.message}`;
  return `cbm-defrag: ${labelOf(outcome)}: ${printable(why)}`;
}
