import { counted } from "../../bindings/module/summary.js";
import { Board } from "./board.js";

/** @import { Advice } from "../../bindings/module/types.js" */
/** @import { Source } from "../engine/download.js" */
/** @import { Recipe } from "../engine/recipe.js" */
/** @import { Script } from "../engine/script.js" */

/** One plan for one disk, as the page holds it. */
export class Run {
  verified = false;
  /** @type {Promise<Advice[]> | undefined} Once it has been asked for */
  advice;
  /** @type {Board | undefined} */
  #board;

  /**
   * @param {Script} script
   * @param {Source} source
   * @param {Recipe} recipe
   */
  constructor(script, source, recipe) {
    this.script = script;
    this.source = source;
    this.recipe = recipe;
    this.name = script.entry ?? source.name;
    this.length = script.moves.from.length;
    /** A plan that only frees orphans has a step, but nothing to show or to race. */
    this.movesBlocks = script.forecast.blocksMoved > 0;
    this.fileCount = script.volumes.reduce((sum, volume) => sum + volume.fileCount, 0);
    /** Whether there is a load that the model or the test drive has timed. */
    this.canRace =
      script.verdict !== "refused" &&
      (Boolean(script.forecast.ownLoader) ||
        Object.values(script.forecast.before.loadSeconds).some((seconds) => seconds > 0));
  }

  /** @param {number} volume */
  board(volume) {
    if (this.#board?.index !== volume)
      this.#board = new Board(this.script.volumes[volume], volume, this.script.moves);
    return this.#board;
  }

  /**
   * The volume that is being worked on.
   * @param {number} position
   */
  volumeAt(position) {
    return this.script.moves.volume[Math.max(0, position - 1)] ?? 0;
  }

  /** The `detail` of the element's events. */
  facts() {
    const { format, verdict, findings, volumes, forecast } = this.script;
    const all = [...findings, ...volumes.flatMap((volume) => volume.findings)];
    return structuredClone({
      name: this.name,
      format,
      verdict,
      findings: all,
      files: this.fileCount,
      length: this.length,
      ...forecast,
    });
  }

  /**
   * Where the run stands, in a sentence or two.
   * @param {boolean} ended
   */
  outcome(ended) {
    const { verdict, forecast } = this.script;
    if (verdict === "refused") return "";
    if (!this.movesBlocks) return forecast.summary;
    const blocks = counted(forecast.blocksMoved, "block");
    const files = this.fileCount === 1 ? "The file" : `All ${counted(this.fileCount, "file")}`;
    const basis =
      this.recipe.seed === undefined ? "" : " “Before” is the disk as you fragmented it.";
    return `${ended && this.verified ? `${blocks} moved. ${files} verified identical.` : `${blocks} to move.`}${basis}`;
  }
}
