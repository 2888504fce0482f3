import { PALETTE } from "../pixels/palette.js";
import { advance, guidedPace } from "./pace.js";
import { RacePicture } from "./picture.js";

/** @import { Heat } from "./heat.js" */

const GRID = { width: 352, height: 272, unit: 1, zoom: 2 };
const MOST_BYTES = 1_000_000;
/** Briefer than on the page, since each frame in which the platters turn is a whole picture. */
const SLOW_MOTION = 1 / 5;
const VIEWER_SECONDS = 7;
/** A GIF counts in hundredths of a second. */
const MILLISECONDS = { first: 600, frame: 60, longestFrame: 480, last: 4000 };

/**
 * Outside the slow motion the platters stand as if under a stroboscope, and only the hubs whirl.
 * @param {Heat} heat
 * @param {number} milliseconds From frame to frame
 */
function* framesOf(heat, milliseconds) {
  const picture = new RacePicture(heat, GRID);
  const pace = guidedPace(heat, SLOW_MOTION, VIEWER_SECONDS);
  const elapsed = milliseconds / 1000;
  const frame = { ...picture.bitmap, zoom: GRID.zoom, milliseconds };
  for (let seconds = 0; seconds < heat.seconds; seconds = advance(pace, seconds, elapsed)) {
    picture.draw(seconds, { rate: pace(seconds), elapsed, drift: 0, still: false });
    yield seconds === 0 ? { ...frame, milliseconds: MILLISECONDS.first } : frame;
  }
  picture.draw(heat.seconds, { rate: 0, elapsed, drift: 0, still: false });
  yield { ...frame, milliseconds: MILLISECONDS.last };
}

/**
 * A race as a GIF, with as many frames as fit the limit.
 * @param {Heat} heat
 */
export async function film(heat) {
  const { encodeGif } = await import("../extras/gif.js");
  for (let milliseconds = MILLISECONDS.frame; ; milliseconds *= 2) {
    const bytes = await encodeGif(framesOf(heat, milliseconds), PALETTE);
    if (bytes.length <= MOST_BYTES || milliseconds >= MILLISECONDS.longestFrame)
      return new Blob([bytes], { type: "image/gif" });
  }
}
