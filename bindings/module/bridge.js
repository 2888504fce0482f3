// The one way into WebAssembly. No handle and no view of the heap gets past this folder.

import createEngine from "#glue";
import { DefragError, messageOf } from "./error.js";

/**
 * @typedef {object} Bridge The class in bindings/embind/bridge.cpp. Strings are JSON.
 * @property {(size: number) => Uint8Array | null} input
 * @property {(seed: number) => Uint8Array} sample
 * @property {() => Uint8Array} gameSample
 * @property {() => string} open
 * @property {(reuse: string, precautions: boolean) => string} analyze
 * @property {(volume: number) => string} mapKey
 * @property {(volume: number, reuse: string, precautions: boolean) => Int32Array} map
 * @property {(volume: number, track: number, sector: number) => Uint8Array | null} block
 * @property {(options: import("./types.js").PlanOptions, report?: (json: string) => void) => string} plan
 * @property {(report?: (json: string) => void) => string} trial
 * @property {(when: string, loader: string, volume: number, file: number) => string} timeline
 * @property {(volume: number) => string} forecast
 * @property {(loader: string, percent: number) => number} secondsIfPlannedFor
 * @property {() => number} length
 * @property {() => number} position
 * @property {() => number} orphanCount
 * @property {() => string} step
 * @property {() => string} back
 * @property {(position: number) => void} seek
 * @property {() => void} finish
 * @property {() => Int32Array} preview
 * @property {() => string} verify
 * @property {(format: string) => Uint8Array | string} bytes
 * @property {() => void} delete
 */
/** @typedef {Record<string, (...values: unknown[]) => any>} Engine */

/** @type {() => Promise<BufferSource>} */
let fetchWasm;
/** @type {Promise<Engine> | undefined} */
let engine;

/**
 * Says where the WebAssembly comes from. It is fetched on first use.
 * @param {() => Promise<BufferSource>} source
 */
export function useWasm(source) {
  fetchWasm = source;
}

/** @returns {Promise<Engine>} */
async function startEngine() {
  try {
    const module = await WebAssembly.compile(await fetchWasm());
    return await new Promise((resolve, reject) => {
      createEngine({
        instantiateWasm(imports, receive) {
          WebAssembly.instantiate(module, imports)
            .then((instance) => receive(instance, module))
            .catch(reject);
          return {};
        },
      }).then(resolve, reject);
    });
  } catch (error) {
    engine = undefined;
    throw new DefragError("no-engine", `The engine could not start: ${messageOf(error)}`);
  }
}

/** Each method is the engine's function of that name, with the object's handle put first. */
export async function newBridge() {
  engine ??= startEngine();
  const functions = await engine;
  const handle = functions.create();
  return /** @type {Bridge} */ (
    /** @type {unknown} */ (
      new Proxy({}, { get: (_, name) => functions[String(name)]?.bind(null, handle) })
    )
  );
}

/**
 * The size of the engine's memory in bytes. It grows as needed, and is reused but never shrinks.
 * @returns {Promise<number>}
 */
export async function memorySize() {
  return (await engine)?.heapSize() ?? 0;
}

/**
 * Parses the engine's answer, and throws it if it is an error.
 * @param {string} json
 */
export function unwrap(json) {
  const value = JSON.parse(json);
  if (!value?.error) return value;
  const { code, message, kind } = value.error;
  throw Object.assign(new DefragError(code, message), kind && { kind });
}

/**
 * Copies a table of four columns out of the heap.
 * @param {Int32Array} table
 */
export function columnsOf(table) {
  const rows = table.length / 4;
  return [0, 1, 2, 3].map((column) => table.slice(column * rows, (column + 1) * rows));
}
