// The text of --help. Whatever it lists comes from the engine's tables.

import { CHOICES } from "../module/choices.js";
import { USUALLY_COMPARED } from "./arguments.js";
import { listed, wrap } from "./text.js";

const FLAG_COLUMN = 28;

/**
 * @param {string} flag
 * @param {string} text
 */
const row = (flag, text) =>
  wrap(text, (flag.startsWith("--") ? `      ${flag}` : `  ${flag}`).padEnd(FLAG_COLUMN));

/**
 * The values of an option, one to a line.
 * @template {{ id: string }} Choice
 * @param {readonly Choice[]} choices
 * @param {(choice: Choice) => string} describe
 */
const values = (choices, describe) =>
  choices.flatMap((choice, index) =>
    row(`        ${choice.id}`, `${describe(choice)}${index === 0 ? " (default)" : ""}`),
  );

/** @param {(typeof CHOICES.loaders)[number]} loader */
const describeLoader = ({ label, aliases, drives, technique }) =>
  `${label}${technique ? `, on a ${listed(drives, "or")}` : ""}` +
  aliases.map((alias) => `; also ${alias}`).join("");

const formats = CHOICES.formats.map(({ label }) => label);

export const HELP = [
  "Usage: cbm-defrag [options] IMAGE...",
  "",
  ...wrap(
    "Defragments Commodore disk images so that they load faster. IMAGE is a folder to search, " +
      `a swap list, or a file, also in gzip or zip: ${listed(formats, "or")}. ` +
      "Each result is verified, then written beside its image as NAME.defrag.EXT.",
  ),
  "",
  "Output",
  ...row(
    "-o, --output PATH",
    "write to this file, or into this folder; a folder also gets the swap lists",
  ),
  ...row("--keep-names", "no .defrag in the names of results"),
  ...row("--format NAME", `save as ${listed(CHOICES.saveFormats, "or")}, if nothing is lost`),
  ...row("--in-place", "replace the image, if its verdict is safe"),
  ...row("--dry-run", "report, but write nothing"),
  ...row(
    "--force",
    "overwrite earlier results; with --in-place, also replace images whose verdict is caution",
  ),
  ...row("--json", "report as JSON"),
  ...row(
    "--advice",
    `look for a better --loader on every image, not only the first ${USUALLY_COMPARED}; slow`,
  ),
  ...row("--no-advice", "on none"),
  "",
  "Layout",
  ...row("--loader NAME", "what you load with:"),
  ...values(CHOICES.loaders, describeLoader),
  ...row("--layout NAME", "where the files go:"),
  ...values(CHOICES.layouts, ({ description }) => description),
  ...row("--interleave N", "for dos, in place of the drive's own"),
  ...row("--seed N", "for scatter"),
  "      --use-directory-track",
  ...row("", "let files use the directory track"),
  "      --reinterleave-directory",
  ...row("", "reorder the directory's blocks for a quicker search"),
  ...row("--volume N", "only this volume, counted from 0 as in the report"),
  "",
  "Safety",
  ...row("--reuse LEVEL", "which blocks may receive data:"),
  ...values(CHOICES.reuse, ({ description }) => description),
  ...row("--no-precautions", "move files even where there is a sign against it"),
  ...row("--no-trial", "do not boot the disk to watch its own loader"),
  ...row("--trial", "boot it under any layout, not only under fastest"),
  "",
  "  -h, --help",
  "      --version",
  "",
  "Exit status: 0 done, 1 an image failed or was refused, 2 wrong usage.",
].join("\n");
