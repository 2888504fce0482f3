// Many disks at once. This part is fetched when a visitor first brings them.

import { messageOf } from "../../../bindings/module/error.js";
import { resultName } from "../../../bindings/module/names.js";
import { countKinds } from "../../../bindings/module/results.js";
import { counted } from "../../../bindings/module/summary.js";
import { saveAs } from "../../panels/dom.js";
import { adopt } from "../sheets.js";
import { archiveOf } from "./archive.js";
import styles from "./batch.css";
import { listContents, noDiskIn } from "./contents.js";
import { gainIn, List } from "./list.js";

/** @import { PlanOptions } from "../../../bindings/module/types.js" */
/** @import { Connection } from "../../engine/client.js" */
/** @import { Source } from "../../engine/download.js" */
/** @import { Listed } from "../../engine/recipe.js" */
/** @import { Controller } from "../controller.js" */
/** @import { Taken } from "../sources.js" */
/** @import { State } from "../states.js" */
/** @import { Outcome } from "./list.js" */

/** @typedef {{ controller: Controller, connect: () => Connection }} Means */
/** @typedef {Outcome & { result?: { blob: Blob, format: string } }} Done */

/**
 * Its path, without the folder or archive that all have in common.
 * @param {Listed} found
 * @param {string} stem
 */
const pathOf = ({ name, entry }, stem) =>
  (entry === null ? name : `${name}/${entry}`).slice(stem ? stem.length + 1 : 0);

/** Plans every disk in a worker of its own, and keeps the results until they are saved. */
export class Batch {
  #means;
  #contents;
  #stem;
  #rows;
  /** @type {List} */
  #list;
  /** @type {Map<Listed, Done>} For the options below */
  #done = new Map();
  #options = "";
  /** @type {{ stop: AbortController, ended: Promise<void> } | undefined} */
  #work;

  /**
   * @param {Listed[]} contents
   * @param {Means} means
   */
  constructor(contents, means) {
    this.#means = means;
    this.#contents = contents;
    const stems = new Set(contents.map(({ name }) => name.split("/")[0]));
    this.#stem = stems.size === 1 ? [...stems][0] : "";
    // Failures come last, since their long messages would fill the list.
    this.#rows = ["disk", "failed"]
      .flatMap((wanted) => contents.filter(({ type }) => type === wanted))
      .map((found) => {
        const name = pathOf(found, this.#stem) || found.name;
        /** @type {Source | undefined} */
        const source =
          found.type === "disk" ? { name, data: found.blob ?? null, batch: this } : undefined;
        return { found, name, source, playable: source !== undefined };
      });
    const others = contents.flatMap(({ type, kind }) => (type === "other" && kind) || []);
    this.#list = new List(this.#rows, countKinds(others), {
      choose: (row) => this.#choose(row),
      save: (keepNames) => this.#save(keepNames).catch((error) => means.controller.report(error)),
    });
    this.element = this.#list.element;
  }

  get first() {
    return this.#rows.find(({ source }) => source)?.source;
  }

  /** @param {State} state Of the element that shows it */
  follow({ phase, run, coming }) {
    adopt(/** @type {ShadowRoot} */ (this.element.getRootNode()), styles);
    const settled = phase !== "opening" && phase !== "failed";
    const chosen = this.#rows.findIndex(
      ({ source }) => source === (settled ? run?.source : coming),
    );
    // These verdicts must not be taken for those of a disk from elsewhere.
    this.element.hidden = chosen < 0;
    this.#list.showChosen(chosen);
    // A risk that was accepted for the disk in sight is not taken with all of them.
    const options = this.#means.controller.options({});
    if (JSON.stringify(options) !== this.#options) {
      this.rest();
      this.#options = JSON.stringify(options);
      this.#done.clear();
    }
    if (this.#work) return;
    const stop = new AbortController();
    this.#work = { stop, ended: this.#planAll(options, stop.signal) };
  }

  /** Ends its worker. What is done stays, and follow() goes on from there. */
  rest() {
    this.#work?.stop.abort();
    this.#work = undefined;
  }

  /** @param {number} row */
  #choose(row) {
    // The element shows why it failed.
    this.#means.controller.open(this.#rows[row].source, true).catch(() => {});
  }

  /**
   * @param {PlanOptions} options
   * @param {AbortSignal} signal
   */
  async #planAll(options, signal) {
    for (const [row, { found }] of this.#rows.entries()) {
      if (found.error) this.#done.set(found, { verdict: "failed", text: found.error.message });
      this.#list.showOutcome(row, this.#done.get(found));
    }
    this.#summarise();
    const engine = this.#means.connect();
    for (const [row, { found }] of this.#rows.entries()) {
      if (this.#done.has(found)) continue;
      const recipe = { disk: { id: row, data: found.blob ?? null }, options };
      /** @type {Done} */
      let done;
      try {
        const script = await engine.call("script", { recipe }, { signal });
        done = { verdict: script.verdict, text: gainIn(script, options.loader) };
        if (script.verdict !== "refused") {
          const blob = await engine.call("blob", { recipe }, { signal });
          done.result = { blob, format: script.format };
        }
      } catch (error) {
        done = { verdict: "failed", text: messageOf(error) };
      }
      if (signal.aborted) break;
      this.#done.set(found, done);
      this.#list.showOutcome(row, done);
      this.#summarise();
    }
    engine.close();
  }

  #summarise() {
    const all = counted(this.#rows.length, "disk");
    const verdicts = [...this.#done.values()].map(({ verdict }) => verdict);
    const counts = ["safe", "caution", "refused", "failed"]
      .map((verdict) => `${verdicts.filter((each) => each === verdict).length} ${verdict}`)
      .filter((count) => !count.startsWith("0"));
    const lists = this.#contents.filter(({ type }) => type === "list").length;
    this.#list.showSummary(
      verdicts.length < this.#rows.length
        ? `Working: ${verdicts.length} of ${all} done.`
        : `${all}${lists > 0 ? ` and ${counted(lists, "swap list")}` : ""}: ${counts.join(", ")}.`,
    );
  }

  /** @param {boolean} keepNames */
  async #save(keepNames) {
    // New options start the work again, and the archive waits for that too.
    for (let work; work !== this.#work; await work?.ended) work = this.#work;
    if (!this.#work) return;
    const done = new Map(this.#done);
    if (![...done.values()].some(({ result }) => result))
      return this.#list.showWarnings(["None of these disks has a result to save."]);
    const resultOf = (/** @type {Listed} */ found) => done.get(found)?.result;
    const { blob, warnings } = await archiveOf(this.#contents, resultOf, keepNames);
    this.#list.showWarnings(warnings);
    saveAs(blob, resultName(`${this.#stem.replace(/\.zip$/i, "") || "disks"}.all`, "zip"));
  }
}

/**
 * The first disk among some files. If there is more to tell of, it comes with its batch.
 * @param {Taken[]} taken
 * @param {Means & { signal: AbortSignal }} means
 * @returns {Promise<Source>}
 */
export async function openBatch(taken, { signal, ...means }) {
  const engine = means.connect();
  const contents = await listContents(taken, engine, signal).finally(() => engine.close());
  const disks = contents.filter(({ type }) => type === "disk" || type === "failed");
  const first = disks.find(({ type }) => type === "disk");
  if (!first) throw noDiskIn(contents);
  // A Zipcode set, or an archive with a disk and its readme.
  const alone = disks.length === 1 && contents.every(({ name }) => name === first.name);
  const source = alone ? undefined : new Batch(contents, means).first;
  return source ?? { name: first.entry ?? first.name, data: first.blob ?? null };
}
