import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { findProgram, serveSite } from "../support/browser.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built, scratch } from "../support/files.js";
import { zipOf } from "../support/programs.js";

test("Firefox opens a zipped disk, runs it, races it and saves it", {
  timeout: 240_000,
}, async (t) => {
  const folder = scratch();
  const site = await serveSite();
  t.after(() => site.close());
  const browser = await puppeteer.launch({
    browser: "firefox",
    // Older ESR releases lack the command that sets a viewport.
    defaultViewport: null,
    executablePath: findProgram(process.env.FIREFOX, "firefox-esr", "firefox"),
    extraPrefsFirefox: {
      "browser.download.dir": folder,
      "browser.download.folderList": 2,
      "browser.download.alwaysOpenPanel": false,
    },
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(0);
  await page.goto(site.url);
  await page.waitForFunction(() => document.querySelector("cbm-defrag").position > 0);

  writeFileSync(path.join(folder, "in.zip"), zipOf({ "game.d64": built("plain.d64") }));
  const part = (selector) =>
    page.evaluateHandle(
      (wanted) => document.querySelector("cbm-defrag").shadowRoot.querySelector(wanted),
      selector,
    );
  await (await part("input[type=file]")).uploadFile(path.join(folder, "in.zip"));
  await page.waitForFunction((title) => title.textContent === "game.d64", {}, await part(".title"));
  await page.waitForFunction(() => document.querySelector("cbm-defrag").position > 5);
  await (await part(".primary")).click();

  const file = path.join(folder, "game.defrag.d64");
  while (!t.signal.aborted && !(existsSync(file) && statSync(file).size === 174848))
    await sleep(100);
  assertSameBytes(readFileSync(file), await defragmented(built("plain.d64")));
  const outcome = await part(".outcome");
  await page.waitForFunction((p) => p.textContent.includes("verified identical"), {}, outcome);

  await page.evaluate(() => Object.assign(document.querySelector("cbm-defrag"), { speed: 8 }));
  await (await part(".invitation")).click();
  const track = await part(".track");
  await page.waitForFunction((room) => room.querySelector("[data-state=ended]"), {}, track);
  const times = await track.$$eval("time", (all) => all.map(({ textContent }) => textContent));
  assert.ok(times.length >= 2 && times[0] !== times[1], times.join());
});
