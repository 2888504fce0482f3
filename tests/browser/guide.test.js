// How the page leads a visitor: the question of the loader, advice, the race and the test drive.

import assert from "node:assert/strict";
import { test } from "node:test";
import { CHOICES, gameSample, load, sample } from "cbm-defrag";
import {
  assertAccessible,
  nextEvent,
  pick,
  press,
  saved,
  stateOf,
  useChromium,
} from "../support/browser.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built } from "../support/files.js";
import { SCRIPT, serveHost } from "../support/host.js";

const chromium = useChromium();
const questionOn = (page) => page.getByRole("group", { name: "Which loader do you use?" });
const loaderOf = (locator) => locator.evaluate((element) => element.loader);
const labelOf = (loader) => CHOICES.loaders.find(({ id }) => id === loader).label;

/** Waits until the race's two end times are these seconds. */
const raceShows = (page, before, after) =>
  page.waitForFunction(
    (expected) => {
      const root = document.querySelector("cbm-defrag").shadowRoot;
      return ["before", "after"].every((side, at) => {
        const text = root.querySelector(`.race [data-side=${side}] time`)?.dateTime ?? "";
        return Math.abs(Number.parseFloat(text.slice(2)) - expected[at]) < 0.0015;
      });
    },
    [before, after],
    { polling: 20 },
  );

test("the loader is asked first, while the show goes on, and is remembered", async (t) => {
  const page = await chromium.openPage(t, { viewport: { width: 375, height: 740 } });
  await nextEvent(page, "progress");
  const answers = await questionOn(page).getByRole("button").allTextContents();
  assert.deepEqual(answers.toSorted(), CHOICES.loaders.map(({ label }) => label).sort());
  await page.keyboard.press("Tab");
  assert.equal(await page.locator("button:focus").textContent(), answers[0]);
  assert.match(await page.locator(".sample").textContent(), /badly worn/);

  await press(page, "Epyx FastLoad");
  const { before, after } = await nextEvent(page, "plan");
  const percent = Math.round(100 * (1 - after.loadSeconds.epyx / before.loadSeconds.epyx));
  assert.match(
    await page.locator("tr.chosen").innerText(),
    RegExp(`^Epyx.*\t${percent}% less time$`),
  );
  assert.doesNotMatch(await page.locator(".frame").textContent(), /% (faster|slower)/);
  assert.ok(await questionOn(page).isHidden());
  assert.equal(await page.locator("button:focus").textContent(), "Loader: Epyx FastLoad");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);

  await page.reload();
  assert.deepEqual((await nextEvent(page, "load")).after, after);
  assert.ok(await questionOn(page).isHidden());
  await pick(page, "a.d81", built("plain.d81"));
  assert.match(
    await page.locator(".notes").textContent(),
    /no times for Epyx FastLoad on this drive/,
  );

  await page.goto(`${chromium.site.url}embed.html?loader=rr`);
  assert.equal(await loaderOf(page.locator("cbm-defrag")), "ar6", "an embed's own loader wins");
});

test("without storage the choice holds for the visit, and advice is one click away", async (t) => {
  const page = await chromium.newPage(t);
  await page.addInitScript(() =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Blocked", "SecurityError");
      },
    }),
  );
  await page.goto(chromium.site.url);
  await nextEvent(page, "load");
  await page.locator("cbm-defrag").evaluate((element) => element.setAttribute("layout", "linear"));
  await nextEvent(page, "plan");
  const disk = await load(await sample());
  const [advice] = disk.plan({ layout: "linear" }).advice();
  await page.getByRole("listitem").filter({ hasText: advice.text }).getByRole("button").click();
  assert.equal(await loaderOf(page.locator("cbm-defrag")), advice.loader);
  const { loader } = advice;
  assertSameBytes((await saved(page)).bytes, await defragmented(await sample(), { loader }));
});

