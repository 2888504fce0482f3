import { newBridge } from "./bridge.js";
import { openDisk } from "./disk.js";
import { DefragError } from "./error.js";
import { gunzip, isGzip } from "./inflate.js";
import { bytesOf } from "./input.js";
import { claimsToBeImage, printable } from "./names.js";
import { checkKeys, checkSeed } from "./options.js";
import { isZip, zipEntries } from "./zip.js";

/** @import { Disk } from "./disk.js" */
/** @import { Input } from "./types.js" */
/** @import { ZipEntry } from "./zip.js" */

/** @typedef {{ entry: string | null, disk: Disk, error?: undefined }} Loaded */
/** @typedef {{ entry: string, disk?: undefined, error: DefragError }} Failed */

/** A CMD native partition of one track. */
const SMALLEST_IMAGE = 65536;

/** @param {Uint8Array} bytes */
async function withoutGzip(bytes) {
  if (!isGzip(bytes)) return bytes;
  // XMODEM pads with $1A. A gzip file itself ends with the top byte of its size.
  const end = bytes.findLastIndex((byte) => byte !== 0x1a) + 1;
  return gunzip([bytes.subarray(0, bytes.length - end > 1 ? end : undefined)]);
}

/**
 * A disk's first block may open with the signature of a packer by chance. So what fails to unpack
 * is still taken if it is a working disk as it stands.
 * @template Result
 * @param {Uint8Array} bytes
 * @param {() => Promise<Result>} unpack
 */
async function unpackOrOpen(bytes, unpack) {
  try {
    return await unpack();
  } catch (error) {
    const disk = await openDisk(bytes, null).catch(() => null);
    if (disk?.analyze().verdict !== "refused" && disk) return disk;
    disk?.dispose();
    throw error;
  }
}

/**
 * @param {Input} input
 * @returns {Promise<Disk | ZipEntry[]>}
 */
async function open(input) {
  const raw = await bytesOf(input);
  if (!isGzip(raw) && !isZip(raw)) return openDisk(raw, null);
  return unpackOrOpen(raw, async () => {
    const bytes = await withoutGzip(raw);
    return isZip(bytes) ? zipEntries(bytes) : openDisk(bytes, null);
  });
}

/** @param {ZipEntry} entry */
const openEntry = async (entry) => openDisk(await withoutGzip(await entry.read()), entry.name);

/**
 * @param {ZipEntry[]} entries
 * @returns {AsyncGenerator<Loaded | Failed>}
 */
async function* imagesAmong(entries) {
  let any = false;
  for (const entry of entries) {
    const { name, size } = entry;
    // macOS adds a "._" file of metadata beside each real one.
    if (/(^|\/)\._|\/$/.test(name)) continue;
    if (size < SMALLEST_IMAGE && !claimsToBeImage(name) && !/\.gz$/i.test(name)) continue;
    /** @type {Loaded | Failed} */
    let found;
    try {
      found = { entry: name, disk: await openEntry(entry) };
    } catch (error) {
      if (!(error instanceof DefragError) || error.code === "no-engine") throw error;
      if (error.code === "not-a-disk-image" && !claimsToBeImage(name)) continue;
      found = { entry: name, error };
    }
    any = true;
    yield found;
  }
  if (any) return;
  const names = entries
    .slice(0, 3)
    .map(({ name }) => printable(name))
    .join(", ");
  const contents =
    entries.length === 0
      ? "It is empty."
      : `It holds ${names}${entries.length > 3 ? " and more" : ""}.`;
  throw new DefragError("no-image", `There is no disk image in this zip archive. ${contents}`);
}

/**
 * Opens every image in a file, one by one: a zip archive may hold several. An image in an archive
 * that cannot be opened comes with an `error` in place of a `disk`.
 * @param {Input} input
 * @returns {AsyncGenerator<Loaded | Failed>}
 */
export async function* loadAll(input) {
  const opened = await open(input);
  if (Array.isArray(opened)) yield* imagesAmong(opened);
  else yield { entry: null, disk: opened };
}

/**
 * Opens a disk image, also from gzip or zip. The input is never changed.
 * @param {Input} input
 * @param {{ entry?: string }} [options] Which image, if a zip archive holds several
 * @returns {Promise<Disk>}
 */
export async function load(input, options = {}) {
  checkKeys(options, ["entry"]);
  const opened = await open(input);
  if (!Array.isArray(opened)) return opened;
  if (options.entry !== undefined) {
    const entry = opened.find(({ name }) => name === options.entry);
    if (entry) return openEntry(entry);
    throw new DefragError(
      "bad-option",
      `This zip archive has no entry "${printable(String(options.entry))}".`,
    );
  }

  /** @type {Loaded[]} */
  const images = [];
  /** @type {Failed | undefined} */
  let failed;
  for await (const found of imagesAmong(opened)) {
    if (found.error) failed ??= found;
    else if (images.push(found) > 1) found.disk.dispose();
  }
  if (images.length === 1) return images[0].disk;
  if (images.length === 0 && failed) {
    throw new DefragError(failed.error.code, `${printable(failed.entry)}: ${failed.error.message}`);
  }
  images[0].disk.dispose();
  const entries = images.map(({ entry }) => String(entry));
  throw new DefragError(
    "several-images",
    `This zip archive holds ${entries.length} disk images. Choose one.`,
    entries,
  );
}

/**
 * The bytes of an aged, fragmented D64. The same seed gives the same disk.
 * @param {number} [seed]
 */
export async function sample(seed = 1) {
  checkSeed(seed);
  const bridge = await newBridge();
  const bytes = bridge.sample(seed).slice();
  bridge.delete();
  return bytes;
}
