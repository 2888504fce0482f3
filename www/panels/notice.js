import { printable } from "../../bindings/module/names.js";
import { button, fill, h, select } from "./dom.js";

/** An error, or the question which image of an archive to open. */
export class Notice {
  #text = h("p", { role: "alert" });
  #actions = h("div", { class: "row" });
  element = h("div", { class: "notice", part: "notice" }, this.#text, this.#actions);

  /** @param {string} message */
  show(message) {
    this.#text.textContent = printable(message);
    fill(
      this.#actions,
      button("Dismiss", () => this.hide()),
    );
    this.element.classList.add("shown");
  }

  /**
   * @param {string} message
   * @param {string[]} entries
   * @param {(entry: string) => void} open
   */
  ask(message, entries, open) {
    this.show(message);
    const list = select(
      entries.map((entry) => [entry, printable(entry)]),
      () => {},
      { "aria-label": "Disk image" },
    );
    this.#actions.prepend(
      list,
      button("Open", () => open(list.value)),
    );
  }

  hide() {
    fill(this.#text);
    fill(this.#actions);
    this.element.classList.remove("shown");
  }
}
