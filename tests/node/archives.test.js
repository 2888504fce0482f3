import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { load, loadAll, resultName } from "cbm-defrag";
import {
  archivesThatFail,
  archivesThatOpen,
  craftedZip,
  join,
  nested,
  sharedContainers,
  zipcodeOf,
} from "../support/archives.js";
import { assertSameBytes } from "../support/engine.js";
import { built, fromRoot, hasShared, scratch } from "../support/files.js";
import { zipOf } from "../support/programs.js";

const d64 = built("plain.d64");
const d81 = built("plain.d81");

async function contents(files) {
  const list = Object.entries(files).map(([name, bytes]) => ({ name, bytes: Buffer.from(bytes) }));
  const found = [];
  for await (const each of loadAll(list)) found.push(each);
  return found;
}

test("every kind of gzip and zip gives the image inside", async () => {
  for (const [what, [bytes, entry]] of Object.entries(archivesThatOpen())) {
    const disk = await load(bytes).catch((error) => assert.fail(`${what}: ${error.message}`));
    assert.equal(disk.entry, entry, what);
    assertSameBytes(disk.bytes(), d64, what);
  }
});

test("the end of a gzip member is found whatever it holds and however it was packed", async () => {
  let state = 1;
  const random = (below) => {
    state = (state * 48271) % 0x7fffffff;
    return state % below;
  };
  const bytes = Buffer.from(built("plain.dnp"));
  // Past the directory: matches of every length from every distance, among literals.
  for (let at = bytes.length - 60000; at < bytes.length; at++) {
    bytes[at] = random(256);
    const from = at - 1 - random(2 ** random(16));
    if (random(3) === 0) at += bytes.copy(bytes, at, from, Math.min(at, from + random(300)));
  }
  for (const strategy of [0, 1, 2, 3, 4]) {
    const options = { strategy, level: 1 + random(9), memLevel: 1 + random(9) };
    const cut = random(bytes.length);
    const parts = [bytes.subarray(0, cut), bytes.subarray(cut)];
    const packed = join(...parts.map((part) => gzipSync(part, options)), "junk");
    assertSameBytes((await contents({ packed }))[0].bytes, bytes);
  }
});

test("with several images the caller chooses, or takes all", async () => {
  const zip = zipOf({
    "a.d64": d64,
    "broken.d64": "oops",
    "ü.d81": d81,
    "big.txt": "x".repeat(70000),
  });
  await assert.rejects(load(zip), { code: "several-images", entries: ["a.d64", "ü.d81"] });
  assert.equal((await load(zip, { entry: "ü.d81" })).format, "d81");
  await assert.rejects(load(zip, { entry: "c.d64" }), { code: "bad-option" });
  const found = [];
  for await (const { entry, disk, error } of loadAll(zip))
    found.push([entry, disk?.format ?? error.code]);
  assert.deepEqual(found, [
    ["a.d64", "d64"],
    ["broken.d64", "not-a-disk-image"],
    ["ü.d81", "d81"],
  ]);
});

test("an entry of a nested zip can be chosen", async () => {
  const zip = zipOf({ "x/in.zip": zipOf({ "a.d64": d64, "b.d81": d81 }), "c.d64": d64 });
  await assert.rejects(load(zip), { entries: ["x/in.zip/a.d64", "x/in.zip/b.d81", "c.d64"] });
  assert.equal((await load(zip, { entry: "x/in.zip/b.d81" })).format, "d81");
});

test("an archive that is of no use says why", async () => {
  for (const [what, [bytes, code, message]] of Object.entries(archivesThatFail()))
    await assert.rejects(load(bytes), { name: "DefragError", code, message }, what);
});

test("nesting that is too deep costs one entry of a collection, and one error", async () => {
  const deep = craftedZip(["1.zip", "2.zip", "3.zip"], nested(4, d64));
  const found = await contents({ "all.zip": zipOf({ "deep.zip": deep, "b.d64": d64 }) });
  assert.deepEqual(
    found.map(({ type, entry }) => [type, entry]),
    [
      ["failed", "deep.zip/1.zip/z.zip/z.zip"],
      ["disk", "b.d64"],
    ],
  );
});

