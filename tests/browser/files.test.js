// Opening and saving on our own page.

import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { load, sample } from "cbm-defrag";
import { drop, nextEvent, pick, press, saved, stateOf, useChromium } from "../support/browser.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built, scratch } from "../support/files.js";
import { zipOf } from "../support/programs.js";

const chromium = useChromium();

test("the sample plays at once, with no request to another host", async (t) => {
  const page = await chromium.newPage(t);
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(chromium.site.url);
  assert.ok((await nextEvent(page, "progress")).position > 0);
  assert.deepEqual(
    requests.filter((url) => !url.replace("blob:", "").startsWith(chromium.site.url)),
    [],
  );
  assert.ok(
    !requests.some((url) => /gif|animation|batch|archives/.test(url)),
    "rare parts wait to be asked for",
  );
});

test("a disk dropped mid-run, anywhere, is saved finished and verified", async (t) => {
  const page = await chromium.openPage(t);
  for (const [target, name] of [
    ["h1", "plain.d64"],
    [".stage", "plain.d81"],
  ]) {
    await drop(page.locator(target), `My ${name}`, built(name));
    assert.equal((await nextEvent(page, "load")).name, `My ${name}`);
    const file = await saved(page);
    assert.equal(file.name, `My ${name.replace(".", ".defrag.")}`);
    assertSameBytes(file.bytes, await defragmented(built(name)));
    await page
      .locator(".outcome", { hasText: /\d+ blocks moved. All \d+ files verified identical/ })
      .waitFor();
  }
});

test("of disks dropped in quick succession the last one stays", async (t) => {
  const page = await chromium.openPage(t);
  await page.locator("cbm-defrag").evaluate(
    async (element, disks) => {
      await Promise.allSettled(
        disks.map((bytes, index) => element.load(new Uint8Array(bytes), { name: `${index}.d64` })),
      );
    },
    ["plain.d64", "full.d64", "damaged.d64"].map((name) => [...built(name)]),
  );
  const file = await saved(page);
  assert.equal(file.name, "2.defrag.d64");
  assertSameBytes(file.bytes, await defragmented(built("damaged.d64")));
});

test("a bad file gives a message and leaves the current disk in place", async (t) => {
  const page = await chromium.openPage(t);
  await drop(page.locator("h1"), "<img src=x>.d64", Buffer.from("<html>Not found"));
  assert.equal((await nextEvent(page, "error")).code, "not-a-disk-image");
  assert.match(
    await page.getByRole("alert").textContent(),
    /^<img src=x>.d64: This seems to be a web page/,
  );
  assert.equal(await page.locator(".result").innerText(), "Save disk image");
  assert.ok(await page.getByRole("button", { name: "Save disk image" }).isDisabled());
  await press(page, "Dismiss");
  assert.equal(await page.getByRole("alert").textContent(), "");
  assertSameBytes((await saved(page)).bytes, await defragmented(await sample()));
});

test("load() of a zip with several images rejects, and the element asks which", async (t) => {
  const page = await chromium.openPage(t);
  const zip = zipOf({ "a.d64": built("plain.d64"), "side b/b.d71": built("plain.d71") });
  const entries = await page
    .locator("cbm-defrag")
    .evaluate(
      (element, url) => element.load(url).catch((error) => error.entries),
      `data:;base64,${zip.toString("base64")}`,
    );
  assert.deepEqual(entries, ["a.d64", "side b/b.d71"]);
  await page.getByRole("combobox", { name: "Disk image" }).selectOption("side b/b.d71");
  await page.getByRole("button", { name: "Open", exact: true }).click();
  await nextEvent(page, "load");
  const file = await saved(page);
  assert.equal(file.name, "b.defrag.d71");
  assertSameBytes(file.bytes, await defragmented(built("plain.d71")));
});

