// The race, the test drive's scene, and the pixels of the directory.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load, sample } from "cbm-defrag";
import { assertAccessible, nextEvent, press, saved, useChromium } from "../support/browser.js";

const chromium = useChromium();
const COLOURS = {
  winner: [0xa9, 0xff, 0x9f],
  waiting: [0xc4, 0x6c, 0x71],
  ownCode: [0xed, 0xf1, 0x71],
};
const FILE = 1;

const worn = await load(await sample());
const wornPlan = worn.plan({ trial: false });
const { forecast } = wornPlan;

/** Frames are in the test's hands: `advance(seconds)` runs them, ten to a second. */
function takeOverFrames() {
  const waiting = new Map();
  let [serial, now] = [0, 0];
  window.requestAnimationFrame = (callback) => waiting.set(++serial, callback) && serial;
  window.cancelAnimationFrame = (id) => waiting.delete(id);
  window.framesWaiting = () => waiting.size;
  window.advance = (seconds) => {
    for (let frame = 0; frame < Math.round(10 * seconds); frame++) {
      now += 100;
      for (const [id, callback] of [...waiting]) waiting.delete(id) && callback(now);
    }
  };
}

const advance = (page, seconds) => page.evaluate((time) => window.advance(time), seconds);
const scrubber = (page) => page.getByRole("slider", { name: "Race time" });
const clock = (page) => scrubber(page).evaluate((input) => input.valueAsNumber);
const picture = (page) => page.locator(".race canvas").evaluate((canvas) => canvas.toDataURL());
const spoken = (page) => page.locator(".spoken").textContent();

const scrub = (page, seconds) =>
  scrubber(page).evaluate((input, to) => {
    input.valueAsNumber = to;
    input.dispatchEvent(new Event("input"));
  }, seconds);

/** Waits for the race that is described so, and for its picture. */
async function raceOf(page, words) {
  await page.locator(".race-account", { hasText: words }).waitFor();
  await page.locator('.race canvas:not([width="0"])').waitFor();
}

const showRace = (page) =>
  page.locator("cbm-defrag").evaluate((element) => {
    element.pause();
    element.view = "race";
  });

async function openRace(t, options) {
  const page = await chromium.newPage(t, options);
  await page.addInitScript(takeOverFrames);
  // The worn sample's test drive would only take time.
  await page.addInitScript(() => {
    const skipTrial = () => document.querySelector("cbm-defrag").setAttribute("trial", "off");
    document.addEventListener("readystatechange", skipTrial, { once: true });
  });
  await page.goto(chromium.site.url);
  await nextEvent(page, "load");
  await showRace(page);
  await raceOf(page, "files in turn");
  return page;
}

const chooseLoader = (page, loader) =>
  page.getByRole("combobox", { name: "Race with" }).selectOption(loader);

/** As the text gives them, once the scrubber has been seen to end with the later one. */
async function endTimes(page) {
  const times = await page
    .locator(".race time")
    .evaluateAll((all) => all.map(({ dateTime }) => Number(/^PT(.*)S$/.exec(dateTime)[1])));
  assert.equal(Number(await scrubber(page).getAttribute("max")), Math.max(...times));
  return times;
}

/** How many pixels have a colour, in the left and the right half of a band of the picture. */
const countColour = (page, colour, [top, bottom]) =>
  page.locator(".race canvas").evaluate(
    (canvas, [rgb, from, to]) =>
      [0, canvas.width / 2].map((left) => {
        const { width, height } = canvas;
        const { data } = canvas
          .getContext("2d")
          .getImageData(left, from * height, width / 2, (to - from) * height);
        let count = 0;
        for (let at = 0; at < data.length; at += 4)
          if (rgb.every((value, part) => data[at + part] === value)) count++;
        return count;
      }),
    [colour, top, bottom],
  );

const CLOCKS = [0.07, 0.14];
const DRIVES = [0.16, 0.74];

test("the two end times are the report's, for every loader and for one file", async (t) => {
  const page = await openRace(t);
  const options = await page
    .getByRole("combobox", { name: "Race with" })
    .evaluate((list) => [...list.options].map(({ value, text }) => [value, text]));
  assert.deepEqual(
    options.map(([loader]) => loader),
    Object.keys(forecast.before.loadSeconds),
  );
  for (const [loader, label] of options) {
    await chooseLoader(page, loader);
    await raceOf(page, `${label}, loading`);
    assert.deepEqual(
      await endTimes(page),
      [forecast.before.loadSeconds[loader], forecast.after.loadSeconds[loader]],
      loader,
    );
  }

  await chooseLoader(page, "epyx");
  const { name } = worn.analyze().volumes[0].files[FILE];
  await page.getByRole("option", { name: `${name}, prg` }).click();
  await raceOf(page, `Epyx FastLoad, loading “${name}”`);
  const { before, after } = forecast.volumes[0].files[FILE];
  assert.deepEqual(await endTimes(page), [before.loadSeconds.epyx, after.loadSeconds.epyx]);
  await press(page, "All files");
  await raceOf(page, "files in turn");
});