test("a list of files tells of everything in it", async () => {
  const found = await contents({
    "a/one.d64": d64,
    "a/set.m3u": "one.d64",
    "bad.d64": "oops",
    nothing: "",
    "two.zip": zipOf({ "x/two.d81": d81, "x/notes.txt": "Hello" }),
  });
  assert.deepEqual(
    found.map(({ type, index, name, entry, folder }) => [type, index, name, entry, folder]),
    [
      ["disk", 0, "a/one.d64", null, ""],
      ["list", 1, "a/set.m3u", null, ""],
      ["failed", 2, "bad.d64", null, ""],
      ["other", 3, "nothing", null, ""],
      ["disk", 4, "two.zip", "x/two.d81", "x/"],
      ["other", 4, "two.zip", "x/notes.txt", "x/"],
    ],
  );
  assert.equal((await load([new File([d81], "b")])).format, "d81");
});

test("a Zipcode set is found by its names, in any order and case, loose or in a zip", async () => {
  const set = zipcodeOf(d64, "demo");
  const { "3!demo": third, "1!demo": first, ...rest } = set;
  const loose = await contents({ "3!DEMO": third, ...rest, "1!demo": first, "1!best.d81": d81 });
  assert.deepEqual(
    loose.map(({ name, disk }) => [name, disk?.format]),
    [
      ["1!demo", "d64"],
      ["1!best.d81", "d81"],
    ],
  );
  assertSameBytes(loose[0].disk.bytes(), d64);
  const disk = await load(zipOf(set));
  assertSameBytes(disk.bytes(), d64);
  assert.equal(resultName(disk.entry, disk.format), "demo.defrag.d64");

  const twins = await contents({ ...set, ...zipcodeOf(d64, "DEMO"), "1!note": "Hello" });
  assert.deepEqual(
    twins.map(({ type }) => type),
    ["disk", "disk", "other"],
  );
  const apart = zipOf({ ...rest, "elsewhere/1!demo": first });
  await assert.rejects(load(apart), { code: "missing-part", message: /lacks 1!demo, 3!demo\./ });
});

test("a buffer may be reused as soon as the call returns", async () => {
  const buffer = Buffer.from(d64);
  const one = load(buffer);
  const all = loadAll(buffer);
  const listed = loadAll([{ name: "a", bytes: buffer }]);
  buffer.fill(0);
  assertSameBytes((await one).bytes(), d64);
  for (const found of [all, listed]) assertSameBytes((await found.next()).value.disk.bytes(), d64);
});

test("input that is none gives an error with a code, and never a throw from the call", async () => {
  const detached = new ArrayBuffer(8);
  structuredClone(detached, { transfer: [detached] });
  const expected = { name: "DefragError", code: "bad-input" };
  for (const input of [detached, null, "a.d64", [null], [{ name: "a" }], [d64]]) {
    await assert.rejects(load(input), expected);
    await assert.rejects(loadAll(input).next(), expected);
  }
  await assert.rejects(load([]), expected);
  assert.throws(() => resultName(null, "d64"), expected);
});

test("the odd files beside the checkout open, or are refused by name", {
  skip: !hasShared,
}, async () => {
  for (const [name, [bytes, expected]] of Object.entries(sharedContainers())) {
    const found = await contents({ [name]: bytes });
    const formats = found.flatMap(({ disk }) => disk?.format ?? []);
    if (expected instanceof RegExp) assert.match(found[0].error.message, expected, name);
    else assert.deepEqual(formats, expected, name);
  }
});

test("no change to a zip's directory gets past the errors that have a code", async () => {
  const zip = zipOf({ "a.d64": d64 }, ["-fz"]);
  for (let at = zip.length - 200; at < zip.length; at++) {
    const spoilt = Buffer.from(zip);
    spoilt[at] ^= 0xa5;
    await load(spoilt).then(
      (disk) => assertSameBytes(disk.bytes(), d64),
      (error) => assert.equal(error.name, "DefragError", error.stack),
    );
  }
});

test("a disk whose first block looks like gzip is still a disk", async () => {
  const bytes = built("plain.dnp");
  bytes.set([0x1f, 0x8b, 8]);
  assert.equal((await load(bytes)).format, "dnp");
});

test("a bomb that lies about its size is refused without being held in memory", () => {
  const file = path.join(scratch(), "bomb.gz");
  writeFileSync(file, Buffer.concat(Array(600).fill(gzipSync(Buffer.alloc(2 ** 20)))));
  const program = `import { load } from "cbm-defrag"; import fs from "node:fs";
    const { code } = await load(fs.readFileSync(process.argv[1])).catch((error) => error);
    console.log(JSON.stringify([code, process.resourceUsage().maxRSS]));`;
  const [code, kilobytes] = JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", program, file], {
      cwd: fromRoot(),
    }),
  );
  assert.equal(code, "too-large");
  assert.ok(kilobytes < 300 * 1024, `${kilobytes} KiB`);
});
