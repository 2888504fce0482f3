import { columnsOf, newBridge, unwrap } from "./bridge.js";
import { CHOICES } from "./choices.js";
import { DefragError } from "./error.js";
import { checkKeys, completeOptions, completePinOptions, oneOf, wholeNumber } from "./options.js";
import { Plan } from "./plan.js";
import { timelineOf } from "./timeline.js";
import { progressReporter, trialFrom } from "./trial.js";

/** @import { Bridge } from "./bridge.js" */
/** @import * as T from "./types.js" */

/** Frees the disks that were dropped without dispose(). */
const forgotten = new FinalizationRegistry((/** @type {Bridge} */ bridge) => bridge.delete());

/** A disk image in the engine's memory. Get one from load(). */
export class Disk {
  /** @type {Bridge | null} */
  #bridge;
  /** @type {{ format: string, volumeCount: number }} */
  #image;
  #plansMade = 0;
  /** The engine is in the midst of a call, and has called back. */
  #busy = false;

  /**
   * @param {Bridge} bridge
   * @param {string | null} entry
   */
  constructor(bridge, entry) {
    this.#image = unwrap(bridge.open());
    this.#bridge = bridge;
    /** The proper extension for the image: `d64`, `x64`, `dhd` and so on. */
    this.format = this.#image.format;
    /** The image's name in the zip archive that it came from, if it did. */
    this.entry = entry;
    forgotten.register(this, bridge, this);
  }

  /**
   * Describes the disk as it now stands.
   * @param {T.PinOptions} [options] For which to report pins
   * @returns {T.Report}
   */
  analyze(options = {}) {
    checkKeys(options, ["reuse", "precautions"]);
    const { reuse, precautions } = completePinOptions(options);
    return unwrap(this.#live().analyze(reuse, precautions));
  }

  /**
   * Tells what each block of a volume is, as it now stands.
   * @param {T.PinOptions & { volume?: number }} [options]
   * @returns {T.BlockMap}
   */
  map(options = {}) {
    checkKeys(options, ["volume", "reuse", "precautions"]);
    const { reuse, precautions } = completePinOptions(options);
    const volume = this.#volume(options.volume ?? 0);
    const [role, pin, owner, order] = columnsOf(this.#live().map(volume, reuse, precautions));
    return { ...unwrap(this.#live().mapKey(volume)), role, pin, owner, order };
  }

  /**
   * A copy of one block's 256 bytes.
   * @param {T.Address & { volume?: number }} address
   */
  block({ track, sector, volume = 0 }) {
    const bytes = this.#live().block(
      this.#volume(volume),
      wholeNumber("track", 1, 255, track),
      wholeNumber("sector", 0, 255, sector),
    );
    if (!bytes) throw new DefragError("bad-option", `This volume has no block ${track}/${sector}.`);
    return bytes.slice();
  }

  /**
   * Boots the disk as it now stands, and tells how it reads. The result is kept until it changes.
   * @param {T.Watching} [watching]
   * @returns {T.Trial}
   */
  trial(watching = {}) {
    return trialFrom(this.#watched(watching, (bridge, report) => unwrap(bridge.trial(report))));
  }

  /**
   * Loading one file of the disk as it now stands, or all in turn, moment by moment.
   * @param {T.TimelineOptions} [options]
   */
  timeline(options = {}) {
    return timelineOf(this.#live(), "now", options, "kernal", this.#image.volumeCount);
  }

  /**
   * Plans from the disk as it now stands. Any earlier plan goes stale.
   * @param {T.PlanOptions} [options]
   * @param {T.Watching} [watching]
   */
  plan(options = {}, watching = {}) {
    const chosen = completeOptions(options);
    const serial = this.#watched(watching, (bridge, report) => {
      unwrap(bridge.plan(chosen, report));
      return ++this.#plansMade;
    });
    const bridge = () => {
      if (serial === this.#plansMade) return this.#live();
      throw new DefragError(
        "stale-plan",
        "This plan is stale: a newer one was made for the same disk.",
      );
    };
    return new Plan(bridge, chosen, this.#image.volumeCount, chosen.trial ? this.trial() : null);
  }

  /**
   * Reads the disk afresh and compares it with the bytes that it was loaded from.
   * @returns {T.Verification}
   */
  verify() {
    return unwrap(this.#live().verify());
  }

  /**
   * A copy of the image as it now stands. Throws rather than hand out one that fails verify().
   * @param {{ format?: T.SaveFormat }} [options] Throws if that format would lose anything
   * @returns {Uint8Array<ArrayBuffer>}
   */
  bytes(options = {}) {
    checkKeys(options, ["format"]);
    const { format } = options;
    const result = this.#live().bytes(
      format === undefined ? "" : oneOf("format", CHOICES.saveFormats, format),
    );
    return typeof result === "string" ? unwrap(result) : result.slice();
  }

  /** Frees the engine's memory. Calling it again does nothing. */
  dispose() {
    if (this.#busy) this.#live();
    forgotten.unregister(this);
    this.#bridge?.delete();
    this.#bridge = null;
  }

  #live() {
    if (!this.#bridge) throw new DefragError("disposed", "This disk has been disposed of.");
    if (this.#busy) throw new DefragError("busy", "A disk cannot be used from its own onProgress.");
    return this.#bridge;
  }

  /**
   * What onProgress throws is thrown once the engine has returned, which cannot be cut short.
   * @template Result
   * @param {T.Watching} watching
   * @param {(bridge: Bridge, report?: (json: string) => void) => Result} call
   */
  #watched(watching, call) {
    const bridge = this.#live();
    const { report, rethrow } = progressReporter(watching);
    this.#busy = true;
    try {
      const result = call(bridge, report);
      rethrow();
      return result;
    } finally {
      this.#busy = false;
    }
  }

  /** @param {number} volume */
  #volume(volume) {
    return wholeNumber("volume", 0, this.#image.volumeCount - 1, volume);
  }
}

/**
 * @param {Uint8Array} bytes An image, not packed
 * @param {string | null} entry
 */
export async function openDisk(bytes, entry) {
  const bridge = await newBridge();
  try {
    const room = bridge.input(bytes.length);
    if (!room) {
      throw new DefragError(
        "out-of-memory",
        "There is not enough memory for this image. Dispose of other disks first.",
      );
    }
    room.set(bytes);
    return new Disk(bridge, entry);
  } catch (error) {
    bridge.delete();
    throw error;
  }
}
