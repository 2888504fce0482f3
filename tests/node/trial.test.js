// The test drive, on the programs in tests/programs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gameSample, load } from "cbm-defrag";
import { assemble, programDisk } from "../programs/build.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built, fromRoot, scratch } from "../support/files.js";
import { extract } from "../support/programs.js";

// The files of a program's disk. It reads PASSED only if all that it loaded before was right.
const [PROGRAM, PART_1, PART_2, PART_3, PASSED, SPARE] = [0, 1, 2, 3, 4, 5];

/** Seconds of reading, from each disk's drive code to its last file, in VICE 3.10. */
const IN_VICE = { "block-loader": 14.27, "track-loader": 9.54, packed: 14.4, game: 45.98 };

const filesOf = (disk) => disk.analyze().volumes[0].files;

/** The blocks of a file, in order. */
function placesOf(disk, file) {
  const { owner, order } = disk.map();
  return [...owner.keys()].filter((at) => owner[at] === file).sort((a, b) => order[a] - order[b]);
}

const passes = (trial) => trial.outcome !== "lost" && trial.filesRead.includes(PASSED);

async function defaultRun(name) {
  const original = programDisk(name);
  const disk = await load(original);
  const progress = [];
  const plan = disk.plan({}, { onProgress: (report) => progress.push(report) });
  const places = () => filesOf(disk).map((_, file) => placesOf(disk, file).join());
  const before = places();
  plan.finish();
  const moved = places().map((after, file) => after !== before[file]);
  const { forecast } = plan;
  const result = disk.bytes();
  disk.dispose();
  // Loaded afresh, so that nothing is remembered of the runs that made it.
  const again = await load(result);
  return { original, result, again, forecast, trial: forecast.trial, moved, progress };
}

// Booting takes most of the time, so the tests share each disk's run.
const runs = new Map();
function runOf(name) {
  if (!runs.has(name)) runs.set(name, defaultRun(name));
  return runs.get(name);
}

const keptAs = ({ volumes }, code) => volumes[0].kept.find((kept) => kept.code === code)?.files;

function assertNear(actual, expected, share) {
  assert.ok(Math.abs(actual / expected - 1) <= share, `${actual} is not near ${expected}`);
}

for (const [name, technique, ratio] of [
  ["block-loader", "block-by-block", 0.6],
  ["track-loader", "whole-track", 0.9],
]) {
  test(`a ${technique} loader is measured, gets faster, and still receives its data`, async () => {
    const { trial, forecast, again } = await runOf(name);
    assert.equal(trial.outcome, "own-loader");
    assert.equal(trial.loader.technique, technique);
    assert.ok(passes(trial) && !trial.filesRead.includes(SPARE));
    assert.deepEqual(trial.filesByNumber, []);
    assertNear(trial.readingSeconds, IN_VICE[name], 0.1);

    const { before, after } = forecast.ownLoader;
    assert.ok(after < ratio * before, `${before} s became ${after} s`);
    assert.ok(passes(again.trial()));
    assertNear(again.trial().readingSeconds, after, 0.01);
  });
}

test("a loader that receives one wrong bit does not pass", async () => {
  const trial = (await load(programDisk("block-loader", { spoiled: true }))).trial();
  assert.equal(trial.outcome, "lost");
  assert.ok(!trial.filesRead.includes(PART_3) && !trial.filesRead.includes(PASSED));
});

test("a second run moves nothing, and says that the disk is tuned", async () => {
  for (const name of ["block-loader", "track-loader"]) {
    const { length, forecast } = (await runOf(name)).again.plan();
    assert.equal(length, 0, name);
    assert.equal(forecast.ownLoader.tuned, true);
    assert.match(forecast.summary, /already tuned/);
  }
});

test("the loader of a packed program is found, though no scan sees it", async () => {
  const disk = await load(programDisk("packed"));
  assert.equal(disk.analyze().verdict, "safe");
  assert.equal((await load(programDisk("block-loader"))).analyze().verdict, "caution");
  const trial = disk.trial();
  assert.equal(trial.outcome, "own-loader");
  assert.ok(passes(trial));
  assertNear(trial.readingSeconds, IN_VICE.packed, 0.1);
});

for (const [name, outcome] of [
  ["dos-by-number", "dos"],
  ["own-by-number", "own-loader"],
]) {
  test(`${name}: a file that is read by number stays, and the others move`, async () => {
    const { original, trial, forecast, moved, again } = await runOf(name);
    assert.equal(trial.outcome, outcome);
    assert.deepEqual(trial.filesByNumber, [PART_2]);
    assert.deepEqual(keptAs(forecast, "read-by-number"), [PART_2]);
    assert.deepEqual([moved[PART_1], moved[PART_2], moved[PART_3]], [true, false, true]);
    assert.ok(passes(again.trial()));

    const broken = await load(await defragmented(original, { trial: false }));
    assert.ok(!passes(broken.trial()), "it needs the test drive to survive");
  });
}

