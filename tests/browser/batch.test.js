// Many disks at once: files, a folder, a zip archive, a Zipcode set.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import {
  assertAccessible,
  drop,
  dropAll,
  nextEvent,
  press,
  saved,
  useChromium,
} from "../support/browser.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built, scratch } from "../support/files.js";
import { zipOf } from "../support/programs.js";

const chromium = useChromium();

const SET = {
  "side 10.d64": built("plain.d64"),
  "side 2.d71": built("plain.d71"),
  "more/cpm.d64": built("cpm.d64"),
  "more/broken.d64": Buffer.from("<html>Not found"),
  "set.m3u": Buffer.from("side 2.d71\nside 10.d64\nmore/cpm.d64\n"),
  "readme.txt": Buffer.from("Turn the disk over."),
};

/** By Info-ZIP. */
function unzipped(bytes) {
  const folder = scratch();
  writeFileSync(path.join(folder, "all.zip"), bytes);
  execFileSync("unzip", ["-q", "all.zip", "-d", "out"], { cwd: folder });
  const inside = (name) => path.join(folder, "out", name);
  return Object.fromEntries(
    readdirSync(inside(""), { recursive: true })
      .filter((name) => statSync(inside(name)).isFile())
      .map((name) => [name, readFileSync(inside(name))]),
  );
}

/** Each row's name and verdict, once all are done. */
async function rowsOf(page) {
  await page.locator(".batch-summary", { hasText: /^\d+ disks/ }).waitFor();
  return page
    .locator(".batch-rows label")
    .evaluateAll((rows) =>
      rows.map(({ children }) => `${children[1].textContent} ${children[2].textContent}`),
    );
}

const ROWS = [
  "more/cpm.d64 refused",
  "side 2.d71 safe",
  "side 10.d64 safe",
  "more/broken.d64 failed",
];

test("a zip's disks are listed, played as chosen, and saved as one zip that still swaps", async (t) => {
  const page = await chromium.openPage(t, { viewport: { width: 375, height: 740 } });
  await drop(page.locator("h1"), "Set.zip", zipOf(SET));
  await nextEvent(page, "load");
  assert.deepEqual((await rowsOf(page)).sort(), ROWS.toSorted());
  assert.match(await page.locator(".batch").textContent(), /less time.*Passed over: 1 \w+ file/);
  await page.getByRole("radio", { name: "side 2.d71" }).check();
  assert.equal((await nextEvent(page, "load")).name, "side 2.d71");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
  await assertAccessible(page);

  await press(page, "Epyx FastLoad");
  const { name, bytes } = await saved(page, "Save all as zip");
  assert.equal(name, "Set.defrag.zip");
  const files = unzipped(bytes);
  assert.deepEqual(Object.keys(files).sort(), [
    "more/cpm.d64",
    "set.m3u",
    "side 10.defrag.d64",
    "side 2.defrag.d71",
  ]);
  assert.equal(String(files["set.m3u"]), "side 2.defrag.d71\nside 10.defrag.d64\nmore/cpm.d64\n");
  assertSameBytes(files["more/cpm.d64"], built("cpm.d64"));
  const expected = await defragmented(built("plain.d64"), { loader: "epyx" });
  assertSameBytes(files["side 10.defrag.d64"], expected);

  await page.getByLabel("Keep the names").check();
  assert.ok("side 10.d64" in unzipped((await saved(page, "Save all as zip")).bytes));
  await drop(page.locator("h1"), "one.zip", zipOf({ "a.d81": built("plain.d81"), "a.txt": "Hi" }));
  assert.equal((await nextEvent(page, "load")).name, "a.d81");
  assert.equal(await page.locator(".batch").count(), 0);
});

test("a folder is taken whether it is picked or dropped", async (t) => {
  const folder = path.join(scratch(), "Set");
  for (const [name, bytes] of Object.entries({ ...SET, ".git/a.d64": built("cpm.d64") })) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), bytes);
  }
  const page = await chromium.openPage(t);
  await page.locator("input[webkitdirectory]").setInputFiles(folder);
  await nextEvent(page, "load");
  assert.deepEqual(await rowsOf(page), ROWS);

  // Only the browser itself can make a drop that holds a folder.
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await devtools.send("Input.dispatchDragEvent", { type, x: 200, y: 40, data });
  await nextEvent(page, "load");
  assert.deepEqual(await rowsOf(page), ROWS);
  assert.ok("Set/set.m3u" in unzipped((await saved(page, "Save all as zip")).bytes));
});

test("Zipcode parts that are dropped together make a disk, and what makes none is named", async (t) => {
  const folder = scratch();
  writeFileSync(path.join(folder, "in.d64"), built("plain.d64"));
  execFileSync("disk2zip", ["in.d64", "demo"], { cwd: folder });
  const parts = (...numbers) =>
    Object.fromEntries(
      numbers.map((n) => [`${n}!demo`, readFileSync(path.join(folder, `${n}!demo`))]),
    );
  const page = await chromium.openPage(t);
  await dropAll(page.locator(".stage"), parts(3, 1, 4, 2));
  await nextEvent(page, "load");
  const { name, bytes } = await saved(page);
  assert.equal(name, "demo.defrag.d64");
  assertSameBytes(bytes, await defragmented(built("plain.d64")));

  await dropAll(page.locator("h1"), parts(1, 3, 4));
  const { code, message } = await nextEvent(page, "error");
  assert.deepEqual([code, message.includes("2!")], ["missing-part", true]);
  await dropAll(page.locator("h1"), { "a.txt": "One", "b.txt": "Two" });
  assert.match((await nextEvent(page, "error")).message, /no disk image here, only 2 \w+ files/);
});
