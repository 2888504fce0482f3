import { DefragError } from "../../bindings/module/error.js";
import { isInput } from "../../bindings/module/input.js";
import { ATTRIBUTE_NAMES, reflectingElement } from "./attributes.js";
import { Controller } from "./controller.js";

/** @import { Input } from "../../bindings/module/types.js" */

/** <cbm-defrag>: its public face and its life on a page. docs/embedding.md is its manual. */
export class CbmDefragElement extends reflectingElement() {
  static observedAttributes = ATTRIBUTE_NAMES;

  #controller = new Controller(this, this.attachShadow({ mode: "open" }));
  #inView = false;
  #sight = new IntersectionObserver((entries) => {
    this.#inView = entries[entries.length - 1].isIntersecting;
    this.#updateVisibility();
  });
  #updateVisibility = () => this.#controller.setVisible(this.#inView && !document.hidden);

  connectedCallback() {
    // A property that was set before the element was defined hides the real one.
    for (const name of ATTRIBUTE_NAMES.filter((each) => Object.hasOwn(this, each))) {
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#sight.observe(this);
    document.addEventListener("visibilitychange", this.#updateVisibility);
    this.#controller.connect();
  }

  disconnectedCallback() {
    // An element that is only being moved is back before this runs, and keeps its disk.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#sight.disconnect();
      document.removeEventListener("visibilitychange", this.#updateVisibility);
      this.#controller.release();
    });
  }

  /**
   * @param {string} name
   * @param {string | null} before
   * @param {string | null} now
   */
  attributeChangedCallback(name, before, now) {
    if (before !== now || name === "src") this.#controller.attributeChanged(name);
  }

  /** The number of moves in the plan. */
  get length() {
    return this.#controller.player.length;
  }

  /** The number of moves made. */
  get position() {
    return this.#controller.player.position;
  }

  get paused() {
    return !this.#controller.player.playing;
  }

  /**
   * Opens a disk. If that fails, the one in place stays.
   * @param {Input | string | URL} [source] Bytes, a file or a URL; without it, `src` again
   * @param {{ name?: string, entry?: string }} [options] A name to save under; an entry of a zip archive
   * @returns {Promise<void>}
   */
  async load(source, { name, entry } = {}) {
    if (source === undefined) return this.#controller.open();
    if (typeof source === "string" || source instanceof URL) {
      return this.#controller.open({ url: String(source), name, entry });
    }
    if (!isInput(source))
      throw new DefragError("bad-input", "Give a URL, a File, a Blob or bytes.");
    // The caller may reuse its buffer as soon as this returns.
    const data = structuredClone(source);
    return this.#controller.open({
      data,
      name: name ?? (data instanceof File ? data.name : "disk"),
      entry,
    });
  }

  /** Plays, from the start if the run is over. */
  play() {
    return this.#controller.whenReady((player) => player.play());
  }

  pause() {
    this.#controller.pause();
  }

  /** Pauses and makes `count` moves, or undoes them if it is negative. */
  step(count = 1) {
    return this.#move(count, (player) => player.step(count));
  }

  /** @param {number} position From 0 to `length` */
  seek(position) {
    return this.#move(position, (player) => player.seek(position));
  }

  /**
   * The finished, verified image, wherever the show has got to.
   * @returns {Promise<Uint8Array<ArrayBuffer>>}
   */
  bytes() {
    return this.#controller.bytes();
  }

  /**
   * @param {number} amount
   * @param {Parameters<Controller["whenReady"]>[0]} action
   */
  async #move(amount, action) {
    if (typeof amount !== "number" || Number.isNaN(amount)) {
      throw new DefragError("bad-option", `Give a number of moves, not ${String(amount)}.`);
    }
    return this.#controller.whenReady(action);
  }
}
