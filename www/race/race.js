import { DriveSound } from "../extras/sound.js";
import { fill, h, saveAs } from "../panels/dom.js";
import {
  accountOf,
  describeFinish,
  describeMoment,
  describeResult,
  describeSubject,
} from "./account.js";
import { Controls, GUIDED } from "./controls.js";
import { DRIFT } from "./drive.js";
import { film } from "./film.js";
import { Heat } from "./heat.js";
import { clamp } from "./lane.js";
import { advance, guidedPace } from "./pace.js";
import { RacePicture } from "./picture.js";
import { Screen } from "./screen.js";

/** @import { Entry } from "./heat.js" */
/** @import { Pace } from "./pace.js" */

/**
 * @typedef {object} RaceListeners
 * @property {() => void} [onChange] It began, paused, was moved or ended
 * @property {(text: string) => void} [say] For a live region
 * @property {() => void} [onAllFiles]
 * @property {(error: unknown) => void} [onError] The GIF could not be made
 */

/** @typedef {{ controls: string, speed: number | "real" | "instant", loop: boolean }} RaceSettings */

/** In units. The lettering needs this much, and the drives take what is left. */
const LEAST_SIZE = { width: 288, height: 216 };

/** In the viewer's seconds. After a longer gap between two frames the race goes on, and does not jump. */
const LONGEST_FRAME = 0.25;
const REST_BETWEEN_LOOPS = 4;
const GLOW_SECONDS = 0.25;
/** Each drive is heard from its own side. */
const PANS = [-0.8, 0.8];

/** Two drives load the same files side by side: before and after. */
export class Race {
  #listeners;
  #screen = new Screen(LEAST_SIZE, () => this.#rebuild());
  #controls;
  #note = h("p", { class: "race-note" });
  #account = h("div", { class: "race-account", part: "caption" });
  #sounds = PANS.map((pan) => new DriveSound(pan));
  #stillness = matchMedia("(prefers-reduced-motion: reduce)");
  /** @type {RaceSettings} */
  #settings = { controls: "full", speed: 1, loop: false };
  /** @type {RaceSettings["speed"]} As last configured. The viewer may have chosen another since. */
  #givenSpeed = 1;
  #speed = GUIDED;
  /** @type {Heat | null} */
  #heat = null;
  /** @type {RacePicture | null} */
  #picture = null;
  /** @type {Pace} */
  #guided = () => 1;
  #seconds = 0;
  #playing = false;
  #visible = false;
  #rested = 0;
  #looped = false;
  #frame = 0;
  /** @type {number | undefined} */
  #lastFrameTime;

  /** @param {RaceListeners} listeners */
  constructor(listeners = {}) {
    this.#listeners = listeners;
    this.#controls = new Controls({
      toggle: () => (this.#playing ? this.pause() : this.play()),
      seek: (seconds) => this.seek(seconds),
      setSpeed: (speed) => {
        this.#speed = speed;
        this.#settings.speed = 1;
      },
      allFiles: () => listeners.onAllFiles?.(),
      toggleSound: () => {
        const [on] = this.#sounds.map((sound) => sound.toggle());
        this.#draw(0);
        return on;
      },
      save: () => this.#save(),
    });
    this.#screen.element.append(this.#note);
    this.element = h(
      "div",
      { class: "race", part: "race", role: "group", "aria-label": "Race" },
      h("div", { class: "race-border", part: "screen" }, this.#screen.element),
      this.#controls.element,
      this.#account,
    );
    this.#showState();
  }

  get paused() {
    return !this.#playing;
  }

  get ended() {
    return this.#heat !== null && this.#seconds >= this.duration;
  }

  get seconds() {
    return this.#seconds;
  }

  /** The slower drive's time. */
  get duration() {
    return this.#heat?.seconds ?? 0;
  }

