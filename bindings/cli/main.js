#!/usr/bin/env node

import manifest from "../../package.json" with { type: "json" };
import { loadAll } from "../module/index.js";
import { printable } from "../module/names.js";
import { counted } from "../module/summary.js";
import { isZip } from "../module/zip.js";
import { HELP, readArguments, UsageError } from "./arguments.js";
import { defragment } from "./batch.js";
import { findSources, isFolder, readSource } from "./inputs.js";
import { Outputs } from "./outputs.js";
import { briefReport, complaint, fullReport } from "./print.js";

/** @import { Settings } from "./arguments.js" */
/** @import { Outcome } from "./batch.js" */
/** @import { Source } from "./inputs.js" */

/**
 * @param {Settings} settings
 * @param {Source[]} sources
 */
async function hasSeveralImages({ paths }, sources) {
  if (paths.length > 1 || (await isFolder(paths[0]))) return true;
  let count = 0;
  try {
    const bytes = await readSource(sources[0]);
    if (!isZip(bytes)) return false;
    for await (const { disk } of loadAll(bytes)) {
      disk?.dispose();
      if (disk && ++count > 1) break;
    }
  } catch {
    // The run itself reports it.
  }
  return count > 1;
}

/**
 * On a terminal, one line that is kept up to date. Elsewhere a line now and then.
 * @param {number} done
 * @param {number} total
 */
function showProgress(done, total) {
  if (process.stderr.isTTY) process.stderr.write(`${done} of ${total} files\r`);
  else if (done > 0 && done % 25 === 0) console.error(`${done} of ${total} files`);
}

function clearProgress() {
  if (process.stderr.isTTY) process.stderr.write("\x1b[K");
}

/**
 * @param {Outcome} outcome
 * @param {boolean} first
 */
function printJson(outcome, first) {
  // JSON leaves some characters as they are that a terminal would obey.
  const escaped = JSON.stringify(outcome).replace(
    /[\p{Cc}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  process.stdout.write(`${first ? "" : ","}\n${escaped}`);
}

/** @param {Settings} settings */
async function runBatch(settings) {
  const sources = await findSources(settings.paths);
  const several = await hasSeveralImages(settings, sources);
  const outputs = await Outputs.prepare(settings, sources, several);
  const tally = { done: 0, refused: 0, failed: 0 };
  let images = 0;
  if (settings.json) process.stdout.write("[");
  for (const [index, source] of sources.entries()) {
    if (several) showProgress(index, sources.length);
    for await (const outcome of defragment(source, settings, outputs)) {
      clearProgress();
      if (settings.json) printJson(outcome, images === 0);
      else for (const line of (several ? briefReport : fullReport)(outcome)) console.log(line);
      if (outcome.status !== "done") console.error(complaint(outcome));
      tally[outcome.status]++;
      images++;
    }
  }
  clearProgress();
  if (settings.json) console.log("\n]");
  if (images === 0) {
    console.error(
      `cbm-defrag: There are no disk images in ${printable(settings.paths.join(", "))}.`,
    );
  } else if (several && !settings.json) {
    const dry = settings.dryRun ? " Nothing was written." : "";
    console.log(
      `${counted(images, "image")}: ${tally.done} done, ${tally.refused} refused, ${tally.failed} failed.${dry}`,
    );
  }
  return images > 0 && tally.done === images ? 0 : 1;
}

async function main() {
  try {
    const settings = readArguments(process.argv.slice(2));
    if (!settings.help && !settings.version) return await runBatch(settings);
    console.log(settings.help ? HELP : manifest.version);
    return 0;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    console.error(`cbm-defrag: ${printable(error.message)}\nSee cbm-defrag --help.`);
    return 2;
  }
}

// A reader that has seen enough, such as head, must not stop the work halfway.
process.stdout.on("error", () => {});
process.exitCode = await main();
