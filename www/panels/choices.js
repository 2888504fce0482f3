import { button, h, select } from "./dom.js";

/** @import { PlanOptions, Reuse } from "../../bindings/module/types.js" */

/** @typedef {Pick<PlanOptions, "reuse" | "interleave" | "useDirectoryTrack" | "reinterleaveDirectory">} FineOptions */

/** Each a layout, and for `fastest` its loader. */
const GOALS = [
  ["fastest balanced", "Fastest with any loader"],
  ["fastest kernal", "Fastest with the stock loader"],
  ["fastest epyx", "Fastest with Epyx FastLoad"],
  ["fastest fc3", "Fastest with Final Cartridge III"],
  ["fastest ar6", "Fastest with Action Replay 6"],
  ["fastest c128", "Fastest with C128 burst mode"],
  ["dos", "As the drive would save it"],
  ["linear", "Linear: tidy, but slower"],
  ["scatter", "Scattered: the slowest"],
];

const REUSE_LEVELS = [
  ["blank", "Free and blank blocks"],
  ["free", "All free blocks"],
  ["unowned", "All blocks that no file owns"],
];

/**
 * @param {string} label
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @param {string} note What it risks or gains
 */
function option(label, control, note) {
  const id = label.replaceAll(" ", "-");
  control.setAttribute("aria-describedby", id);
  const parts = control.type === "checkbox" ? [control, label] : [label, control];
  return h("div", { class: "option" }, h("label", {}, ...parts), h("p", { id }, note));
}

/** The layout, the options that are folded away, and the toys. */
export class Choices {
  #goal;
  #reuse;
  /** @type {HTMLInputElement} */
  #interleave;
  #directoryTrack;
  #reinterleave;
  #toys;
  #sound;

  /**
   * @param {object} actions
   * @param {(layout: string, loader: string | undefined) => void} actions.setGoal
   * @param {() => void} actions.replan
   * @param {() => void} actions.scramble
   * @param {() => boolean} actions.toggleSound
   * @param {() => Promise<void>} actions.saveAnimation
   */
  constructor({ setGoal, replan, scramble, toggleSound, saveAnimation }) {
    this.#goal = select(GOALS, (goal) => setGoal(goal.split(" ")[0], goal.split(" ")[1]), {
      "aria-label": "Layout",
    });
    this.#reuse = select(REUSE_LEVELS, replan);
    this.#interleave = h("input", {
      type: "number",
      min: 1,
      max: 20,
      placeholder: "drive's",
      onchange: () => this.#interleave.reportValidity() && replan(),
    });
    this.#directoryTrack = h("input", { type: "checkbox", onchange: replan });
    this.#reinterleave = h("input", { type: "checkbox", onchange: replan });
    this.#sound = button("Sound", () => this.showSound(toggleSound()), { "aria-pressed": "false" });
    const animation = button("Save animation", async () => {
      if (animation.ariaBusy === "true") return;
      animation.ariaBusy = "true";
      await saveAnimation();
      animation.ariaBusy = "false";
    });
    this.#toys = [button("Fragment it", scramble), animation];
    this.element = h(
      "div",
      { class: "choices full", part: "choices" },
      h("div", { class: "row" }, this.#goal, this.#toys[0], this.#sound, animation),
      h(
        "details",
        {},
        h("summary", {}, "More options"),
        option(
          "May overwrite",
          this.#reuse,
          "More room gains under 1%. Free blocks can hold scratched files or a game's data, and the last choice also frees blocks that a program may have reserved.",
        ),
        option(
          "Use the directory track",
          this.#directoryTrack,
          "Saves a little head travel, but leaves less room for new directory entries.",
        ),
        option(
          "Reorder the directory",
          this.#reinterleave,
          "Finds the last files of a long directory up to two seconds sooner. A program that reads the directory by sector number would break.",
        ),
        option(
          "Interleave",
          this.#interleave,
          "For “As the drive would save it”. One too few for your loader can double its time.",
        ),
      ),
    );
  }

  /** @returns {FineOptions} */
  get options() {
    const interleave = this.#interleave;
    return {
      reuse: /** @type {Reuse} */ (this.#reuse.value),
      interleave:
        interleave.value !== "" && interleave.validity.valid ? interleave.valueAsNumber : undefined,
      useDirectoryTrack: this.#directoryTrack.checked,
      reinterleaveDirectory: this.#reinterleave.checked,
    };
  }

  /**
   * For a new disk: back to the default options, and only the loaders that apply to it.
   * @param {string[]} loaders
   */
  reset(loaders) {
    this.#reuse.value = "blank";
    this.#interleave.value = "";
    this.#directoryTrack.checked = this.#reinterleave.checked = false;
    for (const choice of this.#goal.options) {
      const [, loader = "balanced"] = choice.value.split(" ");
      choice.disabled = loader !== "balanced" && !loaders.includes(loader);
    }
  }

  /** @param {boolean} on */
  showSound(on) {
    this.#sound.setAttribute("aria-pressed", String(on));
  }

  /**
   * @param {string} layout
   * @param {string} loader
   */
  showGoal(layout, loader) {
    this.#goal.value = layout === "fastest" ? `${layout} ${loader}` : layout;
    if (this.#goal.selectedOptions[0]?.disabled) this.#goal.selectedIndex = 0;
    this.#interleave.disabled = layout !== "dos";
  }

  /** @param {boolean} usable */
  enable(usable) {
    for (const toy of this.#toys) toy.disabled = !usable;
  }
}
