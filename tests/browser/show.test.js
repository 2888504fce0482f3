// Watching a run: views, transport, pointing, sound, and all that by keyboard and touch.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load, sample } from "cbm-defrag";
import {
  assertAccessible,
  nextEvent,
  pick,
  press,
  stateOf,
  useChromium,
} from "../support/browser.js";
import { built } from "../support/files.js";

const chromium = useChromium();
const picture = (page) => page.locator(".stage canvas").evaluate((canvas) => canvas.toDataURL());
const seek = (page, position) =>
  page.locator("cbm-defrag").evaluate((element, to) => {
    element.pause();
    return element.seek(to);
  }, position);

/** Puts frames in the test's hands: `advance(seconds, hertz)` runs them. */
const takeOverFrames = (page) =>
  page.addInitScript(() => {
    const waiting = new Map();
    let [serial, now] = [0, 0];
    window.requestAnimationFrame = (callback) => waiting.set(++serial, callback) && serial;
    window.cancelAnimationFrame = (id) => waiting.delete(id);
    window.framesWaiting = () => waiting.size;
    window.advance = (seconds, hertz) => {
      for (let frame = 0; frame < seconds * hertz; frame++) {
        now += 1000 / hertz;
        for (const [id, callback] of [...waiting]) waiting.delete(id) && callback(now);
      }
    };
  });

async function openWithClock(t) {
  const page = await chromium.newPage(t);
  await takeOverFrames(page);
  await page.goto(chromium.site.url);
  await nextEvent(page, "load");
  return page;
}

test("every view shows the start, the middle and the end differently, and the start again after a rewind", async (t) => {
  const page = await chromium.openPage(t);
  const pictures = new Set();
  for (const view of ["Map", "Disk", "C64"]) {
    await press(page, view);
    for (const position of [0, 200, 9999, 0]) {
      await seek(page, position);
      pictures.add(await picture(page));
    }
  }
  assert.equal(pictures.size, 9);
});

test("the map's blocks are round until they are in place, and then square", async (t) => {
  const page = await chromium.openPage(t);
  const disk = await load(await sample());
  const plan = disk.plan();
  // The top left pixel of a cell is lit in a square, and dark in a circle or a free block.
  const squares = () =>
    page.locator(".stage canvas").evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const cell = (canvas.width - 20) / 35;
      const lit = (column, row) =>
        data[4 * ((10 + row * cell) * canvas.width + 15 + column * cell)] > 0;
      return Array.from(
        { length: 35 * 21 },
        (_, at) => at % 35 !== 17 && lit(at % 35, Math.floor(at / 35)),
      ).filter(Boolean).length;
    });
  const blocks = disk.analyze().volumes[0].files.reduce((sum, file) => sum + file.blocks, 0);
  await seek(page, 0);
  assert.equal(await squares(), blocks - plan.forecast.blocksMoved);
  await seek(page, plan.length);
  assert.equal(await squares(), blocks);
});

test("views switch while it plays, and the C64's is only for 1541 disks", async (t) => {
  const page = await chromium.openPage(t);
  await nextEvent(page, "progress");
  await press(page, "C64");
  assert.equal((await stateOf(page)).paused, false);
  assert.deepEqual(
    await page.locator(".stage canvas").evaluate(({ width, height }) => [width, height]),
    [320, 200],
  );
  await pick(page, "a.d81", built("plain.d81"));
  assert.ok(await page.getByRole("button", { name: "C64" }).isDisabled());
  assert.equal(
    await page.getByRole("button", { name: "Map" }).getAttribute("aria-pressed"),
    "true",
  );
});

test("a run takes half a minute at any refresh rate, and each speed keeps its pace", async (t) => {
  const page = await openWithClock(t);
  const { length } = await stateOf(page);
  const positionAfter = (speed, seconds, hertz) =>
    page.locator("cbm-defrag").evaluate(
      async (element, [wanted, ...clock]) => {
        element.shadowRoot.querySelector("[aria-label=Speed]").value = wanted;
        element.shadowRoot.querySelector("[aria-label=Speed]").dispatchEvent(new Event("change"));
        element.pause();
        await element.seek(0);
        await element.play();
        window.advance(...clock);
        return element.position;
      },
      [speed, seconds, hertz],
    );
  for (const hertz of [30, 144])
    assert.ok(Math.abs((await positionAfter("1", 15, hertz)) - length / 2) < 2);
  assert.ok(Math.abs((await positionAfter("4", 3, 60)) - length * 0.4) < 3);
  assert.equal(await positionAfter("real", 15, 10), 10);
  assert.equal(await positionAfter("instant", 0.05, 60), length);
});

