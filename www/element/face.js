import { resultName } from "../../bindings/module/names.js";
import { nextTask } from "../engine/tasks.js";
import { DriveSound } from "../extras/sound.js";
import { saveAs, setText } from "../panels/dom.js";
import { describeBlock, describeFile } from "../panels/words.js";
import { NO_FOCUS, sceneAt } from "../playback/scene.js";
import { viewFor } from "../views/index.js";
import { loaderNamed } from "./attributes.js";
import { makePanels } from "./panels.js";
import { adopt } from "./sheets.js";
import { partMissing, Sideshows } from "./sideshows.js";
import { IDLE } from "./states.js";
import { STYLES } from "./styles.js";

/** @import { Board } from "../playback/board.js" */
/** @import { Run } from "../playback/run.js" */
/** @import { Settings } from "./attributes.js" */
/** @import { Controller } from "./controller.js" */
/** @import { State } from "./states.js" */

const HINT = "Point at a block or a file to follow it. Click a block for its bytes.";
const QUARTERS = 4;
const ADVICE_DELAY_MILLISECONDS = 1200;

export const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** All that is seen and heard of an element: keeps the panels in step with the controller. */
export class Face {
  #sound = new DriveSound();
  #host;
  #controller;
  #panels;
  #sideshows;
  #root;
  #sizes;
  #state = IDLE;
  /** @type {Run | null} The state's run, once it is ready to be drawn */
  #run = null;
  /** @type {Board | null} */
  #board = null;
  /** @type {number | undefined} Without one, the view follows the run. */
  #chosenVolume;
  #chosenFile = -1;
  #focus = NO_FOCUS;
  #visible = false;
  #still = false;
  #quarterSpoken = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #adviceTimer;

