// The element's side of the race and of the test drive's scene. It is fetched when first needed.

import { RaceShow } from "./race-show.js";
import { TestDriveShow } from "./test-drive-show.js";

/** @import { TrialNews } from "../../engine/recipe.js" */
/** @import { Controller } from "../controller.js" */
/** @import { Panels } from "../panels.js" */
/** @import { Hooks, Situation } from "../sideshows.js" */

export class Scenes {
  #race;
  #testDrive;

  /**
   * @param {Controller} controller
   * @param {Panels} panels
   * @param {Hooks} hooks
   */
  constructor(controller, panels, hooks) {
    this.#race = new RaceShow(controller, panels.track, hooks);
    this.#testDrive = new TestDriveShow(controller, panels.screen, hooks);
  }

  /**
   * Returns whether the test drive covers the stage.
   * @param {Situation} situation
   * @param {TrialNews[] | null} news All that a test drive has told so far, if there is more to show
   */
  follow(situation, news) {
    const covered = this.#testDrive.follow(situation, news);
    this.#race.follow({ ...situation, visible: situation.visible && !covered });
    return covered;
  }
}
