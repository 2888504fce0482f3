import { nextTask } from "../engine/tasks.js";
import { DriveSound } from "../extras/sound.js";
import { Bytes } from "../panels/bytes.js";
import { Choices } from "../panels/choices.js";
import { Directory } from "../panels/directory.js";
import { h, setText } from "../panels/dom.js";
import { Header } from "../panels/header.js";
import { Legend } from "../panels/legend.js";
import { Notice } from "../panels/notice.js";
import { Result } from "../panels/result.js";
import { Stage } from "../panels/stage.js";
import { Transport } from "../panels/transport.js";
import { describeBlock, describeFile } from "../panels/words.js";
import { NO_FOCUS, sceneAt } from "../playback/scene.js";
import { viewFor } from "../views/index.js";
import { acceptDrops } from "./drops.js";
import { sharedStyleSheet } from "./styles.js";

/** @import { Address } from "../../bindings/module/types.js" */
/** @import { Board } from "../playback/board.js" */
/** @import { Player } from "../playback/player.js" */
/** @import { Run } from "../playback/run.js" */
/** @import { Settings } from "./attributes.js" */

/**
 * @typedef {object} Requests What the face cannot do by itself
 * @property {(file: File) => void} open
 * @property {() => void} replan
 * @property {() => void} scramble
 * @property {(volume: number | undefined) => void} limitTo
 * @property {(address: Address & { volume: number }) => Promise<Uint8Array>} block
 * @property {() => void} save
 * @property {(volume: number, view: Settings["view"]) => Promise<void>} saveAnimation
 */

const HINT = "Point at a block or a file to follow it. Click a block for its bytes.";

export const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** All that is seen and heard of an element: arranges the panels and keeps them up to date. */
export class Face {
  notice = new Notice();
  #legend = new Legend();
  #sound = new DriveSound();
  #caption = h("p", { class: "caption", part: "caption" });
  #spoken = h("p", { class: "spoken", role: "status" });
  #host;
  #player;
  #requests;
  #panels;
  #frame;
  #sizes;
  /** @type {Run | null} */
  #run = null;
  /** @type {Run | null} The one that showRun is at work on */
  #coming = null;
  /** @type {Board | null} */
  #board = null;
  /** @type {number | undefined} Without one, the view follows the run. */
  #chosenVolume;
  #focus = NO_FOCUS;
  #visible = false;
  #still = false;
  #quarterSpoken = 0;