  /**
   * @param {HTMLElement & Settings} host
   * @param {ShadowRoot} root
   * @param {Controller} controller
   */
  constructor(host, root, controller) {
    this.#host = host;
    this.#controller = controller;
    this.#root = root;
    this.#panels = makePanels(host, controller, {
      inspect: (place) => this.#inspect(place),
      pointAtFile: (file, spoken) => this.#pointAt(file, -1, spoken),
      pointAtBlock: (place, spoken) =>
        this.#pointAt(this.#board?.ownerAt(place) ?? -1, place, spoken),
      chooseFile: (file) => this.#chooseFile(file),
      race: () => this.#race(),
      setVolume: (volume, only) => {
        this.#chosenVolume = volume;
        const limit = only ? volume : undefined;
        if (limit !== this.#state.tuning.volume) controller.tune({ volume: limit });
        this.update();
      },
      toggleSound: () => {
        const on = this.#sound.toggle();
        this.update();
        return on;
      },
      saveAnimation: () => this.#saveAnimation(),
    });
    this.#sideshows = new Sideshows(controller, this.#panels, {
      refresh: () => this.refresh(),
      say: (text) => this.#say(text),
      chooseFile: (file) => this.#chooseFile(file),
    });
    const { frame, stage, directory } = this.#panels;
    root.append(frame);
    this.#sizes = new ResizeObserver((entries) => {
      for (const { target, contentRect } of entries)
        (target === stage.element ? stage : directory).resize(contentRect);
      this.update();
    });
  }

  connect() {
    adopt(this.#root, STYLES);
    this.#sizes.observe(this.#panels.stage.element);
    this.#sizes.observe(this.#panels.directory.viewport);
    this.refresh();
  }

  release() {
    this.#sizes.disconnect();
    this.#sound.stop();
    this.#panels.choices.showSound(false);
    this.#panels.stage.clear();
    this.#panels.directory.show(null);
  }

  /** @param {boolean} visible */
  setVisible(visible) {
    this.#visible = visible;
    this.refresh();
  }

  /**
   * Follows the controller's state. Resolves once its run can be drawn.
   * @param {State} state
   */
  async show(state) {
    const last = this.#state;
    const { phase, run, failure } = state;
    this.#state = state;
    if (failure !== last.failure)
      this.#panels.notice.show(failure, phase === "failed" ? run?.name : undefined);
    if (run !== last.run) {
      this.#run = this.#board = null;
      // A timer would keep a removed element in memory.
      clearTimeout(this.#adviceTimer);
    }
    this.refresh();
    if (run && run !== last.run) await this.#showRun(run, run.source !== last.run?.source);
  }

  /** Follows the attributes and the state. */
  refresh() {
    const { controls, theme, speed, loader, view } = this.#host;
    const { frame, question, header, transport, choices, result, directory, legend } = this.#panels;
    const { player, racing } = this.#controller;
    const { phase, run, coming } = this.#state;
    const board = this.#board;
    const current = phase === "opening" || phase === "failed" ? null : run;
    this.#still = prefersStillness();
    const covered = this.#sideshows.follow({
      state: this.#state,
      settings: this.#host,
      board,
      file: this.#chosenFile,
      visible: this.#visible,
      still: this.#still,
    });
    const scene = covered ? "test-drive" : racing ? "race" : "moves";
    Object.assign(frame.dataset, { controls, theme, phase, scene });
    frame.classList.toggle("busy", phase === "opening" || phase === "planning");
    player.setVisible(this.#visible && !covered);
    player.withIntro = view === "c64" && (!board || this.#viewOf(board) === "c64");
    this.#sound.follow(player.running && !player.ended);
    question.show(loader, loaderNamed(this.#host.getAttribute("loader")) !== undefined);
    header.showName((phase === "opening" ? coming : run)?.name ?? "");
    transport.showSpeed(speed);
    transport.update(player);
    choices.show(this.#controller.options(), current?.script);
    result.show(current ?? (phase === "opening" ? `Opening ${coming?.name}…` : ""));
    if (!board) setText(this.#panels.caption, "");
    else {
      directory.show(board);
      header.showBoard(board, racing ? "race" : this.#viewOf(board), !!run?.canRace);
      legend.show(this.#viewOf(board));
    }
    if (current && current === this.#run && controls === "full") this.#advise(current);
    this.update();
  }

  showFinished() {
    const run = this.#run;
    if (!run) return;
    const { loop } = this.#controller.player;
    // A loop that spoke on every round would leave no room for the rest of the page.
    const silent = (loop && this.#quarterSpoken === QUARTERS) || this.#controller.racing;
    const gain = run.movesBlocks ? run.script.forecast.summary : "";
    if (!silent) this.#say(`Finished. ${run.outcome(true)} ${gain}`);
    this.#quarterSpoken = loop ? QUARTERS : 0;
  }

  /** Draws the moment that the player is at. */
  update() {
    const run = this.#run;
    const { player, racing } = this.#controller;
    const { stage, transport, result, caption } = this.#panels;
    this.#invite();
    if (!run || !this.#visible) return;
    const board = run.board(this.#chosenVolume ?? run.volumeAt(racing ? 0 : player.position));
    if (board !== this.#board) return this.#showBoard(board);
    result.showOutcome(run, player.ended);
    if (racing) return;
    const moment = this.#still ? { ...player.moment, seconds: 0, intro: 1 } : player.moment;
    const scene = sceneAt(board, run.script.moves, moment, this.#focus);
    const calm = this.#still && player.playing ? { ...scene, flashes: [] } : scene;
    stage.draw(calm, this.#viewOf(board));
    transport.update(player);
    if (this.#focus.place >= 0 || this.#focus.file < 0)
      setText(caption, this.#captionFor(run, board));
    this.#sound.follow(
      player.running && !player.ended,
      board.map.tracks[board.trackOf[scene.head]].cylinder,
    );

    const quarter = Math.floor((QUARTERS * player.position) / (run.length || 1));
    if (player.playing && quarter > this.#quarterSpoken && quarter < QUARTERS) {
      this.#quarterSpoken = quarter;
      this.#say(`${(100 * quarter) / QUARTERS}% done.`);
    }
  }

  /**
   * Takes several tasks, so that a large disk does not hold up the page.
   * @param {Run} run
   * @param {boolean} isNewDisk
   */
  async #showRun(run, isNewDisk) {
    const { header, bytes, directory, stage } = this.#panels;
    const { verdict, forecast } = run.script;
    this.#quarterSpoken = 0;
    if (isNewDisk) {
      this.#chosenVolume = this.#state.tuning.volume;
      this.#chosenFile = -1;
      header.showDisk(run.script, this.#chosenVolume !== undefined);
    }
    bytes.hide();
    const tested = forecast.ownLoader ? `${forecast.trial?.summary} ` : "";
    this.#say(`${run.name}. Verdict: ${verdict}. ${tested}${run.outcome(false)}`);
    const board = () => run.board(this.#chosenVolume ?? run.volumeAt(0));
    const steps = [
      () => directory.show(board()),
      () => stage.prepare(board(), this.#viewOf(board())),
      () => {
        this.#run = run;
        this.#showBoard(board());
      },
    ];
    for (const step of steps) {
      await nextTask();
      if (this.#state.run === run) step();
    }
    await nextTask();
  }

  /** @param {Board} board */
  #viewOf(board) {
    const { view } = this.#host;
    return view === "race" ? "map" : viewFor(view, board);
  }

  /**
   * @param {Run} run
   * @param {Board} board
   */
  #captionFor({ script }, board) {
    if (this.#focus.place >= 0) return describeBlock(board, this.#focus.place);
    if (this.#host.controls === "full") return HINT;
    if (this.#state.phase === "opening" || this.#state.phase === "failed") return "";
    return script.verdict === "refused"
      ? board.volume.findings[0].message
      : script.forecast.summary;
  }

  /** @param {Board} board */
  #showBoard(board) {
    // A file stays chosen through a new plan, but not into another volume.
    if (this.#board) this.#chosenFile = -1;
    this.#board = board;
    this.#focus = NO_FOCUS;
    this.#panels.directory.mark(-1);
    this.refresh();
    this.#panels.directory.select(this.#chosenFile);
  }

  /** @param {string} text */
  #say(text) {
    this.#panels.spoken.textContent = text;
  }

  /**
   * Advice takes several plans, so it is asked for only once a run has stayed in sight a moment.
   * @param {Run} run
   */
  async #advise(run) {
    if (!run.advice && this.#visible && this.#state.phase === "ready") {
      run.advice = new Promise((resolve) => {
        this.#adviceTimer = setTimeout(resolve, ADVICE_DELAY_MILLISECONDS);
      })
        .then(() => this.#controller.query(run, "advice", {}))
        .catch(({ code }) => {
          if (code === "superseded") run.advice = undefined;
          return [];
        });
    }
    if (run.advice) this.#panels.result.showAdvice(run, await run.advice);
  }

  /** After a run, and for a chosen file, the race is offered below the stage. */
  #invite() {
    const { invitation } = this.#panels;
    const run = this.#run;
    const file = this.#chosenFile;
    invitation.hidden = !run?.canRace || (file < 0 && !(run.verified && run.movesBlocks));
    if (invitation.hidden) return;
    const name = file >= 0 && this.#board?.file(file).name;
    setText(invitation, name === false ? "Watch the race: before and after" : `Race “${name}”`);
  }

  #race() {
    const { header, invitation } = this.#panels;
    if (this.#root.activeElement === invitation) header.focusRace();
    this.#host.view = "race";
    if (!this.#still && !this.#controller.race.playing) this.#controller.toggle();
  }

  /** @param {number} file -1 for all */
  #chooseFile(file) {
    this.#chosenFile = file >= 0 && this.#board?.file(file).blocks ? file : -1;
    // A click that is meant to show a file must not lose it to the next volume of the run.
    if (file >= 0) this.#chosenVolume ??= this.#board?.index;
    this.#panels.directory.select(this.#chosenFile);
    this.refresh();
    if (!this.#controller.racing) return;
    this.#race();
    // In one column the directory is far below.
    this.#panels.track.scrollIntoView({ block: "nearest" });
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
    if (file >= 0 && place < 0)
      setText(this.#panels.caption, describeFile(board, file, this.#host.loader));
    if (spoken && Math.max(file, place) >= 0) this.#say(this.#panels.caption.textContent ?? "");
  }

  /** @param {number} place */
  async #inspect(place) {
    const run = this.#run;
    const board = this.#board;
    if (!run || !board || this.#host.controls !== "full") return;
    const title = describeBlock(board, place);
    const address = { ...board.addressOf(place), volume: board.index };
    const { position } = this.#controller.player;
    const bytes = await this.#controller
      .query(run, "block", { position, address })
      .catch(() => null);
    if (bytes) this.#panels.bytes.show(title, bytes);
  }

  async #saveAnimation() {
    const run = this.#run;
    const board = this.#board;
    if (!run || !board) return;
    try {
      const { animate } = await import("../extras/animation.js").catch(partMissing);
      const gif = await animate(run.script, board.index, this.#viewOf(board));
      saveAs(gif, resultName(run.name, "gif"));
    } catch (error) {
      this.#controller.report(error);
    }
  }
}
