import assert from "node:assert/strict";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { CHOICES, load, memorySize, resultName, sample } from "cbm-defrag";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built } from "../support/files.js";

test("takes a Uint8Array, a part of a buffer, an ArrayBuffer or a Blob, and changes none", async () => {
  const bytes = await sample();
  const padded = new Uint8Array([1, 2, 3, ...bytes, 4]);
  const expected = await defragmented(bytes);
  for (const input of [padded.subarray(3, -1), bytes.slice().buffer, new Blob([bytes])]) {
    assertSameBytes(await defragmented(input), expected);
  }
  assertSameBytes(bytes, await sample());
  await assert.rejects(load("games.d64"), { code: "bad-input" });
});

test("the report is plain data about the disk as it now stands", async () => {
  const disk = await load(await sample());
  const report = disk.analyze();
  assert.deepEqual(JSON.parse(JSON.stringify(report)), report);
  const [{ name, verdict, findings, files, loadSeconds }] = report.volumes;
  assert.deepEqual(
    [report.format, name, verdict, findings, files.length],
    ["d64", "WORK DISK 1987", "safe", [], 23],
  );
  assert.deepEqual(Object.keys(files[0].loadSeconds).slice(0, 4), ["kernal", "epyx", "fc3", "ar6"]);
  const plan = disk.plan();
  assert.deepEqual(plan.forecast.before.loadSeconds, loadSeconds);
  plan.finish();
  assert.deepEqual(disk.analyze().volumes[0].loadSeconds, plan.forecast.after.loadSeconds);
});

test("each drive has the loaders that were measured on it, and no invented seconds", async () => {
  const loadersOf = async (name) =>
    Object.keys((await load(built(name))).analyze().volumes[0].loadSeconds);
  assert.deepEqual(await loadersOf("plain.d71"), ["kernal", "c128"]);
  assert.deepEqual(await loadersOf("plain.d81"), ["kernal", "c128"]);
  assert.deepEqual(await loadersOf("plain.d80"), []);
  assert.match(
    (await load(built("plain.dnp"))).plan().forecast.summary,
    /^\d+ fragments instead of \d+, and .* head travel/,
  );
  assert.ok(
    (await load(await sample())).plan({ loader: "c128" }).forecast.after.loadSeconds.c128 > 0,
  );
});

test("a step describes its move, and back and seek undo it", async () => {
  const bytes = await sample();
  const disk = await load(bytes);
  const plan = disk.plan();
  const before = disk.map();
  const step = plan.step();
  const [pointer] = step.pointers;
  assert.deepEqual(
    [...disk.block(pointer).subarray(pointer.offset, pointer.offset + 2)],
    [step.to.track, step.to.sector],
  );
  assert.equal(before.owner[plan.moves().from[0]], step.file);
  assert.equal(disk.map().owner[plan.moves().to[0]], step.file);
  assert.deepEqual(plan.back().to, step.from);
  assert.equal(plan.back(), null);
  plan.finish();
  assert.deepEqual(
    [plan.position, plan.step(), disk.verify()],
    [plan.length, null, { ok: true, problems: [] }],
  );
  plan.seek(0);
  assertSameBytes(disk.bytes(), bytes);
});

test("the summary is honest in both directions", async () => {
  const disk = await load(await sample());
  const plan = disk.plan();
  assert.match(
    plan.forecast.summary,
    /^\d% less time with the stock loader, \d\d% with Epyx FastLoad, /,
  );
  plan.finish();
  assert.match(disk.plan().forecast.summary, /nothing worth gaining/);
  assert.match(
    disk.plan({ layout: "linear" }).forecast.summary,
    /\d\d% (more time )?with Epyx.* it is slower/,
  );
  assert.match(
    (await load(built("cpm.d64"))).plan().forecast.summary,
    /no files that could be moved/,
  );
});

