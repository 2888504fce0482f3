// What the page costs Chromium's main thread: each frame, the longest task, and when it is idle.

import { launchChromium, nextEvent, recordEvents, serveSite } from "../support/browser.js";
import { fromRoot } from "../support/files.js";
import { median, printTable } from "./support.js";

const FRAME = 1000 / 60;
const [browser, site] = await Promise.all([launchChromium(), serveSite()]);

function instrument() {
  window.frameTimes = [];
  window.longTasks = [];
  const request = window.requestAnimationFrame;
  window.requestAnimationFrame = (callback) =>
    request((time) => {
      const start = performance.now();
      callback(time);
      window.frameTimes.push(performance.now() - start);
    });
  new PerformanceObserver((list) =>
    window.longTasks.push(...list.getEntries().map((task) => task.duration)),
  ).observe({ type: "longtask" });
}

const rows = [
  ["", "median ms", "95th percentile", "of a 60 Hz frame", "tasks over 50 ms", "frames paused"],
];
for (const [name, file, views] of [
  ["D64", null, ["map", "disk", "c64"]],
  ["16 MiB DNP", "251-tracks.dnp", ["map", "disk"]],
]) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 900 },
    deviceScaleFactor: 2,
  });
  await recordEvents(page);
  await page.addInitScript(instrument);
  await page.goto(site.url);
  await nextEvent(page, "load");
  if (file) {
    await page.locator("input[type=file]").setInputFiles(fromRoot("build/large-disks", file));
    await nextEvent(page, "load");
  }
  for (const view of views) {
    const { frames, idle, long } = await page
      .locator("cbm-defrag")
      .evaluate(async (element, wanted) => {
        const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
        element.view = wanted;
        await element.play();
        window.frameTimes.length = 0;
        await wait(5000);
        element.pause();
        const played = window.frameTimes.splice(0);
        await wait(500);
        return { frames: played, idle: window.frameTimes.length, long: window.longTasks.splice(0) };
      }, view);
    const high = frames.sort((a, b) => a - b)[Math.floor(frames.length * 0.95)];
    rows.push([
      `${name}, ${view}`,
      median(frames).toFixed(1),
      high.toFixed(1),
      (median(frames) / FRAME).toFixed(2),
      long.join(" ") || "none",
      idle,
    ]);
  }
  await page.close();
}
printTable(
  "Drawing in Chromium, 1280 pixels wide at double density; tasks include loading and planning",
  rows,
);
await browser.close();
site.close();