  /**
   * @param {HTMLElement & Settings} host
   * @param {ShadowRoot} root
   * @param {Player} player
   * @param {Requests} requests
   */
  constructor(host, root, player, requests) {
    this.#host = host;
    this.#player = player;
    this.#requests = requests;
    this.#panels = this.#makePanels();
    const { header, stage, transport, bytes, choices, directory, result } = this.#panels;
    const screen = h(
      "div",
      { class: "screen", part: "screen" },
      stage.element,
      this.#legend.element,
    );
    this.#frame = h(
      "div",
      { class: "frame", part: "frame" },
      header.element,
      this.notice.element,
      h(
        "div",
        { class: "main" },
        screen,
        transport.element,
        this.#caption,
        bytes.element,
        choices.element,
      ),
      h("div", { class: "side full" }, directory.element, result.element),
      this.#spoken,
    );
    acceptDrops(host, this.#frame, () => host.controls === "full", requests.open);
    root.adoptedStyleSheets = [sharedStyleSheet()];
    root.append(this.#frame);
    this.#sizes = new ResizeObserver((entries) => {
      for (const { target, contentRect } of entries)
        (target === stage.element ? stage : directory).resize(contentRect);
      this.update();
    });
  }

  get options() {
    return this.#panels.choices.options;
  }

  connect() {
    this.#sizes.observe(this.#panels.stage.element);
    this.#sizes.observe(this.#panels.directory.viewport);
    this.refresh();
  }

  release() {
    this.#sizes.disconnect();
    this.#sound.stop();
    this.#run = this.#coming = this.#board = null;
    this.#panels.stage.clear();
    this.#panels.directory.show(null);
  }

  /** @param {boolean} visible */
  setVisible(visible) {
    this.#visible = visible;
    this.#sound.follow(this.#player.running);
    this.update();
  }

  /** @param {boolean} busy */
  setBusy(busy) {
    this.#frame.classList.toggle("busy", busy);
  }

  /** Follows the attributes. */
  refresh() {
    const { controls, theme, speed, layout, loader, view } = this.#host;
    Object.assign(this.#frame.dataset, { controls, theme });
    this.#still = prefersStillness();
    this.#player.withIntro =
      view === "c64" && (!this.#board || viewFor(view, this.#board) === "c64");
    this.#panels.transport.showSpeed(speed);
    this.#panels.choices.showGoal(layout, loader);
    this.#panels.choices.enable(this.#run !== null && this.#run.script.verdict !== "refused");
    this.#panels.transport.update(this.#player);
    if (this.#board) {
      this.#panels.directory.show(this.#board);
      this.#panels.header.showBoard(this.#board, viewFor(view, this.#board));
      this.#legend.show(viewFor(view, this.#board));
    }
    this.update();
  }

  /**
   * Takes several tasks, so that a large disk does not hold up the page.
   * @param {Run} run
   * @param {boolean} isNewDisk
   */
  async showRun(run, isNewDisk) {
    const { header, result, bytes, choices, directory, stage } = this.#panels;
    this.#run = this.#board = null;
    this.#coming = run;
    this.#quarterSpoken = 0;
    if (isNewDisk) {
      this.#chosenVolume = undefined;
      header.showDisk(run.name, run.script);
      choices.resetReuse();
    }
    this.notice.hide();
    bytes.hide();
    result.show(run.script);
    this.#say(`${run.name}. Verdict: ${run.script.verdict}. ${run.outcome(false)}`);
    const board = () => run.board(this.#chosenVolume ?? run.volumeAt(0));
    const steps = [
      () => directory.show(board()),
      () => stage.prepare(board(), viewFor(this.#host.view, board())),
      () => {
        this.#run = run;
        this.#showBoard(board());
      },
    ];
    for (const step of steps) {
      await nextTask();
      if (this.#coming === run) step();
    }
    await nextTask();
  }

  showVerified() {
    if (!this.#run || this.#run.verified) return;
    this.#run.verified = true;
    this.#say(
      `Finished. ${this.#run.outcome(true)} ${this.#run.length > 0 ? this.#run.script.forecast.summary : ""}`,
    );
    this.update();
  }

  /** Draws the moment that the player is at. */
  update() {
    const run = this.#run;
    const player = this.#player;
    if (!run || !this.#visible) return;
    const board = run.board(this.#chosenVolume ?? run.volumeAt(player.position));
    if (board !== this.#board) return this.#showBoard(board);
    const moment = this.#still ? { ...player.moment, seconds: 0, intro: 1 } : player.moment;
    const scene = sceneAt(board, run.script.moves, moment, this.#focus);
    const calm = this.#still && player.playing ? { ...scene, flashes: [] } : scene;
    this.#panels.stage.draw(calm, viewFor(this.#host.view, board));
    this.#panels.transport.update(player);
    this.#panels.result.showOutcome(run.outcome(player.ended));
    if (this.#focus.place >= 0 || this.#focus.file < 0)
      setText(this.#caption, this.#captionFor(run, board));
    this.#sound.follow(
      player.running && !player.ended,
      board.map.tracks[board.trackOf[scene.head]].cylinder,
    );

    const quarter = Math.floor((4 * player.position) / (run.length || 1));
    if (player.playing && quarter > this.#quarterSpoken && quarter < 4) {
      this.#quarterSpoken = quarter;
      this.#say(`${25 * quarter}% done.`);
    }
  }

  /**
   * @param {Run} run
   * @param {Board} board
   */
  #captionFor({ script }, board) {
    if (this.#focus.place >= 0) return describeBlock(board, this.#focus.place);
    if (this.#host.controls === "full") return HINT;
    return script.verdict === "refused"
      ? board.volume.findings[0].message
      : script.forecast.summary;
  }

  /** @param {Board} board */
  #showBoard(board) {
    this.#board = board;
    this.#focus = NO_FOCUS;
    this.#panels.directory.mark(-1);
    this.refresh();
  }

  /** @param {string} text */
  #say(text) {
    this.#spoken.textContent = text;
  }

  /**
   * @param {number} file
   * @param {number} place
   * @param {boolean} spoken
   */
  #pointAt(file, place, spoken) {
    const board = this.#board;
    if (!board) return;
    const owner = file < 0 ? -1 : (board.file(file).sameAs ?? file);
    const chain =
      owner < 0
        ? NO_FOCUS.chain
        : owner === this.#focus.file
          ? this.#focus.chain
          : board.blocksOf(owner);
    this.#focus = { file: owner, chain, place };
    this.#panels.directory.mark(file);
    this.update();
    if (file >= 0 && place < 0) setText(this.#caption, describeFile(board, file));
    if (spoken && Math.max(file, place) >= 0) this.#say(this.#caption.textContent ?? "");
  }

  /** @param {number} place */
  async #inspect(place) {
    const board = this.#board;
    if (!board || this.#host.controls !== "full") return;
    const title = describeBlock(board, place);
    const bytes = await this.#requests
      .block({ ...board.addressOf(place), volume: board.index })
      .catch(() => null);
    if (bytes) this.#panels.bytes.show(title, bytes);
  }

  #makePanels() {
    const host = this.#host;
    const player = this.#player;
    const requests = this.#requests;
    const toggle = () => (player.playing ? player.pause() : player.play());
    const step = (/** @type {number} */ count) => {
      player.pause();
      player.seek(player.position + count);
    };
    const stage = new Stage({
      toggle,
      step,
      inspect: (place) => this.#inspect(place),
      point: (place, spoken) =>
        this.#pointAt(
          place < 0 ? -1 : (this.#board?.map.owner[this.#board.occupant[place]] ?? -1),
          place,
          spoken,
        ),
    });
    return {
      stage,
      header: new Header({
        open: requests.open,
        setView: (view) => host.setAttribute("view", view),
        setVolume: (volume, only) => {
          this.#chosenVolume = volume;
          requests.limitTo(only ? volume : undefined);
          this.update();
        },
      }),
      transport: new Transport({
        toggle,
        step,
        seek: (position) => player.seek(position),
        setSpeed: (speed) => host.setAttribute("speed", speed),
      }),
      bytes: new Bytes(() => stage.element.focus()),
      choices: new Choices({
        replan: requests.replan,
        scramble: requests.scramble,
        setGoal: (layout, loader) => Object.assign(host, { layout, loader }),
        toggleSound: () => {
          const on = this.#sound.toggle();
          this.update();
          return on;
        },
        saveAnimation: async () => {
          if (this.#board)
            await requests.saveAnimation(this.#board.index, viewFor(host.view, this.#board));
        },
      }),
      directory: new Directory((file, spoken) => this.#pointAt(file, -1, spoken)),
      result: new Result(requests.save),
    };
  }
}
