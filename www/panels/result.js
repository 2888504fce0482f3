import { counted, gainsOf, grouped, LOADER_NAMES } from "../../bindings/module/summary.js";
import { button, fill, h, setText } from "./dom.js";
import { duration } from "./words.js";

/** @import { Finding } from "../../bindings/module/types.js" */
/** @import { Script } from "../engine/script.js" */

const VERDICTS = {
  safe: ["Safe", "No sign of trouble."],
  caution: ["Caution", "Try the copy before you drop the original."],
  refused: ["Refused", "Nothing will be moved."],
};
const MOST_FINDINGS = 40;

/** @param {Script["forecast"]} forecast */
function figures(forecast) {
  const gains = gainsOf(forecast);
  const rows = gains.map(({ loader, before, after, text, percent }) => ({
    label: LOADER_NAMES[loader].replace("the s", "S"),
    cells: [duration(before), duration(after), text],
    better: percent > 0,
  }));
  if (gains.every(({ percent }) => percent === 0)) {
    for (const [label, key] of /** @type {const} */ ([
      ["Fragments", "fragments"],
      ["Head travel, tracks", "headTravel"],
    ])) {
      rows.push({
        label,
        cells: [grouped(forecast.before[key]), grouped(forecast.after[key]), ""],
        better: false,
      });
    }
  }
  const heads = [
    gains.length > 0 ? "Loading every file" : "Load times not measured",
    "Before",
    "After",
  ];
  return h(
    "table",
    {},
    h("thead", {}, h("tr", {}, ...heads.map((text) => h("th", { scope: "col" }, text)), h("td"))),
    h(
      "tbody",
      {},
      ...rows.map(({ label, cells, better }) =>
        h(
          "tr",
          { class: better ? "better" : "" },
          h("th", { scope: "row" }, label),
          ...cells.map((text) => h("td", {}, text)),
        ),
      ),
    ),
  );
}

/**
 * @param {Script} script
 * @returns {Finding[]}
 */
function findingsOf({ findings, volumes }) {
  const named = volumes.flatMap((volume) =>
    volume.findings.map((finding) =>
      volumes.length > 1
        ? { ...finding, message: `“${volume.name}”: ${finding.message}` }
        : finding,
    ),
  );
  return [...findings, ...named].sort(
    (a, b) => Number(a.severity === "safe") - Number(b.severity === "safe"),
  );
}

/** What the run gains, whether the copy can be trusted, and the button that saves it. */
export class Result {
  #figures = h("div", { class: "figures" });
  #outcome = h("p", { class: "outcome" });
  #verdict = h("p", { class: "verdict", part: "verdict" });
  #findings = h("ul", { class: "findings" });
  #save;
  #savable = false;

  /** @param {() => void} save */
  constructor(save) {
    this.#save = button("Save disk image", save, {
      class: "primary",
      part: "button save",
      disabled: "",
    });
    this.element = h(
      "div",
      { class: "result full", part: "result" },
      this.#figures,
      this.#outcome,
      h("div", { class: "saving" }, this.#save, this.#verdict),
      this.#findings,
    );
  }

  /** @param {Script} script */
  show(script) {
    const { verdict, forecast } = script;
    fill(this.#figures, forecast.blocksMoved > 0 && figures(forecast));
    this.#verdict.dataset.verdict = verdict;
    fill(this.#verdict, h("strong", {}, VERDICTS[verdict][0]), ` ${VERDICTS[verdict][1]}`);
    const findings = findingsOf(script);
    const items = findings
      .slice(0, MOST_FINDINGS)
      .map(({ severity, message }) => h("li", { "data-severity": severity }, message));
    const more = findings.length - items.length;
    fill(
      this.#findings,
      ...items,
      more > 0 && h("li", {}, `And ${counted(more, "more finding")}.`),
    );
    this.#savable = verdict !== "refused";
  }

  /** @param {boolean} held While another disk is on its way, whose verdict nobody has seen */
  holdSaving(held) {
    this.#save.disabled = held || !this.#savable;
  }

  /** @param {string} text */
  showOutcome(text) {
    setText(this.#outcome, text);
  }
}