test("the C64 view scans and thinks before the first move", async (t) => {
  const page = await openWithClock(t);
  const litInRows = (first, count) =>
    page.locator(".stage canvas").evaluate(
      (canvas, [top, rows]) => {
        const { data } = canvas.getContext("2d").getImageData(16, 8 * top, 280, 8 * rows);
        return data.filter((value, at) => at % 4 === 0 && value > 0).length;
      },
      [first, count],
    );
  await page.locator("cbm-defrag").evaluate((element) => element.setAttribute("view", "c64"));
  const stages = [];
  for (const seconds of [0.5, 1.5, 1.5, 1]) {
    await page.evaluate((time) => window.advance(time, 20), seconds);
    stages.push({
      blocks: await litInRows(1, 21),
      bar: await litInRows(24, 1),
      ...(await stateOf(page)),
    });
  }
  assert.ok(stages[0].blocks < stages[1].blocks && stages[1].blocks < stages[2].blocks);
  assert.deepEqual(
    stages.map(({ bar, position }) => [bar > 0, position > 0]),
    [
      [false, false],
      [false, false],
      [true, false],
      [true, true],
    ],
  );
});

test("paused or out of sight, it asks for no frames", async (t) => {
  const page = await openWithClock(t);
  const waitFor = (count) =>
    page.waitForFunction((wanted) => window.framesWaiting() === wanted, count, { polling: 20 });
  await waitFor(1);
  await page.evaluate(() => document.body.style.setProperty("padding-top", "3000px"));
  await waitFor(0);
  await page.evaluate(() => document.body.style.removeProperty("padding-top"));
  await waitFor(1);
  await page.locator("cbm-defrag").evaluate((element) => element.pause());
  await waitFor(0);
});

test("the buttons and the scrubber move through the run", async (t) => {
  const page = await chromium.openPage(t);
  await press(page, "Pause");
  await page.getByRole("slider").fill("100");
  await press(page, "Step forward");
  await press(page, "Step forward");
  await press(page, "Step back");
  assert.equal((await stateOf(page)).position, 101);
  await press(page, "Play");
  await page.waitForFunction(() => document.querySelector("cbm-defrag").position > 101);
});

test("pointing at a file lights its chain and gives its times; names stay text", async (t) => {
  const page = await chromium.openPage(t);
  await pick(page, "a.d64", built("plain.d64"));
  await seek(page, 0);
  const plain = await picture(page);
  await page.getByRole("option", { name: "<B>LOCKED</B>" }).hover();
  assert.match(
    await page.locator(".caption").textContent(),
    /^“<B>LOCKED<\/B>”, 25 blocks: [\d.]+ → [\d.]+ s with the stock loader/,
  );
  assert.notEqual(await picture(page), plain);
  assert.equal(await page.locator(".caption b").count(), 0);
});

test("in every view a click on a block tells its owner and shows the bytes it holds by then", async (t) => {
  const page = await chromium.openPage(t);
  const disk = await load(await sample());
  disk.plan().seek(300);
  await seek(page, 300);
  for (const view of ["Map", "Disk", "C64"]) {
    await press(page, view);
    const { width, height } = await page.locator(".stage canvas").boundingBox();
    await page.locator(".stage canvas").click({ position: { x: width * 0.25, y: height * 0.4 } });
    const caption = await page.locator(".caption").textContent();
    const [track, sector] = /^Track (\d+), sector (\d+): (block \d+ of|free)/
      .exec(caption)
      .slice(1, 3)
      .map(Number);
    const hex = Buffer.from(disk.block({ track, sector }).subarray(0, 8))
      .toString("hex")
      .toUpperCase()
      .match(/../g)
      .join(" ");
    await page.locator(".dump", { hasText: `00 ${hex}` }).waitFor();
    await press(page, "Close");
  }
});

