import { DefragError, messageOf } from "../../bindings/module/error.js";
import { resultName } from "../../bindings/module/names.js";
import { Deck } from "../engine/deck.js";
import { nextTask } from "../engine/tasks.js";
import { animate } from "../extras/animation.js";
import { saveAs } from "../panels/dom.js";
import { Player } from "../playback/player.js";
import { Run } from "../playback/run.js";
import { Face, prefersStillness } from "./face.js";

/** @import { PlanOptions } from "../../bindings/module/types.js" */
/** @import { Source } from "../engine/download.js" */
/** @import { Script } from "../engine/script.js" */
/** @import { Settings } from "./attributes.js" */

/** @type {Source} */
const SAMPLE = { data: null, name: "sample.d64" };

/** For promises whose failure has been shown and sent as an event already. */
const reported = () => {};

/** Ties an element's parts together: the deck gives runs, the player times them, the face shows them. */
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
  /** @type {"play" | "pause" | null} What was last asked for, for a run that is still to come */
  #wish = null;
  #pending = 0;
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
      block: (address) => this.#track((deck) => deck.block(this.player.position, address)),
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
    this.player.speed = this.#host.speed;
    this.player.loop = this.#host.loop;
    if (name === "src") {
      this.#source = null;
      if (this.#deck) this.openSrc().catch(reported);
    } else if (name === "layout" || name === "loader") {
      this.#replan();
    } else if (
      name === "autoplay" &&
      this.#run &&
      this.player.position === 0 &&
      this.#autoplays()
    ) {
      this.player.play();
    }
    this.#face.refresh();
  }

  openSrc() {
    return this.open(this.#host.src || SAMPLE);
  }

  /** @param {Source | string} source */
  open(source) {
    this.#deck ??= new Deck((...delivery) => this.#begin(...delivery));
    this.#wish = null;
    return this.#track((deck) =>
      deck.open(source, () => ({ ...this.#options(), reuse: "blank", volume: undefined })),
    );
  }

  /**
   * Acts at once if there is a run, and otherwise as soon as there is one.
   * @param {(player: Player) => void} action
   */
  async whenReady(action) {
    this.#start();
    while (this.#deck && this.#pending > 0) await this.#deck.settled().then(nextTask);
    if (!this.#run) throw new DefragError("no-disk", "No disk is loaded.");
    action(this.player);
  }

  pause() {
    if (!this.#run || this.#pending > 0) this.#wish = "pause";
    this.player.pause();
  }

  async bytes() {
    await this.whenReady(() => {});
    if (this.#run?.script.verdict === "refused") {
      throw new DefragError("refused", "This is not a CBM file system, so there is no result.");
    }
    return this.#track((deck) => deck.bytes());
  }

  #start() {
    if (this.#deck) return;
    const wish = this.#wish;
    this.open(this.#source ?? (this.#host.src || SAMPLE)).catch(reported);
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
    this.#replanning = true;
    if (this.#run && this.#pending === 0)
      this.#wish =
        this.player.playing || (this.player.ended && !prefersStillness()) ? "play" : "pause";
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
    this.#wish = prefersStillness() ? "pause" : "play";
    this.#track((deck) =>
      deck.plan(() => this.#options(), Math.floor(Math.random() * 2 ** 32)),
    ).catch(reported);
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
    const {
      code = "failed",
      entries,
      source,
    } = /** @type {Partial<DefragError> & { source?: Source }} */ (error);
    if (code === "superseded") return;
    const message = messageOf(error);
    if (entries && source)
      this.#face.notice.ask(message, entries, (entry) => this.#openForUser({ ...source, entry }));
    else this.#face.notice.show(source?.data ? `${source.name}: ${message}` : message);
    this.#emit("error", { code, message, entries });
  }

  /**
   * @param {Script} script
   * @param {Source} source
   * @param {"opened" | "planned" | "scattered"} cause
   */
  async #begin(script, source, cause) {
    const scattered =
      cause === "scattered" || (cause === "planned" && (this.#run?.scattered ?? false));
    const run = new Run(script, script.entry ?? source.name, scattered);
    const deck = this.#deck;
    this.#run = null;
    this.#source = source;
    if (cause === "opened") this.#onlyVolume = undefined;
    this.player.reset(run.length);
    await this.#face.showRun(run, cause === "opened");
    if (deck !== this.#deck) return;
    this.#run = run;
    this.#last = { position: 0, finished: false };
    if (this.#wish === null ? this.#autoplays() : this.#wish === "play") this.player.play();
    this.#emit(cause === "opened" ? "load" : "plan", run.facts());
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
    if (!run.verified) {
      await this.#track(async (deck) => {
        const { ok, problems } = await deck.verify();
        if (!ok)
          throw new DefragError(
            "verify-failed",
            `The result failed its check, and cannot be saved. ${problems[0]}`,
          );
      });
    }
    if (run !== this.#run) return;
    this.#face.showVerified();
    this.#emit("finish", { ...run.facts(), verified: true });
  }

  async #save() {
    await this.whenReady((player) => {
      player.pause();
      player.seek(player.length);
    });
    const run = this.#run;
    const blob = await this.#track((deck) => deck.blob());
    // A disk that arrived in between must not be saved under this one's name.
    if (run && run === this.#run) saveAs(blob, resultName(run.name, run.script.format));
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
