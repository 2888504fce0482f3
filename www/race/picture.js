// The whole picture of a race, for the canvas or a GIF. Lengths are in the pen's units.

import { Bitmap } from "../pixels/bitmap.js";
import {
  BLACK,
  BLUE,
  DARK_GREY,
  DIMMED,
  GREY,
  LIGHT_BLUE,
  LIGHT_GREEN,
  LIGHT_GREY,
  SHADED,
  WHITE,
} from "../pixels/palette.js";
import { CELL, screenCodes } from "../pixels/text.js";
import { Drive } from "./drive.js";
import { ACTIVITY_INKS } from "./inks.js";
import { CENTRE, clockFace, codesOf, LEFT, Pen, RIGHT } from "./pen.js";
import { isBlurred, Runner } from "./runner.js";

/** @import { Heat } from "./heat.js" */
/** @import { Lane, Standing } from "./lane.js" */
/** @import { Motion } from "./runner.js" */
/** @import { Grid } from "./screen.js" */

const MARGIN = 6;
/** The tops of the rows above the drives, from the top of the picture. */
const ABOVE = { title: 5, rule: 16, clock: 21, drives: 41 };
/** And of those below, from the bottom of the drives. */
const BELOW = { activity: 5, turns: 16, bars: 29, legend: 54, end: 66 };
const BAR = { height: 9, pitch: 11, label: 6 * CELL + 4 };
const BANNER = { height: 42, square: 3, drop: 8 };
const SMALLEST_DRIVE = 48;
const LONGEST_NAME = 16;
/** The sector had only just gone by if the head must wait longer than this. */
const MISSED_TURNS = 0.5;
/** @type {[string, number][]} */
const LEGEND = [
  ["load", ACTIVITY_INKS.sending],
  ["step", ACTIVITY_INKS.stepping],
  ["wait", ACTIVITY_INKS.waiting],
];

/** @param {number} rate */
function rateInWords(rate) {
  if (rate === 0) return "";
  if (rate < 1) return "slow motion";
  return Math.round(rate) === 1 ? "real time" : `${Math.round(rate)}x speed`;
}

export class RacePicture {
  #heat;
  #pen;
  #background;
  #width;
  #top;
  #size;
  /** For each lane, its runner and the left of its drive. */
  #columns;

  /**
   * @param {Heat} heat
   * @param {Grid} grid
   */
  constructor(heat, { width, height, unit }) {
    this.bitmap = new Bitmap(width * unit, height * unit);
    this.#heat = heat;
    this.#pen = new Pen(this.bitmap, unit);
    this.#width = width;
    const most = Math.min(width / 2 - 2 * MARGIN, height - ABOVE.drives - BELOW.end);
    const size = Math.max(SMALLEST_DRIVE, 2 * Math.floor(most / 2));
    this.#size = size;
    this.#top = Math.max(0, (height - ABOVE.drives - size - BELOW.end) >> 1);
    const used = new Set(
      heat.lanes.flatMap(({ timeline }) => timeline.blocks.map(({ track }) => track)),
    );
    this.#columns = heat.lanes.map((lane, at) => {
      const centre = Math.round((width * (1 + 2 * at)) / 4);
      const box = { left: centre - size / 2, top: this.#top + ABOVE.drives, size };
      const drive = new Drive(this.#pen, box, lane.timeline.tracks, used);
      return { lane, centre, runner: new Runner(lane, drive) };
    });
    this.#drawTitle();
    this.#drawLegend();
    this.#background = this.bitmap.pixels.slice();
  }

