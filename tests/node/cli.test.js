import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built, scratch } from "../support/files.js";
import { cli, zipOf } from "../support/programs.js";

const d64 = built("plain.d64");
const tidy = await defragmented(d64);

function folderWith(files) {
  const folder = scratch();
  for (const [name, bytes] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), bytes);
  }
  return {
    path: (name) => path.join(folder, name),
    run: (...args) => cli(args, folder),
    read: (name) => fs.readFileSync(path.join(folder, name)),
    list: (below = ".") => fs.readdirSync(path.join(folder, below), { recursive: true }).sort(),
  };
}

test("writes beside the input, reports on one screen, and overwrites only with --force", () => {
  const here = folderWith({ "a.d64": d64 });
  const { status, stdout } = here.run("a.d64");
  assert.equal(status, 0);
  assert.match(
    stdout,
    /Verdict: safe.*Epyx FastLoad .* faster.*verified identical.*Wrote a.defrag.d64/s,
  );
  assert.ok(
    stdout.split("\n").length <= 24 && stdout.split("\n").every((line) => line.length < 80),
  );
  assertSameBytes(here.read("a.defrag.d64"), tidy);
  assertSameBytes(here.read("a.d64"), d64);

  const again = here.run("--layout", "linear", "a.d64");
  assert.deepEqual([again.status, /exists already/.test(again.stderr)], [1, true]);
  assertSameBytes(here.read("a.defrag.d64"), tidy);
  assert.equal(here.run("--layout", "linear", "--force", "a.d64").status, 0);
  assert.notEqual(Buffer.compare(here.read("a.defrag.d64"), tidy), 0);
});

test("passes every option on", async () => {
  const here = folderWith({ "a.dhd": built("partitions.dhd") });
  const cases = [
    [
      "--layout scatter --seed 9 --reuse free --use-directory-track",
      { layout: "scatter", seed: 9, reuse: "free", useDirectoryTrack: true },
    ],
    [
      "--interleave 4 --volume 1 --reinterleave-directory",
      { interleave: 4, volume: 1, reinterleaveDirectory: true },
    ],
  ];
  for (const [flags, options] of cases) {
    assert.equal(here.run(...flags.split(" "), "--force", "-o", "out", "a.dhd").status, 0);
    assertSameBytes(here.read("out"), await defragmented(built("partitions.dhd"), options));
  }
});

test("-o never replaces an input, under any of its names", () => {
  const here = folderWith({ "a.d64": d64 });
  fs.symlinkSync("a.d64", here.path("link.d64"));
  for (const output of ["a.d64", "link.d64"])
    assert.match(here.run("--force", "-o", output, "a.d64").stderr, /is an input/);
  assertSameBytes(here.read("a.d64"), d64);
});

test("--in-place keeps mode, links and gzip, and needs --force for caution", () => {
  const here = folderWith({
    "a.d64": d64,
    "b.d64.gz": gzipSync(d64),
    "c.d64": built("damaged.d64"),
    "d.zip": zipOf({ "d.d64": d64 }),
  });
  fs.chmodSync(here.path("a.d64"), 0o640);
  fs.symlinkSync("a.d64", here.path("link.d64"));
  const { status, stderr } = here.run("--in-place", "link.d64", "b.d64.gz", "c.d64", "d.zip");
  assert.equal(status, 1);
  assert.match(stderr, /c.d64: The verdict is caution.*cannot change a zip/s);
  assertSameBytes(here.read("a.d64"), tidy);
  assertSameBytes(gunzipSync(here.read("b.d64.gz")), tidy);
  assertSameBytes(here.read("c.d64"), built("damaged.d64"));
  assert.equal(fs.statSync(here.path("a.d64")).mode & 0o777, 0o640);
  assert.ok(fs.lstatSync(here.path("link.d64")).isSymbolicLink());
  assert.equal(here.run("--in-place", "--force", "c.d64").status, 0);
  assert.notEqual(Buffer.compare(here.read("c.d64"), built("damaged.d64")), 0);
  assert.equal(here.list().length, 5, "no temporary file is left");
});

