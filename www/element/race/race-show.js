import { gainsOf } from "../../../bindings/module/summary.js";
import { fill, h, select } from "../../panels/dom.js";
import { labelOf } from "../../panels/question.js";
import { Race } from "../../race/index.js";

/** @import { TimelineOptions } from "../../../bindings/module/types.js" */
/** @import { Board } from "../../playback/board.js" */
/** @import { Run } from "../../playback/run.js" */
/** @import { Controller } from "../controller.js" */
/** @import { Hooks, Situation } from "../sideshows.js" */

/** @typedef {NonNullable<TimelineOptions["loader"]>} Racer */

/** A smaller change looks like a dead heat. */
const VISIBLE_PERCENT = 10;

/** @param {string} loader */
const nameOf = (loader) => (loader === "own" ? "The disk's own loader" : labelOf(loader));

/**
 * The loaders that can be raced. The test drive timed the boot as a whole, so it is not among
 * those for one file.
 * @param {Run} run
 * @param {Board} board
 * @param {number} file
 */
function racersFor({ script }, board, file) {
  const { loadSeconds } = file < 0 ? board.volume : board.file(file);
  const timed = Object.entries(loadSeconds).filter(([, seconds]) => seconds > 0);
  const own = script.forecast.ownLoader && file < 0 ? ["own"] : [];
  return /** @type {Racer[]} */ ([...own, ...timed.map(([loader]) => loader)]);
}

/**
 * With no loader chosen, the first for which there is something to see, or the nearest to that.
 * @param {Run} run
 */
function telling({ script }) {
  const shown = (/** @type {{ percent: number }} */ { percent }) =>
    Math.min(Math.abs(percent), VISIBLE_PERCENT);
  return gainsOf(script.forecast).sort((a, b) => shown(b) - shown(a))[0]?.loader;
}

/** Gives the race the timelines of the run, volume, file and loader that are chosen. */
export class RaceShow {
  #controller;
  #container;
  #hooks;
  /** @type {Race | undefined} */
  #race;
  #list;
  #choice;
  /** @type {{ run: Run, loader: string } | undefined} Picked for the race alone, until the next plan */
  #picked;
  /** @type {{ run: Run, key: string } | undefined} What is shown, or on its way */
  #shown;

  /**
   * @param {Controller} controller
   * @param {HTMLElement} container
   * @param {Hooks} hooks
   */
  constructor(controller, container, hooks) {
    this.#controller = controller;
    this.#container = container;
    this.#hooks = hooks;
    this.#list = select([], (loader) => {
      const { ended } = controller.race;
      this.#picked = this.#shown && { run: this.#shown.run, loader };
      hooks.refresh();
      if (ended && !matchMedia("(prefers-reduced-motion: reduce)").matches) controller.toggle();
    });
    this.#choice = h(
      "div",
      { class: "racer full" },
      h("label", {}, "Race with", this.#list),
      h("p", {}, "Choose a file in the directory to race it alone."),
    );
  }

  /** @param {Situation} situation */
  follow({ state: { run, phase }, settings, board, file, visible }) {
    const { racing, race: clock } = this.#controller;
    if (!run) return this.#dispose();
    if (!racing || !board) return this.#race?.setVisible(false);
    const race = this.#race ?? this.#mount();
    const { controls, speed, loop } = settings;
    race.configure({ controls, speed, loop });
    race.setVisible(visible);

    const racers = racersFor(run, board, file);
    const picked = this.#picked?.run === run ? this.#picked.loader : undefined;
    const loader =
      [picked, "own", run.recipe.options.loader, telling(run)]
        .map((wish) => racers.find((racer) => racer === wish))
        .find(Boolean) ?? racers[0];
    const key = [board.index, file, loader].join();
    // A query would only be dropped or wait, and the race of the disk in place may play on.
    if (phase === "opening" || (this.#shown?.run === run && this.#shown.key === key)) return;
    this.#shown = { run, key };
    clock.detach();
    fill(this.#list, ...racers.map((value) => h("option", { value }, nameOf(value))));
    this.#choice.hidden = !loader;
    if (loader) this.#fetch(race, run, board, file, loader);
    else race.show(null, `There is no load to time for this ${file < 0 ? "volume" : "file"}.`);
  }

  /**
   * @param {Race} race
   * @param {Run} run
   * @param {Board} board
   * @param {number} chosen
   * @param {Racer} loader
   */
  async #fetch(race, run, board, chosen, loader) {
    const asked = this.#shown;
    const file = chosen < 0 ? undefined : chosen;
    this.#list.value = loader;
    race.show(null, "Working…");
    try {
      const of = { volume: board.index, file, loader };
      const timelines = await this.#controller.query(run, "timeline", { of });
      if (asked !== this.#shown) return;
      const fileAt = (/** @type {number} */ index) => board.file(index);
      race.show({ ...timelines, label: nameOf(loader), name: run.name, fileAt, file });
      this.#controller.race.attach(race);
    } catch (error) {
      if (asked !== this.#shown) return;
      if (/** @type {{ code?: string }} */ (error).code === "superseded") this.#shown = undefined;
      else race.show(null, "This race could not be worked out.");
    }
  }

  #mount() {
    this.#race = new Race({
      onChange: () => this.#controller.raceChanged(),
      say: this.#hooks.say,
      onAllFiles: () => this.#hooks.chooseFile(-1),
      onError: (error) => this.#controller.report(error),
    });
    fill(this.#container, this.#race.element, this.#choice);
    return this.#race;
  }

  #dispose() {
    const race = this.#race;
    this.#race = this.#shown = this.#picked = undefined;
    race?.dispose();
    fill(this.#container);
  }
}
