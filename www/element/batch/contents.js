// What is in the files and folders that were given.

import { DefragError } from "../../../bindings/module/error.js";
import { countKinds } from "../../../bindings/module/results.js";

/** @import { Connection } from "../../engine/client.js" */
/** @import { Listed } from "../../engine/recipe.js" */
/** @import { Taken } from "../sources.js" */

/** @typedef {{ name: string, blob: Blob }} NamedBlob */

/** What systems and version control keep in folders. Nobody means to hand these over. */
const HIDDEN = /\/\.[^./]/;

/**
 * @param {FileSystemEntry} entry
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<NamedBlob>}
 */
async function* filesIn(entry, signal) {
  signal.throwIfAborted();
  const name = entry.fullPath.replace(/^\//, "");
  if (HIDDEN.test(name)) return;
  if (entry.isFile) {
    const file = /** @type {FileSystemFileEntry} */ (entry);
    return yield { name, blob: await new Promise((...settle) => file.file(...settle)) };
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  // Each reading gives only some of the entries.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const children = await new Promise((...settle) => reader.readEntries(...settle));
    if (children.length === 0) return;
    for (const child of children) yield* filesIn(child, signal);
  }
}

/**
 * Everything among the files, with "disk 2" before "disk 10".
 * @param {Taken[]} taken
 * @param {Connection} engine
 * @param {AbortSignal} signal
 */
export async function listContents(taken, engine, signal) {
  /** @type {NamedBlob[]} */
  const files = [];
  for (const each of taken) {
    if (!("blob" in each)) for await (const file of filesIn(each, signal)) files.push(file);
    else if (!HIDDEN.test(each.name)) files.push(each);
  }
  const { compare } = new Intl.Collator("en", { numeric: true });
  files.sort((a, b) => compare(a.name, b.name));
  /** @type {Listed[]} */
  const contents = [];
  await engine.call("list", files, { signal, onNews: (found) => contents.push(found) });
  return contents;
}

/**
 * The best explanation for contents with no disk.
 * @param {Listed[]} contents
 */
export function noDiskIn(contents) {
  const kinds = countKinds(contents.flatMap(({ kind }) => kind ?? []));
  const cause =
    contents.find(({ type }) => type === "failed") ??
    contents.findLast(({ error }) => error?.code === "no-image") ??
    contents.find(({ error }) => error);
  const detail = cause?.error ? `${cause.entry ?? cause.name}: ${cause.error.message}` : "";
  if (cause?.error && contents.every(({ name }) => name === cause.name))
    return new DefragError(cause.error.code, detail);
  const message = `There is no disk image here${kinds && `, only ${kinds}`}. ${detail}`;
  return new DefragError(
    cause?.type === "failed" ? `${cause.error?.code}` : "no-image",
    message.trim(),
  );
}
