// Archives of the kinds that people have, for the tests in Node and in browsers alike.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { constants, gzipSync } from "node:zlib";
import { built, hasShared, SHARED, scratch } from "./files.js";
import { zipOf } from "./programs.js";

export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));

/** Little-endian numbers of `width` bytes each. */
const numbers = (width, ...values) =>
  Buffer.from(values.flatMap((value) => [0, 8, 16, 24].slice(0, width).map((by) => value >> by)));

const crcOf = (bytes) => gzipSync(bytes).subarray(-8, -4);

/** A zip of one packed file under any number of names, which may be any bytes. */
export function craftedZip(names, bytes, extra = "") {
  const gzip = gzipSync(bytes);
  const packed = gzip.subarray(10, -8);
  const facts = (name, more) =>
    join(
      numbers(2, 20, 0, 8, 0, 0),
      gzip.subarray(-8, -4),
      numbers(4, packed.length, bytes.length),
      numbers(2, name.length, more.length),
    );
  const body = join("PK\x03\x04", facts(names[0], ""), names[0], packed);
  const directory = join(
    ...names.map((name) =>
      join("PK\x01\x02\x14\0", facts(name, extra), Buffer.alloc(14), name, extra),
    ),
  );
  const counts = numbers(2, 0, 0, names.length, names.length);
  const extent = numbers(4, directory.length, body.length);
  return join(body, directory, "PK\x05\x06", counts, extent, "\0\0");
}

function unicodePath(plain, name) {
  const text = Buffer.from(name);
  return join(numbers(2, 0x7075, 5 + text.length), "\x01", crcOf(join(plain)), text);
}

export const nested = (layers, bytes) =>
  layers === 1 ? craftedZip(["a.d64"], bytes) : craftedZip(["z.zip"], nested(layers - 1, bytes));

/** A D64 as a Zipcode set made by cbmconvert's disk2zip: `{ "1!name": bytes, ... }`. */
export function zipcodeOf(d64, name) {
  const folder = scratch();
  writeFileSync(path.join(folder, "disk"), d64);
  execFileSync("disk2zip", ["disk", name], { cwd: folder });
  const parts = readdirSync(folder).filter((file) => file !== "disk");
  return Object.fromEntries(parts.map((part) => [part, readFileSync(path.join(folder, part))]));
}

/** Each holds plain.d64 and no other image: `{ what: [bytes, entry] }`. */
export function archivesThatOpen() {
  const d64 = built("plain.d64");
  const gzip = gzipSync(d64);
  const members = (options, ...cuts) =>
    join(...[0, ...cuts].map((cut, index) => gzipSync(d64.subarray(cut, cuts[index]), options)));
  const files = { "readme.txt": "Hello", "disks/game.bin": d64, "__MACOSX/._game.d64": "x" };
  const zip = zipOf(files);
  const zipped = (bytes) => [bytes, "disks/game.bin"];
  const program = join("MZ", Buffer.alloc(3000, "PK\x03\x04"));
  return {
    gzip: [gzip, null],
    "gzip in two equal members": [members({}, d64.length / 2), null],
    "gzip with an empty member": [members({}, 1000, 1000, d64.length), null],
    "gzip in stored members": [members({ level: 0 }, 70000), null],
    "gzip with fixed codes": [members({ strategy: constants.Z_FIXED }, 9), null],
    "gzip padded with zeros": [join(gzip, Buffer.alloc(300)), null],
    "gzip padded by XMODEM": [join(gzip, Buffer.alloc(90, 0x1a)), null],
    "gzip and one more byte": [join(gzip, "\x1a"), null],
    "gzip and a line of text": [join(gzip, "\r\n<!-- 0.2 s -->"), null],
    "padded gzip with an extra field, a name and a comment": [
      join("\x1f\x8b\x08\x1c\0\0\0\0\0\x03\x04\0AB\0\0a.d64\0Hi\0", gzip.subarray(10), "\0"),
      null,
    ],
    "gzip twice": [gzipSync(gzip), null],
    zip: zipped(zip),
    "stored zip": zipped(zipOf(files, ["-0"])),
    Zip64: zipped(zipOf(files, ["-fz"])),
    "zip with data descriptors": zipped(zipOf(files, ["-fd"])),
    "padded zip": zipped(join(zip, Buffer.alloc(90, 0x1a))),
    "zip after PK00": zipped(join("PK00", zip)),
    "zip after a span mark": zipped(join("PK\x07\x08", zip)),
    "signed self-extractor": zipped(join(program, zip, Buffer.alloc(5000, 1))),
    "Zip64 after a shell script": zipped(join("#!/bin/sh\n", zipOf(files, ["-fz"]))),
    "zip in gzip": zipped(gzipSync(zip)),
    "padded gzip in zip": [zipOf({ "a.d64.gz": join(gzip, "\0") }), "a.d64.gz"],
    "zip four deep": [nested(4, d64), "z.zip/z.zip/z.zip/a.d64"],
    "readme packed with bzip2": [
      zipOf({ "readme.txt": "Hello ".repeat(20000), "a.d64": d64 }, ["-Z", "bzip2", "-n", ".d64"]),
      "a.d64",
    ],
    "name from MS-DOS": [craftedZip(["gr\x94\xe1e.d64"], d64), "größe.d64"],
    "Unicode path": [craftedZip(["_.d64"], d64, unicodePath("_.d64", "диск.d64")), "диск.d64"],
    "stale Unicode path": [craftedZip(["b.d64"], d64, unicodePath("a.d64", "ä.d64")), "b.d64"],
  };
}

