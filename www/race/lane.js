/** @import { Timeline } from "../../bindings/module/types.js" */

/** @typedef {"starting" | "stepping" | "waiting" | "reading" | "sending" | "finished"} Activity */

/**
 * @typedef {object} Standing Where one drive is at a moment
 * @property {number} seconds On its own clock, which stops when it has finished
 * @property {Activity} activity
 * @property {number} blocksRead Also the position in `blocks` of the one that is wanted next
 * @property {number} stepping Seconds so far
 * @property {number} waiting Seconds so far
 * @property {number} angle Turns under the head
 * @property {number | null} file
 */

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/**
 * How many items pass a test that only the first ones pass.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => boolean} passes
 */
function countLeading(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** One drive's part in the race: its timeline, to be asked about any moment. */
export class Lane {
  /** By the number of blocks read, the seconds spent so far. */
  #stepping = [0];
  #waiting = [0];

  /**
   * @param {"before" | "after"} side
   * @param {Timeline} timeline
   */
  constructor(side, timeline) {
    this.side = side;
    this.name = side === "before" ? "Before" : "After";
    this.timeline = timeline;
    this.seconds = timeline.seconds;
    for (const [at, { leave, arrive, read }] of timeline.blocks.entries()) {
      this.#stepping.push(this.#stepping[at] + arrive - leave);
      this.#waiting.push(this.#waiting[at] + read - arrive);
    }
  }

  /**
   * @param {number} time On the race's clock
   * @returns {Standing}
   */
  at(time) {
    const { blocks, loads, revolution } = this.timeline;
    const seconds = clamp(time, 0, this.seconds);
    const finished = time >= this.seconds;
    const blocksRead = finished ? blocks.length : countLeading(blocks, ({ done }) => done <= time);
    const load = loads[Math.max(0, countLeading(loads, ({ start }) => start <= seconds) - 1)];
    const { file, start, angle } = load ?? { file: null, start: 0, angle: 0 };
    const next = blocks[blocksRead];
    /** @type {Standing} */
    const standing = {
      seconds,
      activity: blocks[blocksRead - 1]?.done > start ? "sending" : "starting",
      blocksRead,
      stepping: this.#stepping[blocksRead],
      waiting: this.#waiting[blocksRead],
      angle: angle + (seconds - start) / revolution,
      file: file ?? blocks[blocksRead - 1]?.file ?? null,
    };
    if (finished) standing.activity = "finished";
    if (!next || seconds < next.leave) return standing;
    const { leave, arrive, read } = next;
    standing.activity = seconds < arrive ? "stepping" : seconds < read ? "waiting" : "reading";
    standing.stepping += Math.min(seconds, arrive) - leave;
    standing.waiting += clamp(seconds, arrive, read) - arrive;
    return standing;
  }

  /**
   * The mean wait for the latest blocks, in turns.
   * @param {number} blocksRead
   * @param {number} count
   */
  recentWait(blocksRead, count) {
    const first = Math.max(0, blocksRead - count);
    const seconds = this.#waiting[blocksRead] - this.#waiting[first];
    return seconds / this.timeline.revolution / Math.max(1, blocksRead - first);
  }

  /**
   * The track that the head last left, the one that it goes to, and the part of the way made.
   * @param {Standing} standing
   */
  head({ seconds, activity, blocksRead }) {
    const { blocks, tracks } = this.timeline;
    const next = blocks[blocksRead];
    const from = (blocks[blocksRead - 1] ?? next ?? tracks[0]).track;
    if (!next || seconds < next.leave) return { from, to: from, part: 1 };
    const part = activity === "stepping" ? (seconds - next.leave) / (next.arrive - next.leave) : 1;
    return { from, to: next.track, part };
  }

  /** @param {number} time */
  cylinderAt(time) {
    const { from, to, part } = this.head(this.at(time));
    const [start, goal] = [from, to].map(
      (number) => this.timeline.tracks.find(({ track }) => track === number)?.cylinder ?? 0,
    );
    return Math.round(start + (goal - start) * part);
  }
}
