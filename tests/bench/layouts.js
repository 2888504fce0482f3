// Load time after over before, for our layouts and for rewriting with cc1541.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { CHOICES, load } from "cbm-defrag";
import { defragmented } from "../support/engine.js";
import { fromRoot, hasShared, scratch } from "../support/files.js";
import { extract, rewrite, yardstick } from "../support/programs.js";
import { printTable, speedSet } from "./support.js";

const LOADERS = CHOICES.loaders
  .filter(({ id, drives }) => id !== "balanced" && drives.includes("1541"))
  .map(({ id }) => id);
// The test drive is left out: these are the figures for LOAD.
const ours = (options) => async (from, to) =>
  writeFileSync(to, await defragmented(readFileSync(from), { trial: false, ...options }));
const WAYS = {
  linear: ours({ layout: "linear" }),
  "rewritten with cc1541": (from, to) => rewrite(`${to}.files`, extract(from, `${to}.files`), to),
  dos: ours({ layout: "dos" }),
  "fastest, balanced": ours({}),
  ...Object.fromEntries(LOADERS.map((loader) => [`fastest, ${loader}`, ours({ loader })])),
};

/** The same figures as the yardstick's, by the engine's own model. */
async function ownModel(pairs) {
  const secondsOf = async (file) =>
    (await load(readFileSync(file))).analyze().volumes[0].loadSeconds;
  const seconds = await Promise.all(pairs.map((pair) => Promise.all(pair.map(secondsOf))));
  return Object.fromEntries(
    Object.keys(seconds[0][0]).map((loader) => {
      const ratios = seconds.map(([before, after]) => after[loader] / before[loader]);
      return [
        loader,
        [
          ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length),
          Math.max(...ratios),
        ],
      ];
    }),
  );
}

const files = await speedSet();
const results = {};
for (const [name, make] of Object.entries(WAYS)) {
  const folder = scratch();
  results[name] = files.map((file) => [file, path.join(folder, path.basename(file))]);
  for (const pair of results[name]) await make(...pair);
}
for (const [by, measure] of [
  ...(hasShared ? [["loadtime.py", yardstick]] : []),
  ["our model", ownModel],
]) {
  const rows = [];
  for (const [name, pairs] of Object.entries(results)) {
    const ratios = await measure(pairs);
    if (rows.length === 0) rows.push(["", ...Object.keys(ratios)]);
    rows.push([
      name,
      ...Object.values(ratios).map(([mean, worst]) => `${mean.toFixed(4)} (${worst.toFixed(2)})`),
    ]);
  }
  printTable(
    `Load time after / before by ${by}: geometric mean (worst) of ${files.length} disks`,
    rows,
  );
}
execFileSync(fromRoot("build/native/tests/other_drives"), files, { stdio: "inherit" });