test("every loader of the table can be planned for, by its id and its aliases", async () => {
  const disk = await load(await sample());
  const [balanced, ...loaders] = CHOICES.loaders;
  assert.deepEqual([balanced.id, balanced.label], ["balanced", "Good all round"]);
  assert.deepEqual(
    disk.analyze().volumes[0].loaders,
    loaders.map(({ id }) => id),
  );
  for (const { id, aliases } of loaders) {
    for (const loader of [id, ...aliases]) {
      const { options, forecast } = disk.plan({ loader, trial: false });
      assert.equal(options.loader, id);
      assert.ok(forecast.after.loadSeconds[id] < forecast.before.loadSeconds[id], loader);
    }
  }
  assert.equal(disk.plan({ loader: "rr" }).options.loader, "ar6");
});

test("advice names the loaders that lose, and what choosing them would really give", async () => {
  const disk = await load(await sample());
  const plan = disk.plan({ loader: "jiffydos" });
  assert.match(plan.forecast.summary, /^\d\d% less time with JiffyDOS/);
  const advice = plan.advice();
  const { before, after } = plan.forecast;
  assert.deepEqual(
    advice.filter(({ kind }) => kind === "slower").map(({ loader }) => loader),
    Object.keys(before.loadSeconds).filter(
      (id) => after.loadSeconds[id] > 1.05 * before.loadSeconds[id],
    ),
  );
  const better = Object.keys(before.loadSeconds).flatMap((loader) => {
    const best = disk.plan({ loader }).forecast.after.loadSeconds[loader];
    const percent = 100 * (1 - best / after.loadSeconds[loader]);
    return percent > 15 ? [[loader, Math.round(percent)]] : [];
  });
  assert.ok(better.some(([loader]) => loader === "epyx"));
  assert.deepEqual(
    advice
      .filter(({ kind }) => kind === "better-choice")
      .map(({ loader, percent }) => [loader, percent]),
    better,
  );
  assert.deepEqual(disk.plan({ layout: "scatter" }).advice(), []);
});

test("a timeline ends at the report's seconds, wherever the plan stands", async () => {
  const disk = await load(await sample());
  const plan = disk.plan();
  const [volume] = plan.forecast.volumes;
  plan.seek(plan.length >> 1);
  for (const loader of Object.keys(volume.before.loadSeconds)) {
    for (const [file, change] of [
      [undefined, volume],
      [1, volume.files[1]],
    ]) {
      const { before, after } = plan.timeline({ loader, file });
      assert.deepEqual(
        [before.seconds, after.seconds],
        [change.before.loadSeconds[loader], change.after.loadSeconds[loader]],
      );
    }
  }
  assert.equal(disk.timeline().seconds, disk.analyze().volumes[0].loadSeconds.kernal);
  for (const options of [{ file: 99 }, { loader: "own" }, { loader: "balanced" }, { volume: 1 }])
    assert.throws(() => plan.timeline(options), { code: "bad-option" });
});

test("onProgress cannot use its disk, and what it throws comes back", async () => {
  const disk = await load(await sample());
  assert.throws(() => disk.trial({ onProgress: () => disk.dispose() }), { code: "busy" });
  assert.throws(() => disk.trial({ onProgress: 1 }), { code: "bad-option" });
  assert.equal(disk.trial().outcome, "dos");
});

test("a wrong option names itself and leaves the last plan alive", async () => {
  const disk = await load(await sample());
  const plan = disk.plan({ interleave: 4 });
  assert.equal(plan.options.layout, "dos");
  const wrong = [
    [{ layout: "quick" }, /layout must be one of fastest, dos, linear, scatter, not "quick"/],
    [{ loader: "jiffy" }, /loader must be/],
    [{ reuse: true }, /reuse must be/],
    [{ interleave: 0 }, /interleave must be/],
    [{ interleave: 21 }, /from 1 to 20/],
    [{ seed: 1.5 }, /seed must be/],
    [{ useDirectoryTrack: "yes" }, /true or false/],
    [{ volume: 1 }, /no volume 1/],
    [{ layuot: "dos" }, /no option "layuot"/],
    ["dos", /must be an object/],
  ];
  for (const [options, message] of wrong)
    assert.throws(() => disk.plan(options), { code: "bad-option", message });
  for (const position of [-1, plan.length + 1, Number.NaN, "1"])
    assert.throws(() => plan.seek(position), { code: "bad-option" });
  assert.throws(() => disk.block({ track: 18, sector: 19 }), { code: "bad-option" });
  assert.ok(plan.step());
});

