import { CHOICES } from "../../bindings/module/choices.js";
import { button, h, select } from "./dom.js";

/** @import { PlanOptions, Reuse } from "../../bindings/module/types.js" */
/** @import { Script } from "../engine/script.js" */

/** @typedef {"precautions" | "trial" | "useDirectoryTrack" | "reinterleaveDirectory"} Switch */

/** @type {[option: Switch, label: string, note: string][]} */
const SWITCHES = [
  [
    "precautions",
    "Take precautions",
    "Leaves a file where it is if there is a sign that a program looks for it there. Without this, a game may stop working.",
  ],
  [
    "trial",
    "Test drive",
    "Boots the disk first, to see whether it brings its own loader or reads blocks by number.",
  ],
  [
    "useDirectoryTrack",
    "Use the directory track",
    "Saves a little head travel, but leaves less room for new directory entries.",
  ],
  [
    "reinterleaveDirectory",
    "Reorder the directory",
    "Finds the last files of a long directory up to two seconds sooner. A program that reads the directory by sector number would break.",
  ],
];

/** @param {readonly { id: string, label: string }[]} table */
const pairsOf = (table) => table.map(({ id, label }) => [id, label]);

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
  #layout;
  #reuse;
  /** @type {HTMLInputElement} */
  #interleave;
  #switches;
  #toys;
  #sound;
  #shown = "";

  /**
   * @param {object} actions
   * @param {(layout: string) => void} actions.setLayout
   * @param {(change: PlanOptions) => void} actions.tune
   * @param {() => void} actions.scramble
   * @param {() => boolean} actions.toggleSound
   * @param {() => Promise<void>} actions.saveAnimation
   */
  constructor({ setLayout, tune, scramble, toggleSound, saveAnimation }) {
    this.#layout = select(pairsOf(CHOICES.layouts), setLayout);
    this.#reuse = select(pairsOf(CHOICES.reuse), (id) =>
      tune({ reuse: /** @type {Reuse} */ (id) }),
    );
    this.#interleave = h("input", {
      type: "number",
      min: 1,
      placeholder: "drive's",
      onchange: () =>
        this.#interleave.reportValidity() &&
        tune({ interleave: this.#interleave.valueAsNumber || undefined }),
    });
    this.#switches = SWITCHES.map(([name]) => {
      /** @type {HTMLInputElement} */
      const box = h("input", { type: "checkbox", onchange: () => tune({ [name]: box.checked }) });
      return box;
    });
    this.#sound = button("Sound", () => this.showSound(toggleSound()), {
      class: "moves",
      "aria-pressed": "false",
    });
    const animate = async () => {
      if (animation.ariaBusy === "true") return;
      animation.ariaBusy = "true";
      await saveAnimation();
      animation.ariaBusy = "false";
    };
    const animation = button("Save animation", animate, { class: "moves" });
    this.#toys = [button("Fragment it", scramble), animation];
    this.element = h(
      "div",
      { class: "choices full", part: "choices" },
      h(
        "div",
        { class: "row" },
        h("label", { class: "layout" }, "Layout", this.#layout),
        this.#toys[0],
        this.#sound,
        animation,
      ),
      h(
        "details",
        {},
        h("summary", {}, "More options"),
        ...SWITCHES.map(([, label, note], at) => option(label, this.#switches[at], note)),
        option(
          "May overwrite",
          this.#reuse,
          "More room gains under 1%. Free blocks can hold scratched files or a game's data, and the last choice also frees blocks that a program may have reserved.",
        ),
        option(
          "Interleave",
          this.#interleave,
          "For the drive's own layout. One too few for your loader can double its time.",
        ),
      ),
    );
  }

  /**
   * @param {PlanOptions} options
   * @param {Script | undefined} script Without one there is nothing to play with
   */
  show(options, script) {
    for (const toy of this.#toys) toy.disabled = !script || script.verdict === "refused";
    if (script)
      this.#interleave.max = String(Math.max(...script.volumes.map((each) => each.maxInterleave)));
    // A number that is half typed is left alone.
    const shown = JSON.stringify(options);
    if (shown === this.#shown) return;
    this.#shown = shown;
    this.#layout.value = String(options.layout);
    this.#reuse.value = options.reuse ?? CHOICES.reuse[0].id;
    this.#interleave.value = String(options.interleave ?? "");
    this.#interleave.disabled = options.layout !== "dos";
    for (const [at, [name]] of SWITCHES.entries()) this.#switches[at].checked = !!options[name];
  }

  /** @param {boolean} on */
  showSound(on) {
    this.#sound.setAttribute("aria-pressed", String(on));
  }
}
