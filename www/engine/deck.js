import { DefragError } from "../../bindings/module/error.js";
import { Connection } from "./client.js";
import { download } from "./download.js";

/** @import { PlanOptions } from "../../bindings/module/types.js" */
/** @import { Remote, Source } from "./download.js" */
/** @import { Script } from "./script.js" */

/** @typedef {"opened" | "planned"} Cause */

const superseded = () =>
  new DefragError("superseded", "Another disk was loaded, or the element was removed.");

/** For elements that were used off the page, and so are never removed from it. */
const forgotten = new FinalizationRegistry((/** @type {Connection} */ connection) =>
  connection.close(),
);

/** One element's disk in the worker. Requests run in turn, so each sees what the last has left. */
export class Deck {
  #connection = new Connection();
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  #loading = new AbortController();
  #closed = false;
  /** @type {Source | null} */
  #source = null;
  #deliver;

  /** @param {(script: Script, source: Source, cause: Cause) => Promise<void>} deliver Gets each new plan */
  constructor(deliver) {
    this.#deliver = deliver;
    forgotten.register(this, this.#connection, this);
  }

  /**
   * The disk in place stays if this one fails. A later call overtakes one that is still waiting
   * or downloading.
   * @param {Source | Remote} wanted
   * @param {() => PlanOptions} options Asked for when their turn comes
   */
  open(wanted, options) {
    this.#loading.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    return this.inTurn(async () => {
      try {
        const source = "url" in wanted ? await download(wanted, signal) : wanted;
        signal.throwIfAborted();
        const script = await this.#connection
          .call("open", source.data, source.entry, options())
          .catch((error) => {
            throw Object.assign(error, { source });
          });
        this.#source = source;
        if (this.#closed) throw superseded();
        await this.#deliver(script, source, "opened");
      } catch (error) {
        throw signal.aborted ? superseded() : error;
      }
    });
  }

  /**
   * @param {() => PlanOptions} options
   * @param {number} [seed] If given, this plan and later ones start from a scattered disk
   */
  plan(options, seed) {
    return this.inTurn(async () => {
      if (!this.#source) return;
      const script = await this.#connection.call("plan", options(), seed);
      if (!this.#closed) await this.#deliver(script, this.#source, "planned");
    });
  }

  /** @type {Connection["call"]} */
  call = (method, ...args) => this.inTurn(() => this.#connection.call(method, ...args));

  /**
   * @template Result
   * @param {() => Promise<Result>} job
   */
  inTurn(job) {
    const result = this.#queue.then(() => (this.#closed ? Promise.reject(superseded()) : job()));
    this.#queue = result.catch(() => {});
    return result;
  }

  close() {
    this.#closed = true;
    this.#loading.abort();
    forgotten.unregister(this);
    this.#queue.then(() => this.#connection.close());
  }
}
