import { DefragError, messageOf } from "../../bindings/module/error.js";
import { Player } from "../playback/player.js";
import { RaceClock } from "../playback/race-clock.js";
import { Run } from "../playback/run.js";
import { Requests } from "./requests.js";
import { IDLE, STEPS } from "./states.js";

/** @import { PlanOptions, SaveFormat } from "../../bindings/module/types.js" */
/** @import { Connection } from "../engine/client.js" */
/** @import { Source, Wanted } from "../engine/download.js" */
/** @import { Recipe, TrialNews } from "../engine/recipe.js" */
/** @import { Service } from "../engine/service.js" */
/** @import { PlanSettings, Settings } from "./attributes.js" */
/** @import { Kind, Request } from "./requests.js" */
/** @import { State, Step } from "./states.js" */

/**
 * @typedef {object} World All that the controller touches, so that it runs without a browser
 * @property {Settings} settings
 * @property {() => Connection} connect
 * @property {() => Wanted} named The disk that the attributes name
 * @property {() => boolean} still Whether the visitor prefers reduced motion
 * @property {(state: State) => Promise<void> | void} show Resolves once a new run is drawn
 * @property {() => void} tick The player has moved
 * @property {(type: string, detail: object) => void} emit
 */

/** Errors that concern the caller alone. The visitor has been told, or has nothing to learn. */
const UNSHOWN = ["superseded", "no-disk", "refused"];
const PLAN_ATTRIBUTES = ["layout", "loader", "precautions", "trial"];

/** For promises whose failure has been shown and sent as an event already. */
export const reported = () => {};

const noDisk = () => new DefragError("no-disk", "No disk is loaded.");
/** @param {Pick<Recipe, "options" | "seed">} recipe */
const planOf = ({ options, seed }) => JSON.stringify([options, seed]);

let disksOpened = 0;

/**
 * An element's state machine. states.js has its states, and requests.js the order of its work.
 * Only #step changes the state, and all that is shown follows from the state and the clocks.
 */
