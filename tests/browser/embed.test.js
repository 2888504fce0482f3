// The element on other people's pages.

import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  drop,
  dropAll,
  nextEvent,
  pick,
  press,
  saved,
  stateOf,
  useChromium,
} from "../support/browser.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built, fromRoot } from "../support/files.js";
import { SCRIPT, serveHost } from "../support/host.js";
import { DOCUMENTS, snippetsIn } from "../support/snippets.js";

const chromium = useChromium();

async function visit(t, body, options) {
  const host = await serveHost(t, body, options);
  const page = await chromium.newPage(t);
  await page.addInitScript(() => {
    window.violations = [];
    document.addEventListener("securitypolicyviolation", (event) =>
      window.violations.push(event.violatedDirective),
    );
  });
  await page.goto(host.url);
  return { page, element: page.locator("cbm-defrag"), ...host };
}

test("two elements finish under the strict policy, with the script included twice and one download", async (t) => {
  const elements = `<cbm-defrag id="a" src="plain.d71" autoplay speed="instant" controls="minimal"></cbm-defrag>
    <cbm-defrag id="b" autoplay speed="40" view="disk"></cbm-defrag>`;
  const { page, requests } = await visit(t, SCRIPT + SCRIPT.replace(".js", ".js?again") + elements);
  await page.setViewportSize({ width: 600, height: 1600 });
  const finished = [await nextEvent(page, "finish"), await nextEvent(page, "finish")];
  assert.deepEqual(finished.map(({ id, format, verified }) => [id, format, verified]).sort(), [
    ["a", "d71", true],
    ["b", "d64", true],
  ]);
  assert.equal(requests.filter((url) => url.endsWith(".wasm")).length, 1);
  assert.deepEqual(await page.evaluate(() => window.violations), []);
  const bytes = await page.locator("#a").evaluate(async (element) => [...(await element.bytes())]);
  assertSameBytes(Buffer.from(bytes), await defragmented(built("plain.d71")));
});

test("it starts only when scrolled into view, or when a script asks", async (t) => {
  const { page, requests } = await visit(
    t,
    `${SCRIPT}${"<br>".repeat(200)}<cbm-defrag id="a" autoplay></cbm-defrag>${"<br>".repeat(200)}<cbm-defrag id="b"></cbm-defrag>`,
  );
  await page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 200))),
  );
  assert.ok(!requests.some((url) => url.endsWith(".wasm")));
  assert.equal(
    await page.locator("#b").evaluate(async (element) => (await element.bytes()).length),
    174848,
  );
  await page.locator("#a").scrollIntoViewIfNeeded();
  assert.equal((await nextEvent(page, "progress")).id, "a");
});

test("attributes are mirrored as properties, and live", async (t) => {
  const { page, element } = await visit(
    t,
    `${SCRIPT}<cbm-defrag view="nonsense" speed="-1"></cbm-defrag>`,
  );
  await nextEvent(page, "load");
  const read = () =>
    element.evaluate((e) => [
      e.src,
      e.autoplay,
      e.loop,
      e.controls,
      e.view,
      e.speed,
      e.layout,
      e.loader,
      e.theme,
    ]);
  assert.deepEqual(await read(), [
    "",
    false,
    false,
    "full",
    "map",
    1,
    "fastest",
    "balanced",
    "dark",
  ]);
  assert.equal((await stateOf(page)).paused, true);
  assert.deepEqual(await element.evaluate((e) => [e.sample, e.precautions, e.trial]), [
    "worn",
    true,
    "auto",
  ]);

  await element.evaluate((e) => Object.assign(e, { layout: "linear", loader: "epyx" }));
  assert.match((await nextEvent(page, "plan")).summary, /linear/);
  await element.evaluate((e) =>
    Object.assign(e, {
      src: "plain.d80",
      autoplay: true,
      loop: true,
      controls: "none",
      theme: "light",
      speed: "instant",
      view: "disk",
    }),
  );
  assert.equal((await nextEvent(page, "load")).format, "d80");
  assert.deepEqual(await read(), [
    "plain.d80",
    true,
    true,
    "none",
    "disk",
    "instant",
    "linear",
    "epyx",
    "light",
  ]);
  assert.equal(await element.getAttribute("loop"), "");
  assert.equal(await page.getByRole("button").count(), 0);
  for (let round = 0; round < 2; round++) await nextEvent(page, "finish");
  await element.evaluate((e) => e.setAttribute("controls", "minimal"));
  assert.equal(await page.getByRole("button").count(), 1);
});

