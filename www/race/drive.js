// A disk in its jacket, cut open, under the head. Angles are in turns, and the disk turns clockwise.

import {
  BLACK,
  BROWN,
  DARK_GREY,
  DIMMED,
  GREY,
  LIGHT_GREY,
  SHADED,
  WHITE,
} from "../pixels/palette.js";
import { drawHead, drawIndicators, drawJacket } from "./housing.js";

/** @import { Timeline } from "../../bindings/module/types.js" */
/** @import { Box } from "./housing.js" */
/** @import { Pen } from "./pen.js" */

/** @typedef {Timeline["tracks"][number]} TimedTrack */

/** The steps in which a ring is painted. A power of two, so that a mask wraps an angle round. */
const ANGLES = 1024;
/** Outer edges, as parts of half the jacket's width. */
const RADIUS = {
  window: 0.965,
  rim: 0.945,
  gap: 0.895,
  disk: 0.88,
  tracks: 0.86,
  bare: 0.27,
  hub: 0.235,
  hole: 0.15,
  spindle: 0.07,
};
/** Tracks that are read get this many times the width of the others, so that their blocks can be seen. */
const USED_TRACK_WIDTH = 5;
/** In pixels. On a narrower track a groove and gaps between blocks would only be noise. */
const NARROWEST_WITH_GROOVE = 2.5;
/** Light falls on the disk in two opposite wedges. */
const SHEEN = { angle: 0.375, width: 0.075 };
/** A 2 by 2 ordered dither. */
const THRESHOLDS = [0.15, 0.6, 0.85, 0.4];
/** The marks on the hub, and the parts of the way to the next one that a mark and its blur take. */
const HUB = { marks: 3, mark: 0.25, blur: 0.7 };
/** Lets the bare disk show. No block is ever painted black. */
const CLEAR = BLACK;

/** In turns a second. A disk that is too fast to follow is shown drifting, while its hub whirls. */
export const DRIFT = 0.3;
export const WHIRL = 1.7;

/** @param {number} turns */
export const wrap = (turns) => turns - Math.floor(turns);

/**
 * What turns is painted on straight strips, one for each ring, which draw() bends round the disk.
 * The jacket is drawn once, on the bitmap as it is when the drive is made.
 */
export class Drive {
  #pen;
  #box;
  #half;
  /** @type {Map<number, TimedTrack & { ring: number, radius: number, width: number }>} By number */
  #tracks = new Map();
  #rim;
  #hub;
  #strips;
  /** For each pixel that turns: where it is in the bitmap, where its strip begins, and its angle. */
  #turning;

  /**
   * @param {Pen} pen
   * @param {Box} box
   * @param {TimedTrack[]} tracks
   * @param {Set<number>} used The numbers of the tracks that are read
   */
  constructor(pen, box, tracks, used) {
    this.#pen = pen;
    this.#box = box;
    this.#half = (box.size * pen.unit) / 2;
    this.#rim = tracks.length;
    this.#hub = tracks.length + 1;
    this.#strips = new Uint8Array((tracks.length + 2) * ANGLES);
    const area = 4 * this.#half ** 2;
    this.#turning = {
      count: 0,
      pixel: new Int32Array(area),
      strip: new Int32Array(area),
      angle: new Uint16Array(area),
    };

    /** @type {(track: TimedTrack) => number} */
    const weightOf = ({ track }) => (used.has(track) ? USED_TRACK_WIDTH : 1);
    const weight = tracks.reduce((sum, track) => sum + weightOf(track), 0);
    let edge = RADIUS.tracks * this.#half;
    // The two sides of a cylinder lie next to each other.
    const inwards = [...tracks].sort((a, b) => a.cylinder - b.cylinder || a.side - b.side);
    for (const [ring, track] of inwards.entries()) {
      const width = ((RADIUS.tracks - RADIUS.bare) * this.#half * weightOf(track)) / weight;
      this.#tracks.set(track.track, { ...track, ring, radius: edge - width / 2, width });
      edge -= width;
    }
    drawJacket(pen, box);
    this.#layOutDisk();
  }

  clear() {
    this.#strips.fill(CLEAR);
  }

  /**
   * @param {{ track: number, sector: number }} block
   * @param {number} colour
   */
  paintBlock({ track, sector }, colour) {
    const found = this.#tracks.get(track);
    if (!found || !(sector in found.starts)) return;
    const { ring, starts, length, radius, width } = found;
    const gap = Math.min(this.#pen.unit / (2 * Math.PI * radius), length / 4);
    this.#paint(
      ring,
      starts[sector],
      length + (width < NARROWEST_WITH_GROOVE ? gap : -gap),
      colour,
    );
  }

  /**
   * A stretch of a block's track, or of the rim, measured from where the block begins.
   * @param {{ track: number, sector: number }} block
   * @param {"track" | "rim"} where
   * @param {number} from
   * @param {number | undefined} turns Without it, the length of a block
   * @param {number} colour
   */
  paintArc({ track, sector }, where, from, turns, colour) {
    const found = this.#tracks.get(track);
    if (!found || !(sector in found.starts)) return;
    const ring = where === "rim" ? this.#rim : found.ring;
    this.#paint(ring, found.starts[sector] + from, turns ?? found.length, colour);
  }

