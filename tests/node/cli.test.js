import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { CHOICES, gameSample, load } from "cbm-defrag";
import { zipcodeOf } from "../support/archives.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built, scratch } from "../support/files.js";
import { cli, cliOnTerminal, zipOf } from "../support/programs.js";

const d64 = built("plain.d64");
const tidy = await defragmented(d64, { layout: "dos" });

function folderWith(files) {
  const folder = scratch();
  for (const [name, bytes] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), bytes);
  }
  return {
    path: (name) => path.join(folder, name),
    // The search, advice and the test drive take most of a run's time, and have tests of their own.
    run: (...args) => cli(["--no-advice", "--layout", "dos", ...args], folder),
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
    /Verdict: safe.*Epyx FastLoad .*% less time.*verified identical.*Wrote a.defrag.d64/s,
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
    ["--layout fastest --loader rr", { loader: "ar6" }],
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

test("a batch goes on past bad files, mirrors folders, and counts what it passed over", () => {
  const here = folderWith({
    "in/bad.d64": "<html>",
    "in/cpm.d64": built("cpm.d64"),
    "in/notes.txt": "Not a disk",
    "in/readme": "Nor this",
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
  assert.match(stdout, /7 images: 4 done, 1 refused, 2 failed.\nPassed over: 2 text files.\n$/);
  assert.deepEqual(here.list("out"), [
    "sub",
    "sub/GAME.defrag.D64",
    "sub/lies.defrag.d71",
    "x",
    "x/same.defrag.d64",
    "y",
    "y/same.defrag.d64",
  ]);
});

test("several folders keep their names in the output", () => {
  const here = folderWith({ "a/g.d64": d64, "b/g.d64": d64 });
  assert.equal(here.run("-o", "out", "a", "b/").status, 0);
  assert.deepEqual(here.list("out"), ["a", "a/g.defrag.d64", "b", "b/g.defrag.d64"]);
});

test("a zip with several images makes -o a folder, in gzip too", () => {
  const two = zipOf({ "a.d64": d64, "b.d64": d64 });
  const here = folderWith({ "two.zip": two, "two.zip.gz": gzipSync(two) });
  for (const input of ["two.zip", "two.zip.gz"]) {
    assert.equal(here.run("--force", "-o", `${input}-out`, input).status, 0);
    assert.deepEqual(here.list(`${input}-out`), ["a.defrag.d64", "b.defrag.d64"]);
  }
});

test("beside an archive, results that would share a name are numbered", () => {
  const here = folderWith({
    "a.zip": zipOf({ "x/a.d64": d64, "y/a.d64": d64, "a.m3u": "x/a.d64" }),
  });
  assert.equal(here.run("a.zip").status, 0);
  assert.deepEqual(here.list(), ["a-2.defrag.d64", "a.defrag.d64", "a.zip"]);
});

test("sets in an output folder still swap, each apart, a refused disk included", () => {
  const cpm = built("cpm.d64");
  const set = (second) =>
    zipOf({ "1.d64": d64, "2.d64.gz": gzipSync(second), "autoswap.lst": "1.d64\r2.d64.gz" });
  const here = folderWith({ "in/a.zip": set(d64), "in/b.zip": set(cpm) });
  const { stdout } = here.run("-o", "out", "in");
  assert.equal(String(here.read("out/a/autoswap.lst")), "1.defrag.d64\r2.defrag.d64");
  assert.equal(String(here.read("out/b/autoswap.lst")), "1.defrag.d64\r2.d64");
  assertSameBytes(here.read("out/b/1.defrag.d64"), tidy);
  assertSameBytes(here.read("out/b/2.d64"), cpm);
  assert.doesNotMatch(stdout, /Passed over/);
});

test("a swap list stands for its disks, and is never written over", () => {
  const here = folderWith({ "a.m3u": "D\\ONE.D64\n", "d/one.d64": d64, "d/other.d64": d64 });
  assert.equal(here.run("--force", "-o", ".", "a.m3u").status, 0);
  assert.equal(String(here.read("a.m3u")), "D\\ONE.D64\n");
  assert.equal(String(here.read("a.defrag.m3u")), "d\\one.defrag.d64\n");
  assert.deepEqual(here.list("d"), ["one.d64", "one.defrag.d64", "other.d64"]);
});

test("--keep-names replaces no input, and does not take its results for new work", () => {
  const here = folderWith({ "a.d64": d64, "a.m3u": "a.d64" });
  assert.match(here.run("--keep-names", "--force", "a.d64").stderr, /is an input/);
  for (const _ of ["first", "again"])
    assert.equal(here.run("--keep-names", "--force", "-o", "out", ".").status, 0);
  assert.deepEqual(here.list("out"), ["a.d64", "a.m3u"]);
  assertSameBytes(here.read("out/a.d64"), tidy);
  assertSameBytes(here.read("a.d64"), d64);
});

test("any part of a Zipcode set gives one D64, and no part is ever replaced", () => {
  const set = zipcodeOf(d64, "demo");
  const here = folderWith(set);
  assert.equal(here.run("3!demo").status, 0);
  assertSameBytes(here.read("demo.defrag.d64"), tidy);
  assert.equal(here.run("-o", "all.d64", ...Object.keys(set)).status, 0);
  assertSameBytes(here.read("all.d64"), tidy);
  assert.match(here.run("--in-place", "--force", "1!demo").stderr, /cannot change a Zipcode set/);
  assert.match(here.run("--force", "-o", "2!demo", "1!demo").stderr, /is an input/);
  for (const [name, bytes] of Object.entries(set)) assertSameBytes(here.read(name), bytes);
  fs.rmSync(here.path("2!demo"));
  const { status, stderr } = here.run("4!demo");
  assert.deepEqual([status, /lacks 2!demo/.test(stderr)], [1, true]);
});

test("--format converts both ways, and names the result to match", () => {
  const here = folderWith({ "a.d64": d64 });
  assert.equal(here.run("--format", "g64", "a.d64").status, 0);
  assert.equal(String(here.read("a.defrag.g64").subarray(0, 8)), "GCR-1541");
  assert.equal(here.run("--format", "d64", "--layout", "dos", "a.defrag.g64").status, 0);
  assert.equal(here.read("a.defrag.d64").length, d64.length);
  assert.match(here.run("-o", "b.g64", "a.d64").stdout, /It is a D64, whatever its name/);
});

test("advice on other loaders is given for one image, for many, and in JSON", () => {
  const here = folderWith({ "a.d64": tidy });
  const flags = ["--dry-run", "--layout", "linear"];
  const text = (input) => cli([...flags, here.path(input)]).stdout.replace(/\s+/g, " ");
  assert.match(text("a.d64"), /Epyx FastLoad, the result takes \d+% more time.*--loader epyx/);
  assert.match(text("."), /FastLoad: \d+% more time than before on 1 image; --loader epyx would/);
  const [{ advice }] = JSON.parse(here.run(...flags, "--json", "a.d64").stdout);
  assert.ok(advice.some(({ kind, loader }) => kind === "slower" && loader === "epyx"));
});

test("the test drive gives the own loader's seconds, unless it is skipped", async () => {
  const here = folderWith({ "game.d64": await gameSample() });
  const { stdout } = cli([here.path("game.d64")]);
  assert.match(stdout, /Test drive: .*own loader +[\d.]+ s +[\d.]+ s +\d+% less time/s);
  const flags = ["--json", "--dry-run", "--no-advice", "--no-trial"];
  const [skipped] = JSON.parse(cli([...flags, here.path("game.d64")]).stdout);
  assert.deepEqual([skipped.forecast.trial, skipped.forecast.ownLoader], [null, null]);
});

test("on a terminal, progress shows and leaves no trace, among JSON too", () => {
  const here = folderWith({ "a.d64": d64, "b.d64": d64 });
  const flags = ["--json", "--dry-run", "--no-advice", "--layout", "dos", "--trial", "."];
  const sent = cliOnTerminal(flags, here.path("."));
  assert.match(sent, /1 of 2 files: b.d64, test drive/);
  const screen = sent.split("\r\n").map((line) => line.split("\r\x1b[K").at(-1));
  const [, second] = JSON.parse(screen.join(""));
  assert.match(second.forecast.trial.outcome, /^(dos|lost)$/);
});

test("the report says which files stay and why, and --no-precautions moves them", async () => {
  const disk = await load(d64);
  const [first, ...others] = disk.analyze().volumes[0].files;
  const listed = others.filter(({ blocks, sameAs }) => blocks > 0 && sameAs === null);
  const { firstBlock } = disk.map().tracks[first.start.track - 1];
  const bytes = d64.slice();
  const starts = listed.flatMap(({ start }) => [start.track, start.sector]);
  bytes.set(starts, 256 * (firstBlock + first.start.sector) + 16);
  const here = folderWith({ "a.d64": bytes });
  const text = (...args) => here.run("--dry-run", ...args).stdout;
  assert.match(text("a.d64"), new RegExp(`^Left in place: "${listed[0].name}"[^:]*Why: \\w`, "m"));
  assert.match(text("."), /\d files left in place\. \w/);
  assert.doesNotMatch(text("--no-precautions", "."), /left in place/);
});

test("help lists every choice, within a terminal's width", () => {
  const help = cli(["--help"]).stdout;
  const { loaders, layouts, reuse, formats } = CHOICES;
  for (const { id } of [...loaders, ...layouts, ...reuse]) assert.ok(help.includes(` ${id} `), id);
  for (const { label } of formats) assert.ok(help.replaceAll("\n", " ").includes(label), label);
  assert.ok(help.split("\n").every((line) => line.length < 80));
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
    "--in-place --format g64 a.d64",
    "--format d81 a.d64",
    "--trial --no-trial a.d64",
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
