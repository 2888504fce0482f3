import { DefragError } from "../../bindings/module/error.js";
import { Connection } from "../engine/client.js";
import { remoteSource, sampleSource } from "../engine/download.js";
import { ATTRIBUTE_NAMES, reflectingElement } from "./attributes.js";
import { Controller } from "./controller.js";
import { Face, prefersStillness } from "./face.js";
import { rememberedLoader } from "./memory.js";
import { bytesSource, filesSource } from "./sources.js";

/** @import { Input, SaveFormat } from "../../bindings/module/types.js" */
/** @import { Given } from "./sources.js" */

/** @param {number} amount */
function checkMoves(amount) {
  if (typeof amount === "number" && !Number.isNaN(amount)) return amount;
  throw new DefragError("bad-option", `Give a number of moves, not ${String(amount)}.`);
}

/** <cbm-defrag>: its public face and its life on a page. docs/embedding.md is its manual. */
export class CbmDefragElement extends reflectingElement() {
  static observedAttributes = ATTRIBUTE_NAMES;

  /** @type {Controller} */
  #controller = new Controller({
    settings: this,
    connect: () => new Connection(),
    named: () => (this.src ? remoteSource({ url: this.src }) : sampleSource(this.sample)),
    still: prefersStillness,
    show: (state) => this.#face.show(state),
    tick: () => this.#face.update(),
    emit: (type, detail) => {
      if (type === "finish") this.#face.showFinished();
      this.dispatchEvent(new CustomEvent(type, { detail }));
    },
  });
  #face = new Face(this, this.attachShadow({ mode: "open" }), this.#controller);
  #inView = false;
  #sight = new IntersectionObserver((entries) => {
    this.#inView = entries[entries.length - 1].isIntersecting;
    this.#updateVisibility();
  });
  #updateVisibility = () => {
    const visible = this.#inView && !document.hidden;
    this.#face.setVisible(visible);
    if (visible) this.#controller.start();
  };

  connectedCallback() {
    // A property that was set before the element was defined hides the real one.
    for (const name of ATTRIBUTE_NAMES.filter((each) => Object.hasOwn(this, each))) {
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    const asks = this.controls === "full" && !this.hasAttribute("loader");
    const remembered = asks && this.#controller.state.phase === "idle" && rememberedLoader();
    if (remembered) this.loader = remembered;
    this.#sight.observe(this);
    document.addEventListener("visibilitychange", this.#updateVisibility);
    this.#face.connect();
  }

  disconnectedCallback() {
    // An element that is only being moved is back before this runs, and keeps its disk.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#sight.disconnect();
      document.removeEventListener("visibilitychange", this.#updateVisibility);
      this.#inView = false;
      this.#updateVisibility();
      this.#controller.release();
      this.#face.release();
    });
  }

  /**
   * @param {string} name
   * @param {string | null} before
   * @param {string | null} now
   */
  attributeChangedCallback(name, before, now) {
    if (before === now && name !== "src") return;
    this.#controller.attributeChanged(name);
    this.#face.refresh();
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
    return !this.#controller.clock.playing;
  }

  /**
   * Opens a disk. If that fails, the one in place stays.
   * @param {Input | string | URL} [source] Bytes, a file or a URL; without it, `src` again
   * @param {{ name?: string, entry?: string }} [options] A name to save under; an entry of a zip archive
   * @returns {Promise<void>}
   */
  async load(source, { name, entry } = {}) {
    if (source === undefined) return this.#controller.open();
    return this.#controller.open(
      typeof source === "string" || source instanceof URL
        ? remoteSource({ url: String(source), name, entry })
        : bytesSource(source, name, entry),
    );
  }

  /**
   * Opens many disks as a list, and shows the first. Zipcode parts are joined and archives unpacked.
   * @param {Iterable<Given>} files
   * @returns {Promise<void>}
   */
  async loadAll(files) {
    return this.#controller.open(filesSource(files, this.#controller));
  }

  /** Plays, from the start if the run is over. */
  play() {
    return this.#controller.play();
  }

  pause() {
    this.#controller.pause();
  }

  /** Pauses and makes `count` moves, or undoes them if it is negative. */
  async step(count = 1) {
    return this.#controller.step(checkMoves(count));
  }

  /** @param {number} position From 0 to `length` */
  async seek(position) {
    return this.#controller.seek(checkMoves(position));
  }

  /**
   * The finished, verified image, wherever the show has got to.
   * @param {{ format?: SaveFormat }} [options] Without a format, as the image came
   * @returns {Promise<Uint8Array<ArrayBuffer>>}
   */
  bytes(options) {
    return this.#controller.bytes(options?.format);
  }
}
