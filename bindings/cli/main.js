#!/usr/bin/env node

import manifest from "../../package.json" with { type: "json" };
import { useWasm } from "../module/bridge.js";
import { DefragError } from "../module/error.js";
import { printable } from "../module/names.js";
import { fetchWasm } from "../module/wasm.js";
import { readArguments } from "./arguments.js";
import { openSources, outcomeOf } from "./batch.js";
import { UsageError } from "./errors.js";
import { HELP } from "./help.js";
import { findSources, promisesSeveral } from "./inputs.js";
import { JsonArray } from "./json.js";
import { Outputs } from "./outputs.js";
import { briefReport, broughtLines, complaint, fullReport } from "./print.js";
import { Progress } from "./progress.js";
import { Tally } from "./tally.js";

/** @import { Settings } from "./arguments.js" */

const EXIT = { done: 0, failed: 1, usage: 2 };

/** @param {string} text */
const complain = (text) => console.error(`cbm-defrag: ${printable(text)}`);

/** @param {Settings} settings */
async function runBatch(settings) {
  const sources = await findSources(settings);
  const promised = await promisesSeveral(settings.paths, sources);
  const { several, contents } = await openSources(sources, promised);
  const outputs = await Outputs.prepare(settings, sources, several);
  const progress = new Progress(promised ? sources.length : 0);
  const json = settings.json ? new JsonArray() : null;
  /** Under --json, stdout holds nothing else. */
  const say = (/** @type {string[]} */ lines) => {
    for (const line of lines) (json ? console.error : console.log)(line);
  };

  const tally = new Tally();
  const run = { settings, outputs, progress, tally };
  for await (const found of contents) {
    progress.begin(found.index, found.entry ?? found.name);
    const outcome = await outcomeOf(sources[found.index], found, run);
    progress.clear();
    if (!outcome) continue;
    tally.add(outcome);
    if (json) json.add(outcome);
    else say(several ? briefReport(outcome) : fullReport(outcome, settings));
    if (outcome.status !== "done") complain(complaint(outcome));
  }
  json?.end();

  let complete = tally.images > 0 && tally.counts.done === tally.images;
  for await (const brought of outputs.bringLists()) {
    if (brought.error) complain(brought.error.message);
    else say(broughtLines(brought, settings.dryRun));
    complete &&= !brought.error;
  }
  if (tally.images === 0) complain(`There are no disk images in ${settings.paths.join(", ")}.`);
  else if (several && !json) say([...tally.adviceLines(), tally.countLine(settings.dryRun)]);
  // One archive that failed has said what it holds.
  if (several || complete) say(outputs.passedOverLines());
  return complete ? EXIT.done : EXIT.failed;
}

async function main() {
  try {
    const settings = readArguments(process.argv.slice(2));
    if (!settings.help && !settings.version) return await runBatch(settings);
    console.log(settings.help ? HELP : manifest.version);
    return EXIT.done;
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof DefragError)) throw error;
    complain(error.message);
    if (error instanceof DefragError) return EXIT.failed;
    console.error("See cbm-defrag --help.");
    return EXIT.usage;
  }
}

useWasm(fetchWasm);
// A reader that has seen enough, such as head, must not stop the work halfway.
process.stdout.on("error", () => {});
process.exitCode = await main();
