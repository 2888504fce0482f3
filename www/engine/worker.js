// Runs the engine off the page's thread. One worker serves all elements, each by a handle.

import { DefragError, messageOf } from "../../bindings/module/error.js";
import { load, sample } from "../../bindings/module/load.js";
import { useWasm } from "../../bindings/module/session.js";
import { scriptOf } from "./script.js";

/** @import { Disk } from "../../bindings/module/disk.js" */
/** @import { Plan } from "../../bindings/module/plan.js" */
/** @import { Address, Input, PlanOptions } from "../../bindings/module/types.js" */

/** @type {Map<number, { disk: Disk, plan: Plan }>} */
const opened = new Map();

/** @param {number} handle */
function get(handle) {
  const held = opened.get(handle);
  if (!held) throw new DefragError("no-disk", "No disk is loaded.");
  return held;
}

const service = {
  /**
   * Replaces the handle's disk, unless the new one fails to open.
   * @param {number} handle
   * @param {Input | null} data Null for the sample
   * @param {string | undefined} entry
   * @param {PlanOptions} options
   */
  async open(handle, data, entry, options) {
    const disk = await load(data ?? (await sample()), { entry });
    try {
      const plan = disk.plan(options);
      const script = scriptOf(disk, plan);
      service.close(handle);
      opened.set(handle, { disk, plan });
      return script;
    } catch (error) {
      disk.dispose();
      throw error;
    }
  },

  /**
   * Plans anew from the start of the last plan.
   * @param {number} handle
   * @param {PlanOptions} options
   * @param {number | undefined} seed If given, the disk is scattered first
   */
  plan(handle, options, seed) {
    const held = get(handle);
    held.plan.seek(0);
    if (seed !== undefined) {
      held.plan = held.disk.plan({
        ...options,
        layout: "scatter",
        seed,
        reinterleaveDirectory: false,
      });
      held.plan.finish();
    }
    held.plan = held.disk.plan(options);
    return scriptOf(held.disk, held.plan);
  },

  /** @param {number} handle */
  verify(handle) {
    get(handle).plan.finish();
    return get(handle).disk.verify();
  },

  /** @param {number} handle */
  bytes(handle) {
    get(handle).plan.finish();
    return get(handle).disk.bytes();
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