test("the verdict and its findings stand beside the save button", async (t) => {
  const page = await chromium.openPage(t);
  await pick(page, "damaged.d64", built("damaged.d64"));
  assert.match(
    await page.locator(".result").textContent(),
    /Save disk image.*Caution.*stays where it is.*Never closed.*"SPLAT"/,
  );
  await pick(page, "cpm.d64", built("cpm.d64"));
  assert.match(await page.locator(".result").textContent(), /Refused.*CP\/M/);
  assert.ok(await page.getByRole("button", { name: "Save disk image" }).isDisabled());
  assert.equal((await stateOf(page)).length, 0);
});

test("each choice and option reaches the saved bytes", async (t) => {
  const page = await chromium.openPage(t);
  const bytes = built("damaged.d64");
  await pick(page, "a.d64", bytes);
  const layout = page.getByRole("combobox", { name: "Layout" });
  await press(page, "Epyx FastLoad");
  assertSameBytes((await saved(page)).bytes, await defragmented(bytes, { loader: "epyx" }));
  await layout.selectOption("As the drive would save it");
  await page.getByText("More options").click();
  await page.getByLabel("May overwrite").selectOption("unowned");
  await page.getByLabel("Use the directory track").check();
  await page.getByLabel("Reorder the directory").check();
  await page.getByLabel("Take precautions").uncheck();
  await page.getByLabel("Interleave").fill("4");
  const options = {
    layout: "dos",
    reuse: "unowned",
    useDirectoryTrack: true,
    reinterleaveDirectory: true,
    precautions: false,
    interleave: 4,
  };
  assertSameBytes((await saved(page)).bytes, await defragmented(bytes, options));
  await pick(page, "b.d64", bytes);
  assertSameBytes(
    (await saved(page)).bytes,
    await defragmented(bytes, { layout: "dos" }),
    "a risk is not carried over",
  );
  assert.ok(await page.getByLabel("Take precautions").isChecked());

  await pick(page, "c.d81", built("plain.d81"));
  await page.getByLabel("Interleave").fill("33");
  assertSameBytes(
    (await saved(page)).bytes,
    await defragmented(built("plain.d81"), { interleave: 33 }),
  );
  assert.equal(await page.getByRole("button", { name: "Save as" }).count(), 0);
});

test("a disk outlives the file that it came from", async (t) => {
  const page = await chromium.openPage(t);
  const file = path.join(scratch(), "a.d64");
  writeFileSync(file, built("plain.d64"));
  await page.locator("input[type=file]").first().setInputFiles(file);
  await nextEvent(page, "load");
  rmSync(file);
  await page.getByRole("combobox", { name: "Layout" }).selectOption("dos");
  const expected = await defragmented(built("plain.d64"), { layout: "dos" });
  assertSameBytes((await saved(page)).bytes, expected);
});

test("one volume of several can be shown and defragmented alone", async (t) => {
  const page = await chromium.openPage(t);
  await pick(page, "hd.dhd", built("partitions.dhd"));
  const volume = page.getByRole("combobox", { name: "Volume" });
  assert.match(await volume.textContent(), /Partition 3: P \(foreign\), left alone/);
  await volume.selectOption("1");
  await page.getByLabel("Defragment only this volume").check();
  assertSameBytes(
    (await saved(page)).bytes,
    await defragmented(built("partitions.dhd"), { volume: 1 }),
  );
});

test("Fragment it makes another round of the same files", async (t) => {
  const page = await chromium.openPage(t);
  const before = (await load(await sample())).analyze().volumes[0];
  await page.getByRole("button", { name: "Fragment it" }).click();
  assert.ok((await nextEvent(page, "plan")).before.fragments > 3 * before.fragments);
  assertSameBytes((await saved(page)).bytes, await defragmented(await sample()));
});

