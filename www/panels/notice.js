import { printable } from "../../bindings/module/names.js";
import { button, fill, h, select } from "./dom.js";

/** An error, or the question which image of an archive to open. */
export class Notice {
  #text = h("p", { role: "alert" });
  #buttons = h("div", { class: "row" });
  #actions;
  element = h("div", { class: "notice", part: "notice" }, this.#text, this.#buttons);

  /** @param {{ dismiss(): void, openEntry(entry: string): void }} actions */
  constructor(actions) {
    this.#actions = actions;
  }

  /**
   * @param {{ message: string, entries?: string[] } | null} failure
   * @param {string} [behind] The disk that is still in place, if the failure keeps it from being saved
   */
  show(failure, behind) {
    this.element.classList.toggle("shown", failure !== null);
    const rest = behind ? ` Dismiss this to go back to ${behind}.` : "";
    this.#text.textContent = failure ? printable(failure.message + rest) : "";
    fill(this.#buttons, failure && button("Dismiss", this.#actions.dismiss));
    if (!failure?.entries) return;
    const list = select(
      failure.entries.map((entry) => [entry, printable(entry)]),
      () => {},
      { "aria-label": "Disk image" },
    );
    this.#buttons.prepend(
      list,
      button("Open", () => this.#actions.openEntry(list.value)),
    );
  }
}
