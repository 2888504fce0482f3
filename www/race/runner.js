import { LIGHT_GREY, RED, SHADED, WHITE } from "../pixels/palette.js";
import { WHIRL, wrap } from "./drive.js";
import { ACTIVITY_INKS, inkOf, unreadInk } from "./inks.js";

/** @import { Drive } from "./drive.js" */
/** @import { Lane, Standing } from "./lane.js" */

/**
 * @typedef {object} Motion How the race came to the moment that is drawn
 * @property {number} rate 0 when it is paused
 * @property {number} elapsed The viewer's seconds since the last frame
 * @property {number} drift Turns a second at which a platter is shown when it is too fast to follow
 * @property {number} glow For how many of the viewer's seconds a block and its wait stay lit
 * @property {boolean} still Nothing may turn or flash
 */

/** In turns to one of the viewer's seconds: the most that the eye follows, and the pace of catching up. */
const FASTEST_FOLLOWED = 1.5;
const CATCHING_UP = 3;

/** Rounding must not send a platter that is in step round once more. */
const IN_STEP = 1e-6;

const MOST_GLOWING = 10;
/** When single waits go by too quickly, the rim shows the mean of so many. */
const WAITS_ON_THE_RIM = 24;

/**
 * @param {Motion} motion
 * @param {number} revolution
 */
export const isBlurred = ({ rate }, revolution) => rate / revolution > FASTEST_FOLLOWED;

/** Acts out a lane on a drive. */
export class Runner {
  #lane;
  #drive;
  /** Where in the timeline each block is first read. A directory is read again for every file. */
  #firstReads;
  /** The angle at which the platter is drawn. It is the true one whenever the eye can follow. */
  #shown = 0;
  #whirled = 0;

  /**
   * @param {Lane} lane
   * @param {Drive} drive
   */
  constructor(lane, drive) {
    this.#lane = lane;
    this.#drive = drive;
    const seen = new Set();
    this.#firstReads = lane.timeline.blocks.flatMap(({ track, sector }, at) =>
      seen.size < seen.add(`${track}/${sector}`).size ? [at] : [],
    );
  }

  /**
   * @param {Standing} standing
   * @param {Motion} motion
   */
  draw(standing, motion) {
    const drive = this.#drive;
    const { blocks, revolution } = this.#lane.timeline;
    const running = standing.activity !== "finished";
    const blurred = running && isBlurred(motion, revolution);
    if (running) this.#turn(standing.angle, motion, blurred);

    const unread = unreadInk(this.#firstReads.length);
    drive.clear();
    for (const at of this.#firstReads)
      drive.paintBlock(blocks[at], at < standing.blocksRead ? inkOf(blocks[at].file) : unread);
    if (running && !(blurred && motion.still))
      this.#paintGlow(standing, Math.max(revolution, motion.rate * motion.glow));
    if (running && !blurred) this.#paintWait(standing);
    else {
      const count = running ? WAITS_ON_THE_RIM : blocks.length;
      const turns = this.#lane.recentWait(standing.blocksRead, count);
      drive.paintRim(this.#shown - turns, turns, ACTIVITY_INKS.waiting);
    }
    drive.paintHub(-this.#whirled, blurred);
    drive.draw(this.#shown);
    const colour = blurred ? LIGHT_GREY : ACTIVITY_INKS[standing.activity];
    drive.drawHead(this.#lane.head(standing), colour, running);
  }

  /**
   * @param {number} angle
   * @param {Motion} motion
   * @param {boolean} blurred
   */
  #turn(angle, { rate, elapsed, drift, still }, blurred) {
    if (rate === 0 && !still) this.#shown = angle;
    else if (still) this.#shown = 0;
    else if (!blurred)
      this.#shown += Math.min(wrap(angle - this.#shown + IN_STEP) - IN_STEP, CATCHING_UP * elapsed);
    else {
      this.#shown += drift * elapsed;
      this.#whirled += WHIRL * elapsed;
    }
    if (rate === 0) this.#whirled = 0;
  }

  /**
   * The latest blocks, each at the end of the stretch of track that went by unread before it.
   * @param {Standing} standing
   * @param {number} span In the drive's seconds
   */
  #paintGlow({ seconds, blocksRead }, span) {
    const { blocks, revolution } = this.#lane.timeline;
    const latest = blocks
      .slice(Math.max(0, blocksRead - MOST_GLOWING), blocksRead)
      .filter(({ done }) => seconds - done < span);
    for (const block of latest) {
      const turns = (block.read - block.arrive) / revolution;
      const fresh = seconds - block.done < span / 2;
      this.#drive.paintArc(
        block,
        "track",
        -turns,
        turns,
        fresh ? ACTIVITY_INKS.waiting + SHADED : RED + SHADED,
      );
    }
    for (const block of latest)
      this.#drive.paintBlock(block, seconds - block.done < span / 2 ? WHITE : inkOf(block.file));
  }

  /**
   * The block that is wanted, and how much of the disk has gone by since the head began to wait.
   * @param {Standing} standing
   */
  #paintWait({ seconds, activity, blocksRead }) {
    const { blocks, revolution } = this.#lane.timeline;
    const block = blocks[blocksRead];
    if (!block) return;
    const drive = this.#drive;
    if (activity === "waiting" || activity === "reading") {
      const from = (block.arrive - block.read) / revolution;
      const turns = (Math.min(seconds, block.read) - block.arrive) / revolution;
      drive.paintArc(block, "track", from, turns, ACTIVITY_INKS.waiting);
      drive.paintArc(block, "rim", from, turns, ACTIVITY_INKS.waiting);
    }
    drive.paintArc(block, "rim", 0, undefined, WHITE);
    drive.paintBlock(block, WHITE);
  }
}
