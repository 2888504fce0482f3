// How fast the race's clock runs. A rate is in the drive's seconds to one of the viewer's.

/** @import { Heat } from "./heat.js" */
/** @import { Lane } from "./lane.js" */

/** @typedef {(seconds: number) => number} Pace The rate at each moment of the race */

/** At five turns a second there is nothing to see. At this rate a turn takes 1.6 seconds. */
export const SLOW_MOTION = 1 / 8;
/** The rate of the slow motion, its length, and how long the rest lasts for the viewer. */
const ON_THE_PAGE = { slowRate: SLOW_MOTION, slowTurns: 3, viewerSeconds: 12 };
/** The slow motion is chosen from this stretch of the quicker drive's time. */
const EARLIEST = 0.08;
const LATEST = 0.4;
/** A short load spends that stretch on starting up. It may be this many slow motions later. */
const MOST_DELAY = 3;
/** In choosing, a block that the quicker drive gains counts for this part of a turn waited. */
const BLOCK_WORTH = 0.2;
/** It begins a little before the wait that it is there to show. */
const LEAD_IN_TURNS = 0.4;
/** The rate grows by this for each second of the drive's between now and the slow motion. */
const EASING = 3;
/** The longest time for which a rate is taken to hold, so that no frame rate skips the slow motion. */
const TICK = 1 / 120;

/**
 * When the slower drive has a long wait, while the other one gets on with its blocks.
 * @param {Heat} heat
 * @param {number} span The length of the slow motion, in seconds
 */
function tellingMoment({ slower, quicker, revolution }, span) {
  const leadIn = LEAD_IN_TURNS * revolution;

  /** @type {(lane: Lane, start: number) => number} */
  const blocksRead = (lane, start) => lane.at(start + span).blocksRead - lane.at(start).blocksRead;
  const candidates = slower.timeline.blocks.filter(
    ({ arrive }) => arrive - leadIn >= EARLIEST * quicker.seconds,
  );
  const latest = Math.max(LATEST * quicker.seconds, candidates[0]?.arrive + MOST_DELAY * span);
  let best = { start: 0, worth: -Infinity };
  for (const { arrive, read, file } of candidates.filter((block) => block.arrive <= latest)) {
    const start = arrive - leadIn;
    const gained = blocksRead(quicker, start) - blocksRead(slower, start);
    const worth = (file === null ? 0 : (read - arrive) / revolution) + BLOCK_WORTH * gained;
    if (worth > best.worth) best = { start, worth };
  }
  return best.start;
}

/**
 * Gets through a race of any length in good time, but slows down once to show what the head does.
 * @param {Heat} heat
 * @returns {Pace}
 */
export function guidedPace(heat, { slowRate, slowTurns, viewerSeconds } = ON_THE_PAGE) {
  const cruise = Math.max(1, Math.round(heat.seconds / viewerSeconds));
  const span = slowTurns * heat.revolution;
  const start = tellingMoment(heat, span);
  const end = start + span;
  return (seconds) =>
    Math.min(cruise, slowRate + EASING * Math.max(start - seconds, seconds - end, 0));
}

/**
 * The race's clock, some of the viewer's time later.
 * @param {Pace} pace
 * @param {number} seconds
 * @param {number} elapsed
 */
export function advance(pace, seconds, elapsed) {
  const ticks = Math.ceil(elapsed / TICK);
  let now = seconds;
  for (let tick = 0; tick < ticks; tick++) now += (pace(now) * elapsed) / ticks;
  return now;
}