  /** The top of the rows in BELOW. */
  get #below() {
    return this.#top + ABOVE.drives + this.#size;
  }

  /**
   * @param {number} seconds
   * @param {Motion} motion
   */
  draw(seconds, motion) {
    const heat = this.#heat;
    this.bitmap.pixels.set(this.#background);
    for (const [at, { lane, centre, runner }] of this.#columns.entries()) {
      const standing = lane.at(seconds);
      const finished = standing.activity === "finished";
      const won = finished && lane === heat.quicker && !heat.tied;
      runner.draw(standing, motion);
      this.#drawClock(lane, standing, centre, won);
      this.#drawStatus(lane, standing, centre, isBlurred(motion, heat.revolution));
      this.#drawBar(standing, this.#below + BELOW.bars + at * BAR.pitch);
      if (won) this.#drawBanner(centre, (seconds - lane.seconds).toFixed(1), "sec sooner");
      else if (finished && heat.tied) this.#drawBanner(centre, "tie", "no change");
    }
    const over = seconds >= heat.seconds;
    const words = over ? this.#result() : rateInWords(motion.rate);
    const ink = over && heat.percent > 0 ? LIGHT_GREEN : WHITE;
    this.#pen.write(this.#width - MARGIN, this.#below + BELOW.legend, words, ink, RIGHT);
  }

  #result() {
    const { percent } = this.#heat;
    return percent === 0 ? "" : `${Math.abs(percent)}% ${percent > 0 ? "less" : "more"} time`;
  }

  /** @param {number} file */
  #nameOf(file) {
    const { listing } = this.#heat.entry.fileAt(file);
    const start = listing.indexOf('"') + 1;
    return screenCodes(listing.slice(start, start + LONGEST_NAME).split('"')[0]);
  }

  #drawTitle() {
    const pen = this.#pen;
    const { entry, files, replay } = this.#heat;
    const columns = Math.floor((this.#width - 2 * MARGIN) / CELL);
    const all = files === 1 ? "1 file" : `all ${files} files`;
    const subject =
      entry.file === undefined ? codesOf(replay ? "test drive" : all) : this.#nameOf(entry.file);
    const label = codesOf(entry.label).slice(0, Math.max(0, columns - subject.length - 1));
    pen.write(MARGIN, this.#top + ABOVE.title, subject, WHITE);
    pen.write(this.#width - MARGIN, this.#top + ABOVE.title, label, LIGHT_BLUE, RIGHT);
    pen.fill(MARGIN, this.#top + ABOVE.rule, this.#width - 2 * MARGIN, 1, BLUE);
  }

  #drawLegend() {
    const pen = this.#pen;
    for (const [at, { name }] of this.#heat.lanes.entries()) {
      const top = this.#below + BELOW.bars + at * BAR.pitch;
      pen.write(MARGIN, top + 1, name, LIGHT_GREY);
      pen.fill(
        MARGIN + BAR.label,
        top,
        this.#width - 2 * MARGIN - BAR.label,
        BAR.height,
        BLUE + DIMMED,
      );
    }
    let left = MARGIN;
    for (const [word, ink] of LEGEND) {
      pen.fill(left, this.#below + BELOW.legend + 1, 5, 5, ink);
      pen.write(left + CELL, this.#below + BELOW.legend, word, ink);
      left += (word.length + 2) * CELL;
    }
  }

  /**
   * @param {Lane} lane
   * @param {Standing} standing
   * @param {number} centre
   * @param {boolean} won
   */
  #drawClock(lane, { seconds }, centre, won) {
    const pen = this.#pen;
    const top = this.#top + ABOVE.clock;
    const large = 2;
    const needed = (lane.name.length + large * clockFace(this.#heat.seconds).length + 1) * CELL;
    const room = this.#width / 2 - 2 * MARGIN;
    const reach = Math.min(Math.max(this.#size, needed), room) / 2;
    const size = needed - CELL / 2 <= room ? large : 1;
    pen.write(centre - reach, top + CELL, lane.name, won ? LIGHT_GREEN : LIGHT_GREY, LEFT);
    pen.write(
      centre + reach,
      top + (large - size) * CELL,
      clockFace(seconds),
      won ? LIGHT_GREEN : WHITE,
      RIGHT,
      size,
    );
  }

  /**
   * @param {Lane} lane
   * @param {Standing} standing
   * @param {number} centre
   * @param {boolean} blurred
   */
  #drawStatus(lane, { activity, blocksRead, waiting, file }, centre, blurred) {
    const pen = this.#pen;
    const { blocks, revolution } = lane.timeline;
    const top = this.#below + BELOW.activity;
    const next = blocks[blocksRead];
    if (activity === "finished" || blurred) {
      const named = activity !== "finished" && file !== null && this.#heat.entry.file === undefined;
      const count = `${blocksRead} block${blocksRead === 1 ? "" : "s"}`;
      pen.write(centre, top, named ? this.#nameOf(file) : count, LIGHT_GREY, CENTRE);
    } else {
      const missed = activity === "waiting" && next.read - next.arrive > MISSED_TURNS * revolution;
      const wanted =
        activity === "starting" || activity === "sending" ? "" : ` ${next.track}/${next.sector}`;
      const verb = missed ? "missed" : activity === "stepping" ? "step to" : activity;
      pen.write(centre, top, verb + wanted, ACTIVITY_INKS[activity], CENTRE);
    }
    const turns = waiting / revolution;
    const words = `${turns.toFixed(this.#heat.seconds < 60 ? 1 : 0)} turns waited`;
    pen.write(
      centre,
      this.#below + BELOW.turns,
      words,
      turns > 0 ? ACTIVITY_INKS.waiting : GREY,
      CENTRE,
    );
  }

  /**
   * A lane's time so far, sorted by what it went on. Both bars have one scale.
   * @param {Standing} standing
   * @param {number} top
   */
  #drawBar({ seconds, stepping, waiting }, top) {
    const scale = (this.#width - 2 * MARGIN - BAR.label) / (this.#heat.seconds || 1);
    let left = MARGIN + BAR.label;
    for (const [at, part] of [seconds - stepping - waiting, stepping, waiting].entries()) {
      const [, ink] = LEGEND[at];
      this.#pen.fill(left, top, part * scale, BAR.height, ink + SHADED);
      this.#pen.fill(left, top, part * scale, BAR.height - 2, ink);
      left += part * scale;
    }
  }

  /**
   * A chequered band across a drive.
   * @param {number} centre
   * @param {string} headline
   * @param {string} words
   */
  #drawBanner(centre, headline, words) {
    const pen = this.#pen;
    const { height, square } = BANNER;
    const widest = Math.max(2 * headline.length, words.length);
    const width = square * Math.ceil(((widest + 1) * CELL) / square);
    const left = Math.round(centre - width / 2);
    // Here it hides a part of every track, and the whole of none.
    const top = this.#top + ABOVE.drives + BANNER.drop;
    pen.fill(left - 1, top - 1, width + 2, height + 2, DARK_GREY);
    pen.fill(left, top, width, height, BLACK);
    for (const y of [top, top + height - 2 * square]) {
      pen.fill(
        left,
        y,
        width,
        2 * square,
        WHITE,
        (dx, dy) => (Math.floor(dx / square) + Math.floor(dy / square)) % 2 === 0,
      );
    }
    pen.write(centre, top + 3 * square - 1, headline, LIGHT_GREEN, CENTRE, 2);
    pen.write(centre, top + 3 * square + 2 * CELL, words, WHITE, CENTRE);
  }
}
