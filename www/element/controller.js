import { DefragError, messageOf } from "../../bindings/module/error.js";
import { resultName } from "../../bindings/module/names.js";
import { Deck } from "../engine/deck.js";
import { animate } from "../extras/animation.js";
import { saveAs } from "../panels/dom.js";
import { Player } from "../playback/player.js";
import { Run } from "../playback/run.js";
import { Face, prefersStillness } from "./face.js";

/** @import { PlanOptions } from "../../bindings/module/types.js" */
/** @import { Cause } from "../engine/deck.js" */
/** @import { Remote, Source } from "../engine/download.js" */
/** @import { Script } from "../engine/script.js" */
/** @import { Settings } from "./attributes.js" */

/** @type {Source} */
const SAMPLE = { data: null, name: "sample.d64" };
/** Errors that concern the caller alone. The visitor has been told, or has nothing to learn. */
const UNSHOWN = ["superseded", "no-disk", "refused"];

/** For promises whose failure has been shown and sent as an event already. */
const reported = () => {};

/**
 * Ties an element's parts together: the deck gives runs, the player times them, the face shows
 * them. Every request joins the deck's queue at once, so requests take effect in the order made.
 */
export class Controller {
  player = new Player(() => this.#onTick());
  #host;
  #face;
  /** @type {Deck | null} Only while a disk is wanted */
  #deck = null;
  /** @type {Run | null} */
  #run = null;
  /** @type {Source | null} What to open again after the element has been off the page */
  #source = null;
  /** @type {number | undefined} */
  #onlyVolume;
  /** @type {"play" | "pause" | null} How the next run is to begin, if not as `autoplay` says */
  #wish = null;
  #pending = 0;
  #opening = 0;
  #replanning = false;
  #last = { position: 0, finished: false };

  /**
   * @param {HTMLElement & Settings} host
   * @param {ShadowRoot} root
   */
  constructor(host, root) {
    this.#host = host;
    this.#face = new Face(host, root, this.player, {
      open: (file) => this.#openForUser({ data: file, name: file.name }),
      replan: () => this.#replan(),
      scramble: () => this.#scramble(),
      limitTo: (volume) => {
        if (volume === this.#onlyVolume) return;
        this.#onlyVolume = volume;
        this.#replan();
      },
      block: (address) => this.#track((deck) => deck.call("block", this.player.position, address)),
      save: () => this.#save().catch(reported),
      saveAnimation: (volume, view) => this.#saveAnimation(volume, view),
    });
  }

  connect() {
    this.#face.connect();
  }

  /** Frees the disk. It is opened again when the element next comes into view. */
  release() {
    this.setVisible(false);
    this.#deck?.close();
    this.#deck = this.#run = null;
    this.player.reset(0);
    this.#face.release();
  }

  /** @param {boolean} visible */
  setVisible(visible) {
    this.player.setVisible(visible);
    this.#face.setVisible(visible);
    if (visible) this.#start();
  }