test("a finished run invites to the race, which follows the loader and the directory", async (t) => {
  const page = await chromium.openPage(t);
  const element = page.locator("cbm-defrag");
  const invitation = page.getByRole("button", { name: "Watch the race" });
  assert.equal(await invitation.count(), 0);
  await element.evaluate((e) => e.seek(e.length));
  const { before, after } = await nextEvent(page, "finish");
  await invitation.click();
  await page.locator(".race[data-state=playing]").waitFor();
  const first = await page.getByLabel("Race with").inputValue();
  await raceShows(page, before.loadSeconds[first], after.loadSeconds[first]);
  assert.ok(
    after.loadSeconds[first] < 0.9 * before.loadSeconds[first],
    "there is something to see",
  );
  assert.equal(await element.getAttribute("view"), "race");
  assert.equal((await stateOf(page)).paused, false);
  await page.getByLabel("Race with").selectOption("fc3");
  await raceShows(page, before.loadSeconds.fc3, after.loadSeconds.fc3);

  await press(page, "Pause the race");
  await press(page, labelOf("epyx"));
  const disk = await load(await sample());
  const { files } = disk.analyze().volumes[0];
  const [volume] = disk.plan({ loader: "epyx" }).forecast.volumes;
  await raceShows(page, volume.before.loadSeconds.epyx, volume.after.loadSeconds.epyx);
  assert.equal((await stateOf(page)).paused, true);

  const file = files.findIndex(({ blocks }) => blocks > 0);
  await page
    .getByRole("listbox")
    .getByRole("option", { name: `${files[file].name},` })
    .click();
  const times = volume.files[file];
  await raceShows(page, times.before.loadSeconds.epyx, times.after.loadSeconds.epyx);
  await element.evaluate((e) => e.pause());
  await page.locator(".race[data-state=paused]").waitFor();
  await assertAccessible(page);
  await press(page, "Map");
  await page.getByRole("button", { name: `Race “${files[file].name}”` }).waitFor();

  await press(page, "Race");
  await pick(page, "a.d80", built("plain.d80"));
  assert.ok(await page.getByRole("button", { name: "Race", exact: true }).isDisabled());
  await page.locator(".stage canvas").waitFor();
});

test("an embedded race plays under the strict policy, and its end is the run's", async (t) => {
  const body = `${SCRIPT}<cbm-defrag view="race" controls="none" speed="instant" autoplay></cbm-defrag>`;
  const page = await chromium.newPage(t);
  await page.goto((await serveHost(t, body)).url);
  assert.equal((await nextEvent(page, "finish")).verified, true);
  assert.equal(await page.locator(".race").getAttribute("data-state"), "ended");
  assert.equal(await page.getByRole("button").count(), 0);
});

test("the game sample is test driven in sight, measured, and raced with its own loader", async (t) => {
  const page = await chromium.openPage(t, { trial: "auto" });
  const element = page.locator("cbm-defrag");
  await element.evaluate(({ shadowRoot }) => {
    window.lines = new Set();
    const note = () => window.lines.add(shadowRoot.querySelector(".test-drive p")?.textContent);
    new MutationObserver(note).observe(shadowRoot, { subtree: true, childList: true });
  });
  await press(page, "Try a game disk");
  const result = await defragmented(await gameSample());
  const { ownLoader, trial } = await nextEvent(page, "load");
  assert.equal(trial.outcome, "own-loader");
  assert.ok(ownLoader.after < ownLoader.before);
  const [, before, after] = (await page.locator("tr.chosen").innerText()).split("\t");
  assert.deepEqual(
    [before, after],
    [ownLoader.before, ownLoader.after].map((seconds) => `${seconds.toFixed(1)} s`),
  );
  await page.waitForFunction(() => [...window.lines].filter(Boolean).length > 1);
  await assertAccessible(page);
  assertSameBytes((await saved(page)).bytes, result);
  await press(page, "Race");
  await raceShows(page, ownLoader.before, ownLoader.after);

  await element.evaluate((e) => Object.assign(e, { trial: false }));
  assert.equal((await nextEvent(page, "plan")).trial, null);
  assert.equal(await page.getByLabel("Test drive", { exact: true }).isChecked(), false);
});
