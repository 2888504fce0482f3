import { printable } from "../../bindings/module/names.js";
import { counted } from "../../bindings/module/summary.js";
import { button, fill, h, setText } from "./dom.js";
import { figures } from "./figures.js";
import { labelOf } from "./question.js";

/** @import { Advice, Finding, SaveFormat } from "../../bindings/module/types.js" */
/** @import { Sample } from "../engine/recipe.js" */
/** @import { Script } from "../engine/script.js" */
/** @import { Run } from "../playback/run.js" */

const VERDICTS = {
  safe: ["Safe", "No sign of trouble."],
  caution: ["Caution", "Try the copy before you drop the original."],
  refused: ["Refused", "Nothing will be moved."],
};
/** @type {Record<Sample, [note: string, invitation: string, other: Sample]>} */
const SAMPLES = {
  worn: [
    "This sample is a badly worn disk. Most real disks gain far less.",
    "Try a game disk",
    "game",
  ],
  game: ["This sample is a game that brings its own loader.", "Try a worn disk", "worn"],
};
const MOST_LINES = 40;
const MOST_NAMES = 6;

/**
 * What each volume has to say, under its name if there are several.
 * @template {{ message: string }} Line
 * @param {Script} script
 * @param {(volume: Script["volumes"][number]) => Line[]} linesOf
 */
const byVolume = ({ volumes }, linesOf) =>
  volumes.flatMap((volume) =>
    linesOf(volume).map((line) =>
      volumes.length > 1 ? { ...line, message: `“${volume.name}”: ${line.message}` } : line,
    ),
  );

/** @param {Script["volumes"][number]} volume */
const keptIn = (volume) =>
  volume.kept.map(({ reason, files }) => {
    const names = files
      .slice(0, MOST_NAMES)
      .map((file) => `“${JSON.parse(volume.files[file]).name}”`);
    const more = files.length > MOST_NAMES ? ` and ${files.length - MOST_NAMES} more` : "";
    // A reason speaks of one file.
    const stay =
      files.length === 1
        ? `${names[0]} stays where it is`
        : `Each of these stays where it is: ${names.join(", ")}${more}`;
    return { severity: "kept", message: `${stay}. ${reason}` };
  });

/**
 * What stays and why, and then the findings, the gravest first.
 * @param {Script} script
 */
function remarksOn(script) {
  /** @type {Finding[]} */
  const findings = [...script.findings, ...byVolume(script, (volume) => volume.findings)];
  findings.sort((a, b) => Number(a.severity === "safe") - Number(b.severity === "safe"));
  const all = [...(script.verdict === "refused" ? [] : byVolume(script, keptIn)), ...findings];
  const more = all.length - MOST_LINES;
  return [
    ...all
      .slice(0, MOST_LINES)
      .map(({ severity, message }) => h("li", { "data-severity": severity }, message)),
    more > 0 && h("li", {}, `And ${counted(more, "more finding")}.`),
  ];
}

/**
 * What the figures leave unsaid.
 * @param {Run} run
 */
function notesOn({ script: { forecast, volumes, verdict }, recipe: { options }, movesBlocks }) {
  const { loader = "balanced", layout } = options;
  const { trial } = forecast;
  const applies = volumes.some(({ loaders }) => loaders.some((each) => each === loader));
  const unknown =
    layout === "fastest" && loader !== "balanced" && !applies && verdict !== "refused";
  return [
    trial?.outcome === "lost" && trial.summary,
    (trial?.outcome === "dos" || trial?.outcome === "own-loader") && `Test drive: ${trial.summary}`,
    // With nothing to move, the outcome is the whole summary.
    ...(movesBlocks ? forecast.notes : []),
    unknown &&
      `There are no times for ${labelOf(loader)} on this drive, so the layout is good all round.`,
  ].filter(Boolean);
}

/** What the run gains, whether the copy can be trusted, and the buttons that save it. */
export class Result {
  #sample = h("div", { class: "sample" });
  #figures = h("div", { class: "figures" });
  #outcome = h("p", { class: "outcome" });
  #notes = h("p", { class: "notes" });
  #verdict = h("p", { class: "verdict", part: "verdict" });
  #formats = h("div", { class: "row formats" });
  #findings = h("ul", { class: "findings" });
  #advice = h("ul", { class: "advice", part: "advice", "aria-label": "Advice" });
  #save;
  #actions;
  /** @type {Run | string | undefined} */
  #shown;

  /**
   * @param {object} actions
   * @param {(format?: SaveFormat) => void} actions.save
   * @param {(sample: Sample) => void} actions.openSample
   * @param {(loader: string) => void} actions.takeAdvice
   */
  constructor(actions) {
    this.#actions = actions;
    this.#save = button("Save disk image", () => actions.save(), {
      class: "primary",
      part: "button save",
      disabled: "",
    });
    this.element = h(
      "div",
      { class: "result full", part: "result" },
      this.#sample,
      this.#figures,
      this.#outcome,
      h("div", { class: "saving" }, this.#save, this.#verdict, this.#formats),
      this.#notes,
      this.#findings,
      this.#advice,
    );
  }

  /** @param {Run | string} run Or why there is none to judge and save */
  show(run) {
    if (run === this.#shown) return;
    this.#shown = run;
    for (const part of this.element.querySelectorAll(":scope > :not(.saving), .formats"))
      fill(part);
    this.#save.disabled = typeof run === "string" || run.script.verdict === "refused";
    if (typeof run === "string") {
      delete this.#verdict.dataset.verdict;
      return fill(this.#verdict, printable(run));
    }
    const { script, source, recipe } = run;
    const { verdict, saveFormats } = script;
    if (source.sample) {
      const [note, invitation, other] = SAMPLES[source.sample];
      const offer = button(invitation, () => this.#actions.openSample(other));
      fill(this.#sample, h("p", {}, note), offer);
    }
    fill(this.#figures, figures(script.forecast, recipe.options.loader));
    fill(this.#notes, ...(notesOn(run).length > 0 ? [notesOn(run).join(" ")] : []));
    this.#verdict.dataset.verdict = verdict;
    fill(this.#verdict, h("strong", {}, VERDICTS[verdict][0]), ` ${VERDICTS[verdict][1]}`);
    fill(
      this.#formats,
      ...(this.#save.disabled ? [] : saveFormats).map((format) =>
        button(`Save as ${format.toUpperCase()}`, () => this.#actions.save(format)),
      ),
    );
    fill(this.#findings, ...remarksOn(script));
  }

  /**
   * @param {Run} run
   * @param {boolean} ended
   */
  showOutcome(run, ended) {
    if (run === this.#shown) setText(this.#outcome, run.outcome(ended));
  }

  /**
   * @param {Run} run
   * @param {Advice[]} advice
   */
  showAdvice(run, advice) {
    if (run !== this.#shown || this.#advice.firstChild) return;
    const items = [...new Set(advice.map(({ loader }) => loader))].map((loader) => {
      const sentences = advice
        .filter((each) => each.loader === loader)
        .map(({ kind, text }) => h("span", { "data-kind": kind }, `${text} `));
      const take = button(`Use ${labelOf(loader)}`, () => this.#actions.takeAdvice(loader));
      return h("li", {}, h("p", {}, ...sentences), take);
    });
    fill(this.#advice, ...items);
  }
}
