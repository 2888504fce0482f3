import { writeFileSync } from "node:fs";
import path from "node:path";
import { sample } from "cbm-defrag";
import { hasShared, scratch, sharedDisks } from "../support/files.js";

/** The files of the speed set, or without the collection ten sample disks. */
export async function speedSet() {
  if (hasShared)
    return sharedDisks()
      .filter(({ traits }) => traits.includes("speed-set"))
      .map(({ file }) => file);
  const folder = scratch();
  const files = Array.from({ length: 10 }, (_, seed) => path.join(folder, `${seed}.d64`));
  for (const [seed, file] of files.entries()) writeFileSync(file, await sample(seed));
  return files;
}

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** The median milliseconds of some rounds, after one to warm up. */
export async function time(rounds, work) {
  const times = [];
  for (let round = 0; round <= rounds; round++) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return median(times.slice(1));
}

export function printTable(title, rows) {
  const widths = rows[0].map((_, column) =>
    Math.max(...rows.map((row) => String(row[column]).length)),
  );
  console.log(`\n${title}`);
  for (const row of rows) {
    console.log(
      row
        .map((cell, column) =>
          column ? String(cell).padStart(widths[column]) : cell.padEnd(widths[0]),
        )
        .join("  "),
    );
  }
}
