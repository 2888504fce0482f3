import { printable } from "../../bindings/module/names.js";
import { VIEW_NAMES, VIEWS } from "../views/index.js";
import { button, fill, h, select, setText } from "./dom.js";

/** @import { Script } from "../engine/script.js" */
/** @import { Board } from "../playback/board.js" */
/** @import { ViewName } from "../views/index.js" */

/** @type {(ViewName | "race")[]} */
const SCENES = [...VIEW_NAMES, "race"];

/**
 * A button, and the file input that it stands for.
 * @param {string} label
 * @param {Record<string, boolean>} kind
 * @param {(files: File[]) => void} open
 */
function picker(label, kind, open) {
  const input = h("input", {
    type: "file",
    hidden: true,
    ...kind,
    onchange: () => {
      if (input.files?.length) open([...input.files]);
      input.value = "";
    },
  });
  return [button(label, () => input.click()), input];
}

/** Which disk and volume this is, the way to another, and the choice of view. */
export class Header {
  #title = h("span", { class: "title" });
  #volume;
  /** @type {HTMLInputElement} */
  #only;
  #volumes;
  #viewButtons;

  /**
   * @param {HTMLElement} loader The button that tells and changes it
   * @param {object} actions
   * @param {(files: File[]) => void} actions.open
   * @param {(view: ViewName | "race") => void} actions.setView
   * @param {(volume: number, only: boolean) => void} actions.setVolume
   */
  constructor(loader, { open, setView, setVolume }) {
    const onVolume = () => setVolume(Number(this.#volume.value), this.#only.checked);
    this.#volume = select([], onVolume, { "aria-label": "Volume" });
    this.#only = h("input", { type: "checkbox", onchange: onVolume });
    this.#volumes = h(
      "div",
      { class: "volumes", hidden: true },
      this.#volume,
      h("label", {}, this.#only, "Defragment only this volume"),
    );
    this.#viewButtons = SCENES.map((name) =>
      button(name === "race" ? "Race" : VIEWS[name].label, () => setView(name)),
    );
    this.element = h(
      "div",
      { class: "header full", part: "header" },
      ...picker("Open a disk…", { multiple: true }, open),
      ...picker("Folder…", { webkitdirectory: true }, open),
      this.#title,
      loader,
      h("div", { class: "views", role: "group", "aria-label": "View" }, ...this.#viewButtons),
      this.#volumes,
    );
  }

  /** @param {string} name */
  showName(name) {
    this.#title.title = printable(name);
    setText(this.#title, this.#title.title);
  }

  /**
   * @param {Script} script
   * @param {boolean} only Whether one volume alone is defragmented
   */
  showDisk({ volumes, partitions }, only) {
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
    this.#only.checked = only;
    this.#volumes.hidden = options.length + others.length < 2;
  }

  /**
   * @param {Board} board
   * @param {ViewName | "race"} view
   * @param {boolean} canRace
   */
  showBoard(board, view, canRace) {
    this.#volume.value = String(board.index);
    for (const [at, name] of SCENES.entries()) {
      const element = this.#viewButtons[at];
      element.setAttribute("aria-pressed", String(name === view));
      element.disabled = name === "race" ? !canRace : !VIEWS[name].suits(board);
      const why = name === "race" ? "There are no load times for this disk" : "Only for 1541 disks";
      element.title = element.disabled ? why : "";
    }
  }

  /** Where the focus goes when the button that led to the race is gone. */
  focusRace() {
    this.#viewButtons[SCENES.indexOf("race")].focus({ preventScroll: true });
  }
}