test("a stale plan and a disposed disk throw", async () => {
  const disk = await load(await sample());
  const old = disk.plan();
  const plan = disk.plan({ layout: "dos" });
  for (const method of ["step", "back", "finish", "moves"])
    assert.throws(() => old[method](), { code: "stale-plan" });
  disk.dispose();
  disk.dispose();
  for (const method of ["analyze", "plan", "verify", "bytes", "map"])
    assert.throws(() => disk[method](), { code: "disposed" });
  assert.throws(() => plan.step(), { code: "disposed" });
});

test("results outlive the growth of the heap, and disposed disks give their memory back", async () => {
  const disk = await load(await sample());
  const [bytes, map] = [disk.bytes(), disk.map()];
  const large = new Uint8Array(40 * 2 ** 20);
  large.set(built("partitions.dhd"));
  await defragmented(large);
  assertSameBytes(bytes, await sample());
  assert.equal(map.owner.length, 683);
  const size = await memorySize();
  assert.ok(size > 2 * large.length);
  for (let round = 0; round < 5; round++) await defragmented(large);
  assert.equal(await memorySize(), size);
});

test("bad input gets a code and a message, and the module goes on", async () => {
  const bytes = await sample();
  const cases = [
    [new Uint8Array(0), "empty"],
    [bytes.subarray(0, 100000), "wrong-size"],
    [Buffer.from("<html><h1>404</h1></html>"), "not-a-disk-image"],
    [Buffer.from("GCR-1541\0\x54"), "flux-image"],
    [new Uint8Array(512 * 2 ** 20 + 1), "too-large"],
  ];
  for (const [input, code] of cases) {
    await assert.rejects(
      load(input),
      (error) => error instanceof Error && error.code === code && error.message.length > 20,
    );
  }
  assert.equal((await load(bytes)).analyze().verdict, "safe");
});

test("memory runs out at load, with an error, while every open disk can still be planned", async () => {
  const large = new Uint8Array(300 * 2 ** 20);
  large.set(built("partitions.dhd"));
  const disks = [];
  for (let size = large.length; size > 2 ** 20; ) {
    await load(large.subarray(0, size)).then(
      (disk) => disks.push(disk),
      ({ code }) => {
        assert.equal(code, "out-of-memory");
        size >>= 2;
      },
    );
  }
  assert.ok(disks.length > 1 && disks.every((disk) => disk.plan().length > 0));
  for (const disk of disks) disk.dispose();
});

test("every pin comes with a reason", async () => {
  const { verdict, pins, files } = (await load(built("damaged.d64"))).analyze().volumes[0];
  assert.equal(verdict, "caution");
  assert.deepEqual(
    pins.map(({ code }) => code),
    ["system", "directory", "bad-block", "damaged", "orphan", "leftover"],
  );
  assert.ok(pins.every(({ reason }) => reason.endsWith(".")));
  assert.deepEqual(
    files
      .slice(-4)
      .map(({ damage }) => damage)
      .sort(),
    ["bad-block-in-file", "cross-link", "cross-link", "unclosed-file"],
  );
});

test("runs in a worker", async () => {
  const code = `const { load, sample } = await import(${JSON.stringify(import.meta.resolve("cbm-defrag"))});
    (await import("node:worker_threads")).parentPort.postMessage((await load(await sample())).format);`;
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(code)}`));
  assert.equal(
    await new Promise((resolve, reject) => worker.on("message", resolve).on("error", reject)),
    "d64",
  );
});

test("a result's name tells its format and can do no harm", () => {
  const cases = [
    ["Games.D64.gz", "d64", "Games.defrag.D64"],
    ["lies.d64", "d81", "lies.defrag.d81"],
    ["v1.2", "d64", "v1.2.defrag.d64"],
    ["a.defrag.d64", "d64", "a.defrag.d64"],
    ["../..\\.hidden\x1b[2J\u202e.bin", "dnp", "hidden_[2J_.defrag.dnp"],
    ["", "d64", "disk.defrag.d64"],
    ["ü".repeat(400), "d64", `${"ü".repeat(115)}.defrag.d64`],
  ];
  for (const [name, format, expected] of cases) assert.equal(resultName(name, format), expected);
});
