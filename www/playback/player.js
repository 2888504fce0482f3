/** @import { Moment } from "./scene.js" */

/** @typedef {number | "real" | "instant"} Speed A number is a multiple of the usual pace */

const USUAL_SECONDS = 30;
/** A real 1541 reads, writes and relinks a block in about this time, with its seeks. */
const REAL_SECONDS_PER_MOVE = 1.5;
const INTRO_SECONDS = 4;
const REST_SECONDS = 3;

/** The clock of a run. It asks for frames only while it plays and can be seen. */
export class Player {
  length = 0;
  /** @type {Speed} */
  speed = 1;
  loop = false;
  /** Whether a run from the start opens with the scan. */
  withIntro = false;

  #cursor = 0;
  #intro = 1;
  #rest = 0;
  #seconds = 0;
  #playing = false;
  #visible = false;
  #frame = 0;
  /** @type {number | null} */
  #lastTime = null;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  get playing() {
    return this.#playing;
  }

  get running() {
    return this.#playing && this.#visible;
  }

  get position() {
    return Math.ceil(this.#cursor);
  }

  get ended() {
    return this.#cursor === this.length;
  }

  /** @returns {Moment} */
  get moment() {
    return {
      position: this.position,
      fraction: 1 - (this.position - this.#cursor),
      slow: this.#movesPerSecond() < 4,
      intro: this.withIntro ? this.#intro : 1,
      seconds: this.#seconds,
    };
  }

  /** @param {boolean} visible */
  setVisible(visible) {
    this.#visible = visible;
    this.#schedule();
  }

  /** @param {number} length */
  reset(length) {
    this.length = length;
    this.#playing = false;
    this.#cursor = this.#rest = 0;
    this.#intro = 1;
    this.#schedule();
  }

  play() {
    if (this.#playing) return;
    if (this.ended || (this.#cursor === 0 && this.#intro === 1)) this.#rewind();
    this.#playing = this.length > 0;
    this.#changed();
  }

  pause() {
    this.#playing = false;
    this.#cursor = this.position;
    this.#changed();
  }

  /** @param {number} position */
  seek(position) {
    this.#cursor = Math.min(Math.max(Math.round(position), 0), this.length);
    this.#intro = 1;
    this.#rest = 0;
    if (this.ended && !this.loop) this.#playing = false;
    this.#changed();
  }

  /** @param {number} count */
  step(count) {
    this.pause();
    this.seek(this.position + count);
  }

  #rewind() {
    this.#cursor = this.#rest = 0;
    this.#intro = this.length > 0 ? 0 : 1;
  }

  #movesPerSecond() {
    const real = 1 / REAL_SECONDS_PER_MOVE;
    if (this.speed === "real") return real;
    if (this.speed === "instant") return Number.POSITIVE_INFINITY;
    return Math.max(real, this.length / USUAL_SECONDS) * this.speed;
  }

  #changed() {
    this.#schedule();
    this.#onChange();
  }

  #schedule() {
    cancelAnimationFrame(this.#frame);
    if (this.running) this.#frame = requestAnimationFrame((time) => this.#tick(time));
    else this.#lastTime = null;
  }

  /** @param {number} time */
  #tick(time) {
    const seconds = Math.min(1, (time - (this.#lastTime ?? time)) / 1000);
    this.#lastTime = time;
    if (this.ended) {
      this.#rest += seconds;
      if (!this.loop) this.#playing = false;
      else if (this.#rest >= REST_SECONDS) this.#rewind();
      else return this.#schedule();
    } else if (this.speed === "instant") {
      return this.seek(this.length);
    } else if (this.withIntro && this.#intro < 1) {
      this.#intro = Math.min(
        1,
        this.#intro + (seconds * (this.speed === "real" ? 0.1 : this.speed)) / INTRO_SECONDS,
      );
    } else {
      this.#intro = 1;
      this.#cursor = Math.min(this.length, this.#cursor + seconds * this.#movesPerSecond());
      if (this.ended && !this.loop) this.#playing = false;
    }
    this.#seconds += seconds;
    this.#changed();
  }
}
