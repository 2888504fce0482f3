// What a caller or a visitor hands over, as something that the controller can open.

import { DefragError } from "../../bindings/module/error.js";
import { LARGEST_IMAGE } from "../../bindings/module/inflate.js";
import { isInput } from "../../bindings/module/input.js";
import { Connection, Lane } from "../engine/client.js";
import { partMissing } from "./sideshows.js";

/** @import { Input } from "../../bindings/module/types.js" */
/** @import { Wanted } from "../engine/download.js" */
/** @import { Controller } from "./controller.js" */

/** @typedef {File | FileSystemEntry | { name: string, bytes?: Input, blob?: Blob }} Given */
/** @typedef {{ name: string, blob: Blob } | FileSystemDirectoryEntry} Taken */

/**
 * A copy, since the caller may reuse its buffer at once. A blob reaches a worker without another.
 * @param {unknown} input
 */
function blobOf(input) {
  if (!isInput(input)) throw new DefragError("bad-input", "Give a URL, a File, a Blob or bytes.");
  const data = /** @type {Input} */ (input);
  if ("size" in data) return data;
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  // A blob takes no shared memory.
  return new Blob([
    bytes.buffer instanceof ArrayBuffer ? /** @type {never} */ (bytes) : bytes.slice(),
  ]);
}

/**
 * @param {Input} input
 * @param {string} [name]
 * @param {string} [entry]
 * @returns {Wanted}
 */
export function bytesSource(input, name, entry) {
  const data = blobOf(input);
  const file = /** @type {Partial<File>} */ (data).name;
  const source = { data, name: name ?? file ?? "disk", entry };
  if (file === undefined || data.size > LARGEST_IMAGE) return source;
  // The disk may be opened again when its file has changed or gone. If the file cannot be read
  // now, the engine says why.
  const copy = () => new Response(data.stream()).blob().catch(() => data);
  return { name: source.name, find: async () => ({ ...source, data: await copy() }) };
}

/**
 * @param {Given} file
 * @returns {Taken}
 */
function take(file) {
  const given = /** @type {Partial<File & FileSystemEntry> & { blob?: Blob, bytes?: Input }} */ (
    Object(file)
  );
  if (given.isDirectory) return /** @type {FileSystemDirectoryEntry} */ (file);
  const name = given.webkitRelativePath || String(given.name ?? "disk");
  return { name, blob: blobOf(isInput(file) ? file : (given.blob ?? given.bytes)) };
}

/**
 * @param {Iterable<Given>} files
 * @param {Controller} controller
 * @returns {Wanted}
 */
export function filesSource(files, controller) {
  const taken = Array.from(files ?? [], take);
  const [first] = taken;
  if (!first) throw new DefragError("bad-input", "Give a list of one or more files.");
  if (taken.length === 1 && "blob" in first && !/\.zip\b|\//i.test(first.name))
    return bytesSource(first.blob, first.name);
  // A list has a worker of its own, so that it never holds up the disk that is being watched.
  const connect = () => new Connection(new Lane());
  return {
    name: taken.length === 1 ? first.name : `${taken.length} files`,
    async find(signal) {
      const { openBatch } = await import("./batch/index.js").catch(partMissing);
      return openBatch(taken, { controller, connect, signal });
    },
  };
}