export class Controller {
  state = IDLE;
  player = new Player(() => this.#onTick());
  race = new RaceClock();
  #world;
  #requests = new Requests(() => this.#onTick());
  /** @type {Connection | null} In every phase but `idle` */
  #engine = null;
  /** What the events have told of the run in place. Null until its `load` or `plan` has fired. */
  #told = /** @type {{ position: number, finished: boolean } | null} */ (null);
  /** Whether the run in place is of the disk that `src` or a later load() has asked for. */
  #resumable = false;
  #pauses = 0;

  /** @param {World} world */
  constructor(world) {
    this.#world = world;
  }

  /** Whether the race is in sight in place of the moves. */
  get racing() {
    return this.#world.settings.view === "race" && (this.state.run?.canRace ?? false);
  }

  get clock() {
    return this.racing ? this.race : this.player;
  }

  /**
   * @param {PlanOptions} [tuning]
   * @param {PlanSettings} [settings]
   * @returns {PlanOptions}
   */
  options(tuning = this.state.tuning, settings = this.#world.settings) {
    const { layout, loader, precautions, trial } = settings;
    const tried = trial === "auto" ? layout === "fastest" : trial;
    const options = { layout, loader, precautions, trial: tried, ...tuning };
    return layout === "dos" ? options : { ...options, interleave: undefined };
  }

  /** Opens the first disk, or the one from before the element left the page. */
  start() {
    const { phase, bookmark } = this.state;
    if (phase === "idle") this.#open(bookmark?.source ?? this.#world.named()).catch(reported);
  }

  /** Frees the disk, and notes where the show stood. */
  release() {
    const { run, bookmark } = this.state;
    const { position } = this.player;
    const told = this.#told;
    const place = told && {
      position,
      playing: this.clock.playing,
      announced: told.finished && !!run?.verified,
    };
    this.#requests.clear();
    this.#engine?.close();
    this.#engine = null;
    this.#resetClocks(0);
    this.#step("release", {
      run: null,
      coming: null,
      failure: null,
      testDrive: null,
      bookmark:
        run && this.#resumable && (told || !bookmark)
          ? { source: run.source, seed: run.recipe.seed, plan: planOf(run.recipe), place }
          : bookmark,
    });
  }

  /** @param {string} name */
  attributeChanged(name) {
    const { player, race, state } = this;
    const { speed, loop, src, autoplay } = this.#world.settings;
    Object.assign(player, { speed, loop });
    if (name === "src" || (name === "sample" && !src)) {
      this.#resumable = false;
      this.#step(null, { bookmark: null });
      if (state.phase !== "idle") this.open().catch(reported);
    } else if (PLAN_ATTRIBUTES.includes(name)) {
      const { [/** @type {keyof PlanOptions} */ (name)]: _overridden, ...tuning } = state.tuning;
      this.#step(null, { tuning });
      this.#replan();
    } else if (name === "view" && this.#told) {
      // One clock hands over to the other.
      const [last, next] = this.racing ? [player, race] : [race, player];
      if (last.playing && !next.ended) next.play();
      if (last.playing) last.pause();
    } else if (name === "autoplay" && autoplay && !this.#world.still() && player.position === 0) {
      if (this.#told) this.#play();
    }
  }

  /**
   * The disk in place stays if this one fails. A later call overtakes one that has not come yet.
   * @param {Wanted} [wanted]
   * @param {boolean} [play] Whether it plays even without `autoplay`
   */
  open(wanted = this.#world.named(), play = false) {
    this.#step(null, { held: false });
    return this.#open(wanted, play);
  }

  /** @param {PlanOptions} change For the disk in place. A risk is not taken with the next one. */
  tune(change) {
    this.#step(null, { tuning: { ...this.state.tuning, ...change } });
    this.#replan();
  }

  /** @param {number} seed This plan and later ones start from a scattered disk */
  scramble(seed) {
    this.#step(null, { held: false });
    this.#ask("plan", (request) => this.#plan(request, { newSeed: seed })).catch(reported);
  }

  /** Puts an error away, and goes back to the disk in place. */
  dismiss() {
    this.#step(this.state.run && "dismiss", { failure: null });
  }

  play() {
    const pauses = this.#pauses;
    this.#step(null, { held: false });
    return this.#command(() => {
      this.clock.play();
      if (pauses !== this.#pauses) this.clock.pause();
    });
  }

  /** Holds at once, and against all that was asked for earlier. */
  pause() {
    this.#pauses++;
    this.#step(null, { held: true });
    this.race.pause();
    this.player.pause();
  }

  /** @param {number} count */
  step(count) {
    this.pause();
    return this.#command(() => this.player.step(count));
  }

  /** @param {number} position */
  seek(position) {
    return this.#command(() => this.player.seek(position));
  }

  /** The play button, which acts on what is in sight and does not wait its turn. */
  toggle() {
    if (this.clock.playing) this.pause();
    else this.#play();
  }

  /** The race has its own buttons. It is the end of the show, so the run ends with it. */
  raceChanged() {
    const { playing, ended, attached } = this.race;
    if (!attached) return;
    this.#step(null, { held: !playing && !ended });
    if (ended) this.player.seek(this.player.length);
  }

  /** @param {SaveFormat} [format] */
  bytes(format) {
    return this.#forRun("result", (call, { script }) => {
      if (script.verdict !== "refused") return call("bytes", { format });
      throw new DefragError("refused", "This is not a CBM file system, so there is no result.");
    });
  }

  /** @param {SaveFormat} [format] */
  save(format) {
    return this.#forRun("result", async (call, { name, script }) => {
      this.player.pause();
      this.player.seek(this.player.length);
      return { blob: await call("blob", { format }), name, format: format ?? script.format };
    });
  }

  /**
   * Asks the engine about a run. Rejects with `superseded` if another takes its place first.
   * @template {"block" | "timeline" | "advice"} Method
   * @param {Run} run
   * @param {Method} method
   * @param {Omit<Parameters<Service[Method]>[0], "recipe">} about
   */
  async query(run, method, about) {
    const check = () => {
      if (run !== this.state.run) throw new DefragError("superseded", "This plan is gone.");
    };
    check();
    return this.#forRun("query", (call) => {
      check();
      return call(method, about);
    });
  }

  /**
   * Shows why something failed, and fires `error`.
   * @param {unknown} error
   * @param {Step | null} [step]
   * @param {Source} [source] What could not be opened
   */
  report(error, step = null, source) {
    const { code = "failed", entries } = /** @type {Partial<DefragError>} */ (error);
    if (!step && UNSHOWN.includes(code)) return;
    const message = messageOf(error);
    const shown = source?.data && !entries ? `${source.name}: ${message}` : message;
    this.#step(step, { failure: { message: shown, entries, source }, testDrive: null });
    this.#world.emit("error", { code, message, entries });
  }

  /**
   * @param {Step | null} step
   * @param {Partial<State>} changes
   */
  #step(step, changes) {
    const { phase } = this.state;
    this.state = { ...this.state, ...changes, phase: (step && STEPS[phase][step]) ?? phase };
    return this.#world.show(this.state);
  }

  #play() {
    this.#step(null, { held: false });
    this.clock.play();
  }

  /** @param {number} length */
  #resetClocks(length) {
    this.#told = null;
    this.race.detach();
    this.race.pause();
    this.player.reset(length);
  }

  /**
   * @param {Wanted} wanted
   * @param {boolean} [play]
   */
  #open(wanted, play = false) {
    this.#engine ??= this.#world.connect();
    const overtaken = this.#requests.makeWay();
    const opened = this.#requests.add("open", async (request) => {
      const { signal } = request;
      /** @type {Source | undefined} */
      let source;
      try {
        source = "find" in wanted ? await wanted.find(signal) : wanted;
        signal.throwIfAborted();
        const { bookmark } = this.state;
        const back = bookmark?.source === source ? bookmark : null;
        const tuning = back ? this.state.tuning : {};
        const { data, entry, sample } = source;
        const disk = { id: ++disksOpened, data, entry, sample };
        const recipe = { disk, options: this.options(tuning, request.settings), seed: back?.seed };
        const run = new Run(await this.#script(recipe, signal), source, recipe);
        signal.throwIfAborted();
        this.#resumable = true;
        const place = back?.plan === planOf(recipe) ? back.place : null;
        const starts = () => (play || this.#world.settings.autoplay) && !this.#world.still();
        await this.#begin(
          request,
          run,
          { tuning, coming: null, failure: null, bookmark: back },
          starts,
          place,
        );
      } catch (error) {
        signal.throwIfAborted();
        this.report(error, "fail", source);
        throw error;
      }
    });
    // If this disk fails, the one that stays still needs the plan that it was about to get.
    if (overtaken.includes("plan"))
      this.#ask("plan", (request) => this.#plan(request, { onlyIfNew: true })).catch(reported);
    this.#step("open", { coming: wanted, failure: null, testDrive: null });
    return opened;
  }

  #replan() {
    if (this.#engine && !this.#requests.endsInPlan)
      this.#ask("plan", (request) => this.#plan(request)).catch(reported);
  }

  /**
   * @param {Request} request
   * @param {{ newSeed?: number, onlyIfNew?: boolean }} [how]
   */
  async #plan(request, { newSeed, onlyIfNew } = {}) {
    const old = this.state.run;
    if (!old) return;
    const options = this.options(this.state.tuning, request.settings);
    const recipe = { ...old.recipe, options, seed: newSeed ?? old.recipe.seed };
    const same = planOf(recipe) === planOf(old.recipe);
    if (same && onlyIfNew) return;
    this.#step("plan", {});
    try {
      const script = same ? old.script : await this.#script(recipe, request.signal);
      request.signal.throwIfAborted();
      const { playing, ended } = this.clock;
      const again = (newSeed !== undefined || ended) && !this.#world.still();
      await this.#begin(request, new Run(script, old.source, recipe), {}, () => playing || again);
    } catch (error) {
      if (!request.signal.aborted) this.#step("planned", { testDrive: null });
      throw error;
    }
  }

  /**
   * @param {Recipe} recipe
   * @param {AbortSignal} signal
   */
  #script(recipe, signal) {
    const onNews = (/** @type {TrialNews} */ news) =>
      this.#step(null, { testDrive: [...(this.state.testDrive ?? []), news] });
    return this.#connected().call("script", { recipe }, { signal, onNews });
  }

  /**
   * Puts a run in place. From here on, a later load waits for it.
   * @param {Request} request
   * @param {Run} run
   * @param {Partial<State>} changes
   * @param {() => boolean} starts
   * @param {NonNullable<State["bookmark"]>["place"]} [place]
   */
  async #begin(request, run, changes, starts, place) {
    const isNewDisk = request.kind === "open";
    request.kind = "show";
    this.#resetClocks(run.length);
    await this.#step(isNewDisk ? "opened" : "planned", { ...changes, run, testDrive: null });
    request.signal.throwIfAborted();
    this.#step(null, { bookmark: null });
    run.verified = place?.announced ?? false;
    if (place) this.player.seek(place.position);
    if (!this.state.held && (place ? place.playing : starts())) this.clock.play();
    this.#told = { position: this.player.position, finished: run.verified && this.player.ended };
    this.#world.emit(isNewDisk ? "load" : "plan", run.facts());
  }

  #connected() {
    if (!this.#engine) throw noDisk();
    return this.#engine;
  }

  /**
   * Queues a job. If it fails, the element shows why.
   * @template Result
   * @param {Kind} kind
   * @param {(request: Request) => Promise<Result>} job
   */
  #ask(kind, job) {
    return this.#requests.add(kind, (request) =>
      job(request).catch((error) => {
        if (!request.signal.aborted) this.report(error);
        throw error;
      }),
    );
  }

  /**
   * @typedef {<Method extends "bytes" | "blob" | "verify" | "block" | "timeline" | "advice">(method: Method, about: Omit<Parameters<Service[Method]>[0], "recipe">) => Promise<Awaited<ReturnType<Service[Method]>>>} Call
   */

  /**
   * Queues a job for the run that is in place when its turn comes.
   * @template Result
   * @param {Kind} kind
   * @param {(call: Call, run: Run) => Promise<Result> | Result} job
   */
  #forRun(kind, job) {
    this.start();
    const { layout, loader, precautions, trial } = this.#world.settings;
    if (kind === "result") this.#requests.fix({ layout, loader, precautions, trial });
    return this.#ask(kind, async ({ signal }) => {
      const { run } = this.state;
      if (!run) throw noDisk();
      /** @type {Call} */
      const call = (method, about) =>
        this.#connected().call(method, /** @type {never} */ ({ ...about, recipe: run.recipe }), {
          signal,
        });
      return job(call, run);
    });
  }

  /** @param {() => void} action Done at once if no run is on its way, and otherwise in its turn */
  async #command(action) {
    this.start();
    if (this.#requests.has("open", "plan", "show", "command"))
      return this.#forRun("command", action);
    if (!this.state.run) throw noDisk();
    action();
  }

  #onTick() {
    const { run } = this.state;
    const told = this.#told;
    if (!run || !told) return;
    const { position, length, ended } = this.player;
    const moved = position !== told.position;
    told.position = position;
    told.finished &&= ended;
    this.#world.tick();
    if (moved) this.#world.emit("progress", { position, length, fraction: position / length });
    if (told === this.#told && this.player.ended && !told.finished) this.#finish(run, told);
  }

  /**
   * @param {Run} run
   * @param {{ finished: boolean }} told
   */
  #finish(run, told) {
    if (run.script.verdict === "refused") return;
    if (run.verified) {
      told.finished = true;
      this.#world.emit("finish", { ...run.facts(), verified: true });
    } else if (!this.#requests.has("open", "plan", "show", "check")) {
      // This holds if the check fails too, which would otherwise be tried for ever.
      told.finished = true;
      this.#forRun("check", async (call) => {
        await call("verify", {});
        if (told !== this.#told) return;
        run.verified = true;
        told.finished = true;
        this.#world.tick();
        this.#world.emit("finish", { ...run.facts(), verified: true });
      }).catch(reported);
    }
  }
}
