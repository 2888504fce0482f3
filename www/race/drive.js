// A disk in its jacket, cut open, under the head. Angles are in turns, and the disk turns clockwise.

import { drawNumber } from "../pixels/digits.js";
import {
  BLACK,
  BLUE,
  BROWN,
  CYAN,
  DARK_GREY,
  DIMMED,
  GREEN,
  GREY,
  LIGHT_BLUE,
  LIGHT_GREY,
  LIGHT_RED,
  ORANGE,
  RED,
  SHADED,
  WHITE,
  YELLOW,
} from "../pixels/palette.js";

/** @import { TimedTrack } from "./lane.js" */
/** @import { Pen } from "./pen.js" */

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
/** In pixels. A narrower track has no room for a groove beside it. */
const NARROWEST_WITH_GROOVE = 3.5;
/** Light falls on the disk in two opposite wedges. */
const SHEEN = { angle: 0.375, width: 0.075 };
/** A 2 by 2 ordered dither. */
const THRESHOLDS = [0.15, 0.6, 0.85, 0.4];
const HUB_MARKS = 3;
/** In units. */
const JACKET = {
  corner: 3,
  notchTop: 12,
  notchWidth: 3,
  notchHeight: 7,
  stripesFrom: 13,
  stripe: 3,
  inset: 6,
};
const HEAD = { width: 11, armWidth: 5, wall: 2 };
const STRIPES = [LIGHT_RED, ORANGE, YELLOW, GREEN, CYAN];
/** Lets the bare disk show. No block is ever painted black. */
const CLEAR = BLACK;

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
   * @param {{ left: number, top: number, size: number }} box In units; the size is even
   * @param {TimedTrack[]} tracks
   * @param {Set<number>} [used] The numbers of the tracks that are read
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
    const weightOf = ({ track }) => (used?.has(track) ? USED_TRACK_WIDTH : 1);
    const weight = tracks.reduce((sum, track) => sum + weightOf(track), 0);
    let edge = RADIUS.tracks * this.#half;
    // The two sides of a cylinder lie next to each other.
    const inwards = [...tracks].sort((a, b) => a.cylinder - b.cylinder || a.side - b.side);
    for (const [ring, track] of inwards.entries()) {
      const width = ((RADIUS.tracks - RADIUS.bare) * this.#half * weightOf(track)) / weight;
      this.#tracks.set(track.track, { ...track, ring, radius: edge - width / 2, width });
      edge -= width;
    }
    this.#drawJacket();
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
    const { ring, starts, length, radius } = found;
    const gap = Math.min(this.#pen.unit / (2 * Math.PI * radius), length / 4);
    this.#paint(ring, starts[sector], length - gap, colour);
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
    const pitch = 1 / HUB_MARKS;
    for (let mark = 0; mark < HUB_MARKS; mark++) {
      if (blurred) this.#paint(this.#hub, from + mark * pitch, pitch * 0.7, GREY);
      this.#paint(this.#hub, from + mark * pitch, pitch / 4, blurred ? LIGHT_GREY : WHITE);
    }
  }

  /** @param {number} angle That which is under the head */
  draw(angle) {
    const { pixels } = this.#pen.bitmap;
    const { count, pixel, strip, angle: angles } = this.#turning;
    const strips = this.#strips;
    const turned = Math.floor(wrap(angle) * ANGLES);
    for (let at = 0; at < count; at++) {
      const ink = strips[strip[at] + ((angles[at] + turned) & (ANGLES - 1))];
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
    const pen = this.#pen;
    const { left, top, size } = this.#box;
    const [start, goal] = [from, to].map((track) => this.#tracks.get(track));
    if (!start || !goal) return;
    const { width, armWidth, wall } = HEAD;
    const [x, bottom] = [left + size / 2, top + size];
    const y = top + size / 2 + (start.radius + (goal.radius - start.radius) * part) / pen.unit;
    // The head is a frame, through which its track is seen.
    const opening = Math.max(3, Math.round(goal.width / pen.unit) + 1);
    const [headTop, height] = [y - opening / 2 - wall, opening + 2 * wall];
    const armTop = headTop + height;
    pen.fill(x - armWidth / 2 - 1, armTop, armWidth + 2, bottom - armTop, BLACK);
    pen.fill(x - armWidth / 2, armTop, armWidth, bottom - armTop, GREY);
    pen.fill(x - armWidth / 2, armTop, 1, bottom - armTop, LIGHT_GREY);
    for (const [grown, ink] of [
      [1, BLACK],
      [0, colour],
    ]) {
      const [wide, high, thick] = [width + 2 * grown, height + 2 * grown, wall + grown];
      pen.fill(
        x - wide / 2,
        headTop - grown,
        wide,
        high,
        ink,
        (dx, dy) => Math.min(dx, dy, wide - 1 - dx, high - 1 - dy) < thick,
      );
    }

    const { inset } = JACKET;
    const lampTop = bottom - inset - 4;
    pen.fill(left + inset - 1, lampTop - 1, 10, 6, BLACK);
    pen.fill(left + inset, lampTop, 8, 4, busy ? LIGHT_RED : RED + DIMMED);
    if (busy) pen.fill(left + inset + 1, lampTop + 1, 2, 1, WHITE);
    const track = start.side === goal.side ? Math.round(from + (to - from) * part) : to;
    const scale = 2 * pen.unit;
    drawNumber(
      pen.bitmap,
      (left + size - inset - 6) * pen.unit,
      (bottom - inset - 8) * pen.unit,
      track,
      LIGHT_BLUE,
      scale,
    );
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

  #drawJacket() {
    const pen = this.#pen;
    const { left, top, size } = this.#box;
    const { corner, notchTop, notchWidth, notchHeight, stripesFrom, stripe } = JACKET;
    /** @type {(x: number, y: number) => boolean} */
    const within = (x, y) =>
      Math.min(x, size - 1 - x) + Math.min(y, size - 1 - y) >= corner - 1 &&
      !(x >= size - notchWidth && y >= notchTop && y < notchTop + notchHeight);
    pen.fill(left, top, size, size, BLUE, within);
    pen.fill(
      left + 1,
      top + 1,
      size - 2,
      size - 2,
      BLUE + SHADED,
      (x, y) => within(x + 2, y + 1) && within(x, y + 1),
    );
    const reach = stripesFrom + STRIPES.length * stripe;
    for (const [at, colour] of STRIPES.entries())
      pen.fill(
        left,
        top,
        reach,
        reach,
        colour,
        (x, y) => Math.floor((x + y - stripesFrom) / stripe) === at,
      );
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
