// Other programs that the tests and benchmarks run.

import { execFile, execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { fromRoot, SHARED, scratch } from "./files.js";

export function cli(args, cwd) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [fromRoot("dist/cli.js"), ...args],
    { cwd, encoding: "utf8", maxBuffer: 2 ** 28 },
  );
  return { status, stdout, stderr };
}

/** All that the command line sends to a terminal. */
export function cliOnTerminal(args, cwd) {
  const command = [process.execPath, fromRoot("dist/cli.js"), ...args];
  return execFileSync("python3", ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", ...command], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, TERM: "xterm" },
    stdio: ["ignore", "pipe", "inherit"],
  });
}

/** Runs Python with the shared tools at hand. It reads `request` and prints its answer, in JSON. */
export async function withSharedTools(code, request) {
  const program = `import json, sys, cbmcheck, loadtime\nrequest = json.loads(sys.argv[1])\n${code}`;
  const env = { ...process.env, PYTHONPATH: path.join(SHARED, "tools") };
  const { stdout } = await promisify(execFile)(
    "python3",
    ["-B", "-c", program, JSON.stringify(request)],
    { env },
  );
  return JSON.parse(stdout);
}

/** By the independent yardstick: `{ loader: [geometric mean, worst] }` over pairs of files. */
export const yardstick = (pairs) =>
  withSharedTools(
    "print(json.dumps(loadtime.ratios([map(cbmcheck.load, pair) for pair in request])))",
    pairs,
  );

/** Extracts an image's files into a folder with cbmconvert, and returns their names in directory order. */
export function extract(image, folder) {
  mkdirSync(folder, { recursive: true });
  const { stdout, stderr } = spawnSync("cbmconvert", ["-v2", "-N", "-d", image], {
    cwd: folder,
    encoding: "latin1",
  });
  const log = stdout + stderr;
  // cc1541 takes no empty file, and that is how directory art comes out.
  return readdirSync(folder)
    .filter((name) => statSync(path.join(folder, name)).size > 0)
    .sort((a, b) => log.indexOf(`"${a}"`) - log.indexOf(`"${b}"`));
}

/** Writes the files in a folder to a new D64 with cc1541. */
export function rewrite(folder, names, image) {
  const files = names.flatMap((name, index) => ["-f", `file ${index}`, "-w", `./${name}`]);
  execFileSync("cc1541", ["-q", "-m", ...files, image], { cwd: folder, stdio: "pipe" });
}

/** A zip archive made by Info-ZIP from `{ name: bytes }`. */
export function zipOf(files, flags = []) {
  const folder = scratch();
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), bytes);
  }
  execFileSync("zip", ["-q", ...flags, "archive.zip", ...Object.keys(files)], { cwd: folder });
  return readFileSync(path.join(folder, "archive.zip"));
}
