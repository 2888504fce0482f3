import { button, fill, h } from "./dom.js";

/** @param {number} byte */
const hex = (byte) => byte.toString(16).padStart(2, "0").toUpperCase();
/** @param {number} byte */
const character = (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·");

/** The bytes of one block. */
export class Bytes {
  #title = h("span");
  #dump = h("div", { class: "dump" });

  /** @param {() => void} onClose */
  constructor(onClose) {
    const close = button("Close", () => {
      this.hide();
      onClose();
    });
    this.element = h(
      "div",
      {
        class: "bytes full moves",
        part: "bytes",
        role: "group",
        "aria-label": "Bytes of a block",
        hidden: true,
      },
      h("div", { class: "row" }, this.#title, close),
      this.#dump,
    );
  }

  /**
   * @param {string} title
   * @param {Uint8Array} bytes
   */
  show(title, bytes) {
    const rows = Array.from({ length: bytes.length / 8 }, (_, row) => {
      const part = [...bytes.subarray(8 * row, 8 * row + 8)];
      return h(
        "div",
        {},
        h("i", {}, hex(8 * row)),
        ` ${part.map(hex).join(" ")} `,
        h("i", {}, part.map(character).join("")),
      );
    });
    this.#title.textContent = title;
    fill(this.#dump, ...rows);
    this.element.hidden = false;
  }

  hide() {
    this.element.hidden = true;
  }
}