  /** @param {string} name */
  attributeChanged(name) {
    const { player } = this;
    player.speed = this.#host.speed;
    player.loop = this.#host.loop;
    if (name === "src") {
      this.#source = null;
      if (this.#deck) this.open().catch(reported);
    }
    if (name === "layout" || name === "loader") this.#replan();
    if (name === "autoplay" && this.#run && player.position === 0 && this.#autoplays())
      player.play();
    this.#face.refresh();
  }

  /** @param {Source | Remote} source */
  async open(source = this.#host.src ? { url: this.#host.src } : SAMPLE) {
    this.#deck ??= new Deck((...delivery) => this.#begin(...delivery));
    this.#wish = null;
    // A risk that was accepted for one disk is not taken with the next.
    const options = () => ({ layout: this.#host.layout, loader: this.#host.loader });
    this.#face.setOpening(++this.#opening > 0);
    try {
      await this.#track((deck) => deck.open(source, options));
    } finally {
      this.#face.setOpening(--this.#opening > 0);
    }
  }

  /**
   * Acts at once if nothing is under way, and otherwise in its turn.
   * @param {(player: Player) => void} action
   */
  async whenReady(action) {
    const act = async () => {
      if (!this.#run) throw new DefragError("no-disk", "No disk is loaded.");
      action(this.player);
    };
    this.#start();
    return this.#pending === 0 ? act() : this.#track((deck) => deck.inTurn(act));
  }

  pause() {
    this.player.pause();
    if (!this.#deck) this.#wish = "pause";
    else if (this.#pending > 0) this.whenReady((player) => player.pause()).catch(reported);
  }

  bytes() {
    this.#start();
    return this.#track((deck) => deck.call("bytes"));
  }

  #start() {
    if (this.#deck) return;
    const wish = this.#wish;
    this.open(this.#source ?? undefined).catch(reported);
    this.#wish = wish;
  }

  #autoplays() {
    return this.#host.autoplay && !prefersStillness();
  }

  /** @returns {PlanOptions} */
  #options() {
    const { layout, loader } = this.#host;
    const options = { ...this.#face.options, layout, loader, volume: this.#onlyVolume };
    return layout === "dos" ? options : { ...options, interleave: undefined };
  }

  /** @param {Source} source */
  #openForUser(source) {
    this.open(source).catch(reported);
    if (!prefersStillness()) this.#wish = "play";
  }

  /** Changes that come together, such as a layout and its loader, share one plan. */
  #replan() {
    if (!this.#deck || this.#replanning) return;
    const { playing, ended } = this.player;
    if (this.#run && this.#opening === 0) {
      this.#wish = playing || (ended && !prefersStillness()) ? "play" : "pause";
    }
    this.#replanning = true;
    const options = () => {
      this.#replanning = false;
      return this.#options();
    };
    this.#track((deck) => deck.plan(options))
      .catch(reported)
      .finally(() => {
        this.#replanning = false;
      });
  }

  #scramble() {
    const seed = Math.floor(Math.random() * 2 ** 32);
    this.#wish = prefersStillness() ? "pause" : "play";
    this.#track((deck) => deck.plan(() => this.#options(), seed)).catch(reported);
  }

  /**
   * Runs a job on the deck. If it fails, the element shows why and fires `error`.
   * @template Result
   * @param {(deck: Deck) => Promise<Result>} job
   */
  async #track(job) {
    if (!this.#deck) throw new DefragError("no-disk", "No disk is loaded.");
    this.#face.setBusy(++this.#pending > 0);
    try {
      return await job(this.#deck);
    } catch (error) {
      this.#fail(error);
      throw error;
    } finally {
      this.#face.setBusy(--this.#pending > 0);
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    const failure = /** @type {Partial<DefragError> & { source?: Source }} */ (error);
    const { code = "failed", entries, source } = failure;
    if (UNSHOWN.includes(code)) return;
    const message = messageOf(error);
    const { notice } = this.#face;
    if (entries && source)
      notice.ask(message, entries, (entry) => this.#openForUser({ ...source, entry }));
    else notice.show(source?.data ? `${source.name}: ${message}` : message);
    this.#emit("error", { code, message, entries });
  }

  /**
   * @param {Script} script
   * @param {Source} source
   * @param {Cause} cause
   */
  async #begin(script, source, cause) {
    const run = new Run(script, source.name);
    const deck = this.#deck;
    const isNewDisk = cause === "opened";
    this.#run = null;
    if (isNewDisk) this.#onlyVolume = undefined;
    if (isNewDisk && this.#opening === 1) this.#source = source;
    this.player.reset(run.length);
    await this.#face.showRun(run, isNewDisk);
    if (deck !== this.#deck) return;
    this.#run = run;
    this.#last = { position: 0, finished: false };
    if (this.#wish === null ? this.#autoplays() : this.#wish === "play") this.player.play();
    this.#emit(isNewDisk ? "load" : "plan", run.facts());
    this.#onTick();
  }

  #onTick() {
    const run = this.#run;
    if (!run) return;
    const { position, length, ended } = this.player;
    const last = this.#last;
    this.#last = { position, finished: ended };
    this.#face.update();
    if (position !== last.position)
      this.#emit("progress", { position, length, fraction: position / length });
    if (ended && !last.finished && run.script.verdict !== "refused")
      this.#finish(run).catch(reported);
  }

  /** @param {Run} run */
  async #finish(run) {
    if (!run.verified) await this.#track((deck) => deck.call("verify"));
    if (run !== this.#run) return;
    run.verified = true;
    this.#face.showFinished();
    this.#emit("finish", { ...run.facts(), verified: true });
  }

  /** The button is off while a disk is being opened, so this saves the one that the user sees. */
  async #save() {
    let name = "";
    const ending = this.whenReady((player) => {
      player.pause();
      player.seek(player.length);
      if (this.#run) name = resultName(this.#run.name, this.#run.script.format);
    });
    const [blob] = await Promise.all([this.#track((deck) => deck.call("blob")), ending]);
    saveAs(blob, name);
  }

  /**
   * @param {number} volume
   * @param {Settings["view"]} view
   */
  async #saveAnimation(volume, view) {
    if (!this.#run) return;
    const { script, name } = this.#run;
    await animate(script, volume, view).then(
      (gif) => saveAs(gif, resultName(name, "gif")),
      (error) => this.#fail(error),
    );
  }

  /**
   * @param {string} type
   * @param {object} detail
   */
  #emit(type, detail) {
    this.#host.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