test("a game's test drive is shown, and then raced by the times that were measured", async (t) => {
  const page = await chromium.openPage(t);
  const seen = await page.locator("cbm-defrag").evaluate(async (element, rgb) => {
    window.events.splice(0);
    element.removeAttribute("trial");
    element.setAttribute("sample", "game");
    const seen = { learned: false, lit: false, error: null };
    for (let over = false; !over && !(seen.learned && seen.lit); ) {
      // After a frame, so that a busy machine cannot leave the scene undrawn.
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 50)));
      const scene = element.shadowRoot.querySelector(".test-drive");
      over = !scene && window.events.some(({ type }) => type === "load" || type === "error");
      seen.error = window.events.find(({ type }) => type === "error") ?? null;
      seen.learned ||= scene?.textContent.includes("own loader") ?? false;
      const canvas = scene?.querySelector('canvas:not([width="0"])');
      if (!canvas) continue;
      // The middle of the disk's upper half holds nothing else of that colour.
      const { width, height } = canvas;
      const { data } = canvas.getContext("2d").getImageData(width / 6, 0, width / 6, height / 2);
      seen.lit ||= data.some(
        (_, at) => at % 4 === 0 && rgb.every((value, part) => data[at + part] === value),
      );
    }
    return seen;
  }, COLOURS.ownCode);
  assert.deepEqual(seen, { learned: true, lit: true, error: null });

  const { ownLoader } = await nextEvent(page, "load");
  await showRace(page);
  await raceOf(page, "as it did in the test drive");
  assert.ok(ownLoader.after < ownLoader.before);
  assert.deepEqual(await endTimes(page), [ownLoader.before, ownLoader.after]);
});

test("it slows down once, keeps real time when asked, and each drive finishes when it should", async (t) => {
  const page = await openRace(t);
  await chooseLoader(page, "epyx");
  await raceOf(page, "Epyx FastLoad");
  const [before, after] = await endTimes(page);

  await press(page, "Play the race");
  const rates = await scrubber(page).evaluate((input) =>
    Array.from({ length: 120 }, () => {
      const from = input.valueAsNumber;
      window.advance(0.1);
      return 10 * (input.valueAsNumber - from);
    }).slice(1),
  );
  assert.match(rates.map((rate) => (rate < 0.2 ? "s" : "f")).join(""), /^f+s{40,}f+$/);

  await page.getByRole("combobox", { name: "Race speed" }).selectOption("Real time");
  await scrub(page, after - 1.05);
  await advance(page, 1);
  assert.ok(Math.abs((await clock(page)) - (after - 0.05)) < 1e-6);
  assert.deepEqual(await countColour(page, COLOURS.winner, CLOCKS), [0, 0]);
  await advance(page, 0.1);
  assert.match(await spoken(page), /^After has finished/);
  assert.deepEqual((await countColour(page, COLOURS.winner, CLOCKS)).map(Boolean), [false, true]);

  await scrub(page, before - 0.15);
  await advance(page, 0.1);
  assert.equal(await page.locator(".race").getAttribute("data-state"), "playing");
  await advance(page, 0.1);
  assert.equal(await page.locator(".race").getAttribute("data-state"), "ended");
  assert.match(
    await spoken(page),
    new RegExp(`After finishes ${(before - after).toFixed(1)} s sooner`),
  );
  assert.equal(await page.evaluate(() => window.framesWaiting()), 0);
});

test("scrubbing shows a missed sector's wait grow, and says where each drive is", async (t) => {
  const page = await openRace(t);
  await chooseLoader(page, "epyx");
  await raceOf(page, "Epyx FastLoad");
  const { blocks, revolution } = wornPlan.timeline({ loader: "epyx" }).before;
  const missed = blocks.findIndex(({ arrive, read }) => read - arrive > 0.9 * revolution);
  const [arcs, pictures] = [[], []];
  for (const turns of [0.1, 0.45, 0.8, 0.1]) {
    await scrub(page, blocks[missed].arrive + turns * revolution);
    arcs.push((await countColour(page, COLOURS.waiting, DRIVES))[0]);
    pictures.push(await picture(page));
  }
  assert.ok(arcs[1] > 2 * arcs[0] && arcs[2] > 1.5 * arcs[1], `${arcs}`);
  assert.equal(pictures[3], pictures[0]);
  assert.match(
    await scrubber(page).getAttribute("aria-valuetext"),
    new RegExp(`Before: ${missed} of ${blocks.length} blocks read, waiting\\. After: \\d+ of`),
  );
  await scrubber(page).press("End");
  assert.equal(await page.locator(".race").getAttribute("data-state"), "ended");
  await assertAccessible(page);
});

