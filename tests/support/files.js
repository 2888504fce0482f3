import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const fromRoot = (...parts) =>
  path.join(fileURLToPath(new URL("../..", import.meta.url)), ...parts);

/** A disk that tests/tools/write_disks.cpp has built. */
export const built = (name) => new Uint8Array(readFileSync(fromRoot("build/disks", name)));
export const builtNames = () => readdirSync(fromRoot("build/disks")).sort();

const scratchFolders = [];
process.on("exit", () => {
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

/** An empty folder outside the checkout, removed at the end. */
export function scratch() {
  scratchFolders.push(mkdtempSync(path.join(tmpdir(), "cbm-defrag-")));
  return scratchFolders.at(-1);
}

/** The collection of real disks and the independent tools, if they lie beside the checkout. */
export const SHARED = fromRoot("../shared");
export const hasShared = existsSync(path.join(SHARED, "disks/real.tsv"));

export function sharedDisks() {
  const rows = readFileSync(path.join(SHARED, "disks/real.tsv"), "utf8")
    .trim()
    .split("\n")
    .slice(1);
  const real = rows
    .map((row) => row.split("\t"))
    .map(([name, traits]) => ({
      name,
      file: path.join(SHARED, "disks/real", name),
      traits: traits.split(" "),
    }));
  const made = readdirSync(path.join(SHARED, "disks/made")).map((name) => ({
    name,
    file: path.join(SHARED, "disks/made", name),
    traits: ["made"],
  }));
  return [...real, ...made];
}
