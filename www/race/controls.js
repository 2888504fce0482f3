import { button, h, select } from "../panels/dom.js";
import { SLOW_MOTION } from "./pace.js";

export const GUIDED = "guided";

/** Each but the first is a rate. */
const SPEEDS = [
  [GUIDED, "Guided"],
  [String(SLOW_MOTION), "Slow motion"],
  ["1", "Real time"],
  ...[4, 16, 64].map((rate) => [String(rate), `${rate}× speed`]),
];

/** The race's buttons, scrubber and speed. */
export class Controls {
  #play;
  /** @type {HTMLInputElement} */
  #scrubber;
  #speed;
  #allFiles;
  #sound;
  #save;

  /**
   * @param {object} actions
   * @param {() => void} actions.toggle
   * @param {(seconds: number) => void} actions.seek
   * @param {(speed: string) => void} actions.setSpeed
   * @param {() => void} actions.allFiles
   * @param {() => boolean} actions.toggleSound
   * @param {() => Promise<void>} actions.save
   */
  constructor({ toggle, seek, setSpeed, allFiles, toggleSound, save }) {
    this.#play = button("", toggle, { class: "icon race-play" });
    this.#scrubber = h("input", {
      type: "range",
      min: 0,
      max: 0,
      step: "any",
      "aria-label": "Race time",
      oninput: () => seek(this.#scrubber.valueAsNumber),
    });
    this.#speed = select(SPEEDS, setSpeed, { "aria-label": "Race speed" });
    this.#allFiles = button("All files", () => {
      // This button is about to go.
      this.#play.focus();
      allFiles();
    });
    this.#sound = button("Drive sound", () => this.showSound(toggleSound()));
    this.#save = button("Save GIF", async () => {
      if (this.#save.getAttribute("aria-busy") === "true") return;
      this.#save.setAttribute("aria-busy", "true");
      await save();
      this.#save.removeAttribute("aria-busy");
    });
    this.showSound(false);
    this.element = h(
      "div",
      { class: "race-controls", part: "transport" },
      h("div", { class: "race-seek" }, this.#play, this.#scrubber),
      h("div", { class: "race-buttons" }, this.#speed, this.#sound, this.#save, this.#allFiles),
    );
  }

  /** @param {{ paused: boolean, duration: number, oneFile: boolean }} state */
  showState({ paused, duration, oneFile }) {
    const label = paused ? "Play the race" : "Pause the race";
    this.#play.title = label;
    this.#play.setAttribute("aria-label", label);
    for (const control of [this.#play, this.#scrubber, this.#save])
      control.disabled = duration === 0;
    this.#scrubber.max = String(duration);
    this.#allFiles.hidden = !oneFile;
  }

  /**
   * @param {number} seconds
   * @param {string} [words] For a screen reader, which would stammer if they changed with each frame
   */
  showTime(seconds, words) {
    this.#scrubber.valueAsNumber = seconds;
    this.#scrubber.style.setProperty(
      "--done",
      `${(100 * seconds) / (Number(this.#scrubber.max) || 1)}%`,
    );
    if (words !== undefined) this.#scrubber.setAttribute("aria-valuetext", words);
  }

  /** @param {string} speed */
  showSpeed(speed) {
    this.#speed.value = speed;
  }

  /** @param {boolean} on */
  showSound(on) {
    this.#sound.setAttribute("aria-pressed", String(on));
  }
}