test("on a phone, with reduced motion, the platters stand still and all pixels are whole", async (t) => {
  const viewport = { width: 375, height: 740 };
  const page = await openRace(t, {
    viewport,
    deviceScaleFactor: 2,
    isMobile: true,
    reducedMotion: "reduce",
  });
  assert.equal(await page.locator(".race").getAttribute("data-state"), "paused");
  const drives = () =>
    page.locator(".race canvas").evaluate((canvas, [from, to]) => {
      const { width, height } = canvas;
      const { data } = canvas
        .getContext("2d")
        .getImageData(0, from * height, width, (to - from) * height);
      return data.reduce((hash, value) => (31 * hash + value) | 0, 0);
    }, DRIVES);
  // Nothing is read this early in a load, so only turning could change the drives.
  await page.getByRole("combobox", { name: "Race speed" }).selectOption("Slow motion");
  await press(page, "Play the race");
  const atTheStart = await drives();
  await advance(page, 0.5);
  assert.ok((await clock(page)) > 0);
  assert.equal(await drives(), atTheStart);
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await advance(page, 0.2);
  assert.notEqual(await drives(), atTheStart);

  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
  for (const selector of [".race canvas", ".listing canvas"]) {
    const zoom = await page
      .locator(selector)
      .evaluate(
        (canvas) => (devicePixelRatio * canvas.getBoundingClientRect().width) / canvas.width,
      );
    assert.ok(zoom >= 1 && Math.abs(zoom - Math.round(zoom)) < 0.001, `${selector}: ${zoom}`);
  }
  await page.locator("cbm-defrag").evaluate((element) => element.setAttribute("theme", "light"));
  await assertAccessible(page);
});

test("each drive is heard from its own side until it has finished, and a race saves as a GIF", async (t) => {
  const page = await openRace(t);
  await page.evaluate(() => {
    window.panners = [];
    window.StereoPannerNode = class extends StereoPannerNode {
      constructor(...settings) {
        super(...settings);
        window.panners.push(this);
      }
    };
  });
  const heard = (wanted) =>
    page.waitForFunction(
      (sides) =>
        window.panners
          .filter(({ context }) => context.state === "running")
          .map(({ pan }) => Math.sign(pan.value))
          .join() === sides,
      wanted.join(),
      { polling: 20 },
    );
  const { name } = worn.analyze().volumes[0].files[FILE];
  await page.getByRole("option", { name: `${name}, prg` }).click();
  await raceOf(page, name);
  await press(page, "Drive sound");
  await page.locator("cbm-defrag").evaluate((element) => element.play());
  await heard([-1, 1]);
  await scrub(page, (await endTimes(page))[1]);
  await heard([-1]);
  await press(page, "Pause the race");
  await heard([]);

  const gif = await saved(page, "Save GIF");
  assert.equal(gif.name, "sample-race.gif");
  assert.ok(gif.bytes.length < 1_000_000);
  const { frames, winning } = await page.evaluate(
    async ([base64, rgb]) => {
      const data = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
      const decoder = new ImageDecoder({ data, type: "image/gif" });
      await Promise.all([decoder.tracks.ready, decoder.completed]);
      const { frameCount } = decoder.tracks.selectedTrack;
      const showsWinner = async (frameIndex) => {
        const { image } = await decoder.decode({ frameIndex });
        const context = new OffscreenCanvas(image.displayWidth, image.displayHeight).getContext(
          "2d",
        );
        context.drawImage(image, 0, 0);
        const { data: pixels } = context.getImageData(
          0,
          0,
          image.displayWidth,
          image.displayHeight / 7,
        );
        return pixels.some(
          (_, at) => at % 4 === 0 && rgb.every((value, part) => pixels[at + part] === value),
        );
      };
      return {
        frames: frameCount,
        winning: [await showsWinner(0), await showsWinner(frameCount - 1)],
      };
    },
    [gif.bytes.toString("base64"), COLOURS.winner],
  );
  assert.ok(frames > 50, `${frames} frames`);
  assert.deepEqual(winning, [false, true]);
});
