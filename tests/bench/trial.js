// The test drive in WebAssembly: what comes of it, and what it costs.
// It boots the D64s in the folder that the argument or CBM_DEFRAG_BOOTS names, or our own programs.
// A second argument names a folder for the results, to be tried in an emulator.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gameSample, load } from "cbm-defrag";
import { PROGRAMS, programDisk } from "../programs/build.js";
import { median, printTable } from "./support.js";

const REASONS_SHOWN = 8;

async function images(folder) {
  if (!folder) return PROGRAMS.map((name) => [`${name}.d64`, programDisk(name)]);
  const names = readdirSync(folder).filter((name) => /\.d64$/i.test(name));
  if (names.length === 0) throw new Error(`There is no D64 in ${folder}.`);
  return names.sort().map((name) => [name, readFileSync(path.join(folder, name))]);
}

/** Processor time, which other work on the computer disturbs less than it does the clock. */
function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** A default run. The plan takes over the trial, so asking for that first adds no work. */
async function run(image, output) {
  const start = cpuSeconds();
  const disk = await load(image);
  const loaded = cpuSeconds();
  const trial = disk.trial();
  const bootSeconds = cpuSeconds() - loaded;
  const plan = disk.plan();
  plan.finish();
  if (!disk.verify().ok) throw new Error("A result failed its verification.");
  const seconds = cpuSeconds() - start;
  if (output) writeFileSync(output, disk.bytes());
  disk.dispose();
  const { ownLoader } = plan.forecast;
  return { trial, ownLoader, moved: plan.length > 0, seconds, speed: trial.seconds / bootSeconds };
}

/** `[key, members]`, the largest group first. */
function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

function summaryRow(label, group) {
  const seconds = group.map((result) => result.seconds);
  const speeds = group.filter(({ trial }) => trial.seconds > 0).map(({ speed }) => speed);
  return [
    label,
    group.length,
    group.filter(({ moved }) => moved).length,
    median(seconds).toFixed(2),
    Math.max(...seconds).toFixed(2),
    median(speeds)?.toFixed(0) ?? "",
  ];
}

const disks = await images(process.argv[2] ?? process.env.CBM_DEFRAG_BOOTS);
// The first run would pay for compiling the WebAssembly.
await run(await gameSample());
const results = [];
for (const [name, image] of disks)
  results.push(await run(image, process.argv[3] && path.join(process.argv[3], name)));

const outcomes = grouped(results, ({ trial }) => trial.outcome);
const without = results.filter(({ trial }) => trial.outcome !== "own-loader");
printTable(`Load, test drive, plan, finish and verify, over ${results.length} disks`, [
  ["", "disks", "moved", "median, s", "longest, s", "times as fast as a C64"],
  ...outcomes.map(([outcome, group]) => summaryRow(outcome, group)),
  ...(without.length > 0 ? [summaryRow("all but own-loader", without)] : []),
  summaryRow("all", results),
]);

const lost = results.filter(({ trial }) => trial.outcome === "lost");
if (lost.length > 0) {
  // Crashes at different addresses are one reason.
  const reasons = grouped(lost, ({ trial }) => trial.reason.replace(/ \(\$[0-9A-F]{4}\)/, ""));
  printTable("Why a test drive was lost", [
    ["", "disks"],
    ...reasons.slice(0, REASONS_SHOWN).map(([reason, group]) => [reason, group.length]),
  ]);
}

const ratios = results
  .filter(({ ownLoader }) => ownLoader?.before > 0)
  .map(({ ownLoader }) => ownLoader.after / ownLoader.before);
if (ratios.length > 0) {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  printTable("Reading time of a disk's own loader, after over before, in the test drive", [
    ["", "disks", "geometric mean", "best", "worst"],
    [
      "",
      ratios.length,
      ...[mean, Math.min(...ratios), Math.max(...ratios)].map((r) => r.toFixed(2)),
    ],
  ]);
}
