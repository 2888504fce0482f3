// Starts browsers and servers for the tests and benchmarks.

import assert from "node:assert/strict";
import { accessSync, constants, readFileSync } from "node:fs";
import path from "node:path";
import { after, before } from "node:test";
import { chromium } from "playwright-core";
import { filesOf, serve } from "../../scripts/serve.js";
import { fromRoot } from "./files.js";

/** Only a test that fails waits this long, and a loaded machine must not make one fail. */
const PATIENCE_MILLISECONDS = 120_000;

export function findProgram(...names) {
  const folders = process.env.PATH.split(path.delimiter);
  for (const name of names.filter(Boolean)) {
    for (const file of folders.map((folder) => path.resolve(folder, name))) {
      try {
        accessSync(file, constants.X_OK);
        return file;
      } catch {}
    }
  }
  throw new Error(`None of ${names.filter(Boolean).join(", ")} is on the PATH.`);
}

export const launchChromium = () =>
  chromium.launch({
    executablePath: findProgram(
      process.env.CHROMIUM,
      "chromium",
      "chromium-browser",
      "google-chrome",
    ),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
  });

export const serveSite = () => serve(filesOf(fromRoot("dist")));

/** Keeps every event of every element in `window.events`. They do not bubble, but can be captured. */
export const recordEvents = (page) =>
  page.addInitScript(() => {
    window.events = [];
    for (const type of ["load", "plan", "progress", "finish", "error"]) {
      const record = ({ target, detail }) =>
        target.localName === "cbm-defrag" && window.events.push({ type, id: target.id, ...detail });
      document.addEventListener(type, record, true);
    }
  });

/** Waits for the next event of a type that has not been taken yet, and returns its detail. */
export async function nextEvent(page, type) {
  const found = await page.waitForFunction(
    (wanted) => {
      const at = window.events.findIndex((event) => event.type === wanted);
      return at >= 0 && window.events.splice(at, 1)[0];
    },
    type,
    { polling: 20 },
  );
  return found.jsonValue();
}

/** Opens a file through the element's own picker, and waits for it. */
export async function pick(page, name, bytes) {
  await page.evaluate(() => window.events.splice(0));
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(bytes) });
  return nextEvent(page, "load");
}

/** Drops `{ name: bytes }` on whatever the locator finds. Returns whether the page took them. */
export const dropAll = (locator, files) =>
  locator.evaluate(
    (target, encoded) => {
      const dataTransfer = new DataTransfer();
      for (const [name, base64] of encoded) {
        const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
        dataTransfer.items.add(new File([bytes], name));
      }
      const send = (type) =>
        target.dispatchEvent(
          new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true, composed: true }),
        );
      return !send("dragover") && !send("drop");
    },
    Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]),
  );

export const drop = (locator, name, bytes) => dropAll(locator, { [name]: bytes });

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Fails with what axe-core finds on the page as it stands. */
export async function assertAccessible(page) {
  if (!(await page.evaluate(() => "axe" in window)))
    await page.addScriptTag({ path: fromRoot("node_modules/axe-core/axe.min.js") });
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  assert.deepEqual(
    violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]),
    [],
  );
}

/** Presses a button and returns the file that it saves. */
export async function saved(page, button = "Save disk image") {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: button }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** For a test file: one Chromium and one server, and for each test a page that must not throw. */
export function useChromium() {
  const shared = {};
  before(async () => {
    [shared.browser, shared.site] = await Promise.all([launchChromium(), serveSite()]);
  });
  after(async () => {
    await shared.browser.close();
    shared.site.close();
  });
  shared.newPage = async (t, options = {}) => {
    const page = await shared.browser.newPage({
      viewport: { width: 1280, height: 900 },
      ...options,
    });
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.stack));
    await recordEvents(page);
    t.after(async () => {
      await page.close();
      assert.deepEqual(errors, []);
    });
    return page;
  };
  /** Our own page, once the sample has loaded. Test drives take time, so they must be asked for. */
  shared.openPage = async (t, { trial = "off", ...options } = {}) => {
    const page = await shared.newPage(t, options);
    await page.addInitScript((value) => {
      const set = () => document.querySelector("cbm-defrag")?.setAttribute("trial", value);
      document.addEventListener("readystatechange", set, { once: true });
    }, trial);
    await page.goto(shared.site.url);
    await nextEvent(page, "load");
    return page;
  };
  return shared;
}

export const stateOf = (page) =>
  page
    .locator("cbm-defrag")
    .evaluate(({ position, length, paused }) => ({ position, length, paused }));
