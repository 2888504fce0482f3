import { DefragError } from "../../bindings/module/error.js";
import { Connection } from "./client.js";
import { download } from "./download.js";

/** @import { Address, PlanOptions } from "../../bindings/module/types.js" */
/** @import { Source } from "./download.js" */
/** @import { Script } from "./script.js" */

const superseded = () =>
  new DefragError("superseded", "Another disk was loaded, or the element was removed.");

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

  /** @param {(script: Script, source: Source, cause: "opened" | "planned" | "scattered") => Promise<void>} deliver Gets each new plan */
  constructor(deliver) {
    this.#deliver = deliver;
  }

  /**
   * The disk in place stays if this one fails. A later call overtakes an earlier one.
   * @param {Source | string} wanted
   * @param {() => PlanOptions} options Asked for when their turn comes
   */
  open(wanted, options) {
    this.#loading.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    return this.#inTurn(async () => {
      try {
        const source = typeof wanted === "string" ? await download(wanted, signal) : wanted;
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
   * @param {number} [seed] If given, the disk is scattered first
   */
  plan(options, seed) {
    return this.#inTurn(async () => {
      if (!this.#source) return;
      const script = await this.#connection.call("plan", options(), seed);
      if (!this.#closed)
        await this.#deliver(script, this.#source, seed === undefined ? "planned" : "scattered");
    });
  }

  /** Resolves once all that was asked so far is done. */
  settled() {
    return this.#queue;
  }

  verify() {
    return this.#inTurn(() => this.#connection.call("verify"));
  }

  bytes() {
    return this.#inTurn(() => this.#connection.call("bytes"));
  }

  blob() {
    return this.#inTurn(() => this.#connection.call("blob"));
  }

  /**
   * @param {number} position
   * @param {Address & { volume: number }} address
   */
  block(position, address) {
    return this.#inTurn(() => this.#connection.call("block", position, address));
  }

  close() {
    this.#closed = true;
    this.#loading.abort();
    this.#queue.then(() => this.#connection.close());
  }

  /**
   * @template Result
   * @param {() => Promise<Result>} job
   */
  #inTurn(job) {
    const result = this.#queue.then(() => (this.#closed ? Promise.reject(superseded()) : job()));
    this.#queue = result.catch(() => {});
    return result;
  }
}
