// Where the results of a batch go, so that its folders stay apart and its sets still swap.

import { baseName, folderOf, harmless, resultName, splitName } from "./names.js";
import { counted } from "./summary.js";
import { isForDrive, readSwapList } from "./swap-list.js";

/** @import { Found, Origin } from "./contents.js" */

/** @typedef {Omit<Origin, "index"> & { base?: string }} Place `base` replaces the folder of `name` */
/** @typedef {() => Promise<Uint8Array>} Reader */
/** @typedef {{ place: Place, isDisk: boolean, path?: string, read?: Reader }} Member `read` if it has no result */

/**
 * @typedef {object} Extra A file that a set needs beside its results
 * @property {"list" | "copy"} type A swap list, or an unchanged file that a list names
 * @property {string} path
 * @property {Uint8Array} bytes
 * @property {string[]} warnings
 */

/** More than anyone sorts disks into, and well within every file system's longest path. */
const MOST_FOLDERS = 16;
/** sd2iec knows a longer name only in its short MS-DOS form. */
const LONGEST_NAME_FOR_DRIVE = 16;

/**
 * Folders from an archive, which can lead nowhere but down.
 * @param {string} folder
 */
const harmlessFolders = (folder) =>
  folder
    .replace(/^[a-z]:/i, "")
    .split(/[/\\]/)
    .map((name) => harmless(name).replace(/[. ]+$/, ""))
    .filter(Boolean)
    .slice(0, MOST_FOLDERS);

/**
 * One spelling for all ways to write a path.
 * @param {string} path
 */
function canonical(path) {
  const steps = [];
  for (const step of path.normalize().split(/[/\\]/)) {
    if (step === ".." && steps.length > 0) steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

/** @param {Place} place */
const sourceOf = ({ name, entry }) => canonical(entry === null ? name : `${name}/${entry}`);

/**
 * @param {string} from A file
 * @param {string} to
 */
function relative(from, to) {
  const [here, there] = [from.split("/").slice(0, -1), to.split("/")];
  while (here.length > 0 && here[0] === there[0]) {
    here.shift();
    there.shift();
  }
  return [...here.map(() => ".."), ...there].join("/");
}

/**
 * "2 Lynx archives, 1 text file"
 * @param {Iterable<string>} kinds One for each file
 */
export function countKinds(kinds) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const kind of kinds) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .map(([kind, count]) => counted(count, kind))
    .join(", ");
}

/** Tell it of everything that loadAll() finds. Paths are relative, with forward slashes. */
export class Results {
  #keepNames;
  #isReserved;
  /** In lower case, for file systems that tell no difference. */
  #taken = new Set();
  /** @type {Map<string, Member>} By source */
  #members = new Map();
  /** @type {Map<string, Member | null>} By looser spellings; null if one could mean several */
  #aliases = new Map();
  /** @type {{ place: Place, read: Reader }[]} */
  #lists = [];
  /** @type {Map<object, string>} */
  #passed = new Map();

  /**
   * @param {object} [options]
   * @param {boolean} [options.keepNames] No ".defrag" in the names
   * @param {(path: string) => Promise<boolean>} [options.isReserved] Where no extra may go
   */
  constructor({ keepNames = false, isReserved = async () => false } = {}) {
    this.#keepNames = keepNames;
    this.#isReserved = isReserved;
  }

  /**
   * The path for a disk's result, which no other has.
   * @param {Place} place
   * @param {string} format Of the result
   * @param {string} [original] The disk's format, if that is another
   */
  add(place, format, original = format) {
    const name = place.entry ?? place.name;
    const [stem, extension] = splitName(name);
    const own = `${stem}.${(format === original && extension) || format}`;
    const path = this.#claim(place, this.#keepNames ? own : resultName(name, format));
    this.#enrol({ place, isDisk: true, path });
    return path;
  }

  /**
   * For all that gets no result, a refused disk too. It is read only if a set needs it.
   * @param {Place & Pick<Found, "type" | "kind">} found
   * @param {Reader} [read]
   */
  skip({ type, kind, name, entry, folder, base }, read) {
    const member = { place: { name, entry, folder, base }, isDisk: type === "disk", read };
    if (kind && type !== "failed") this.#passed.set(member.place, kind);
    if (read && type === "list") this.#lists.push({ place: member.place, read });
    else if (read) this.#enrol(member);
  }

