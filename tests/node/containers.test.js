// G64, Zipcode and odd dumps against other programs, and against a GCR coder of the tests' own.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { CHOICES, load } from "cbm-defrag";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { built, fromRoot, hasShared, SHARED, scratch, sharedDisks } from "../support/files.js";
import { decodeG64, encodeG64 } from "../support/gcr.js";
import { withSharedTools } from "../support/programs.js";

const D64_SIZE = 174848;
const CASES = path.join(SHARED, "cases/containers");
const LINEAR = { layout: "linear" };

const unpacked = (file) =>
  file.endsWith(".gz") ? gunzipSync(readFileSync(file)) : readFileSync(file);

async function savedAs(bytes, format) {
  const disk = await load(bytes);
  try {
    return disk.bytes({ format });
  } finally {
    disk.dispose();
  }
}

test("a G64 by cc1541 gives what its D64 gives", async () => {
  const folder = scratch();
  const flags = [300, 9000, 40000].flatMap((size) => {
    const bytes = Array.from({ length: size }, (_, at) => (at * at + size) % 251);
    writeFileSync(path.join(folder, `f${size}`), Buffer.from(bytes));
    return ["-S", "3", "-w", `f${size}`];
  });
  execFileSync("cc1541", ["-q", "-i", "xy 2a", ...flags, "-g", "in.g64", "in.d64"], {
    cwd: folder,
  });
  const [g64, d64] = ["in.g64", "in.d64"].map((name) => readFileSync(path.join(folder, name)));
  assertSameBytes(await savedAs(g64, "d64"), d64);
  const result = await defragmented(g64, LINEAR);
  assert.notEqual(Buffer.compare(result, g64), 0);
  assertSameBytes(decodeG64(result), await defragmented(d64, LINEAR));
});

test("a D64 saved as a G64 holds the same blocks for another reader", async () => {
  const disk = await load(built("plain.d64"));
  disk.plan({ loader: "epyx", trial: false }).finish();
  assertSameBytes(decodeG64(disk.bytes({ format: "g64" })), disk.bytes());
  await assert.rejects(savedAs(built("plain.d81"), "g64"), { code: "would-lose" });
});

test("Zipcode agrees with disk2zip and zip2disk", async () => {
  const folder = scratch();
  const run = (program, ...args) => execFileSync(program, args, { cwd: folder, stdio: "pipe" });
  // Runs of every length, so that all three ways of packing a block turn up.
  const d64 = built("plain.d64");
  for (let length = 0; length <= 256; length++) d64.fill(length, 256 * length, 257 * length);
  writeFileSync(path.join(folder, "in.d64"), d64);
  run("disk2zip", "in.d64", "set");
  run("zip2disk", "set", "out.d64");
  const parts = [1, 2, 3, 4].map((part) => readFileSync(path.join(folder, `${part}!set`)));
  const disk = await load(Buffer.concat(parts));
  assert.equal(disk.format, "d64");
  assertSameBytes(disk.bytes(), readFileSync(path.join(folder, "out.d64")));
  await assert.rejects(load(Buffer.concat(parts.slice(1))), {
    code: "missing-part",
    message: /1!/,
  });
});

test("the manual's table lists each format that opens", () => {
  const [, table] = readFileSync(fromRoot("docs/formats.md"), "utf8").split("\n\n|");
  const rows = table.split("\n\n")[0].split("\n").slice(2);
  const listed = rows.flatMap((row) => row.split("|")[1].trim().split(", "));
  assert.deepEqual(listed.sort(), CHOICES.formats.map(({ label }) => label).sort());
});

const CHECK_PAIRS = `print(json.dumps([f"{name}: {problem}" for name in request["names"]
  for problem in cbmcheck.compare(*(cbmcheck.load(f"{request['folder']}/{name}.{stage}")
                                    for stage in ("before", "after")))[:3]]))`;

test("every shared disk of 35 tracks, as a G64 with turned tracks, passes cbmcheck after a run", {
  skip: !hasShared,
}, async (t) => {
  const folder = scratch();
  const names = [];
  let changed = 0;
  for (const { name, file } of sharedDisks()) {
    const bytes = unpacked(file);
    if (![D64_SIZE, D64_SIZE + 683].includes(bytes.length)) continue;
    const before = bytes.subarray(0, D64_SIZE);
    // The search for the fastest layout is slow, and the container cannot tell who moved a block.
    const layout = names.length % 16 === 0 ? "fastest" : "dos";
    const result = await defragmented(encodeG64(before), { layout, trial: false });
    const after = decodeG64(result);
    assertSameBytes(result, encodeG64(after), `${name}: bits outside the data blocks differ`);
    writeFileSync(path.join(folder, `${name}.before`), before);
    writeFileSync(path.join(folder, `${name}.after`), after);
    names.push(name);
    if (Buffer.compare(before, after) !== 0) changed++;
  }
  t.diagnostic(`${names.length} disks, ${changed} changed`);
  assert.ok(changed > names.length / 3);
  assert.deepEqual(await withSharedTools(CHECK_PAIRS, { folder, names }), []);
});

test("the shared odd dumps are defragmented, and keep their size", {
  skip: !existsSync(CASES),
}, async () => {
  for (const name of [
    "tracks-38.d64",
    "tracks-36-with-error-table.d64",
    "dos1-2040.d67",
    "short-last-partition.dhd",
    "track-count-in-byte-7-three-tracks.dnp",
  ]) {
    const bytes = readFileSync(path.join(CASES, name));
    const result = await defragmented(bytes, { trial: false });
    assert.equal(result.length, bytes.length, name);
    assert.notEqual(Buffer.compare(result, bytes), 0, name);
    const again = await load(result);
    assert.equal(again.format, path.extname(name).slice(1));
    assert.equal(again.analyze().volumes[0].files.length, 3, name);
    if (name.endsWith("dnp")) assert.deepEqual([...result.subarray(0x207, 0x209)], [3, 0]);
  }
  const set = await load(readFileSync(path.join(CASES, "zipcode-set.zip")));
  assert.deepEqual([set.format, set.analyze().volumes[0].files.length], ["d64", 3]);
});

test("the shared files that cannot be opened are refused by name", {
  skip: !existsSync(CASES),
}, async () => {
  for (const [name, kind] of [
    ["lynx-archive.lnx", "Lynx archive"],
    ["d9060-hard-disk.d90.gz", "D90 hard disk image"],
    ["packed.d64.bz2", "bzip2 file"],
    ["packed.d64.xz", "xz file"],
  ]) {
    const message = new RegExp(`${kind}\\. .* first`);
    await assert.rejects(load(readFileSync(path.join(CASES, name))), { kind, message });
  }
});
