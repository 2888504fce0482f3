// What the page costs Chromium's main thread: each frame, the longest task, and when it is idle.

import { setTimeout as sleep } from "node:timers/promises";
import { launchChromium, serveSite } from "../support/browser.js";
import { fromRoot } from "../support/files.js";
import { median, printTable } from "./support.js";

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
  const note = (list) => window.longTasks.push(...list.getEntries().map((task) => task.duration));
  new PerformanceObserver(note).observe({ type: "longtask" });
}

/** Runs in the page, without locators: the driver's own script for those is a long task. */
async function playAndSave(views) {
  const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const element = document.querySelector("cbm-defrag");
  await element.play();
  await wait(500);
  const results = [{ stage: "opening and planning", long: window.longTasks.splice(0) }];
  for (const view of views) {
    element.view = view;
    await element.play();
    window.frameTimes.length = 0;
    await wait(5000);
    element.pause();
    const frames = window.frameTimes.splice(0);
    await wait(500);
    results.push({
      stage: `${view} view`,
      frames,
      idle: window.frameTimes.length,
      long: window.longTasks.splice(0),
    });
  }
  await element.seek(element.length);
  await element.bytes();
  await wait(500);
  return [...results, { stage: "finishing", long: window.longTasks }];
}

async function pickFile(page, file) {
  const devtools = await page.context().newCDPSession(page);
  const expression = `document.querySelector("cbm-defrag").shadowRoot.querySelector("[type=file]")`;
  const { result } = await devtools.send("Runtime.evaluate", { expression });
  await devtools.send("DOM.setFileInputFiles", { objectId: result.objectId, files: [file] });
}

const site = await serveSite();
const browser = await launchChromium();
const rows = [
  ["", "median ms", "95th percentile", "of a 60 Hz frame", "frames paused", "tasks over 50 ms"],
];
for (const [name, file, views] of [
  ["D64", undefined, ["map", "disk", "c64", "race"]],
  ["16 MiB DNP", "251-tracks.dnp", ["map", "disk"]],
]) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 900 },
    deviceScaleFactor: 2,
  });
  await page.addInitScript(instrument);
  // A browser or a tab that is still starting up competes for the processor.
  await sleep(5000);
  await page.goto(site.url);
  await sleep(1500);
  if (file) await pickFile(page, fromRoot("build/large-disks", file));
  for (const { stage, frames, idle, long } of await page.evaluate(playAndSave, views)) {
    const high = frames?.sort((a, b) => a - b)[Math.floor(frames.length * 0.95)];
    const drawing = frames
      ? [median(frames).toFixed(1), high.toFixed(1), (median(frames) * 0.06).toFixed(2), idle]
      : ["", "", "", ""];
    rows.push([`${name}, ${stage}`, ...drawing, long.join(" ") || "none"]);
  }
  await page.close();
}
printTable("Chromium, 1280 pixels wide at double density", rows);
await browser.close();
site.close();
