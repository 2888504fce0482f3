import { DefragError } from "../../bindings/module/error.js";

/** @import { PlanSettings } from "./attributes.js" */

/**
 * `open` and `plan` bring a new run, and become `show` once it is in place. A `command` moves the
 * player. A `result` hands out bytes, a `check` verifies them, and a `query` is for the display.
 * @typedef {"open" | "plan" | "show" | "command" | "result" | "check" | "query"} Kind
 */

/**
 * @typedef {object} Request
 * @property {Kind} kind
 * @property {boolean} begun
 * @property {PlanSettings} [settings] To plan by, in place of those that hold when its turn comes
 * @property {AbortSignal} signal Aborted when it is dropped. Its job must then change nothing more.
 * @property {() => void} begin
 * @property {() => void} drop
 */

/** An element's requests. They run in turn, so each sees what the last has left. */
export class Requests {
  /** @type {Request[]} */
  #queue = [];
  #onEnd;

  /** @param {() => void} onEnd Called after each request that has run to its end, or failed */
  constructor(onEnd) {
    this.#onEnd = onEnd;
  }

  /** @param {Kind[]} kinds */
  has(...kinds) {
    return this.#queue.some(({ kind }) => kinds.includes(kind));
  }

  /** Whether a plan would be made again straight after one that has yet to read its options. */
  get endsInPlan() {
    const last = this.#queue.at(-1);
    return last?.kind === "plan" && !last.begun && !last.settings;
  }

  /**
   * @template Result
   * @param {Kind} kind
   * @param {(request: Request) => Promise<Result>} job
   * @returns {Promise<Result>}
   */
  add(kind, job) {
    return new Promise((resolve, reject) => {
      const stop = new AbortController();
      /** @type {Request} */
      const request = {
        kind,
        begun: false,
        signal: stop.signal,
        begin: async () => {
          request.begun = true;
          await job(request).then(resolve, reject);
          if (!stop.signal.aborted) this.#end(request);
        },
        drop: () => {
          const why = "Another disk was loaded, or the element was removed.";
          stop.abort(new DefragError("superseded", why));
          reject(stop.signal.reason);
        },
      };
      this.#queue.push(request);
      this.#next();
    });
  }

  /** @param {PlanSettings} settings Hold for all that is queued, whatever they become later */
  fix(settings) {
    for (const request of this.#queue) request.settings ??= settings;
  }

  /**
   * Drops what another disk makes pointless. Bytes that were asked of the disk in place are still
   * made, with the plans before them; those asked of a disk that now never comes are not.
   * Returns the kinds that were dropped.
   */
  makeWay() {
    const open = this.#queue.findIndex(({ kind }) => kind === "open");
    const ahead = open < 0 ? this.#queue : this.#queue.slice(0, open);
    const lastResult = ahead.findLastIndex(({ kind }) => kind === "result");
    return this.#drop(
      ({ kind }, at) =>
        kind === "query" || (at > lastResult && ["open", "plan", "result"].includes(kind)),
    );
  }

  clear() {
    this.#drop(() => true);
  }

  /** @param {(request: Request, at: number) => boolean} unwanted */
  #drop(unwanted) {
    const dropped = this.#queue.filter(unwanted);
    this.#queue = this.#queue.filter((request) => !dropped.includes(request));
    for (const request of dropped) request.drop();
    this.#next();
    return dropped.map(({ kind }) => kind);
  }

  /** @param {Request} request */
  #end(request) {
    this.#queue = this.#queue.filter((other) => other !== request);
    this.#next();
    this.#onEnd();
  }

  /** Not at once, so that changes that come together, such as a layout and its loader, share a plan. */
  #next() {
    queueMicrotask(() => {
      if (this.#queue[0]?.begun === false) this.#queue[0].begin();
    });
  }
}
