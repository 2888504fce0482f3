// The picture of a test drive: the disk, and a plot of the head's way. Lengths are in the pen's units.

import { Bitmap } from "../pixels/bitmap.js";
import { drawNumber } from "../pixels/digits.js";
import {
  BLUE,
  CYAN,
  DIMMED,
  GREY,
  LIGHT_BLUE,
  LIGHT_GREY,
  SHADED,
  WHITE,
  YELLOW,
} from "../pixels/palette.js";
import { CELL } from "../pixels/text.js";
import { DRIFT, Drive, WHIRL } from "./drive.js";
import { unreadInk } from "./inks.js";
import { clockFace, LEFT, Pen, RIGHT } from "./pen.js";

/** @import { Track } from "../../bindings/module/types.js" */
/** @import { Grid } from "./screen.js" */

/** @typedef {{ tracks: Track[], owner: ArrayLike<number> }} TrialMap */
/** @typedef {{ track: number, sector: number, seconds: number, by: "dos" | "own" }} Read */
/** @typedef {{ boot: number, seconds: number, limit: number, reads: Read[], learned: string }} Progress */

const MARGIN = 8;
/** The most that the drive takes of the picture's width. */
const DRIVE_SHARE = 0.5;
/** The tops of the rows beside the drive, from its own top. */
const ROWS = { title: 0, boot: 11, clock: 23, dos: 44, own: 55, plot: 69 };
const SCALE = { width: 10, every: 10 };
const READERS = /** @type {const} */ ([
  ["dos", "by DOS", CYAN],
  ["own", "own code", YELLOW],
]);

const GLOWING_READS = 3;

/** @param {Read} read */
const inkOf = ({ by }) => (by === "own" ? YELLOW : CYAN);

export class TrialPicture {
  #pen;
  #drive;
  #background;
  #lastTrack;
  /** The blocks that hold a file. */
  #filled;
  #panel;
  #plot;

  /**
   * @param {TrialMap} map
   * @param {Grid} grid
   */
  constructor({ tracks, owner }, { width, height, unit }) {
    this.bitmap = new Bitmap(width * unit, height * unit);
    const pen = new Pen(this.bitmap, unit);
    const size = 2 * Math.floor(Math.min(width * DRIVE_SHARE - MARGIN, height - 2 * MARGIN) / 2);
    const top = (height - size) >> 1;
    const sectorsOf = (/** @type {Track} */ { sectors }) =>
      Array.from({ length: sectors }, (_, at) => at);
    const evenly = tracks.map((track) => ({
      ...track,
      starts: sectorsOf(track).map((sector) => sector / track.sectors),
      length: 1 / track.sectors,
    }));
    this.#pen = pen;

    this.#filled = tracks.flatMap((track) =>
      sectorsOf(track)
        .filter((sector) => owner[track.firstBlock + sector] >= 0)
        .map((sector) => ({ track: track.track, sector })),
    );
    const used = new Set(this.#filled.map(({ track }) => track));
    this.#drive = new Drive(pen, { left: MARGIN, top, size }, evenly, used);
    this.#lastTrack = Math.max(...tracks.map(({ track }) => track));
    this.#panel = { left: size + 2 * MARGIN, right: width - MARGIN, top };
    const left = this.#panel.left + SCALE.width;
    this.#plot = {
      left,
      top: top + ROWS.plot,
      width: width - MARGIN - left,
      height: size - ROWS.plot,
    };

    pen.write(this.#panel.left, top + ROWS.title, "test drive", WHITE);
    pen.fill(left, this.#plot.top, this.#plot.width, this.#plot.height, BLUE + DIMMED);
    for (let track = SCALE.every; track < this.#lastTrack; track += SCALE.every) {
      const y = this.#heightOf(track);
      pen.fill(left, y, this.#plot.width, 1, BLUE + SHADED, (x) => x % 2 === 0);
      drawNumber(this.bitmap, (left - SCALE.width + 3) * unit, (y - 2) * unit, track, GREY, unit);
    }
    this.#background = this.bitmap.pixels.slice();
  }

  /**
   * @param {Progress} progress With all the reads so far
   * @param {number | null} time The viewer's, in seconds; null if nothing may turn
   */
  draw(progress, time) {
    const { reads } = progress;
    const drive = this.#drive;
    // The engine runs far ahead of real time, so there is no true angle to show.
    const angle = (time ?? 0) * DRIFT;
    this.bitmap.pixels.set(this.#background);
    drive.clear();
    for (const block of this.#filled) drive.paintBlock(block, unreadInk(this.#filled.length));
    for (const read of reads) drive.paintBlock(read, inkOf(read));
    for (const read of reads.slice(-GLOWING_READS)) drive.paintBlock(read, WHITE);
    const share = Math.min(1, progress.seconds / progress.limit);
    drive.paintRim(angle - share, share, LIGHT_BLUE);
    drive.paintHub(-(time ?? 0) * WHIRL, time !== null);
    drive.draw(angle);
    const track = reads.at(-1)?.track ?? this.#lastTrack >> 1;
    drive.drawHead({ from: track, to: track, part: 1 }, LIGHT_GREY, true);
    this.#drawFigures(progress);
    this.#drawPlot(progress);
  }

  /** @param {number} track */
  #heightOf(track) {
    const { top, height } = this.#plot;
    return (
      top +
      Math.round(((height - 2) * (Math.min(track, this.#lastTrack) - 1)) / (this.#lastTrack - 1))
    );
  }

  /** @param {Progress} progress */
  #drawFigures({ boot, seconds, reads }) {
    const pen = this.#pen;
    const { left, right, top } = this.#panel;
    pen.write(left, top + ROWS.boot, boot > 1 ? "a new layout" : "as it came", LIGHT_BLUE);
    pen.write(left, top + ROWS.clock, clockFace(seconds), WHITE, LEFT, 2);
    for (const [reader, words, ink] of READERS) {
      const count = reads.filter(({ by }) => by === reader).length;
      pen.fill(left, top + ROWS[reader] + 1, 5, 5, ink);
      pen.write(left + CELL, top + ROWS[reader], words, count > 0 ? ink : GREY);
      pen.write(right, top + ROWS[reader], String(count), count > 0 ? ink : GREY, RIGHT);
    }
  }

  /**
   * Time across, tracks down.
   * @param {Progress} progress
   */
  #drawPlot({ seconds, limit, reads }) {
    const { left, top, width, height } = this.#plot;
    const across = (/** @type {number} */ time) => left + (width - 1) * Math.min(1, time / limit);
    this.#pen.fill(across(seconds), top, 1, height, LIGHT_BLUE);
    for (const read of reads)
      this.#pen.fill(across(read.seconds), this.#heightOf(read.track), 1, 2, inkOf(read));
  }
}
