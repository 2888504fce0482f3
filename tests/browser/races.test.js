// Requests that reach the element at awkward moments.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { nextEvent, press, stateOf, useChromium } from "../support/browser.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built } from "../support/files.js";
import { SCRIPT, serveHost } from "../support/host.js";

const chromium = useChromium();

async function visit(t) {
  const host = await serveHost(t, `${SCRIPT}<cbm-defrag src="plain.d64"></cbm-defrag>`, {
    policy: false,
  });
  const page = await chromium.newPage(t);
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      constructor(url) {
        super(url);
        this.addEventListener(
          "message",
          ({ data }) => data.news && dispatchEvent(new Event("test-drive")),
        );
      }
    };
  });
  await page.goto(host.url);
  await nextEvent(page, "load");
  return { page, element: await page.locator("cbm-defrag").elementHandle() };
}

test("bytes() is for the disk that was there when it was called", async (t) => {
  const { element } = await visit(t);
  const outcomes = await element.evaluate(async (e) => {
    const first = e.bytes();
    e.src = "cpm.d64";
    return [(await first).length, await e.bytes().catch(({ code }) => code)];
  });
  assert.deepEqual(outcomes, [174848, "refused"]);
});

test("a pause after a play holds, though both wait for a plan", async (t) => {
  const { page, element } = await visit(t);
  await element.evaluate(async (e) => {
    e.layout = "dos";
    e.play();
    e.pause();
    await e.bytes();
  });
  assert.equal((await stateOf(page)).paused, true);
});

test("nothing can be saved while a disk is on its way", async (t) => {
  const { page, element } = await visit(t);
  const save = page.getByRole("button", { name: "Save disk image" });
  await element.evaluate((e) => e.setAttribute("src", "slow.d64"));
  assert.ok(await save.isDisabled());
  assert.equal(await page.locator(".verdict").textContent(), "Opening slow.d64…");
  await element.evaluate((e) => e.setAttribute("src", "gone.d64"));
  await nextEvent(page, "error");
  assert.ok(await save.isDisabled());
  await press(page, "Dismiss");
  assert.ok(await save.isEnabled());
  assert.match(await page.locator(".verdict").textContent(), /^Safe/);
});

test("the pause button holds through a new plan, and a finished run through a removal", async (t) => {
  const { page, element } = await visit(t);
  await element.evaluate(async (e) => {
    await e.play();
    e.layout = "dos";
    e.shadowRoot.querySelector("[aria-label=Pause]").click();
  });
  const { length } = await nextEvent(page, "plan");
  assert.equal((await stateOf(page)).paused, true);
  await element.evaluate((e) => Object.assign(e, { speed: "instant", autoplay: true }));
  await nextEvent(page, "finish");
  await element.evaluate((e) => e.remove());
  await element.evaluate((e) => document.body.append(e));
  await nextEvent(page, "load");
  assert.deepEqual(await stateOf(page), { position: length, length, paused: true });
  await page.locator(".outcome", { hasText: "verified identical" }).waitFor();
});

test("a test drive that never ends gives way to another disk, and other elements lose nothing", async (t) => {
  const { page, element } = await visit(t);
  await page.workers()[0].evaluate(() => {
    const post = self.postMessage.bind(self);
    self.postMessage = (message, options) => {
      post(message, options);
      while (message.news);
    };
  });
  const [stuck, bytes] = await element.evaluate(async (bystander) => {
    const other = document.createElement("cbm-defrag");
    other.sample = "game";
    const stuck = other.load().catch(({ code }) => code);
    await new Promise((resolve) => addEventListener("test-drive", resolve));
    const result = bystander.bytes();
    await other.load("plain.d81");
    return [await stuck, [...(await result)]];
  });
  assert.equal(stuck, "superseded");
  assertSameBytes(Buffer.from(bytes), await defragmented(built("plain.d64")));
});

test("the code for archives comes when it is needed", async (t) => {
  const { page, element } = await visit(t);
  const url = `data:;base64,${gzipSync(built("plain.d71")).toString("base64")}`;
  await element.evaluate((e, source) => e.load(source), url);
  assert.equal((await nextEvent(page, "load")).format, "d71");
});

test("a bad answer in place of the WebAssembly is not kept", async (t) => {
  const host = await serveHost(t, `${SCRIPT}<cbm-defrag layout="dos"></cbm-defrag>`);
  const page = await chromium.newPage(t);
  await page.route("**/*.wasm", (route) => route.fulfill({ body: "<html>Log in" }), { times: 1 });
  await page.goto(host.url);
  assert.equal((await nextEvent(page, "error")).code, "no-engine");
  await page.locator("cbm-defrag").evaluate((e) => e.load());
  assert.equal((await nextEvent(page, "load")).name, "sample.d64");
});

test("a new plan neither wipes an error nor brings back an old disk", async (t) => {
  const { page, element } = await visit(t);
  await element.evaluate((e) => Object.assign(e, { src: "gone.d64", layout: "dos" }));
  await nextEvent(page, "plan");
  assert.match(await page.getByRole("alert").textContent(), /not found/);
  await page.evaluate(() => window.events.splice(0));
  await element.evaluate((e) => e.remove());
  await element.evaluate((e) => document.body.append(e));
  assert.equal((await nextEvent(page, "error")).code, "not-found");
});

test("wrong arguments reject, and a name given with a URL is kept", async (t) => {
  const { page, element } = await visit(t);
  const codes = await element.evaluate((e) =>
    Promise.all(
      [e.load(null), e.load(new Response()), e.loadAll([]), e.loadAll([5]), e.seek("5")].map(
        (call) => call.catch(({ code }) => code),
      ),
    ),
  );
  assert.deepEqual(codes, [...Array(4).fill("bad-input"), "bad-option"]);
  await element.evaluate((e) => e.load("plain.d71", { name: "mine.d71" }));
  assert.equal((await nextEvent(page, "load")).name, "mine.d71");
});

test("it keeps its styles in another document", async (t) => {
  const { element } = await visit(t);
  const display = await element.evaluate((e) => {
    document.body.appendChild(document.createElement("iframe")).contentDocument.body.append(e);
    return getComputedStyle(e.shadowRoot.querySelector(".frame")).display;
  });
  assert.equal(display, "grid");
});

test("an element that was used off the page frees the worker once it is forgotten", async (t) => {
  const { page, element } = await visit(t);
  await element.evaluate((e) => e.remove());
  await page.evaluate(async () => {
    await document.createElement("cbm-defrag").bytes();
  });
  assert.ok(page.workers().length > 0);
  const devtools = await page.context().newCDPSession(page);
  for (let tries = 0; tries < 100 && page.workers().length > 0; tries++) {
    await devtools.send("HeapProfiler.collectGarbage");
    await page.waitForTimeout(100);
  }
  assert.equal(page.workers().length, 0);
});
