// Takes the wrappings off one file, within limits that no honest archive meets.

import { openDisk } from "./disk.js";
import { DefragError } from "./error.js";
import { gunzip, isGzip } from "./gzip.js";
import { BEST_RATIO } from "./inflate.js";
import { endsInZip, isZip, zipEntries } from "./zip.js";

/** @import { Item } from "./contents.js" */
/** @import { Disk } from "./disk.js" */

/** Layers of zip or gzip: enough for a packed image in a game's zip in a packed collection. */
const MOST_LAYERS = 4;
/** What an entry counts for at least, since even an empty one is work. */
const SMALLEST_CHARGE = 65536;
/** For some hundreds of blank disks, which shrink again when they are packed twice. */
const ALLOWANCE = 64 * 2 ** 20;

/** The archive is built to exhaust its reader, so the search goes no further into it. */
export class LimitError extends DefragError {}

/**
 * What one file may still unpack to, over all its layers: the most that a single layer of its size
 * could hold, and an allowance. Only nested or overlapping entries can exceed that. The largest is
 * not counted, since it may be an empty hard disk.
 */
export class Budget {
  #left;
  #largest = 0;

  /** @param {number} fileSize */
  constructor(fileSize) {
    this.#left = ALLOWANCE + fileSize * BEST_RATIO;
  }

  get exhausted() {
    return this.#left + this.#largest < 0;
  }

  /** @param {number} size */
  spend(size) {
    this.#left -= Math.max(size, SMALLEST_CHARGE);
    this.#largest = Math.max(this.#largest, size);
    if (!this.exhausted) return;
    throw new LimitError(
      "too-large",
      "This archive unpacks to far more than a file of its size can honestly hold.",
    );
  }
}

/**
 * @typedef {{ disk: Disk, bytes: Uint8Array }} Image
 * @typedef {{ disk?: undefined, entries: Item[], layers: number }} Archive
 */

/**
 * @param {Uint8Array} bytes
 * @param {{ entry: string | null, layers: number, budget: Budget }} where
 * @returns {Promise<Image | Archive>}
 */
export async function unpack(bytes, { entry, layers, budget }) {
  if (!isGzip(bytes) && !isZip(bytes)) {
    try {
      return { disk: await openDisk(bytes, entry), bytes };
    } catch (error) {
      if (!endsInZip(bytes)) throw error;
    }
  }
  try {
    if (layers === MOST_LAYERS) {
      throw new LimitError(
        "bad-archive",
        `Archives are nested more than ${MOST_LAYERS} deep here. Unpack the outer ones first.`,
      );
    }
    if (isGzip(bytes)) {
      const inner = await gunzip(bytes, (size) => budget.spend(size));
      return await unpack(inner, { entry, layers: layers + 1, budget });
    }
    const entries = zipEntries(bytes);
    for (const { size, locked } of entries) budget.spend(locked ? 0 : size);
    return { entries, layers: layers + 1 };
  } catch (error) {
    // A disk's first block may open with the signature of a packer by chance.
    const disk = await openDisk(bytes, entry).catch(() => null);
    if (disk && disk.analyze().verdict !== "refused") return { disk, bytes };
    disk?.dispose();
    throw error;
  }
}