test("methods work before the disk has come, and properties before the script has", async (t) => {
  const { element, base } = await visit(t, "<cbm-defrag></cbm-defrag>");
  const positions = await element.evaluate(async (e, script) => {
    e.src = "plain.d81";
    await import(script);
    const seen = [];
    for (const action of [() => e.seek(50), () => e.step(), () => e.step(-11), () => e.seek(1e9)]) {
      await action();
      seen.push(e.position);
    }
    await e.play();
    return [...seen, e.length, e.position, e.paused, e.getAttribute("src")];
  }, `${base}cbm-defrag.js`);
  assert.deepEqual(positions, [50, 51, 40, positions[4], positions[4], 0, false, "plain.d81"]);
});

test("a src that is missing, blocked or too large shows why, and a slow one can be replaced", async (t) => {
  const { page, element, base } = await visit(
    t,
    `${SCRIPT}<cbm-defrag controls="none" src="slow.d64"></cbm-defrag>`,
    { policy: false },
  );
  const cases = [
    ["gone.d64", "not-found", /gone.d64 was not found \(HTTP 404\)/],
    [new URL("/no-cors.d64", base).href, "unreachable", /CORS/],
    ["huge.d64", "too-large", /512 MiB/],
  ];
  await page.locator(".busy").waitFor();
  for (const [src, code, words] of cases) {
    await element.evaluate((e, url) => e.setAttribute("src", url), src);
    assert.equal((await nextEvent(page, "error")).code, code);
    assert.match(await page.getByRole("alert").innerText(), words);
  }
});

test("a policy that forbids the worker is named as the cause", async (t) => {
  const { page } = await visit(t, `${SCRIPT}<cbm-defrag></cbm-defrag>`, {
    policy: "worker-src 'none'",
  });
  assert.match((await nextEvent(page, "error")).message, /must allow workers from blob:/);
});

test("it fits a sidebar, and neither touches its host nor is touched", async (t) => {
  const head = `<style>* { color: red; font-size: 40px; letter-spacing: 9px } button { display: none } aside { width: 240px }
    cbm-defrag { --cbm-accent: rgb(1, 2, 3) } cbm-defrag::part(save) { border-radius: 7px }</style>`;
  const { page, element, base } = await visit(
    t,
    `<aside><cbm-defrag src="partitions.dhd"></cbm-defrag></aside><p class="title">Host</p>`,
    { policy: false, head },
  );
  const added = await page.evaluate(async (script) => {
    const before = new Set(Reflect.ownKeys(window));
    await import(script);
    await document.querySelector("cbm-defrag").bytes();
    return Reflect.ownKeys(window).filter((key) => !before.has(key));
  }, `${base}cbm-defrag.js`);
  assert.deepEqual(added, []);
  await page.getByText("More options").click();
  await page.locator(".figures table").waitFor();
  const widest = await element.evaluate(
    (e) =>
      Math.max(
        ...[...e.shadowRoot.querySelectorAll("*")].map(
          (part) => part.getBoundingClientRect().right,
        ),
      ) - e.getBoundingClientRect().left,
  );
  assert.ok(widest <= 240, `${widest} pixels`);
  const style = await page
    .locator(".primary")
    .evaluate((save) =>
      ["backgroundColor", "borderRadius", "fontSize", "letterSpacing"].map(
        (name) => getComputedStyle(save)[name],
      ),
    );
  assert.deepEqual(style, ["rgb(1, 2, 3)", "7px", "13px", "normal"]);
  assert.equal(
    await page.locator("p.title").evaluate((p) => getComputedStyle(p).overflow),
    "visible",
  );
  assert.equal(await drop(page.locator("p.title"), "a.d64", built("plain.d64")), false);
  await page.locator("p.title").click();
  await page.keyboard.press("Space");
  assert.equal((await stateOf(page)).paused, true);
});

