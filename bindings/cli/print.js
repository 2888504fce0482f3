// Outcomes as text for a terminal.

import path from "node:path";
import { CHOICES } from "../module/choices.js";
import { printable } from "../module/names.js";
import { counted, gainOf, gainsOf, LOADER_NAMES } from "../module/summary.js";
import { listed, wrap } from "./text.js";

/** @import { Advice, Finding, Forecast, Report } from "../module/types.js" */
/** @import { Settings } from "./arguments.js" */
/** @import { Outcome } from "./batch.js" */
/** @import { Brought } from "./outputs.js" */

const MOST_VOLUMES_SHOWN = 8;
const MOST_NAMES_SHOWN = 6;

/** @param {Outcome} outcome */
const labelOf = ({ input, entry }) => printable(entry === null ? input : `${input}: ${entry}`);

/** @param {Finding} finding */
const findingLines = ({ severity, message }) =>
  wrap(message, severity === "safe" ? "  - " : "  ! ");

/**
 * @param {Report} report
 * @param {boolean} planned A plan names the files that stay, and says why too
 */
function volumeLines({ volumes, partitions, findings }, planned) {
  const isNews = (/** @type {Finding} */ { code }) => !planned || code !== "pinned-files";
  const lines = volumes.slice(0, MOST_VOLUMES_SHOWN).flatMap((volume, index) => {
    const which = volumes.length > 1 ? `Volume ${index}, ${volume.format.toUpperCase()} ` : "";
    const contents = `${counted(volume.files.length, "file")}, ${counted(volume.blocksFree, "block")} free`;
    return [
      `${which}"${volume.name}": ${contents}. Verdict: ${volume.verdict}`,
      ...volume.findings.filter(isNews).flatMap(findingLines),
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
      ),
    );
  }
  return [...lines, ...findings.flatMap(findingLines)];
}

/**
 * @param {string} label
 * @param {{ before: number, after: number, text: string }} gain
 */
function tableRow(label, { before, after, text }) {
  const seconds = (/** @type {number} */ value) => `${value.toFixed(1)} s`.padStart(10);
  return `  ${label.padEnd(23)}${seconds(before)}${seconds(after)}   ${text}`;
}

/** @param {Forecast} forecast */
function gainLines(forecast) {
  const { ownLoader: own, notes } = forecast;
  if (own?.moved) {
    return [
      "Reading in the test drive    before     after",
      tableRow("the disk's own loader", gainOf(own.before, own.after)),
      ...wrap(notes.join(" ")),
    ];
  }
  const gains = gainsOf(forecast);
  if (forecast.blocksMoved === 0 || gains.every(({ percent }) => percent === 0))
    return wrap(forecast.summary);
  return [
    "Loading every file once      before     after",
    ...gains.map((gain) => tableRow(LOADER_NAMES[gain.loader], gain)),
    ...wrap(notes.join(" ")),
  ];
}

/** @param {Advice} advice */
const adviceLines = ({ kind, loader, text }) =>
  wrap(kind === "better-choice" ? text.replace(/\.$/, ` (--loader ${loader}).`) : text, "  * ");

/**
 * The files that stay, by the reason.
 * @param {Report} report
 * @param {Forecast} forecast
 */
function keptFiles(report, forecast) {
  /** @type {Map<string, string[]>} */
  const byReason = new Map();
  for (const [index, { kept }] of forecast.volumes.entries()) {
    for (const { reason, files } of kept) {
      const names = files.map((file) => `"${report.volumes[index].files[file].name}"`);
      byReason.set(reason, (byReason.get(reason) ?? []).concat(names));
    }
  }
  return [...byReason].map(([reason, names]) => ({ reason, names }));
}

/** @param {{ reason: string, names: string[] }} kept */
function keptLines({ reason, names }) {
  const shown =
    names.length <= MOST_NAMES_SHOWN
      ? names
      : [...names.slice(0, MOST_NAMES_SHOWN - 1), `${names.length - MOST_NAMES_SHOWN + 1} more`];
  return [...wrap(listed(shown, "and"), "Left in place: "), ...wrap(reason, "  Why: ")];
}

/**
 * A name alone converts nothing.
 * @param {string} output
 * @param {string} format
 */
