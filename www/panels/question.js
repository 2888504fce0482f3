import { CHOICES } from "../../bindings/module/choices.js";
import { button, h, setText } from "./dom.js";

/** @param {string} loader */
export const labelOf = (loader) => CHOICES.loaders.find(({ id }) => id === loader)?.label ?? loader;

/** Asks which loader the visitor uses. Once that is known, it folds into a button. */
export class Question {
  #answers;
  /** Whether it has been unfolded again after an answer. */
  #unfolded = false;
  #answered = false;

  /** @param {(loader: string) => void} choose */
  constructor(choose) {
    // The answer for those who are not sure comes last.
    const [allRound, ...named] = CHOICES.loaders;
    this.#answers = [...named, allRound].map(({ id, label }) => {
      const answer = () => {
        this.#unfolded = false;
        choose(id);
        this.#fold();
        this.toggle.focus({ preventScroll: true });
      };
      return button(label, answer, { value: id });
    });
    this.toggle = button(
      "",
      () => {
        this.#unfolded = !this.#unfolded;
        this.#fold();
      },
      { class: "loader", "aria-controls": "question" },
    );
    this.element = h(
      "div",
      {
        id: "question",
        class: "question full",
        part: "question",
        role: "group",
        "aria-labelledby": "asking",
      },
      h(
        "p",
        {},
        h("strong", { id: "asking" }, "Which loader do you use?"),
        h("span", {}, ` If you are not sure, take “${allRound.label}”.`),
      ),
      h("div", { class: "answers" }, ...this.#answers),
    );
  }

  /**
   * @param {string} loader
   * @param {boolean} answered By the visitor, now or on an earlier visit, or by the embedding page
   */
  show(loader, answered) {
    this.#answered = answered;
    setText(this.toggle, `Loader: ${labelOf(loader)}`);
    for (const answer of this.#answers)
      answer.setAttribute("aria-pressed", String(answered && answer.value === loader));
    this.#fold();
  }

  #fold() {
    const open = this.#unfolded || !this.#answered;
    this.toggle.hidden = !this.#answered;
    this.element.hidden = !open;
    this.toggle.setAttribute("aria-expanded", String(open));
  }
}
