import { PALETTE } from "../pixels/palette.js";
import { advance, guidedPace } from "./pace.js";
import { RacePicture } from "./picture.js";
import { isBlurred } from "./runner.js";

/** @import { Heat } from "./heat.js" */

const GRID = { width: 352, height: 272, unit: 1, zoom: 2 };
const MOST_BYTES = 1_000_000;
/** Briefer than on the page, since each frame in which the platters turn is a whole picture. */
const PACE = { slowRate: 1 / 6, slowTurns: 1.5, viewerSeconds: 4 };
/** Outside the slow motion the platters stand as if under a stroboscope, and only the hubs whirl. */
const SPARING = { drift: 0, glow: 0, still: false };
/** How long a frame shows. Turning platters need more of them than a clock does. */
const MILLISECONDS = { first: 600, turning: 70, standing: 120, last: 4000 };
/** Each is tried in turn, as a factor on the length of a frame. */
const THINNINGS = [1, 1.5, 2, 4];

/**
 * @param {Heat} heat
 * @param {number} thinning
 */
function* framesOf(heat, thinning) {
  const picture = new RacePicture(heat, GRID);
  const pace = guidedPace(heat, PACE);
  const frame = { ...picture.bitmap, zoom: GRID.zoom };
  for (let seconds = 0, elapsed = 0; seconds < heat.seconds; ) {
    const motion = { rate: pace(seconds), elapsed, ...SPARING };
    picture.draw(seconds, motion);
    const blurred = isBlurred(motion, heat.revolution);
    const milliseconds = thinning * (blurred ? MILLISECONDS.standing : MILLISECONDS.turning);
    yield { ...frame, milliseconds: seconds === 0 ? MILLISECONDS.first : milliseconds };
    elapsed = milliseconds / 1000;
    seconds = advance(pace, seconds, elapsed);
  }
  picture.draw(heat.seconds, { rate: 1, elapsed: 0, ...SPARING });
  yield { ...frame, milliseconds: MILLISECONDS.last };
}

/**
 * A race as a GIF, with as many frames as fit the limit.
 * @param {Heat} heat
 */
export async function film(heat) {
  const { encodeGif } = await import("../extras/gif.js");
  let bytes = new Uint8Array();
  for (const thinning of THINNINGS) {
    bytes = await encodeGif(framesOf(heat, thinning), PALETTE);
    if (bytes.length <= MOST_BYTES) break;
  }
  return new Blob([bytes], { type: "image/gif" });
}
