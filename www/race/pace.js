// How fast the race's clock runs. A rate is in the drive's seconds to one of the viewer's.

/** @import { Heat } from "./heat.js" */
/** @import { Lane } from "./lane.js" */

/** @typedef {(seconds: number) => number} Pace The rate at each moment of the race */

/** At five turns a second there is nothing to see. At this rate a turn takes 1.6 seconds. */
export const SLOW_MOTION = 1 / 8;
/** How long a race lasts for the viewer, without its slow motion. */
const VIEWER_SECONDS = 12;
const SLOW_TURNS = 3;
/** The slow motion is chosen from this stretch of the quicker drive's time. */
const EARLIEST = 0.08;
const LATEST = 0.4;
/** It begins a little before the wait that it is there to show. */
const LEAD_IN_TURNS = 0.4;
/** The rate grows by this for each second of the drive's between now and the slow motion. */
const EASING = 3;
/** The longest time for which a rate is taken to hold, so that no frame rate skips the slow motion. */
const TICK = 1 / 120;

/**
 * When the slower drive loses most against the other within a few turns.
 * @param {Heat} heat
 */
function tellingMoment({ slower, quicker, revolution }) {
  /** @type {(lane: Lane, start: number) => number} */
  const lostBy = (lane, start) => {
    const [from, to] = [lane.at(start), lane.at(start + SLOW_TURNS * revolution)];
    return to.waiting - from.waiting + (to.stepping - from.stepping) / 2;
  };
  const starts = slower.timeline.blocks
    .map(({ arrive }) => arrive - LEAD_IN_TURNS * revolution)
    .filter((start) => start >= EARLIEST * quicker.seconds);
  // A short load has spent that stretch on starting up.
  const latest = Math.max(LATEST * quicker.seconds, starts[0] + SLOW_TURNS * revolution);
  let best = { start: 0, loss: -Infinity };
  for (const start of starts.filter((each) => each <= latest)) {
    const loss = lostBy(slower, start) - lostBy(quicker, start) / 2;
    if (loss > best.loss) best = { start, loss };
  }
  return best.start;
}

/**
 * Gets through a race of any length in good time, but slows down once to show what the head does.
 * @param {Heat} heat
 * @returns {Pace}
 */
export function guidedPace(heat, slowMotion = SLOW_MOTION, viewerSeconds = VIEWER_SECONDS) {
  const cruise = Math.max(1, Math.round(heat.seconds / viewerSeconds));
  const start = tellingMoment(heat);
  const end = start + SLOW_TURNS * heat.revolution;
  return (seconds) =>
    Math.min(cruise, slowMotion + EASING * Math.max(start - seconds, seconds - end, 0));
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
