import { printable } from "../../bindings/module/names.js";
import { VIEW_NAMES, VIEWS } from "../views/index.js";
import { button, fill, h, select } from "./dom.js";

/** @import { Script } from "../engine/script.js" */
/** @import { Board } from "../playback/board.js" */
/** @import { ViewName } from "../views/index.js" */

/** Which disk and volume this is, the way to another, and the choice of view. */
export class Header {
  #title = h("span", { class: "title" });
  #volume;
  /** @type {HTMLInputElement} */
  #only;
  #volumes;
  #viewButtons;

  /**
   * @param {object} actions
   * @param {(file: File) => void} actions.open
   * @param {(view: ViewName) => void} actions.setView
   * @param {(volume: number, only: boolean) => void} actions.setVolume
   */
  constructor({ open, setView, setVolume }) {
    const picker = h("input", {
      type: "file",
      hidden: true,
      onchange: () => {
        if (picker.files?.[0]) open(picker.files[0]);
        picker.value = "";
      },
    });
    const onVolume = () => setVolume(Number(this.#volume.value), this.#only.checked);
    this.#volume = select([], onVolume, { "aria-label": "Volume" });
    this.#only = h("input", { type: "checkbox", onchange: onVolume });
    this.#volumes = h(
      "div",
      { class: "volumes", hidden: true },
      this.#volume,
      h("label", {}, this.#only, "Defragment only this volume"),
    );
    this.#viewButtons = VIEW_NAMES.map((name) => button(VIEWS[name].label, () => setView(name)));
    this.element = h(
      "div",
      { class: "header full", part: "header" },
      button("Open a disk…", () => picker.click()),
      picker,
      this.#title,
      h("div", { class: "views", role: "group", "aria-label": "View" }, ...this.#viewButtons),
      this.#volumes,
    );
  }

  /**
   * @param {string} name
   * @param {Script} script
   */
  showDisk(name, { volumes, partitions }) {
    this.#title.textContent = this.#title.title = printable(name);
    const options = volumes.map(({ name: label, format, partition, parent }, value) => {
      const where =
        parent !== null
          ? `In “${volumes[parent].name}”: `
          : partition !== null
            ? `Partition ${partition}: `
            : "";
      return h("option", { value }, `${where}${label} (${format.toUpperCase()})`);
    });
    const others = partitions
      .filter(({ leftAlone }) => leftAlone)
      .map(({ number, name: label, type }) =>
        h("option", { disabled: true }, `Partition ${number}: ${label} (${type}), left alone`),
      );
    fill(this.#volume, ...options, ...others);
    this.#only.checked = false;
    this.#volumes.hidden = options.length + others.length < 2;
  }

  /**
   * @param {Board} board
   * @param {ViewName} view
   */
  showBoard(board, view) {
    this.#volume.value = String(board.index);
    for (const [at, name] of VIEW_NAMES.entries()) {
      const element = this.#viewButtons[at];
      element.setAttribute("aria-pressed", String(name === view));
      element.disabled = !VIEWS[name].suits(board);
      element.title = element.disabled ? "Only for 1541 disks" : "";
    }
  }
}
