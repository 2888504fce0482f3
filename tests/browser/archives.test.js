// The decompressors of browsers are stricter than Node's, so what passes there is run again here.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import puppeteer from "puppeteer-core";
import { serve } from "../../scripts/serve.js";
import {
  archivesThatFail,
  archivesThatOpen,
  sharedContainers,
  zipcodeOf,
} from "../support/archives.js";
import { findProgram, launchChromium } from "../support/browser.js";
import { built, fromRoot, hasShared } from "../support/files.js";
import { zipOf } from "../support/programs.js";

const d64 = built("plain.d64");
const digest = createHash("sha256").update(d64).digest("hex");
const opening = { ...archivesThatOpen(), Zipcode: [zipOf(zipcodeOf(d64, "a")), "1!a"] };
const failing = archivesThatFail();

/** Serves the module under any folder. Under /flaky/, the first answer for the engine is a web page. */
function serveModule() {
  let spoilt = false;
  return serve(({ url }, response) => {
    const name = url.split("/").pop();
    const spoil = url === "/flaky/cbm-defrag.wasm" && !spoilt;
    const isFile = ["module.js", "cbm-defrag.wasm"].includes(name) && !spoil;
    spoilt ||= spoil;
    response.setHeader("content-type", name.endsWith(".js") ? "text/javascript" : "text/html");
    response.setHeader("cache-control", "max-age=86400");
    response.end(isFile ? readFileSync(fromRoot("dist", name)) : "<!doctype html>");
  });
}

/** Runs in the page. */
async function openEach(files) {
  const { loadAll } = await import("/module.js");
  const outcomes = {};
  for (const [what, base64] of files) {
    outcomes[what] = [];
    try {
      const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
      for await (const { entry, disk, error } of loadAll(bytes)) {
        if (error) throw Object.assign(error, { message: `${entry}: ${error.message}` });
        const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", disk.bytes()));
        const hex = Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("");
        disk.plan({ layout: "dos" }).finish();
        outcomes[what].push({ entry, format: disk.format, digest: hex, ok: disk.verify().ok });
        disk.dispose();
      }
    } catch ({ code, message }) {
      outcomes[what].push({ code, message });
    }
  }
  return outcomes;
}

const launchFirefox = () =>
  puppeteer.launch({
    browser: "firefox",
    defaultViewport: null,
    executablePath: findProgram(process.env.FIREFOX, "firefox-esr", "firefox"),
  });

for (const [name, launch] of Object.entries({ Chromium: launchChromium, Firefox: launchFirefox })) {
  describe(`archives in ${name}`, () => {
    let browser;
    let server;
    let page;
    before(async () => {
      [browser, server] = await Promise.all([launch(), serveModule()]);
      page = await browser.newPage();
      await page.goto(server.url);
    });
    after(async () => {
      await browser?.close();
      server?.close();
    });
    const outcomesOf = (cases) =>
      page.evaluate(
        openEach,
        Object.entries(cases).map(([what, [bytes]]) => [what, bytes.toString("base64")]),
      );

    test("every kind gives the image inside", async () => {
      const outcomes = await outcomesOf(opening);
      for (const [what, [, entry]] of Object.entries(opening))
        assert.deepEqual(outcomes[what], [{ entry, format: "d64", digest, ok: true }], what);
    });

    test("damage and bombs are refused", async () => {
      const outcomes = await outcomesOf(failing);
      for (const [what, [, code, message]] of Object.entries(failing)) {
        assert.equal(outcomes[what][0].code, code, what);
        assert.match(outcomes[what][0].message, message, what);
      }
    });

    test("the odd files beside the checkout open, or are refused", {
      skip: !hasShared,
    }, async () => {
      const cases = sharedContainers();
      const outcomes = await outcomesOf(cases);
      for (const [what, [, expected]] of Object.entries(cases)) {
        const formats = outcomes[what].map(({ ok, format }) => ok && format);
        if (expected instanceof RegExp) assert.match(outcomes[what][0].message, expected, what);
        else assert.deepEqual(formats, expected, what);
      }
      assert.equal(outcomes["unicode-path-field.zip"][0].entry, "größe.d64");
    });

    test("a bad answer for the engine is kept neither by us nor by the cache", async () => {
      const tries = await page.evaluate(async () => {
        const { sample } = await import("/flaky/module.js");
        const attempt = () =>
          sample().then(
            ({ length }) => length,
            ({ code }) => code,
          );
        return [await attempt(), await attempt()];
      });
      assert.deepEqual(tries, ["no-engine", d64.length]);
    });
  });
}
