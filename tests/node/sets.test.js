import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { load, Results, writeZip } from "cbm-defrag";
import { assertSameBytes } from "../support/engine.js";
import { built, scratch } from "../support/files.js";

/** "a.zip!b.d64" is an entry of an archive. */
function place(source) {
  const [name, entry = null] = source.split("!");
  return { name, entry, folder: entry?.replace(/[^/\\]*$/, "") ?? "" };
}

/** What comes with the results for `disks`, when `others` lie beside them. */
async function extras(disks, others, options) {
  const results = new Results(options);
  for (const disk of disks) results.add(place(disk), "d64");
  for (const [name, bytes] of Object.entries(others)) {
    const type = /\.(m3u|vfl|lst)$/i.test(name) ? "list" : "other";
    results.skip({ ...place(name), type, kind: "thing" }, async () => Buffer.from(bytes, "latin1"));
  }
  const all = [];
  for await (const { bytes, ...extra } of results.extras())
    all.push({ ...extra, text: Buffer.from(bytes).toString("latin1") });
  return Object.assign(all, { passedOver: results.passedOver });
}

test("a swap list changes in its names, and in nothing else", async () => {
  const disks = ["s/One.d64", "s/sub/two.D64", "s/größe.d64", "s/p.d64.gz", "s/z.zip!in.d64"];
  const utf8 = (text) => Buffer.from(text).toString("latin1");
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le").toString("latin1");
  const big = (text) => Buffer.from(utf16(text), "latin1").swap16().toString("latin1");
  const cases = [
    [
      "m3u",
      "#One.d64\n\n One.d64 \r\nONE.D64\r",
      "#One.d64\n\n One.defrag.d64 \r\nOne.defrag.d64\r",
    ],
    ["m3u", "One.d64|Side 1: A\nOne.d64:boot|B", "One.defrag.d64|Side 1: A\nOne.defrag.d64:boot|B"],
    ["m3u", ".\\SUB\\two.d64\n../s/sub/two.D64", "sub\\two.defrag.D64\nsub/two.defrag.D64"],
    ["m3u", "p.d64.gz\nz.zip\nz.zip#in.d64", "p.defrag.d64\nin.defrag.d64\nin.defrag.d64"],
    ["m3u", utf8("\ufeffgro\u0308ße.d64"), utf8("\ufeffgröße.defrag.d64")],
    ["m3u", utf16("größe.d64\r\n"), utf16("größe.defrag.d64\r\n")],
    ["m3u", big("größe.d64\r\n"), big("größe.defrag.d64\r\n")],
    ["m3u", "#\x81\xff\ngr\xf6\xdfe.d64", "#\x81\xff\ngr\xf6\xdfe.defrag.d64"],
    ["m3u", "#\xc4\xcd\ngr\x94\xe1e.d64\x1a", "#\xc4\xcd\ngr\x94\xe1e.defrag.d64\x1a"],
    ["vfl", "UNIT 8\n/home/me/One.d64\n", "UNIT 8\nOne.defrag.d64\n"],
    ["vfl", '"C:\\C64\\sub\\two.d64"\r\n', '"sub\\two.defrag.D64"\r\n'],
    [
      "lst",
      ";One.d64\r/sub/:two.d64\r//c64/:one.d64",
      ";One.d64\r/sub/:two.defrag.D64\rOne.defrag.d64",
    ],
    ["lst", "#PETSCII\r\xcfNE.D64\r", "#PETSCII\r\xcfNE.DEFRAG.D64\r"],
  ];
  for (const [extension, before, after] of cases) {
    const [{ path: where, text, warnings }] = await extras(disks, { [`s/a.${extension}`]: before });
    assert.deepEqual([where, text, warnings], [`s/a.${extension}`, after, []]);
  }
});

test("a list follows its own disk, not another of that name", async () => {
  const lists = { "b.zip!b.m3u": "disk.d64\n/games/two.d64" };
  const [list] = await extras(["a.zip!disk.d64", "a.zip!two.d64", "b.zip!disk.d64"], lists);
  assert.equal(list.text, "disk-2.defrag.d64\n/games/two.d64");
  assert.match(list.warnings[0], /two.d64, which was not found/);
});

test("what a set needs and has no result is copied; other lists and files are counted", async () => {
  const others = { "a.m3u": "a.d64\nB.TAP", "b.tap": "tape", "c.m3u": "c.sid", "c.sid": "tune" };
  const found = await extras(["a.d64"], others);
  assert.deepEqual(
    found.map(({ type, path: where, text }) => [type, where, text]),
    [
      ["copy", "b.tap", "tape"],
      ["list", "a.m3u", "a.defrag.d64\nb.tap"],
    ],
  );
  assert.equal(found.passedOver, "2 things");
});

test("a list for an sd2iec warns of names that have grown too long for it", async () => {
  const set = [["game-1.d64"], { "autoswap.lst": "game-1.d64" }];
  assert.match((await extras(...set))[0].warnings[0], /16 characters/);
  const [kept] = await extras(...set, { keepNames: true });
  assert.deepEqual([kept.text, kept.warnings], ["game-1.d64", []]);
});

test("a result's path keeps an archive's folders, and can lead nowhere else", () => {
  const results = new Results();
  const paths = {
    "games/one/a.d64": "games/one/a.defrag.d64",
    "GAMES\\ONE\\A.D64": "GAMES/ONE/A-2.defrag.D64",
    "../../.ssh/b.d64": "ssh/b.defrag.d64",
    "/etc/c.d64": "etc/c.defrag.d64",
    "C:\\aux\\.. \\nul.d64": "aux_/nul_.defrag.d64",
    "a:b\x1b./d.d64": "b_/d.defrag.d64",
    [`${"x/".repeat(99)}e.d64`]: `${"x/".repeat(16)}e.defrag.d64`,
  };
  for (const [entry, expected] of Object.entries(paths))
    assert.equal(results.add(place(`a.zip!${entry}`), "d64"), expected);
});

test("a name that is kept still loses its packing, and tells of a conversion", () => {
  const results = new Results({ keepNames: true });
  assert.equal(results.add(place("Game.D64.gz"), "d64"), "Game.D64");
  assert.equal(results.add(place("game.d64"), "d64"), "game-2.d64");
  assert.equal(results.add(place("game.d64"), "g64", "d64"), "game.g64");
});

test("Info-ZIP and we read what we write", async () => {
  const d64 = built("plain.d64");
  const blob = await writeZip([
    { path: "größe/a.d64", bytes: d64 },
    { path: "empty", bytes: new Blob([]) },
  ]);
  const folder = scratch();
  writeFileSync(path.join(folder, "a.zip"), Buffer.from(await blob.arrayBuffer()));
  execFileSync("unzip", ["-q", "a.zip"], {
    cwd: folder,
    env: { ...process.env, LC_ALL: "C.UTF-8" },
  });
  assertSameBytes(readFileSync(path.join(folder, "größe/a.d64")), d64);
  assert.equal(readFileSync(path.join(folder, "empty")).length, 0);
  assert.equal((await load(blob)).entry, "größe/a.d64");
});