  /** "2 Lynx archives, 1 text file", or nothing. What extras() has brought along is not counted. */
  get passedOver() {
    return countKinds(this.#passed.values());
  }

  /**
   * Each swap list that names a result, rewritten, and what else it names. Ask once, at the end.
   * @returns {AsyncGenerator<Extra>}
   */
  async *extras() {
    for (const { place, read } of this.#lists) {
      const source = sourceOf(place);
      const list = readSwapList(source, await read(), (path) => this.#find(source, path));
      if (list.targets.every((member) => member.read)) continue;
      for (const member of list.targets) {
        if (member.path !== undefined || !member.read) continue;
        member.path = await this.#claimExtra(member.place, member.isDisk);
        yield { type: "copy", path: member.path, bytes: await member.read(), warnings: [] };
      }
      const path = await this.#claimExtra(place, false);
      const warnings = list.unknown.map((entry) => `It names ${entry}, which was not found.`);
      const tooLong = (/** @type {Member} */ { path = "" }) =>
        baseName(path).length > LONGEST_NAME_FOR_DRIVE;
      if (isForDrive(source) && !this.#keepNames && list.targets.some(tooLong))
        warnings.push(
          "An sd2iec finds no name of over 16 characters. Use the option to keep names.",
        );
      const bytes = list.rewrite((member) => relative(path, String(member.path)));
      yield { type: "list", path, bytes, warnings };
    }
  }

  /**
   * @param {Place} place
   * @param {string} name
   */
  #pathIn({ name: given, folder, base = harmlessFolders(folderOf(given)).join("/") }, name) {
    return [base, ...harmlessFolders(folder), name].filter(Boolean).join("/");
  }

  /**
   * @param {Place} place
   * @param {string} name
   */
  #claim(place, name) {
    for (let count = 1; ; count++) {
      const numbered = count === 1 ? name : name.replace(/(\.defrag)?(\.\w+)?$/, `-${count}$&`);
      const path = this.#pathIn(place, numbered);
      const key = path.normalize().toLowerCase();
      if (this.#taken.has(key)) continue;
      this.#taken.add(key);
      return path;
    }
  }

  /**
   * @param {Place} place
   * @param {boolean} unpacked As a disk's bytes are
   */
  async #claimExtra(place, unpacked) {
    this.#passed.delete(place);
    const own = baseName(place.entry ?? place.name);
    const name = unpacked ? splitName(own).filter(Boolean).join(".") : harmless(own) || "file";
    const reserved = await this.#isReserved(this.#pathIn(place, name));
    return this.#claim(place, reserved ? name.replace(/(\.\w+)?$/, ".defrag$&") : name);
  }

  /** @param {Member} member */
  #enrol(member) {
    const source = sourceOf(member.place);
    // A result that could not be written this time is most often there from an earlier run.
    if (this.#members.has(source)) return;
    this.#members.set(source, member);
    const spellings = new Set([source, source.replace(/\.gz$/i, "")]);
    // An archive's name stands for the disk in it, if there is just one.
    if (member.isDisk) {
      for (const { index } of source.matchAll(/(?<=\.zip)\//gi))
        spellings.add(source.slice(0, index));
    }
    for (const spelling of spellings) {
      const key = spelling.toLowerCase();
      this.#aliases.set(key, this.#aliases.has(key) ? null : member);
    }
  }

  /**
   * A full path is most often from another computer, so its end is also looked for beside the list.
   * @param {string} list
   * @param {string} path
   */
  #find(list, path) {
    const steps = path.split("/").slice(-MOST_FOLDERS);
    const candidates = /^([a-z]+:|~)?\//i.test(path)
      ? [path, ...steps.map((_, from) => folderOf(list) + steps.slice(from).join("/"))]
      : [folderOf(list) + path];
    return (
      candidates
        .map(canonical)
        .map((source) => this.#members.get(source) ?? this.#aliases.get(source.toLowerCase()))
        .find((member) => member) ?? undefined
    );
  }
}