  /**
   * Puts two drives at the start, or says why there is no race.
   * @param {Entry | null} entry
   */
  show(entry, reason = "There is nothing to load.") {
    const heat = entry && entry.before.seconds > 0 ? new Heat(entry) : null;
    this.#heat = heat;
    this.#playing = this.#looped = false;
    this.#seconds = 0;
    this.#note.textContent = heat ? "" : reason;
    fill(this.#account, ...(heat ? accountOf(heat) : []));
    if (heat) {
      this.#guided = guidedPace(heat);
      const label = `Two drives, before and after. ${describeSubject(heat)} ${describeResult(heat)}`;
      this.#screen.canvas.setAttribute("aria-label", label);
    }
    this.#screen.dress();
    this.#showState();
    this.#rebuild();
  }

  /** @param {Partial<RaceSettings>} settings */
  configure({ controls, loop, speed }) {
    const settings = this.#settings;
    settings.controls = controls ?? settings.controls;
    settings.loop = loop ?? settings.loop;
    this.element.dataset.controls = settings.controls;
    if (speed === undefined || speed === this.#givenSpeed) return;
    this.#givenSpeed = settings.speed = speed;
    this.#speed = speed === "real" ? "1" : GUIDED;
    this.#controls.showSpeed(this.#speed);
  }

  /** Plays, from the start if the race is over. */
  play() {
    if (!this.#heat || this.#playing) return;
    if (this.ended) this.#seconds = 0;
    if (this.#seconds === 0) this.#listeners.say?.(`Race. ${describeSubject(this.#heat)}`);
    this.#playing = true;
    this.#changed();
  }

  pause() {
    if (!this.#playing) return;
    this.#playing = false;
    this.#changed();
  }

  /** @param {number} seconds */
  seek(seconds) {
    if (!this.#heat) return;
    // A scrubber rounds its maximum, and must still reach the end.
    const atEnd = seconds > this.duration * (1 - 1e-9);
    this.#seconds = atEnd ? this.duration : clamp(seconds || 0, 0, this.duration);
    this.#rested = 0;
    if (this.ended && !this.#settings.loop) this.#playing = false;
    this.#changed();
  }

  /** @param {boolean} visible */
  setVisible(visible) {
    this.#screen.dress();
    if (visible === this.#visible) return;
    this.#visible = visible;
    this.#schedule();
    this.#draw(0);
  }

  dispose() {
    this.show(null);
    this.#screen.dispose();
    for (const sound of this.#sounds) sound.stop();
    this.#controls.showSound(false);
    this.element.remove();
  }

  /** @type {Pace} */
  #pace = (seconds) => {
    const { speed } = this.#settings;
    if (this.#speed !== GUIDED) return Number(this.#speed);
    return this.#guided(seconds) * (typeof speed === "number" ? speed : 1);
  };

  #changed() {
    this.#showState();
    this.#draw(0);
    this.#listeners.onChange?.();
  }

  #showState() {
    const heat = this.#heat;
    const state = this.#playing ? "playing" : this.ended ? "ended" : "paused";
    this.element.dataset.state = heat ? state : "empty";
    const oneFile = heat?.entry.file !== undefined && this.#listeners.onAllFiles !== undefined;
    this.#controls.showState({ paused: this.paused, duration: this.duration, oneFile });
    this.#controls.showTime(this.#seconds, heat ? describeMoment(heat, this.#seconds) : "No race");
    this.#schedule();
  }

  #rebuild() {
    this.#picture = null;
    this.#draw(0);
  }

  #schedule() {
    const wanted = this.#playing && this.#visible;
    if (wanted) this.#frame ||= requestAnimationFrame(this.#onFrame);
    else {
      cancelAnimationFrame(this.#frame);
      this.#frame = 0;
      this.#lastFrameTime = undefined;
    }
  }

  /** @param {number} time */
  #onFrame = (time) => {
    const elapsed = Math.min((time - (this.#lastFrameTime ?? time)) / 1000, LONGEST_FRAME);
    this.#lastFrameTime = time;
    this.#frame = 0;
    if (this.ended) this.#rest(elapsed);
    else this.#run(elapsed);
    this.#schedule();
  };

  /** @param {number} elapsed */
  #run(elapsed) {
    const heat = this.#heat;
    if (!heat) return;
    const from = this.#seconds;
    const instant = this.#settings.speed === "instant";
    const now = instant ? heat.seconds : Math.min(advance(this.#pace, from, elapsed), heat.seconds);
    this.#seconds = now;
    this.#draw(elapsed);
    const wholeSecond = Math.floor(now) !== Math.floor(from) && this.#pace(now) <= 1;
    this.#controls.showTime(now, wholeSecond ? describeMoment(heat, now) : undefined);
    // A loop that spoke on every round would leave no room for the rest of the page.
    const say = this.#looped ? undefined : this.#listeners.say;
    if (this.ended) {
      say?.(`${describeFinish(heat.slower)} ${describeResult(heat)}`);
      this.#playing = this.#settings.loop;
      this.#rested = 0;
      this.#changed();
    } else if (from < heat.quicker.seconds && now >= heat.quicker.seconds) {
      say?.(describeFinish(heat.quicker));
    }
  }

  /** @param {number} elapsed */
  #rest(elapsed) {
    this.#rested += elapsed;
    if (!this.#settings.loop) this.pause();
    else if (this.#rested >= REST_BETWEEN_LOOPS) {
      this.#looped = true;
      this.seek(0);
    }
  }

  /** @param {number} elapsed */
  #draw(elapsed) {
    const heat = this.#heat;
    const { grid } = this.#screen;
    for (const [at, sound] of this.#sounds.entries()) {
      const lane = heat?.lanes[at];
      const running = this.#playing && this.#visible && this.#seconds < (lane?.seconds ?? 0);
      sound.follow(running, running ? lane?.cylinderAt(this.#seconds) : undefined);
    }
    if (!heat || !grid || !this.#visible) return;
    this.#picture ??= new RacePicture(heat, grid);
    const rate = this.#playing ? this.#pace(this.#seconds) : 0;
    this.#picture.draw(this.#seconds, {
      rate,
      elapsed,
      drift: DRIFT,
      glow: GLOW_SECONDS,
      still: this.#stillness.matches,
    });
    this.#screen.show(this.#picture.bitmap);
  }

  async #save() {
    const heat = this.#heat;
    if (!heat) return;
    try {
      saveAs(await film(heat), `${heat.entry.name.replace(/\.\w+$/, "")}-race.gif`);
    } catch (error) {
      this.#listeners.onError?.(error);
    }
  }
}
