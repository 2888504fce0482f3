// Runs the engine off the page's thread. One worker serves all elements, each by a handle.

import { useWasm } from "../../bindings/module/bridge.js";
import { DefragError, messageOf } from "../../bindings/module/error.js";
import { load, sample } from "../../bindings/module/load.js";
import { scriptOf } from "./script.js";

/** @import { Disk } from "../../bindings/module/disk.js" */
/** @import { Plan } from "../../bindings/module/plan.js" */
/** @import { Address, Input, PlanOptions } from "../../bindings/module/types.js" */

/**
 * @typedef {object} Held
 * @property {Disk} disk
 * @property {Plan} plan
 * @property {string | null} entry
 * @property {boolean} refused
 * @property {{ original: Uint8Array, seed: number }} [scattering] What the disk was made from
 */

/** @type {Map<number, Held>} */
const opened = new Map();

/** @param {number} handle */
function get(handle) {
  const held = opened.get(handle);
  if (!held) throw new DefragError("no-disk", "No disk is loaded.");
  return held;
}

/**
 * Plans a disk and gives it to the handle. If that fails, the handle keeps the one it had.
 * @param {number} handle
 * @param {Omit<Held, "plan" | "refused">} candidate
 * @param {PlanOptions} options
 */
function hold(handle, { disk, entry, scattering }, options) {
  const previous = opened.get(handle)?.disk;
  try {
    // Only the safest options, and only where the plan will tidy up again.
    if (scattering)
      disk.plan({ layout: "scatter", seed: scattering.seed, volume: options.volume }).finish();
    const plan = disk.plan(options);
    const script = scriptOf(disk, plan, { entry, scattered: scattering !== undefined });
    opened.set(handle, { disk, plan, entry, scattering, refused: script.verdict === "refused" });
    return script;
  } finally {
    if (disk !== previous) (opened.get(handle)?.disk === disk ? previous : disk)?.dispose();
  }
}

const service = {
  /**
   * @param {number} handle
   * @param {Input | null} data Null for the sample
   * @param {string | undefined} entry
   * @param {PlanOptions} options
   */
  async open(handle, data, entry, options) {
    const disk = await load(data ?? (await sample()), { entry });
    return hold(handle, { disk, entry: disk.entry }, options);
  },

  /**
   * Plans anew from the disk as it was opened, so that no earlier choice leaves a trace.
   * @param {number} handle
   * @param {PlanOptions} options
   * @param {number | undefined} newSeed Once one is given, the disk is scattered first
   */
  async plan(handle, options, newSeed) {
    const { disk, plan, entry, scattering } = get(handle);
    const seed = newSeed ?? scattering?.seed;
    plan.seek(0);
    if (seed === undefined) return hold(handle, { disk, entry }, options);
    const original = scattering?.original ?? disk.bytes();
    return hold(
      handle,
      { disk: await load(original), entry, scattering: { original, seed } },
      options,
    );
  },

  /** @param {number} handle */
  verify(handle) {
    get(handle).plan.finish();
    const { ok, problems } = get(handle).disk.verify();
    if (!ok) throw new DefragError("verify-failed", `The result failed its check. ${problems[0]}`);
  },

  /** @param {number} handle */
  bytes(handle) {
    const { disk, plan, refused } = get(handle);
    if (refused)
      throw new DefragError("refused", "This is not a CBM file system, so there is no result.");
    plan.finish();
    return disk.bytes();
  },

  /**
   * Making a large blob takes long, so it is done here.
   * @param {number} handle
   * @returns {Blob}
   */
  blob: (handle) => new Blob([service.bytes(handle)]),

  /**
   * @param {number} handle
   * @param {number} position
   * @param {Address & { volume: number }} address
   */
  block(handle, position, address) {
    const { disk, plan } = get(handle);
    plan.seek(Math.min(position, plan.length));
    return disk.block(address);
  },

  /** @param {number} handle */
  close(handle) {
    opened.get(handle)?.disk.dispose();
    opened.delete(handle);
  },
};

/** @typedef {typeof service} Service */

/**
 * The buffers in a result, to be handed over rather than copied.
 * @param {unknown} value
 * @returns {Transferable[]}
 */
function buffersIn(value) {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

self.onmessage = async ({ data: { wasm, id, method, args } }) => {
  if (wasm) return useWasm(async () => wasm);
  try {
    const result = await Reflect.apply(Reflect.get(service, method), service, args);
    self.postMessage({ id, result }, { transfer: buffersIn(result) });
  } catch (error) {
    const { code, entries } =
      error instanceof DefragError ? error : { code: "failed", entries: undefined };
    self.postMessage({ id, error: { code, message: messageOf(error), entries } });
  }
};
