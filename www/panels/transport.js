import { button, h, select, setText } from "./dom.js";

/** @import { Player, Speed } from "../playback/player.js" */

/** On a grid of 8 by 8. */
const ICONS = {
  play: "M1 0h2v1h2v1h1v1h2v2H6v1H5v1H3v1H1z",
  pause: "M1 0h2v8H1zM5 0h2v8H5z",
  forward: "M0 1h2v1h2v1h1v2H4v1H2v1H0zM6 1h2v6H6z",
  back: "M8 1H6v1H4v1H3v2h1v1h2v1h2zM0 1h2v6H0z",
};

const SPEEDS = [
  ["real", "Real 1541"],
  ["0.25", "Slow"],
  ["1", "Normal"],
  ["4", "Fast"],
  ["instant", "Instant"],
];

/** @param {keyof ICONS} name */
function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 8 8");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", ICONS[name]);
  return svg;
}

/**
 * @param {HTMLButtonElement} element
 * @param {string} label
 * @param {keyof ICONS} name
 */
function dress(element, label, name) {
  if (element.title === label) return element;
  element.title = label;
  element.setAttribute("aria-label", label);
  element.replaceChildren(icon(name));
  return element;
}

/** Play, step, scrub and speed. */
export class Transport {
  #buttons;
  /** @type {HTMLInputElement} */
  #scrubber;
  #counter = h("span", { class: "counter" });
  #speed;
  #otherSpeed = h("option", { hidden: true });

  /**
   * @param {object} actions
   * @param {() => void} actions.toggle
   * @param {(count: number) => void} actions.step
   * @param {(position: number) => void} actions.seek
   * @param {(speed: string) => void} actions.setSpeed
   */
  constructor({ toggle, step, seek, setSpeed }) {
    this.#buttons = [
      dress(button("", toggle, { class: "icon" }), "Play", "play"),
      dress(
        button("", () => step(-1), { class: "icon full" }),
        "Step back",
        "back",
      ),
      dress(
        button("", () => step(1), { class: "icon full" }),
        "Step forward",
        "forward",
      ),
    ];
    this.#scrubber = h("input", {
      type: "range",
      min: 0,
      max: 0,
      "aria-label": "Position",
      oninput: () => seek(this.#scrubber.valueAsNumber),
    });
    this.#speed = select(SPEEDS, setSpeed, { class: "full", "aria-label": "Speed" });
    this.#speed.append(this.#otherSpeed);
    this.element = h(
      "div",
      { class: "transport moves", part: "transport" },
      ...this.#buttons,
      this.#scrubber,
      this.#counter,
      this.#speed,
    );
  }

  /** @param {Player} player */
  update({ playing, position, length }) {
    dress(this.#buttons[0], playing ? "Pause" : "Play", playing ? "pause" : "play");
    for (const control of [...this.#buttons, this.#scrubber]) control.disabled = length === 0;
    this.#scrubber.max = String(length);
    this.#scrubber.valueAsNumber = position;
    this.#scrubber.setAttribute("aria-valuetext", `Move ${position} of ${length}`);
    this.#scrubber.style.setProperty("--done", `${length === 0 ? 0 : (100 * position) / length}%`);
    setText(this.#counter, `${String(position).padStart(String(length).length)}/${length}`);
  }

  /** @param {Speed} speed */
  showSpeed(speed) {
    Object.assign(this.#otherSpeed, { value: speed, text: `${speed}×` });
    this.#speed.value = String(speed);
  }
}
