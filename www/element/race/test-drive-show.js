import { TestDrive } from "../../race/index.js";

/** @import { TrialNews } from "../../engine/recipe.js" */
/** @import { Controller } from "../controller.js" */
/** @import { Hooks, Situation } from "../sideshows.js" */

/** The machine is far quicker than the eye, so a boot with its own loader is spread over this. */
const SHORTEST_MILLISECONDS = 3500;
/** Time to read what it has learned. */
const LAST_LINE_MILLISECONDS = 1200;
const TICK_MILLISECONDS = 60;
/** While the engine is at work, the scene trails it by about this many ticks. */
const TRAILING_TICKS = 20;

/**
 * Shows a test drive over the stage, at a pace that can be followed. Only the picture waits for
 * it: the disk is loaded, and can be saved, as soon as the engine is done.
 */
export class TestDriveShow {
  #controller;
  #screen;
  #hooks;
  /** @type {TestDrive | undefined} */
  #scene;
  /** @type {TrialNews[]} */
  #news = [];
  #told = 0;
  #began = 0;
  #lastTold = 0;
  /** @type {ReturnType<typeof setInterval> | undefined} */
  #timer;

  /**
   * @param {Controller} controller
   * @param {HTMLElement} screen
   * @param {Hooks} hooks
   */
  constructor(controller, screen, hooks) {
    this.#controller = controller;
    this.#screen = screen;
    this.#hooks = hooks;
  }

  /**
   * Returns whether it covers the stage.
   * @param {Situation} situation
   * @param {TrialNews[] | null} news
   */
  follow({ state, settings, visible, still }, news) {
    if (news && news[0] !== this.#news[0]) this.#start(news[0]);
    if (news) this.#news = news;
    const running = state.testDrive !== null && state.testDrive[0] === this.#news[0];
    const lingers =
      state.phase === "ready" &&
      // A new plan only confirms what has been seen before.
      this.#news[0]?.progress.boot === 1 &&
      Boolean(state.run?.script.forecast.ownLoader) &&
      !(state.held || still || settings.speed === "instant");
    if (!visible || !(running || lingers)) this.#stop();
    return this.#scene !== undefined;
  }

  /** @param {TrialNews} first */
  #start({ map }) {
    this.#stop();
    if (!map) return;
    this.#scene = new TestDrive();
    this.#scene.element.addEventListener("click", () => this.#skip());
    this.#screen.append(this.#scene.element);
    this.#scene.start(map);
    this.#hooks.say("Test drive: booting the disk to see how it loads.");
    this.#began = performance.now();
    this.#timer = setInterval(() => this.#tick(), TICK_MILLISECONDS);
  }

  #tick() {
    const now = performance.now();
    const running = this.#controller.state.testDrive !== null;
    const waiting = this.#news.length - this.#told;
    const moved = this.#controller.player.position > 0;
    if (!running && (moved || (waiting === 0 && now - this.#lastTold > LAST_LINE_MILLISECONDS)))
      return this.#skip();
    const ticksLeft = (this.#began + SHORTEST_MILLISECONDS - now) / TICK_MILLISECONDS;
    const share = waiting / Math.max(ticksLeft, running ? TRAILING_TICKS : 1);
    const from = Math.ceil(this.#told);
    this.#told = Math.min(this.#news.length, this.#told + share);
    for (const { progress } of this.#news.slice(from, Math.ceil(this.#told))) {
      this.#scene?.report(progress);
      this.#lastTold = now;
    }
  }

  #skip() {
    if (this.#controller.state.testDrive) return;
    this.#stop();
    this.#hooks.refresh();
  }

  #stop() {
    clearInterval(this.#timer);
    this.#scene?.element.remove();
    this.#scene?.dispose();
    this.#scene = undefined;
    this.#news = [];
    this.#told = 0;
  }
}