function misnamed(output, format) {
  const wanted = CHOICES.saveFormats.find((id) => path.extname(output).toLowerCase() === `.${id}`);
  if (!wanted || wanted === format || !CHOICES.saveFormats.some((id) => id === format)) return [];
  return [`It is a ${format.toUpperCase()}, whatever its name. --format ${wanted} converts it.`];
}

/**
 * One screen about one image.
 * @param {Outcome} outcome
 * @param {Settings} settings
 */
export function fullReport(outcome, { format }) {
  const { report, forecast, advice = [], output, status } = outcome;
  if (!report) return [];
  const lines = [
    `${labelOf(outcome)} (${report.format.toUpperCase()})`,
    ...volumeLines(report, Boolean(forecast)),
  ];
  if (!forecast) return lines;
  if (forecast.trial && forecast.trial.outcome !== "not-tried")
    lines.push(...wrap(`Test drive: ${forecast.trial.summary}`));
  const kept = keptFiles(report, forecast).flatMap(keptLines);
  lines.push("", ...kept, ...(kept.length > 0 ? [""] : []), ...gainLines(forecast));
  lines.push(...advice.flatMap(adviceLines));
  if (status !== "done") return lines;
  lines.push(
    "",
    `${counted(forecast.blocksMoved, "block")} moved, and all files verified identical.`,
  );
  if (!output) return [...lines, "Nothing was written."];
  lines.push(`Wrote ${printable(output)}`, ...misnamed(output, format ?? report.format));
  if (report.verdict === "caution" && forecast.blocksMoved > 0)
    lines.push("Try the result before you drop the original.");
  return lines;
}

/** @param {Forecast} forecast */
function briefChange(forecast) {
  const { ownLoader: own, before, after } = forecast;
  if (forecast.blocksMoved === 0)
    return own?.tuned ? `tuned for its own loader (${own.before.toFixed(1)} s)` : "nothing moves";
  const signed = (/** @type {{ percent: number }} */ { percent }) =>
    `${percent < 0 ? "+" : ""}${-percent}%`;
  if (own?.moved) {
    const gain = signed(gainOf(own.before, own.after));
    return `own loader ${own.before.toFixed(1)} s -> ${own.after.toFixed(1)} s (${gain})`;
  }
  const gains = gainsOf(forecast).map((gain) => `${gain.loader} ${signed(gain)}`);
  if (gains.length > 0) return `load time ${gains.join(" ")}`;
  const travel = `head travel ${before.headTravel} -> ${after.headTravel}`;
  return `fragments ${before.fragments} -> ${after.fragments}, ${travel}`;
}

/**
 * A line or two about one image of many.
 * @param {Outcome} outcome
 */
export function briefReport(outcome) {
  const { report, forecast, output, status } = outcome;
  if (status !== "done" || !report || !forecast) return [];
  const cautions = [report, ...report.volumes]
    .flatMap(({ findings }) => findings)
    .filter(({ severity }) => severity !== "safe");
  const why =
    cautions.length > 0 ? ` (${[...new Set(cautions.map(({ code }) => code))].join(", ")})` : "";
  const where = output ? ` -> ${printable(output)}` : "";
  return [
    `${labelOf(outcome)}: ${report.verdict}${why}; ${briefChange(forecast)}${where}`,
    ...keptFiles(report, forecast).flatMap(({ reason, names }) =>
      wrap(`${counted(names.length, "file")} left in place. ${reason}`, "  "),
    ),
  ];
}

/**
 * @param {Brought} brought
 * @param {boolean} dryRun
 */
export function broughtLines({ type, file, warnings }, dryRun) {
  const what = type === "list" ? "the swap list" : "an unchanged copy, for its swap list:";
  return [
    `${dryRun ? "Would write" : "Wrote"} ${what} ${printable(file)}`,
    ...warnings.flatMap((warning) => wrap(warning, "  ! ")),
  ];
}

/**
 * Why an image was not done.
 * @param {Outcome} outcome
 */
export function complaint(outcome) {
  const refusal = outcome.report?.volumes.find(({ verdict }) => verdict === "refused")?.findings[0];
  return `${labelOf(outcome)}: ${outcome.error?.message ?? `Refused. ${refusal?.message}`}`;
}