test("a batch goes on past bad files, mirrors folders, and gives each result its own name", () => {
  const here = folderWith({
    "in/bad.d64": "<html>",
    "in/cpm.d64": built("cpm.d64"),
    "in/notes.txt": "Not a disk",
    "in/old.defrag.d64": d64,
    "in/sub/GAME.D64": d64,
    "in/sub/lies.d64": built("plain.d71"),
    "in/two.zip": zipOf({ "x/same.d64": d64, "y/same.d64": d64 }),
  });
  const { status, stdout, stderr } = here.run("-o", "out", "in", "missing.d64");
  assert.equal(status, 1);
  assert.match(
    stderr,
    /bad.d64: This seems to be a web page.*cpm.d64: Refused. This is a CP\/M.*missing.d64: There is no such file/s,
  );
  assert.match(stdout, /7 images: 4 done, 1 refused, 2 failed/);
  assert.deepEqual(here.list("out"), [
    "same-2.defrag.d64",
    "same.defrag.d64",
    "sub",
    "sub/GAME.defrag.D64",
    "sub/lies.defrag.d71",
  ]);
});

test("several folders keep their names in the output", () => {
  const here = folderWith({ "a/g.d64": d64, "b/g.d64": d64 });
  assert.equal(here.run("-o", "out", "a", "b/").status, 0);
  assert.deepEqual(here.list("out"), ["a", "a/g.defrag.d64", "b", "b/g.defrag.d64"]);
});

test("a zip with several images makes -o a folder", () => {
  const here = folderWith({ "two.zip": zipOf({ "a.d64": d64, "b.d64": d64 }) });
  assert.equal(here.run("-o", "out", "two.zip").status, 0);
  assert.deepEqual(here.list("out"), ["a.defrag.d64", "b.defrag.d64"]);
});

test("--json with --dry-run reports all, shows progress and writes nothing", () => {
  const files = Object.fromEntries(
    Array.from({ length: 30 }, (_, index) => [`${index}.d64`, index ? d64 : ""]),
  );
  const here = folderWith(files);
  const { stdout, stderr } = here.run("--json", "--dry-run", "--layout", "dos", ".");
  const [failed, done, ...rest] = JSON.parse(stdout);
  assert.deepEqual([failed.status, failed.error.code], ["failed", "empty"]);
  assert.deepEqual(
    [done.status, done.output, done.verified, done.report.verdict, rest.length],
    ["done", null, true, "safe", 28],
  );
  assert.match(stderr, /25 of 30 files/);
  assert.equal(here.list().length, 30);
});

test("names from a disk or an archive cannot steer the terminal", () => {
  const bytes = built("damaged.d64");
  bytes.set([0x1b, 0x5b, 0x32, 0x4a, 0x9b], 0x16590);
  const here = folderWith({ "a.zip": zipOf({ "\x1b[2J\u009b.d64": bytes }) });
  for (const flags of [[], ["--json", "--force"]]) {
    const { status, stdout, stderr } = here.run(...flags, "a.zip");
    assert.equal(status, 0);
    assert.doesNotMatch((stdout + stderr + here.list()).replaceAll("\n", ""), /\p{Cc}/u);
  }
});

test("wrong usage exits with 2, help and version with 0", () => {
  const here = folderWith({ "a.d64": d64 });
  const wrong = [
    "",
    "--wat a.d64",
    "--layout quick a.d64",
    "--seed x a.d64",
    "--in-place -o b a.d64",
    "-o a.d64 a.d64 a.d64",
  ];
  for (const line of wrong) {
    const { status, stderr } = here.run(...line.split(" ").filter(Boolean));
    assert.deepEqual([status, /--help/.test(stderr)], [2, true], line);
  }
  assert.match(here.run("--help").stdout, /^Usage: cbm-defrag/);
  assert.match(here.run("--version").stdout, /^\d+\.\d+\.\d+\n$/);
  assert.deepEqual(here.list(), ["a.d64"]);
});