test("Fragment it leaves no trace of a withdrawn option, or in other volumes", async (t) => {
  const page = await chromium.openPage(t);
  const fragment = async () => {
    await page.evaluate(() => window.events.splice(0));
    await page.getByRole("button", { name: "Fragment it" }).click();
    await nextEvent(page, "plan");
  };
  await pick(page, "a.d64", built("damaged.d64"));
  await page.getByText("More options").click();
  await page.getByLabel("May overwrite").selectOption("unowned");
  await fragment();
  await page.getByLabel("May overwrite").selectOption("blank");
  assertSameBytes((await saved(page)).bytes, await defragmented(built("damaged.d64")));

  await pick(page, "hd.dhd", built("partitions.dhd"));
  await fragment();
  await page.getByRole("combobox", { name: "Volume" }).selectOption("1");
  await page.getByLabel("Defragment only this volume").check();
  assertSameBytes(
    (await saved(page)).bytes,
    await defragmented(built("partitions.dhd"), { volume: 1 }),
  );
});

test("precautions keep files in place and say so, even through Fragment it, until lifted", async (t) => {
  // The sample, with the start blocks of four files written into a fifth.
  const bytes = await sample();
  const original = await load(bytes);
  const [holder, ...listed] = original.analyze().volumes[0].files.slice(1, 6);
  const { firstBlock } = original.map().tracks[holder.start.track - 1];
  const table = listed.flatMap(({ start }) => [start.track, start.sector]);
  bytes.set(table, 256 * (firstBlock + holder.start.sector) + 100);
  const page = await chromium.openPage(t);
  const stayed = async () => {
    const { files } = (await load((await saved(page)).bytes)).analyze().volumes[0];
    return (
      files
        .slice(2, 6)
        .flatMap(({ start }) => [start.track, start.sector])
        .join() === table.join()
    );
  };
  await pick(page, "a.d64", bytes);
  const kept = await page.locator("[data-severity=kept]").textContent();
  assert.match(kept, RegExp(`stays where it is: “${listed[0].name}”.*”\\. \\w`));
  await press(page, "Fragment it");
  assert.equal(await stayed(), true);
  await page
    .locator("cbm-defrag")
    .evaluate((element) => element.setAttribute("precautions", "off"));
  assert.equal(await stayed(), false);
  assert.equal(await page.getByLabel("Take precautions").isChecked(), false);
});

test("a D64 is also saved as a G64, and that as a D64", async (t) => {
  const page = await chromium.openPage(t);
  const disk = await load(await sample());
  disk.plan().finish();
  const g64 = await saved(page, "Save as G64");
  assert.equal(g64.name, "sample.defrag.g64");
  assertSameBytes(g64.bytes, disk.bytes({ format: "g64" }));
  await pick(page, "a.g64", g64.bytes);
  const back = await load(g64.bytes);
  back.plan().finish();
  const d64 = await saved(page, "Save as D64");
  assert.equal(d64.name, "a.defrag.d64");
  assertSameBytes(d64.bytes, back.bytes({ format: "d64" }));
});

/** Walks a GIF's blocks. */
function countFrames(gif) {
  let frames = 0;
  for (let at = 13 + 3 * 2 ** ((gif[10] & 7) + 1); gif[at] !== 0x3b; at++) {
    frames += gif[at] === 0x2c ? 1 : 0;
    for (at += gif[at] === 0x2c ? 11 : 2; gif[at] !== 0; ) at += gif[at] + 1;
  }
  return frames;
}

test("Save animation gives a looping GIF within its limits, in every view", async (t) => {
  const page = await chromium.openPage(t);
  for (const view of ["Map", "Disk", "C64"]) {
    await page.getByRole("button", { name: view, exact: true }).click();
    const { name, bytes } = await saved(page, "Save animation");
    assert.equal(name, "sample.defrag.gif");
    assert.ok(bytes.includes("NETSCAPE2.0") && bytes.length <= 1e6, `${bytes.length} bytes`);
    assert.ok(countFrames(bytes) > 30 && countFrames(bytes) <= 150, `${countFrames(bytes)} frames`);
    const width = await page.evaluate(
      async (data) =>
        (await createImageBitmap(await (await fetch(`data:image/gif;base64,${data}`)).blob()))
          .width,
      bytes.toString("base64"),
    );
    assert.ok(width >= 400);
  }
});
