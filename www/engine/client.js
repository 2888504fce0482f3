// The page's end of the worker, which lives for as long as any element needs it.

import workerSource from "#worker-source";
import { DefragError, messageOf } from "../../bindings/module/error.js";
import { fetchWasm } from "../../bindings/module/wasm.js";

/** @import { Service } from "./worker.js" */

const BLOCKED =
  "The engine could not start. The page's content security policy must allow workers from blob: URLs.";

/** @type {Map<number, { resolve(result: never): void, reject(error: Error): void }>} */
const pending = new Map();
/** @type {Promise<BufferSource> | undefined} */
let wasm;
/** @type {Promise<Worker> | undefined} */
let worker;
/** @type {string | undefined} */
let workerUrl;
let serial = 0;
let connections = 0;

async function startWorker() {
  wasm ??= fetchWasm();
  const bytes = await wasm.catch((error) => {
    wasm = worker = undefined;
    throw new DefragError("no-engine", `The engine could not be fetched: ${messageOf(error)}`);
  });
  // A worker's script must share the page's origin, and a blob does wherever this script is from.
  workerUrl ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  const started = new Worker(workerUrl);
  started.onmessage = ({ data: { id, result, error } }) => {
    if (error) pending.get(id)?.reject(new DefragError(error.code, error.message, error.entries));
    else pending.get(id)?.resolve(/** @type {never} */ (result));
    pending.delete(id);
  };
  started.onerror = (event) => {
    event.preventDefault();
    worker = undefined;
    for (const { reject } of pending.values()) reject(new DefragError("no-engine", BLOCKED));
    pending.clear();
  };
  started.postMessage({ wasm: bytes });
  return started;
}

/** One element's line to the worker. */
export class Connection {
  #handle = ++serial;

  constructor() {
    connections++;
  }

  /**
   * @template {keyof Service} Method
   * @param {Method} method
   * @param {Parameters<Service[Method]> extends [number, ...infer Rest] ? Rest : never} args
   * @returns {Promise<Awaited<ReturnType<Service[Method]>>>}
   */
  async call(method, ...args) {
    worker ??= startWorker();
    const target = await worker;
    return new Promise((/** @type {(result: never) => void} */ resolve, reject) => {
      pending.set(++serial, { resolve, reject });
      target.postMessage({ id: serial, method, args: [this.#handle, ...args] });
    });
  }

  /** Call it once, when no call is under way. WebAssembly memory only goes with its worker. */
  close() {
    const last = --connections === 0;
    const message = { method: "close", args: [this.#handle] };
    worker
      ?.then((target) => (last ? target.terminate() : target.postMessage(message)))
      .catch(() => {});
    if (last) worker = undefined;
  }
}