test("a chained LOAD is followed through DOS, and laid out for the chosen loader", async () => {
  const { original, result, trial, forecast } = await runOf("chained");
  assert.equal(trial.outcome, "dos");
  assert.ok(passes(trial));
  assert.deepEqual([trial.loader, forecast.ownLoader, trial.filesByNumber], [null, null, []]);
  assertSameBytes(result, await defragmented(original, { trial: false }));
});

test("an endless loop ends the test drive in bounded time", async () => {
  const { trial, progress, moved } = await runOf("endless-loop");
  assert.equal(trial.outcome, "dos");
  assert.ok(trial.seconds < 100 && progress.length > 0);
  assert.ok(moved[PART_1]);
});

test("a crash is lost with its reason, and the disk is laid out as any other", async () => {
  const { original, result, trial, moved } = await runOf("crash");
  assert.equal(trial.outcome, "lost");
  assert.match(trial.reason, /crash/);
  assert.ok(moved[PART_1]);
  assertSameBytes(result, await defragmented(original, { trial: false }));
});

test("after a crash with code in the drive, nothing moves", async () => {
  const { original, result, trial, forecast } = await runOf("crash-after-upload");
  assert.equal((await load(original)).analyze().verdict, "safe");
  assert.equal(trial.outcome, "lost");
  assertSameBytes(result, original);
  assert.ok(keptAs(forecast, "unseen-loader").includes(PART_1));
});

test("only `fastest` boots a disk unasked, and `trial: false` stops that", async () => {
  const disk = await load(programDisk("crash-after-upload"));
  const onProgress = () => assert.fail("the disk was booted");
  for (const options of [{ trial: false }, { layout: "dos" }]) {
    const { length, forecast } = disk.plan(options, { onProgress });
    assert.ok(length > 0);
    assert.deepEqual([forecast.trial, forecast.ownLoader], [null, null]);
  }
  assert.equal(disk.plan({ layout: "dos", trial: true }).length, 0);
  assert.ok(disk.plan({ trial: false }).length > 0, "an earlier test drive is not held against it");
});

test("a disk that is not for a 1541 is not tried", async () => {
  assert.equal((await load(built("plain.d81"))).trial().outcome, "not-tried");
});

test("progress tells each block read, in order, and then the confirming boot", async () => {
  const { progress, trial } = await runOf("block-loader");
  const boots = progress.map(({ boot }) => boot);
  assert.deepEqual(boots, boots.toSorted());
  assert.ok(boots[0] === 1 && boots.at(-1) >= 2);
  const reads = progress.filter(({ boot }) => boot === 1).flatMap((report) => report.reads);
  assert.ok(reads.every((read, at) => at === 0 || read.seconds > reads[at - 1].seconds));
  assert.equal(reads[0].by, "dos");
  const own = reads.filter(({ by }) => by === "own").map(({ track, sector }) => [track, sector]);
  assert.equal(new Set(own.map(String)).size, trial.blocksRead);
});

test("a test drive leaves the disk as it was, and is made once", async () => {
  const original = programDisk("crash");
  const disk = await load(original);
  const trial = disk.trial();
  assert.deepEqual(disk.trial({ onProgress: () => assert.fail("booted again") }), trial);
  assertSameBytes(disk.bytes(), original);
});

test("the native and the WebAssembly engine agree on disks that they boot", async () => {
  for (const name of ["block-loader", "track-loader", "dos-by-number", "crash-after-upload"]) {
    const { original, result } = await runOf(name);
    const native = execFileSync(
      fromRoot("build/native/tests/native_defrag"),
      ["fastest", "balanced", "blank", "1", "0"],
      { input: original },
    );
    assertSameBytes(native, result, name);
  }
});

test("the sample game is what its source assembles to", async () => {
  const folder = scratch();
  writeFileSync(path.join(folder, "game.d64"), await gameSample());
  const names = extract(path.join(folder, "game.d64"), path.join(folder, "files"));
  assertSameBytes(
    readFileSync(path.join(folder, "files", names[PROGRAM])),
    assemble("paper-plane"),
    "run tests/programs/embed.js, and build again",
  );
});

test("the sample game loads all its levels", async () => {
  const trial = (await load(await gameSample())).trial();
  assert.equal(trial.outcome, "own-loader");
  for (const level of [1, 2, 3, 4, 5]) assert.ok(trial.filesRead.includes(level));
  assertNear(trial.readingSeconds, IN_VICE.game, 0.1);
});
