import { printable } from "../../../bindings/module/names.js";
import { gainOf, gainsOf } from "../../../bindings/module/summary.js";
import { button, fill, h, setText } from "../../panels/dom.js";

/** @import { Script } from "../../engine/script.js" */

/**
 * @typedef {object} Outcome
 * @property {Script["verdict"] | "failed"} verdict
 * @property {string} text The gain, or why there is none
 */

/**
 * A plan's gain in a few words: for the disk's own loader, for the chosen one, or over all.
 * @param {Script} script
 * @param {string | undefined} loader
 */
export function gainIn({ verdict, volumes, forecast }, loader) {
  const { ownLoader, blocksMoved } = forecast;
  if (verdict === "refused") return volumes[0]?.findings[0]?.message ?? "";
  if (ownLoader?.tuned) return "tuned for its own loader";
  if (ownLoader?.moved)
    return `${gainOf(ownLoader.before, ownLoader.after).text} with its own loader`;
  if (blocksMoved === 0) return "nothing moves";
  const gains = gainsOf(forecast).sort((a, b) => a.percent - b.percent);
  if (gains.length === 0)
    return `${forecast.after.fragments} fragments, from ${forecast.before.fragments}`;
  const chosen = gains.find((gain) => gain.loader === loader);
  const [least, most] = [chosen ?? gains[0], chosen ?? gains[gains.length - 1]];
  if (least.percent === most.percent) return most.text;
  return `${least.percent >= 0 ? least.percent : least.text.replace(" time", "")} to ${most.text}`;
}

/** The disks of a batch, each with its verdict and gain, and the button that saves them all. */
export class List {
  #summary = h("p", { class: "batch-summary" });
  #warnings = h("p", { class: "batch-note", "aria-live": "polite" });
  #keepNames = h("input", { type: "checkbox" });
  #rows;

  /**
   * @param {{ name: string, playable: boolean }[]} disks
   * @param {string} passedOver
   * @param {{ choose(row: number): void, save(keepNames: boolean): Promise<void> }} actions
   */
  constructor(disks, passedOver, actions) {
    this.#rows = disks.map(({ name, playable }, row) => {
      const radio = h("input", {
        type: "radio",
        name: "batch",
        disabled: !playable,
        onchange: () => actions.choose(row),
      });
      const [verdict, text] = [h("b"), h("span", { class: "batch-gain" })];
      const title = h("span", { class: "batch-name" }, printable(name));
      return { radio, verdict, text, element: h("label", {}, radio, title, verdict, text) };
    });
    const saveAll = async () => {
      if (save.ariaBusy === "true") return;
      save.ariaBusy = "true";
      await actions.save(this.#keepNames.checked);
      save.ariaBusy = "false";
    };
    const save = button("Save all as zip", saveAll, { class: "batch-save" });
    this.element = h(
      "div",
      { class: "batch", part: "batch" },
      h(
        "div",
        { class: "row" },
        this.#summary,
        h("label", {}, this.#keepNames, "Keep the names"),
        save,
      ),
      h(
        "div",
        { class: "batch-rows", role: "radiogroup", "aria-label": "Disks" },
        ...this.#rows.map(({ element }) => element),
      ),
      passedOver !== "" && h("p", { class: "batch-note" }, `Passed over: ${passedOver}.`),
      this.#warnings,
    );
  }

  /**
   * @param {number} row
   * @param {Outcome | undefined} outcome None while it waits its turn
   */
  showOutcome(row, outcome) {
    const { verdict, text } = this.#rows[row];
    verdict.dataset.verdict = outcome?.verdict ?? "";
    setText(verdict, outcome?.verdict ?? "");
    setText(text, printable(outcome?.text ?? "…"));
  }

  /** @param {number} row */
  showChosen(row) {
    if (row >= 0) this.#rows[row].radio.checked = true;
  }

  /** @param {string} text */
  showSummary(text) {
    setText(this.#summary, text);
  }

  /** @param {string[]} warnings */
  showWarnings(warnings) {
    fill(this.#warnings, ...warnings.map((warning) => `${printable(warning)} `));
  }
}
