// The page's end of the worker. A worker holds nothing that a call cannot make again from its
// recipe, so it may be ended at any time: that is the only way to stop the synchronous engine.

import plainWorker from "#plain-worker-source";
import { DefragError, messageOf } from "../../bindings/module/error.js";
import { fetchWasm } from "../../bindings/module/wasm.js";

/** @import { Service } from "./service.js" */

/**
 * @typedef {object} Listener
 * @property {AbortSignal} signal Gives up the call, which then rejects with the signal's reason
 * @property {(news: never) => void} [onNews] Gets what the method tells before it answers
 */

/**
 * @typedef {object} Call
 * @property {{ handle: number, method: string, argument?: unknown }} message
 * @property {Listener} [listener]
 * @property {(result: never) => void} [resolve]
 * @property {(error: unknown) => void} [reject]
 * @property {boolean} [long] It has sent news, as only long work does
 */

const BLOCKED =
  "The engine could not start. The page's content security policy must allow workers from blob: URLs.";
/** A silent call that was given up may delay its caller's next this long. Most end much sooner. */
const PATIENCE_MILLISECONDS = 300;

/** @type {Promise<BufferSource> | undefined} */
let wasm;
/** @type {string | undefined} */
let workerUrl;
let workerSource = plainWorker;
let handles = 0;

/** A worker, and the calls that wait for it. They go one at a time, so we know what it is doing. */
export class Lane {
  /** @type {Call[]} */
  #waiting = [];
  /** @type {Call | undefined} */
  #running;
  /** @type {Worker | undefined} */
  #worker;
  #users = 0;

  join() {
    this.#users++;
    return ++handles;
  }

  /** @param {number} handle WebAssembly memory only goes with its worker, so the last user ends it */
  leave(handle) {
    if (--this.#users === 0) this.#restart();
    else if (this.#worker) this.add({ message: { handle, method: "close" } });
  }

  /** @param {Call} call */
  add(call) {
    const running = this.#running;
    if (
      running?.listener?.signal.aborted &&
      call.listener &&
      call.message.handle === running.message.handle
    )
      setTimeout(() => running === this.#running && this.#restart(), PATIENCE_MILLISECONDS);
    this.#waiting.push(call);
    this.#next();
  }

  /** @param {Call} call */
  giveUp(call) {
    this.#waiting = this.#waiting.filter((other) => other !== call);
    if (call === this.#running && call.long) this.#restart();
  }

  /** Ends the worker with whatever it is doing. The calls that wait get a new one. */
  #restart() {
    this.#worker?.terminate();
    this.#worker = this.#running = undefined;
    this.#next();
  }

  async #next() {
    if (this.#running) return;
    const call = this.#waiting.shift();
    this.#running = call;
    if (!call) return;
    if (!this.#worker && !call.listener) return this.#restart();
    try {
      wasm ??= fetchWasm();
      const bytes = await wasm;
      if (call !== this.#running) return;
      this.#worker ??= this.#start(bytes);
      this.#worker.postMessage(call.message);
    } catch (error) {
      const message = `The engine could not be fetched: ${messageOf(error)}`;
      wasm = undefined;
      if (call === this.#running) this.#hear({ error: { code: "no-engine", message } });
    }
  }

  /** @param {BufferSource} bytes */
  #start(bytes) {
    // A worker's script must share the page's origin, and a blob does wherever this script is from.
    workerUrl ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
    const worker = new Worker(workerUrl);
    worker.onmessage = ({ data }) => worker === this.#worker && this.#hear(data);
    worker.onerror = (event) => {
      event.preventDefault();
      if (worker === this.#worker) this.#hear({ error: { code: "no-engine", message: BLOCKED } });
    };
    worker.postMessage({ wasm: bytes });
    return worker;
  }

  /**
   * Makes a call again in a worker that can unpack, as all will from now on.
   * @param {Call} call
   * @param {{ code: string, message: string }} error Stands if that worker cannot be fetched
   */
  async #unpack(call, { code, message }) {
    const source = (await import("./archives.js").catch(() => null))?.default;
    if (source && source !== workerSource) [workerSource, workerUrl] = [source, undefined];
    if (call !== this.#running) return;
    if (!source) return this.#hear({ error: { code, message } });
    if (!call.listener?.signal.aborted) this.#waiting.unshift(call);
    this.#restart();
  }

  /** @param {{ news?: never, result?: never, error?: { code: string, message: string, entries?: string[], packed?: boolean } }} answer */
  #hear({ news, result, error }) {
    const call = this.#running;
    if (!call) return;
    if (news) {
      call.long = true;
      return call.listener?.signal.aborted ? this.#restart() : call.listener?.onNews?.(news);
    }
    if (error?.packed) return void this.#unpack(call, error);
    if (error) call.reject?.(new DefragError(error.code, error.message, error.entries));
    else call.resolve?.(/** @type {never} */ (result));
    // What came in place of the WebAssembly may have been a hotel's login page.
    if (error?.code === "no-engine") wasm = undefined;
    // After a crash the engine's memory cannot be trusted.
    if (error?.code === "no-engine" || error?.code === "failed") return this.#restart();
    this.#running = undefined;
    this.#next();
  }
}

const shared = new Lane();

/** For elements that were used off the page, and so are never removed from it. */
const forgotten = new FinalizationRegistry((/** @type {[Lane, number]} */ [lane, handle]) =>
  lane.leave(handle),
);

/** A line to a worker, which keeps the disk of the last call ready for the next. */
export class Connection {
  #lane;
  #handle;

  /** @param {Lane} [lane] All elements share one, unless work must not hold them up */
  constructor(lane = shared) {
    this.#lane = lane;
    this.#handle = lane.join();
    forgotten.register(this, [lane, this.#handle], this);
  }

  /**
   * @template {keyof Service} Method
   * @param {Method} method
   * @param {Parameters<Service[Method]>[0]} argument
   * @param {Listener} listener
   * @returns {Promise<Awaited<ReturnType<Service[Method]>>>}
   */
  call(method, argument, listener) {
    const { signal } = listener;
    let giveUp = () => {};
    return new Promise((/** @type {(result: never) => void} */ resolve, reject) => {
      signal.throwIfAborted();
      const call = {
        message: { handle: this.#handle, method, argument },
        listener,
        resolve,
        reject,
      };
      giveUp = () => {
        reject(signal.reason);
        this.#lane.giveUp(call);
      };
      signal.addEventListener("abort", giveUp);
      this.#lane.add(call);
    }).finally(() => signal.removeEventListener("abort", giveUp));
  }

  /** Call it when every call has ended or been given up. */
  close() {
    if (forgotten.unregister(this)) this.#lane.leave(this.#handle);
  }
}
