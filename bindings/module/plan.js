import { adviceOn } from "./advice.js";
import { columnsOf, unwrap } from "./bridge.js";
import { wholeNumber } from "./options.js";
import { addEfforts, summarise } from "./summary.js";
import { timelineOf } from "./timeline.js";

/** @import { Bridge } from "./bridge.js" */
/** @import * as T from "./types.js" */

/** Moves that can be made and unmade. After each one the disk is valid. Get one from disk.plan(). */
export class Plan {
  #bridge;
  #position = 0;
  /** @type {T.Advice[] | undefined} */
  #advice;

  /**
   * @param {() => Bridge} bridge Throws once the plan is stale
   * @param {ReturnType<typeof import("./options.js").completeOptions>} options
   * @param {number} volumeCount
   * @param {T.Trial | null} trial
   */
  constructor(bridge, options, volumeCount, trial) {
    this.#bridge = bridge;
    /** @type {T.VolumeForecast[]} */
    const volumes = Array.from({ length: volumeCount }, (_, index) =>
      unwrap(bridge().forecast(index)),
    );
    const figures = {
      before: addEfforts(volumes.map((volume) => volume.before)),
      after: addEfforts(volumes.map((volume) => volume.after)),
      blocksMoved: volumes.reduce((sum, volume) => sum + volume.blocksMoved, 0),
      orphansFreed: bridge().orphanCount(),
      trial,
      ownLoader: volumes[0].ownLoader,
      volumes,
    };
    /**
     * The number of steps.
     * @readonly
     */
    this.length = bridge().length();
    /**
     * The options, with the defaults filled in.
     * @readonly
     */
    this.options = options;
    /**
     * What the plan will gain.
     * @readonly
     * @type {T.Forecast}
     */
    this.forecast = { ...summarise(figures, options), ...figures };
  }

  /** How many steps have been made. */
  get position() {
    return this.#position;
  }

  /**
   * What the plan costs other loaders, and where choosing one of them would gain much more. The
   * first call plans for those loaders, which takes a few times as long as this plan did.
   */
  advice() {
    const bridge = this.#bridge();
    this.#advice ??= adviceOn(this.forecast, this.options, (loader, percent) =>
      bridge.secondsIfPlannedFor(loader, percent),
    );
    return structuredClone(this.#advice);
  }

  /**
   * Loading one file, or all in turn, before and after the plan. The loader is by default the
   * disk's own if the test drive saw one, else the plan's, else the stock loader.
   * @param {T.TimelineOptions} [options]
   */
  timeline(options = {}) {
    const { ownLoader, volumes } = this.forecast;
    const planned = this.options.loader === "balanced" ? "kernal" : this.options.loader;
    const loader = ownLoader && options?.file === undefined ? "own" : planned;
    const at = (/** @type {"before" | "after"} */ when) =>
      timelineOf(this.#bridge(), when, options, loader, volumes.length);
    return { before: at("before"), after: at("after") };
  }

  /**
   * Makes the next move and describes it. Null at the end.
   * @returns {T.Step | null}
   */
  step() {
    return unwrap(this.#run((bridge) => bridge.step()));
  }

  /**
   * Undoes the last move and describes the move back. Null at the start.
   * @returns {T.Step | null}
   */
  back() {
    return unwrap(this.#run((bridge) => bridge.back()));
  }

  /**
   * Goes to the state after `position` steps. At 0 the image is as it was, byte for byte.
   * @param {number} position
   */
  seek(position) {
    this.#run((bridge) => bridge.seek(wholeNumber("The position", 0, this.length, position)));
  }

  finish() {
    this.#run((bridge) => bridge.finish());
  }

  /**
   * All steps at once, without making them.
   * @returns {T.Moves}
   */
  moves() {
    const [volume, from, to, link] = columnsOf(this.#bridge().preview());
    return { volume, from, to, link };
  }

  /**
   * @template Result
   * @param {(bridge: Bridge) => Result} action
   */
  #run(action) {
    const bridge = this.#bridge();
    const result = action(bridge);
    this.#position = bridge.position();
    return result;
  }
}