test("the keyboard plays, points, tells why a block is pinned, and opens subdirectories", async (t) => {
  const page = await chromium.openPage(t);
  await pick(page, "a.dnp", built("plain.dnp"));
  await seek(page, 0);
  await page.locator(".stage").focus();
  for (const key of [".", ".", ",", "ArrowDown", "ArrowUp", "Enter"])
    await page.keyboard.press(key);
  assert.equal((await stateOf(page)).position, 1);
  assert.match(
    await page.getByRole("status").textContent(),
    /^Track 1, sector 33: header or BAM. Pinned. The header and the BAM have fixed places/,
  );
  await page.locator(".dump").waitFor();
  await page.keyboard.press("Space");
  assert.equal((await stateOf(page)).paused, false);

  await page.getByRole("listbox").focus();
  for (const key of ["End", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await page.getByRole("option", { name: "GAME 3" }).waitFor();
  await page.keyboard.press("Enter");
  await page.getByRole("option", { name: "FIRST, prg" }).first().waitFor();
});

test("the directory has both character sets", async (t) => {
  const page = await chromium.openPage(t);
  const line = () => page.locator(".listing canvas").evaluate((canvas) => canvas.toDataURL());
  const upper = await line();
  await page.getByRole("button", { name: "character set" }).click();
  assert.notEqual(await line(), upper);
});

test("sound is off until asked for, follows the head, and stops with the run", async (t) => {
  const page = await chromium.newPage(t);
  await page.addInitScript(() => {
    window.sounds = [];
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (...times) {
      window.sounds.push(this);
      start.apply(this, times);
    };
  });
  await page.goto(chromium.site.url);
  await nextEvent(page, "progress");
  assert.equal(await page.evaluate(() => window.sounds.length), 0);
  await press(page, "Sound");
  await page.waitForFunction(() => window.sounds.some((sound) => !sound.loop));
  await press(page, "Pause");
  await page.waitForFunction(() => window.sounds[0].context.state === "suspended");
  await press(page, "Sound");
  await page.waitForFunction(() => window.sounds[0].context.state === "closed");
});

test("with reduced motion it waits to be played, and still announces its result", async (t) => {
  const page = await chromium.openPage(t, { reducedMotion: "reduce" });
  assert.equal((await stateOf(page)).paused, true);
  await page.getByRole("combobox", { name: "Speed" }).selectOption("Fast");
  await press(page, "Play");
  await page.getByRole("status").filter({ hasText: "25% done." }).waitFor({ state: "attached" });
  await nextEvent(page, "finish");
  assert.match(
    await page.getByRole("status").textContent(),
    /^Finished.*All 23 files verified identical.*less time with the stock loader/,
  );
});

test("on a phone nothing overflows, pixels stay whole, and a tap inspects", async (t) => {
  const page = await chromium.openPage(t, {
    viewport: { width: 375, height: 740 },
    deviceScaleFactor: 3,
    hasTouch: true,
    isMobile: true,
  });
  await page.getByRole("button", { name: "Pause" }).tap();
  await page.locator(".stage canvas").tap({ position: { x: 100, y: 80 } });
  await page.locator(".dump").waitFor();
  for (const summary of await page.locator("summary").all()) await summary.tap();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
  const zoom = await page
    .locator(".stage canvas")
    .evaluate((canvas) => (3 * canvas.getBoundingClientRect().width) / canvas.width);
  assert.ok(Math.abs(zoom - Math.round(zoom)) < 0.01, `zoom ${zoom}`);
});

test("axe-core finds no violation, wide or narrow, dark or light", async (t) => {
  for (const [width, theme, name] of [
    [1280, "dark", "partitions.dhd"],
    [375, "light", "damaged.d64"],
    [1280, "light", "cpm.d64"],
  ]) {
    const page = await chromium.openPage(t, { viewport: { width, height: 900 } });
    await pick(page, name, built(name));
    await page.locator("cbm-defrag").evaluate((element, wanted) => {
      element.theme = wanted;
      return element.load(new Uint8Array(1)).catch(() => {});
    }, theme);
    await page.locator(".stage").focus();
    for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
    for (const summary of await page.locator("summary").all()) await summary.click();
    await assertAccessible(page);
  }
});
