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

test("Firefox opens a zipped disk, runs it and saves it", { timeout: 120_000 }, async (t) => {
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
  assert.match(await (await part(".outcome")).evaluate((p) => p.textContent), /verified identical/);
});