  /**
   * @param {number} from
   * @param {number} turns
   * @param {number} colour
   */
  paintRim(from, turns, colour) {
    this.#paint(this.#rim, from, turns, colour);
  }

  /**
   * The marks by which the hub is seen to turn.
   * @param {number} from
   * @param {boolean} blurred
   */
  paintHub(from, blurred) {
    const pitch = 1 / HUB.marks;
    for (let mark = 0; mark < HUB.marks; mark++) {
      if (blurred) this.#paint(this.#hub, from + mark * pitch, pitch * HUB.blur, GREY);
      this.#paint(this.#hub, from + mark * pitch, pitch * HUB.mark, blurred ? LIGHT_GREY : WHITE);
    }
  }

  /** @param {number} angle That which is under the head */
  draw(angle) {
    const { pixels } = this.#pen.bitmap;
    const { count, pixel, strip, angle: angles } = this.#turning;
    const strips = this.#strips;
    const turned = Math.floor(wrap(angle) * ANGLES) | 0;
    const mask = ANGLES - 1;
    for (let at = 0; at < count; at++) {
      const ink = strips[strip[at] + ((angles[at] + turned) & mask)];
      if (ink !== CLEAR) pixels[pixel[at]] = ink;
    }
  }

  /**
   * The head on its arm, the number of its track, and the drive's lamp.
   * @param {{ from: number, to: number, part: number }} way Between two tracks
   * @param {number} colour
   * @param {boolean} busy
   */
  drawHead({ from, to, part }, colour, busy) {
    const [start, goal] = [from, to].map((track) => this.#tracks.get(track));
    if (!start || !goal) return;
    const pen = this.#pen;
    const radius = start.radius + (goal.radius - start.radius) * part;
    drawHead(pen, this.#box, { radius: radius / pen.unit, width: goal.width / pen.unit }, colour);
    const track = start.side === goal.side ? Math.round(from + (to - from) * part) : to;
    drawIndicators(pen, this.#box, track, busy);
  }

  /**
   * @param {number} ring
   * @param {number} from
   * @param {number} turns
   * @param {number} colour
   */
  #paint(ring, from, turns, colour) {
    const strip = ring * ANGLES;
    const first = Math.floor(wrap(from) * ANGLES);
    const end = first + Math.round(Math.min(turns, 1) * ANGLES);
    this.#strips.fill(colour, strip + first, strip + Math.min(end, ANGLES));
    if (end > ANGLES) this.#strips.fill(colour, strip, strip + end - ANGLES);
  }

  #layOutDisk() {
    const { bitmap, unit } = this.#pen;
    const half = this.#half;
    const turning = this.#turning;
    const ringAt = this.#ringsByRadius();
    const centre = (this.#box.top * unit + half) * bitmap.width + this.#box.left * unit + half;
    for (let y = -half; y < half; y++) {
      for (let x = -half; x < half; x++) {
        const radius = Math.sqrt((x + 0.5) ** 2 + (y + 0.5) ** 2);
        if (radius >= RADIUS.window * half) continue;
        // The head is at the bottom, and what it reads next comes from the right.
        const angle = wrap(Math.atan2(x + 0.5, y + 0.5) / (2 * Math.PI));
        const ring = ringAt[Math.floor(2 * radius)];
        const pixel = centre + y * bitmap.width + x;
        bitmap.pixels[pixel] = bareColour(
          radius / half,
          angle,
          THRESHOLDS[(x & 1) + 2 * (y & 1)],
          ring < 0,
        );
        if (ring < 0) continue;
        turning.pixel[turning.count] = pixel;
        turning.strip[turning.count] = ring * ANGLES;
        turning.angle[turning.count++] = angle * ANGLES;
      }
    }
  }

  /** By half pixels of radius, a ring, or -1 where nothing turns. */
  #ringsByRadius() {
    const half = this.#half;
    const ringAt = new Int16Array(2 * half).fill(-1);
    /** @type {(ring: number, inner: number, outer: number) => unknown} */
    const give = (ring, inner, outer) =>
      ringAt.fill(ring, Math.round(2 * inner), Math.round(2 * outer));
    give(this.#rim, RADIUS.gap * half, RADIUS.rim * half);
    give(this.#hub, RADIUS.hole * half, RADIUS.hub * half);
    for (const { ring, radius, width } of this.#tracks.values())
      give(ring, radius - width / 2 + (width >= NARROWEST_WITH_GROOVE ? 1 : 0), radius + width / 2);
    return ringAt;
  }
}

/**
 * What is seen where nothing is painted.
 * @param {number} radius As in RADIUS
 * @param {number} angle
 * @param {number} threshold Of the dither
 * @param {boolean} groove
 */
function bareColour(radius, angle, threshold, groove) {
  if (radius < RADIUS.spindle) return GREY;
  if (radius < RADIUS.hole || radius >= RADIUS.rim) return BLACK;
  if (radius < RADIUS.hub) return DARK_GREY;
  if (radius >= RADIUS.gap) return DARK_GREY + SHADED;
  if (radius >= RADIUS.disk) return BLACK;
  if (radius >= RADIUS.tracks || radius < RADIUS.bare) return BROWN;
  const light = 1 - Math.abs((angle % 0.5) - SHEEN.angle) / SHEEN.width;
  if (light <= threshold) return groove ? BLACK : BROWN + DIMMED;
  return groove ? BROWN + DIMMED : BROWN;
}
