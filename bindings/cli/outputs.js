// Names the results of a run and writes them, never over an input or one another.

import { lstat, mkdir } from "node:fs/promises";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { contentsOf } from "../module/contents.js";
import { DefragError } from "../module/error.js";
import { isGzip } from "../module/gzip.js";
import { printable } from "../module/names.js";
import { Results } from "../module/results.js";
import { plainError, UsageError } from "./errors.js";
import { identity, replaceInPlace, writeWhole } from "./files.js";
import { isFolder } from "./inputs.js";

/** @import { Found } from "../module/contents.js" */
/** @import { Settings } from "./arguments.js" */
/** @import { Source } from "./inputs.js" */

/** @typedef {Found & { type: "disk" }} FoundDisk */

/**
 * @typedef {object} Brought A swap list, or a file that one names and that has no result
 * @property {"list" | "copy"} type
 * @property {string} file
 * @property {string[]} warnings
 * @property {DefragError} [error]
 */

/**
 * Keeping all that a set may turn out to need would keep a whole collection in memory.
 * @param {Source} source
 * @param {string | null} entry
 */
async function readAgain(source, entry) {
  for await (const found of contentsOf([source], entry ?? undefined)) {
    found.disk?.dispose();
    if (found.entry === entry && found.bytes) return found.bytes;
  }
  throw new DefragError("unreadable", `${source.file} has changed since it was first read.`);
}

export class Outputs {
  #settings;
  /** @type {string | undefined} */
  #folder;
  #inputs;
  #results;
  /** @type {Set<string | null>} */
  #written = new Set();
  #sawList = false;

  /**
   * @param {Settings} settings
   * @param {string | undefined} folder For all results, if there is one
   * @param {Set<string | null>} inputs
   */
  constructor(settings, folder, inputs) {
    this.#settings = settings;
    this.#folder = folder;
    this.#inputs = inputs;
    this.#results = new Results({
      keepNames: settings.keepNames,
      isReserved: (name) => this.#isInput(path.join(folder ?? "", name)),
    });
  }

  /**
   * @param {Settings} settings
   * @param {Source[]} sources
   * @param {boolean} several Whether there is more than one image to come
   */
  static async prepare(settings, sources, several) {
    const { output } = settings;
    const intoFolder =
      output !== undefined &&
      (several || settings.keepNames || /[/\\]$/.test(output) || (await isFolder(output)));
    if (intoFolder && (await identity(output)) && !(await isFolder(output))) {
      throw new UsageError(`-o must name a folder here, and ${output} is a file.`);
    }
    const inputs = new Set();
    for (const { file } of sources) inputs.add(await identity(file));
    return new Outputs(settings, intoFolder ? output : undefined, inputs);
  }

  /**
   * Returns where the result went, or in a dry run where it would.
   * @param {Source} source
   * @param {FoundDisk} found
   */
  async write(source, found) {
    const { format } = this.#settings;
    const bytes = found.disk.bytes({ format });
    return this.#put(this.#nameFor(source, found, format ?? found.disk.format), bytes);
  }

  /**
   * @param {Source} source
   * @param {FoundDisk} found
   * @param {boolean} safe
   */
  async replace(source, { entry, disk, bytes: original }, safe) {
    if (entry !== null) {
      throw new DefragError("in-archive", "--in-place cannot change a zip archive. Use -o FOLDER.");
    }
    const bytes = disk.bytes();
    // Only a Zipcode set changes its form on the way.
    if (bytes.length !== original.length) {
      throw new DefragError(
        "in-archive",
        "--in-place cannot change a Zipcode set, since the result is a D64. Leave it out.",
      );
    }
    if (!safe && !this.#settings.force) {
      throw new DefragError(
        "needs-force",
        "The verdict is caution, so --in-place needs --force. Better try a copy first.",
      );
    }
    const stored = await source.read();
    const packed = isGzip(stored) && Buffer.compare(stored, original) !== 0;
    if (!this.#settings.dryRun) await replaceInPlace(source.file, packed ? gzipSync(bytes) : bytes);
    return source.file;
  }

  /**
   * Notes something that has no result. A set may still need it.
   * @param {Source} source
   * @param {Found} found
   */
  skip(source, { bytes, disk, error, ...found }) {
    const { entry, type } = found;
    const list = type === "list" ? bytes : undefined;
    this.#sawList ||= found.kind === "swap list";
    const read = async () => list ?? readAgain(source, entry);
    this.#results.skip({ ...found, base: this.#baseOf(source) }, bytes && read);
  }

  passedOverLines() {
    const { passedOver } = this.#results;
    // After --in-place a list is as right as it was.
    const stranded = this.#sawList && this.#folder === undefined && !this.#settings.inPlace;
    return [
      ...(passedOver ? [printable(`Passed over: ${passedOver}.`)] : []),
      ...(stranded ? ["With -o FOLDER, swap lists come along and name the results."] : []),
    ];
  }

  /**
   * Writes what the sets in an output folder need to swap.
   * @returns {AsyncGenerator<Brought>}
   */
  async *bringLists() {
    if (this.#folder === undefined) return;
    for await (const { type, path: name, bytes, warnings } of this.#results.extras()) {
      const file = path.join(this.#folder, name);
      const error = await this.#put(file, bytes).then(() => undefined, plainError);
      yield { type, file, warnings, error };
    }
  }

  /** @param {Source} source */
  #baseOf(source) {
    return path.normalize(source.folder).split(path.sep).join("/").replace(/^\.$/, "");
  }

  /**
   * @param {Source} source
   * @param {FoundDisk} found
   * @param {string} format
   */
  #nameFor(source, { name, entry, folder, disk }, format) {
    const { output } = this.#settings;
    if (this.#folder !== undefined) {
      const place = { name, entry, folder, base: this.#baseOf(source) };
      return path.join(this.#folder, this.#results.add(place, format, disk.format));
    }
    if (output !== undefined) return output;
    // Beside an archive its folders are not made.
    const beside = { name, entry, folder: "", base: path.dirname(source.name) };
    const own = path.basename(this.#results.add(beside, format, disk.format));
    return path.join(path.dirname(source.file), own);
  }

  /** @param {string} file */
  async #isInput(file) {
    const id = await identity(file);
    return id !== null && this.#inputs.has(id);
  }

  /**
   * @param {string} file
   * @param {Uint8Array} bytes
   */
  async #put(file, bytes) {
    const refuse = (/** @type {string} */ why) => new DefragError("exists", `${file} ${why}`);
    const existing = await lstat(file).catch(() => null);
    if (await this.#isInput(file)) throw refuse("is an input. Use --in-place to replace an image.");
    if (existing && !existing.isFile()) throw refuse("is not a regular file.");
    if (existing && this.#written.has(await identity(file)))
      throw refuse("holds another result of this run.");
    if (this.#settings.dryRun) return file;
    if (existing && !this.#settings.force)
      throw refuse("exists already. Use --force to overwrite it.");
    await mkdir(path.dirname(file), { recursive: true });
    await writeWhole(file, bytes);
    this.#written.add(await identity(file));
    return file;
  }
}
