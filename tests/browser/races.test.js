// Requests that reach the element at awkward moments.

import assert from "node:assert/strict";
import { test } from "node:test";
import { nextEvent, stateOf, useChromium } from "../support/browser.js";
import { SCRIPT, serveHost } from "../support/host.js";

const chromium = useChromium();

async function visit(t) {
  const host = await serveHost(t, `${SCRIPT}<cbm-defrag src="plain.d64"></cbm-defrag>`, {
    policy: false,
  });
  const page = await chromium.newPage(t);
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
  await element.evaluate((e) => e.setAttribute("src", "gone.d64"));
  await nextEvent(page, "error");
  assert.ok(await save.isEnabled());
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
      [e.load(null), e.load(new Response()), e.seek("5")].map((call) =>
        call.catch(({ code }) => code),
      ),
    ),
  );
  assert.deepEqual(codes, ["bad-input", "bad-input", "bad-option"]);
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
