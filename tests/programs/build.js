// Assembles the programs of this folder with acme, and saves them to disks with cc1541.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fromRoot, scratch } from "../support/files.js";

/** The program file that `name`.asm makes, with its load address. */
export function assemble(name) {
  const output = path.join(scratch(), "program");
  execFileSync("acme", ["--format", "cbm", "--outfile", output, `${name}.asm`], {
    cwd: fromRoot("tests/programs"),
  });
  return readFileSync(output);
}

/** A file that include/check.asm accepts as part `number`. */
function part(number, pages) {
  const firstPage = 0x20;
  const data = Array.from(
    { length: pages * 256 },
    (_, at) => (at + (at >> 8) + firstPage + number) | 0x80,
  );
  return Buffer.from([0, firstPage, ...data]);
}

const PART_PAGES = 8;

/** Where the programs that read by number expect part 2. */
const FIXED_PLACE = ["-r", "30", "-b", "7"];

/** What is special about each disk. Its first file is the program of the same name. */
const DISKS = {
  "block-loader": {},
  // This loader minds no interleave, but takes a turn for each track that a file touches.
  "track-loader": { farApart: true },
  packed: {},
  "own-by-number": { fixedPart: true },
  "dos-by-number": { fixedPart: true },
  chained: { second: "plain-load" },
  "endless-loop": {},
  crash: {},
  "crash-after-upload": {},
};

export const PROGRAMS = Object.keys(DISKS);

/**
 * A D64 with the files PROGRAM, PART 1 to PART 3, PASSED and SPARE, which nothing loads.
 * With `spoiled`, one bit of part 2 is wrong.
 */
export function programDisk(name, { spoiled = false } = {}) {
  const { farApart, fixedPart, second } = DISKS[name];
  const parts = [1, 2, 3].map((number) => part(number, PART_PAGES));
  if (spoiled) parts[1][100] ^= 1;
  const onTrack = (track) => (farApart ? ["-r", String(track)] : []);
  const files = [
    ["program", assemble(name)],
    ["part 1", parts[0], onTrack(2)],
    ["part 2", parts[1], fixedPart ? FIXED_PLACE : onTrack(31)],
    ["part 3", parts[2], onTrack(33)],
    ["passed", part(4, 4)],
    ["spare", part(5, PART_PAGES)],
    ...(second ? [["second", assemble(second)]] : []),
  ];
  const folder = scratch();
  const flags = files.flatMap(([title, bytes, place = []], index) => {
    writeFileSync(path.join(folder, `f${index}`), bytes);
    return [...place, "-f", title, "-w", `f${index}`];
  });
  execFileSync("cc1541", ["-q", "-n", name, ...flags, "disk.d64"], { cwd: folder });
  return new Uint8Array(readFileSync(path.join(folder, "disk.d64")));
}
