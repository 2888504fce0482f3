import { randomUUID } from "node:crypto";
import {
  access,
  constants,
  lstat,
  mkdir,
  open,
  realpath,
  rename,
  rm,
  stat,
} from "node:fs/promises";
import path from "node:path";
import { DefragError } from "../module/error.js";
import { resultName } from "../module/names.js";
import { UsageError } from "./arguments.js";
import { isFolder } from "./inputs.js";

/** @import { Disk } from "../module/disk.js" */
/** @import { Settings } from "./arguments.js" */
/** @import { Source } from "./inputs.js" */

/**
 * The same for all names of one file; null if there is no such file.
 * @param {string} file
 */
async function identity(file) {
  const facts = await stat(file, { bigint: true }).catch(() => null);
  return facts && `${facts.dev}:${facts.ino}`;
}

/**
 * Writes through a temporary file and a rename, so that a crash leaves the old or the new, whole.
 * @param {string} file
 * @param {Uint8Array} bytes
 * @param {import("node:fs").Stats} [like] Whose mode and owner to keep
 */
async function writeWhole(file, bytes, like) {
  const temporary = path.join(path.dirname(file), `.cbm-defrag-${randomUUID()}.tmp`);
  try {
    const handle = await open(temporary, "wx");
    try {
      await handle.writeFile(bytes);
      if (like) {
        // Only root may give a file away, and FAT cards know neither owners nor modes.
        await handle.chown(like.uid, like.gid).catch(() => {});
        await handle.chmod(like.mode).catch(() => {});
      }
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/**
 * @param {string} file
 * @param {Uint8Array} bytes
 */
export async function replaceInPlace(file, bytes) {
  const real = await realpath(file);
  await access(real, constants.W_OK);
  await writeWhole(real, bytes, await stat(real));
}

/** Names the results of a run and writes them, never over an input or one another. */
export class Outputs {
  #settings;
  #intoFolder;
  #inputs;
  /** In lower case, for file systems that tell no difference. */
  #taken = new Set();

  /**
   * @param {Settings} settings
   * @param {boolean} intoFolder
   * @param {Set<string | null>} inputs
   */
  constructor(settings, intoFolder, inputs) {
    this.#settings = settings;
    this.#intoFolder = intoFolder;
    this.#inputs = inputs;
  }

  /**
   * @param {Settings} settings
   * @param {Source[]} sources
   * @param {boolean} several Whether there is more than one image to come
   */
  static async prepare(settings, sources, several) {
    const { output } = settings;
    const intoFolder =
      output !== undefined && (several || /[/\\]$/.test(output) || (await isFolder(output)));
    if (intoFolder && (await identity(output)) && !(await isFolder(output))) {
      throw new UsageError(`-o must name a folder here, and ${output} is a file.`);
    }
    const inputs = new Set();
    for (const { file } of sources) inputs.add(await identity(file));
    return new Outputs(settings, intoFolder, inputs);
  }

  /**
   * Returns where the result went, or in a dry run where it would.
   * @param {Source} source
   * @param {Disk} disk
   */
  async write(source, disk) {
    const file = this.#nameFor(source, disk);
    const bytes = disk.bytes();
    const existing = await lstat(file).catch(() => null);
    if (existing && this.#inputs.has(await identity(file))) {
      throw new DefragError("exists", `${file} is an input. Use --in-place to replace an image.`);
    }
    if (existing && !existing.isFile())
      throw new DefragError("exists", `${file} is not a regular file.`);
    if (this.#settings.dryRun) return file;
    if (existing && !this.#settings.force) {
      throw new DefragError("exists", `${file} exists already. Use --force to overwrite it.`);
    }
    await mkdir(path.dirname(file), { recursive: true });
    await writeWhole(file, bytes);
    return file;
  }

  /**
   * @param {Source} source
   * @param {Disk} disk
   */
  #nameFor(source, disk) {
    const { output } = this.#settings;
    if (output !== undefined && !this.#intoFolder) return output;
    const folder =
      output === undefined ? path.dirname(source.file) : path.join(output, source.folder);
    const name = resultName(disk.entry ?? path.basename(source.file), disk.format);
    for (let count = 1; ; count++) {
      const file = path.join(
        folder,
        count === 1 ? name : name.replace(/\.defrag\.\w+$/, `-${count}$&`),
      );
      const key = path.resolve(file).toLowerCase();
      if (this.#taken.has(key)) continue;
      this.#taken.add(key);
      return file;
    }
  }
}
