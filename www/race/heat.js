import { Lane } from "./lane.js";

/** @import { Timeline } from "../../bindings/module/types.js" */

/**
 * @typedef {object} Entry What is to be raced
 * @property {Timeline} before
 * @property {Timeline} after
 * @property {string} label The loader, in words
 * @property {string} name The disk's file name
 * @property {(index: number) => { name: string, listing: string }} fileAt
 * @property {number} [file] Without one, all files in turn
 */

/** A smaller lead would show as 0.0 seconds. */
const LEAST_LEAD = 0.05;

/** Two lanes, and how their race ends. */
export class Heat {
  /** @param {Entry} entry */
  constructor(entry) {
    const [before, after] = [new Lane("before", entry.before), new Lane("after", entry.after)];
    this.entry = entry;
    this.lanes = [before, after];
    this.revolution = entry.before.revolution;
    this.quicker = after.seconds <= before.seconds ? after : before;
    this.slower = this.quicker === after ? before : after;
    this.seconds = this.slower.seconds;
    this.lead = this.slower.seconds - this.quicker.seconds;
    this.tied = this.lead < LEAST_LEAD;
    /** The time saved in whole percent, as the forecast has it. */
    this.percent = Math.round(100 * (1 - after.seconds / before.seconds)) || 0;
    /** Whether it replays a test drive, in which the program chose what to read. */
    this.replay = entry.before.loader === "own";
    this.files = entry.before.loads.length;
  }
}
