import { wholeNumber } from "./options.js";
import { columnsOf, unwrap } from "./session.js";
import { addEfforts, summarise } from "./summary.js";

/** @import { Session } from "./session.js" */
/** @import * as T from "./types.js" */

/** Moves that can be made and unmade. After each one the disk is valid. Get one from disk.plan(). */
export class Plan {
  #session;
  #position = 0;

  /**
   * @param {() => Session} session Throws once the plan is stale
   * @param {T.PlanOptions} options
   * @param {number} volumeCount
   */
  constructor(session, options, volumeCount) {
    this.#session = session;
    /** @type {T.VolumeForecast[]} */
    const volumes = Array.from({ length: volumeCount }, (_, index) =>
      unwrap(session().forecast(index)),
    );
    const figures = {
      before: addEfforts(volumes.map((volume) => volume.before)),
      after: addEfforts(volumes.map((volume) => volume.after)),
      blocksMoved: volumes.reduce((sum, volume) => sum + volume.blocksMoved, 0),
      orphansFreed: session().orphanCount(),
    };
    /**
     * The number of steps.
     * @readonly
     */
    this.length = session().length();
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
    this.forecast = { summary: summarise(figures, options), ...figures, volumes };
  }

  /** How many steps have been made. */
  get position() {
    return this.#position;
  }

  /**
   * Makes the next move and describes it. Null at the end.
   * @returns {T.Step | null}
   */
  step() {
    return unwrap(this.#run((session) => session.step()));
  }

  /**
   * Undoes the last move and describes the move back. Null at the start.
   * @returns {T.Step | null}
   */
  back() {
    return unwrap(this.#run((session) => session.back()));
  }

  /**
   * Goes to the state after `position` steps. At 0 the image is as it was, byte for byte.
   * @param {number} position
   */
  seek(position) {
    this.#run((session) => session.seek(wholeNumber("The position", 0, this.length, position)));
  }

  finish() {
    this.#run((session) => session.finish());
  }

  /**
   * All steps at once, without making them.
   * @returns {T.Moves}
   */
  moves() {
    const [volume, from, to, link] = columnsOf(this.#session().preview());
    return { volume, from, to, link };
  }

  /**
   * @template Result
   * @param {(session: Session) => Result} action
   */
  #run(action) {
    const session = this.#session();
    const result = action(session);
    this.#position = session.position();
    return result;
  }
}
