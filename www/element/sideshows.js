// The parts that most embeds never need: the race, the test drive's scene, and a list of disks.
// This file fetches their code when they are due, and hands them the element's state.

import { DefragError, messageOf } from "../../bindings/module/error.js";
import { fill } from "../panels/dom.js";

/** @import { Board } from "../playback/board.js" */
/** @import { Settings } from "./attributes.js" */
/** @import { Batch } from "./batch/index.js" */
/** @import { Controller } from "./controller.js" */
/** @import { Panels } from "./panels.js" */
/** @import { Scenes } from "./race/index.js" */
/** @import { State } from "./states.js" */

/**
 * @typedef {object} Situation
 * @property {State} state
 * @property {Settings} settings
 * @property {Board | null} board Null while a new run is being drawn
 * @property {number} file The one chosen in the directory, or -1
 * @property {boolean} visible
 * @property {boolean} still
 */

/**
 * @typedef {object} Hooks
 * @property {() => void} refresh
 * @property {(text: string) => void} say
 * @property {(file: number) => void} chooseFile
 */

/** A test drive that ends sooner, and sees no loader of the disk's own, is not worth a scene. */
const BRIEF_MILLISECONDS = 700;

/**
 * @param {unknown} error
 * @returns {never}
 */
export function partMissing(error) {
  throw new DefragError(
    "no-engine",
    `A part of the page could not be fetched: ${messageOf(error)}`,
  );
}

export class Sideshows {
  #controller;
  #panels;
  #hooks;
  /** @type {Scenes | undefined} */
  #scenes;
  #asked = false;
  #failed = false;
  /** @type {Batch | undefined} */
  #batch;
  #testDriveBegan = 0;
  /** @type {State["testDrive"]} The last one that was worth a scene, until a scene has taken it */
  #unseen = null;

  /**
   * @param {Controller} controller
   * @param {Panels} panels
   * @param {Hooks} hooks
   */
  constructor(controller, panels, hooks) {
    this.#controller = controller;
    this.#panels = panels;
    this.#hooks = hooks;
  }

  /**
   * Returns whether the test drive covers the stage.
   * @param {Situation} situation
   */
  follow(situation) {
    const { state, visible } = situation;
    const batch = /** @type {Batch | undefined} */ (state.run?.source.batch);
    if (batch !== this.#batch) {
      this.#batch?.rest();
      this.#batch = batch;
      fill(this.#panels.batch, batch?.element);
    }
    batch?.follow(state);

    const news = state.testDrive;
    const now = performance.now();
    if (news?.length === 1) this.#testDriveBegan = now;
    const worthy =
      now - this.#testDriveBegan > BRIEF_MILLISECONDS ||
      news?.some(({ progress }) => progress.reads.some(({ by }) => by === "own"));
    if (news && worthy && visible) this.#unseen = news;
    if (!news && (state.phase !== "ready" || this.#failed)) this.#unseen = null;

    const wanted = visible && (this.#controller.racing || this.#unseen !== null);
    if (wanted && !this.#asked) this.#fetchScenes();
    // What could not be fetched is tried again only when it is next wanted.
    if (this.#failed && !wanted) this.#asked = this.#failed = false;
    // The run waits for the scene that is to come before it.
    if (!this.#scenes) return this.#unseen !== null && !this.#failed;
    const unseen = this.#unseen;
    this.#unseen = null;
    return this.#scenes.follow(situation, unseen);
  }

  async #fetchScenes() {
    this.#asked = true;
    try {
      const part = await import("./race/index.js").catch(partMissing);
      this.#scenes = new part.Scenes(this.#controller, this.#panels, this.#hooks);
    } catch (error) {
      this.#failed = true;
      if (this.#controller.racing) this.#controller.report(error);
    }
    this.#hooks.refresh();
  }
}