/** `{ what: [bytes, code, message] }` */
export function archivesThatFail() {
  const d64 = built("plain.d64");
  const gzip = gzipSync(d64);
  const stored = zipOf({ "a.d64": d64 }, ["-0"]);
  const flipped = (bytes, at) => bytes.map((byte, index) => (index === at ? byte ^ 1 : byte));
  const inner = zipOf({ "a.zip": stored, "b.d64": d64 }, ["-0"]);
  const many = (count, extension) => Array.from({ length: count }, (_, at) => at + extension);
  const megabyte = Buffer.alloc(2 ** 20);
  const damaged = (bytes) => [bytes, "bad-archive", /damaged or cut short/];
  return {
    "no image": [zipOf({ "notes.txt": "Hello" }), "no-image", /holds notes.txt/],
    "empty zip": [join("PK\x05\x06", Buffer.alloc(18)), "no-image", /is empty/],
    "raw dump": [zipOf({ "a.nib": "MNIB-1541-RAW" }), "flux-image", /^a.nib: This is a NIB/],
    encrypted: [zipOf({ "a.bin": d64 }, ["-P", "secret"]), "bad-archive", /encrypted/],
    "image in bzip2": [zipOf({ "a.d64": d64 }, ["-Z", "bzip2"]), "bad-archive", /method 12/],
    "web page": [gzipSync("<html>"), "not-a-disk-image", /web page/],
    "changed zip": damaged(flipped(stored, 5000)),
    "short zip": damaged(stored.subarray(0, 90000)),
    "short zip that holds a whole one": damaged(inner.subarray(0, stored.length + 500)),
    "wrong CRC before padding": damaged(join(flipped(gzip, gzip.length - 6), "\0\0")),
    "short second member": damaged(join(gzip, gzip.subarray(0, 500))),
    // Its last four bytes claim a size of 576 MiB, which deflate could reach from this many.
    "short gzip": damaged(
      join(gzipSync(megabyte, { level: 0 }).subarray(0, 700_000), "\0\0\0\x24"),
    ),
    "zip five deep": [nested(5, d64), "bad-archive", /more than 4 deep/],
    "bomb of members": [join(...Array(600).fill(gzipSync(megabyte))), "too-large", /512 MiB/],
    "flood of members": [join(...Array(10_001).fill(gzipSync(""))), "bad-archive", /members/],
    "overlapping entries": [craftedZip(many(700, ".d64"), megabyte), "too-large", /far more/],
    "nested bomb": [
      craftedZip(
        many(99, ".zip"),
        craftedZip(many(99, ".zip"), craftedZip(many(99, ""), megabyte)),
      ),
      "too-large",
      /far more/,
    ],
  };
}

/** The odd files beside the checkout: `{ name: [bytes, formats of its disks, or what the refusal says] }`. */
export function sharedContainers() {
  const expected = {
    "two-members.d64.gz": ["d64"],
    "zero-padded.d64.gz": ["d64"],
    "one-byte-padded.d64.gz": ["d64"],
    "starts-with-pk00.zip": ["d64"],
    "starts-with-span-mark.zip": ["d64"],
    "self-extracting.zip": ["d64"],
    "zip-in-zip.zip": ["d64"],
    "bzip2-readme.zip": ["d64"],
    "unicode-path-field.zip": ["d64"],
    "tracks-38.d64": ["d64"],
    "tracks-36-with-error-table.d64": ["d64"],
    "dos1-2040.d67": ["d67"],
    "short-last-partition.dhd": ["dhd"],
    "track-count-in-byte-7-three-tracks.dnp": ["dnp"],
    "zipcode-set.zip": ["d64"],
    "two-disks-with-swap-lists.zip": ["d64", "d64"],
    "same-names-in-two-folders.zip": ["d64", "d64", "d64", "d64"],
    "lynx-archive.lnx": /Lynx/,
    "d9060-hard-disk.d90.gz": /D90/,
    "packed.d64.bz2": /bzip2/,
    "packed.d64.xz": /xz/,
  };
  const read = (name) => readFileSync(path.join(SHARED, "cases/containers", name));
  const rows = hasShared ? Object.entries(expected) : [];
  return Object.fromEntries(rows.map(([name, result]) => [name, [read(name), result]]));
}
