// The engine's own speed, natively and in WebAssembly, beside extracting and rewriting a disk.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { load } from "cbm-defrag";
import { fromRoot, scratch } from "../support/files.js";
import { extract } from "../support/programs.js";
import { median, printTable, speedSet, time } from "./support.js";

const files = await speedSet();
const images = files.map((file) => readFileSync(file));

/** A shell starts the two programs, since Node would add more time than they take. */
function timeThePair() {
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const lines = files.map((file) => {
    const folder = scratch();
    const names = extract(file, path.join(folder, "names"));
    mkdirSync(path.join(folder, "files"));
    const flags = names.map((name, index) => `-f f${index} -w ${quoted(`./${name}`)}`).join(" ");
    return `cd ${quoted(folder)}/files; cbmconvert -v0 -N -d ${quoted(file)}; cc1541 -q -m ${flags} ../out.d64`;
  });
  const start = performance.now();
  execFileSync("sh", ["-e"], { input: lines.join("\n"), stdio: "pipe" });
  return performance.now() - start;
}

async function defragmentAll(options) {
  for (const image of images) {
    const disk = await load(image);
    disk.plan(options).finish();
    if (!disk.verify().ok) throw new Error("A result failed its verification.");
    disk.dispose();
  }
}

const pair = median(Array.from({ length: 5 }, timeThePair));
const flags = [
  "--benchmark_format=json",
  "--benchmark_repetitions=5",
  "--benchmark_report_aggregates_only",
];
const { benchmarks } = JSON.parse(
  execFileSync(fromRoot("build/native/tests/engine_bench"), [...flags, ...files], {
    stdio: "pipe",
  }),
);
const perDisk = (total) => (total / files.length).toFixed(2);
const rows = [
  ["", "native, ms", "WebAssembly, ms", "/ native", "/ the pair"],
  ["cbmconvert and cc1541", perDisk(pair), "", "", ""],
];
// The names are those of engine_bench.
for (const [way, options, rounds] of [
  ["dos", { layout: "dos" }, 40],
  ["fastest_without_trial", { trial: false }, 5],
  ["jiffydos_without_trial", { loader: "jiffydos", trial: false }, 5],
  ["fastest", {}, 5],
]) {
  const native = benchmarks.find(({ name }) => name === `defragment/${way}_median`).real_time;
  const wasm = await time(rounds, () => defragmentAll(options));
  rows.push([
    way.replaceAll("_", " "),
    perDisk(native),
    perDisk(wasm),
    (wasm / native).toFixed(2),
    (wasm / pair).toFixed(2),
  ]);
}
printTable(`Load, plan, finish and verify, per disk, over ${files.length} disks`, rows);
