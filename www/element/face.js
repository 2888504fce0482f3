import { nextTask } from "../engine/tasks.js";
import { DriveSound } from "../extras/sound.js";
import { setText } from "../panels/dom.js";
import { describeBlock, describeFile } from "../panels/words.js";
import { NO_FOCUS, sceneAt } from "../playback/scene.js";
import { viewFor } from "../views/index.js";
import { acceptDrops } from "./drops.js";
import { makePanels } from "./panels.js";
import { styleSheetFor } from "./styles.js";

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
  #sound = new DriveSound();
  #host;
  #player;
  #requests;
  #panels;
  #root;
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
    this.#root = root;
    this.#panels = makePanels(host, player, {
      ...requests,
      inspect: (place) => this.#inspect(place),
      pointAtFile: (file, spoken) => this.#pointAt(file, -1, spoken),
      pointAtBlock: (place, spoken) =>
        this.#pointAt(this.#board?.ownerAt(place) ?? -1, place, spoken),
      setVolume: (volume, only) => {
        this.#chosenVolume = volume;
        requests.limitTo(only ? volume : undefined);
        this.update();
      },
      toggleSound: () => {
        const on = this.#sound.toggle();
        this.update();
        return on;
      },
      saveAnimation: async () => {
        if (this.#board)
          await requests.saveAnimation(this.#board.index, viewFor(host.view, this.#board));
      },
    });
    const { frame, stage, directory, notice } = this.#panels;
    this.notice = notice;
    acceptDrops(host, frame, () => host.controls === "full", requests.open);
    root.append(frame);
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
    this.#root.adoptedStyleSheets = [styleSheetFor(this.#host.ownerDocument)];
    this.#sizes.observe(this.#panels.stage.element);
    this.#sizes.observe(this.#panels.directory.viewport);
    this.refresh();
  }

  release() {
    this.#sizes.disconnect();
    this.#sound.stop();
    this.#panels.choices.showSound(false);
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
    this.#panels.frame.classList.toggle("busy", busy);
  }

  /** @param {boolean} opening */
  setOpening(opening) {
    this.#panels.result.holdSaving(opening);
  }

  /** Follows the attributes. */
  refresh() {
    const { controls, theme, speed, layout, loader, view } = this.#host;
    Object.assign(this.#panels.frame.dataset, { controls, theme });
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
      this.#panels.legend.show(viewFor(view, this.#board));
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
      choices.reset(run.script.volumes.flatMap(({ loaders }) => loaders));
      this.notice.hide();
    }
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

  showFinished() {
    const run = this.#run;
    if (!run) return;
    // A loop that spoke on every round would leave no room for the rest of the page.
    const silent = this.#player.loop && this.#quarterSpoken === 4;
    const gain = run.length > 0 ? run.script.forecast.summary : "";
    if (!silent) this.#say(`Finished. ${run.outcome(true)} ${gain}`);
    this.#quarterSpoken = this.#player.loop ? 4 : 0;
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
      setText(this.#panels.caption, this.#captionFor(run, board));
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
    this.#panels.spoken.textContent = text;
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
    if (file >= 0 && place < 0) setText(this.#panels.caption, describeFile(board, file));
    if (spoken && Math.max(file, place) >= 0) this.#say(this.#panels.caption.textContent ?? "");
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
}