test("adding and removing 200 elements does not grow memory, and the last takes the worker along", async (t) => {
  const { page } = await visit(t, `${SCRIPT}<cbm-defrag layout="dos"></cbm-defrag>`, {
    policy: false,
  });
  await nextEvent(page, "load");
  const [worker] = page.workers();
  // The engine's memory is the only WebAssembly.Memory, and shows in the views that it hands out.
  await worker.evaluate(() => {
    const { slice } = Object.getPrototypeOf(Int32Array.prototype);
    Int32Array.prototype.slice = function (...range) {
      self.heapSize = Math.max(self.heapSize ?? 0, this.buffer.byteLength);
      return slice.apply(this, range);
    };
  });
  const devtools = await page.context().newCDPSession(page);
  const churn = async (count) => {
    await page.evaluate(async (rounds) => {
      for (let round = 0; round < rounds; round++) {
        const element = Object.assign(document.createElement("cbm-defrag"), {
          layout: "dos",
          autoplay: true,
        });
        document.body.prepend(element);
        // Every third goes while it is still loading.
        const ready = element.seek(5).catch(() => {});
        if (round % 3) await ready.then(() => new Promise(requestAnimationFrame));
        element.remove();
      }
      await new Promise((resolve) => setTimeout(resolve, 200));
      window.events.length = 0;
    }, count);
    for (let pass = 0; pass < 2; pass++) await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize } = await devtools.send("Runtime.getHeapUsage");
    const { nodes } = await devtools.send("Memory.getDOMCounters");
    return { usedSize, nodes, engine: await worker.evaluate(() => self.heapSize) };
  };
  const [early, late] = [await churn(20), await churn(200)];
  assert.ok(
    early.engine >= 2 ** 22 && late.engine <= early.engine + 2 ** 21,
    `engine ${early.engine} to ${late.engine}`,
  );
  assert.ok(late.usedSize < early.usedSize + 2 ** 20, `heap ${early.usedSize} to ${late.usedSize}`);
  assert.ok(late.nodes < early.nodes + 1000, `nodes ${early.nodes} to ${late.nodes}`);

  const element = await page.locator("cbm-defrag").elementHandle();
  await Promise.all([
    new Promise((resolve) => worker.once("close", resolve)),
    element.evaluate((e) => e.remove()),
  ]);
  await element.evaluate((e) => document.body.append(e));
  await nextEvent(page, "load");
});

test("both snippets of the Embed panel carry the current settings, and run", async (t) => {
  const ours = await chromium.openPage(t);
  await ours.getByRole("button", { name: "Disk", exact: true }).click();
  await ours.getByRole("combobox", { name: "Speed" }).selectOption("Instant");
  await ours.getByText("Embed", { exact: true }).click();
  await ours.getByLabel("Disk image URL").fill('a"><b>.d64');
  assert.match(await ours.getByLabel("For your own site").inputValue(), /src="a&quot;>&lt;b>.d64"/);
  await ours.getByLabel("Disk image URL").fill("");
  for (const label of ["For your own site", "Where scripts are not allowed"]) {
    const { page } = await visit(t, await ours.getByLabel(label).inputValue(), { policy: false });
    const frame = page.frames().at(-1);
    await nextEvent(frame, "finish");
    assert.deepEqual(await frame.locator("cbm-defrag").evaluate((e) => [e.view, e.controls]), [
      "disk",
      "minimal",
    ]);
    if (frame !== page.mainFrame())
      assert.ok(
        await frame.evaluate(() => document.documentElement.scrollHeight <= innerHeight),
        "the iframe scrolls",
      );
  }
});

test("the iframe page takes only the element's attributes from its URL", async (t) => {
  const page = await chromium.newPage(t);
  await page.goto(
    `${chromium.site.url}embed.html?autoplay=0&loop&onclick=x&style=y&src=${encodeURIComponent("<b>.d64")}`,
  );
  await nextEvent(page, "error");
  assert.deepEqual(await page.locator("cbm-defrag").evaluate((e) => e.getAttributeNames()), [
    "src",
    "loop",
  ]);
  assert.match(await page.getByRole("alert").textContent(), /^<b>.d64 was not found/);
});

test("the offline file works with no network at all", async (t) => {
  const page = await chromium.newPage(t, { offline: true });
  const requests = [];
  page.on(
    "request",
    (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()),
  );
  const url = pathToFileURL(fromRoot("dist/cbm-defrag-offline.html")).href;
  await page.goto(url);
  await nextEvent(page, "progress");
  await pick(page, "a.d64", built("plain.d64"));
  assertSameBytes((await saved(page)).bytes, await defragmented(built("plain.d64")));
  assert.equal((await saved(page, "Save animation")).name, "a.defrag.gif");
  await press(page, "Race");
  await page.locator(".race[data-state=playing]").waitFor();
  await dropAll(page.locator("h1"), { "a.d64": built("plain.d64"), "b.d64": built("cpm.d64") });
  assert.equal((await saved(page, "Save all as zip")).name, "disks.defrag.zip");
  assert.deepEqual(requests, [url]);
});

for (const { document: name, code } of snippetsIn(...DOCUMENTS).filter(
  ({ language }) => language === "html",
)) {
  test(`${name} runs: ${code
    .split("\n")
    .findLast((line) => /<(cbm|iframe|style)/.test(line))
    .slice(0, 60)}`, async (t) => {
    const { page } = await visit(t, code.includes("cbm-defrag.js") ? code : SCRIPT + code, {
      policy: false,
    });
    const frame = page.frames().at(-1);
    const logged =
      code.includes("console.log") &&
      page.waitForEvent("console", (message) => /174848/.test(message.text()));
    await nextEvent(frame, "load");
    await frame.locator("cbm-defrag").evaluate((e) => e.seek(e.length));
    assert.equal((await nextEvent(frame, "finish")).name, "games.d64");
    await logged;
  });
}
