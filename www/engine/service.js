// What a worker does for the page, off its thread. One worker serves all elements, each by a handle.

import { useWasm } from "../../bindings/module/bridge.js";
import { DefragError, messageOf } from "../../bindings/module/error.js";
import { gameSample, sample } from "../../bindings/module/load.js";
import { scriptOf } from "./script.js";

/** @import { Disk } from "../../bindings/module/disk.js" */
/** @import { Plan } from "../../bindings/module/plan.js" */
/** @import { Address, Input, PlanOptions, SaveFormat, TimelineOptions } from "../../bindings/module/types.js" */
/** @import { Listed, Recipe, TrialNews } from "./recipe.js" */

/**
 * @typedef {object} Held What is left of a handle's last call, to spare the next one work
 * @property {Disk} disk
 * @property {string} diskKey
 * @property {Plan} [plan]
 * @property {string} [planKey]
 */

/** @type {Map<number, Held>} */
const held = new Map();

/** @type {(data: Input, options: { entry?: string }) => Promise<Disk>} */
let load;

/** @param {TrialNews | Listed} news */
export const tell = (news) => self.postMessage({ news });

/**
 * @param {Disk} disk
 * @param {PlanOptions} options
 */
function planAloud(disk, options) {
  let map = options.trial ? disk.map() : undefined;
  return disk.plan(options, {
    onProgress(progress) {
      tell({ progress, map });
      map = undefined;
    },
  });
}

/** @param {Recipe} recipe */
async function open({ disk: { data, entry, sample: kind }, options: { volume }, seed }) {
  const disk = await load(data ?? (await (kind === "game" ? gameSample() : sample())), { entry });
  try {
    // With every precaution, whatever the options say, and only where the plan will tidy up again.
    if (seed !== undefined)
      planAloud(disk, { layout: "scatter", seed, volume, trial: true }).finish();
    return disk;
  } catch (error) {
    disk.dispose();
    throw error;
  }
}

/**
 * The disk and plan of a recipe. Each plan starts from the disk as it was opened, so that no
 * earlier choice leaves a trace.
 * @param {Recipe} recipe
 * @param {number} handle
 */
async function prepare(recipe, handle) {
  const { options, seed } = recipe;
  // A disk remembers its test drive, and a scattered one the volume that was chosen.
  const diskKey = [
    recipe.disk.id,
    options.trial,
    seed,
    seed !== undefined && options.volume,
  ].join();
  const planKey = JSON.stringify(options);
  let last = held.get(handle);
  if (last?.diskKey !== diskKey) {
    const disk = await open(recipe);
    last?.disk.dispose();
    last = { disk, diskKey };
    held.set(handle, last);
  }
  const { disk } = last;
  if (last.plan && last.planKey === planKey) return { disk, plan: last.plan };
  last.plan?.seek(0);
  last.plan = undefined;
  const plan = planAloud(disk, options);
  Object.assign(last, { plan, planKey });
  return { disk, plan };
}

/**
 * Makes a method that works on the plan of a recipe, at the position that it needs.
 * @template About, Result
 * @param {"start" | "end"} position
 * @param {(disk: Disk, plan: Plan, about: About & { recipe: Recipe }) => Result} action
 * @returns {(about: About & { recipe: Recipe }, handle: number) => Promise<Result>}
 */
const at = (position, action) => async (about, handle) => {
  const { disk, plan } = await prepare(about.recipe, handle);
  if (position === "start") plan.seek(0);
  else plan.finish();
  return action(disk, plan, about);
};

/** @type {(disk: Disk, plan: Plan, about: { format?: SaveFormat }) => Uint8Array<ArrayBuffer>} */
const bytesOf = (disk, _plan, { format }) => disk.bytes({ format });

const service = {
  script: at("start", (disk, plan) => scriptOf(disk, plan)),

  verify: at("end", (disk) => {
    const { ok, problems } = disk.verify();
    if (!ok) throw new DefragError("verify-failed", `The result failed its check. ${problems[0]}`);
  }),

  bytes: at("end", bytesOf),

  /** Making a large blob takes long, so it is done here. */
  blob: at(
    "end",
    (/** @type {Parameters<typeof bytesOf>} */ ...all) => new Blob([bytesOf(...all)]),
  ),

  /**
   * @param {{ recipe: Recipe, position: number, address: Address & { volume: number } }} about
   * @param {number} handle
   */
  async block({ recipe, position, address }, handle) {
    const { disk, plan } = await prepare(recipe, handle);
    plan.seek(position);
    return disk.block(address);
  },

  timeline: at("start", (_disk, plan, /** @type {{ of: TimelineOptions }} */ { of }) =>
    plan.timeline(of),
  ),

  advice: at("start", (_disk, plan) => plan.advice()),

  /**
   * @param {undefined} _about
   * @param {number} handle
   */
  close(_about, handle) {
    held.get(handle)?.disk.dispose();
    held.delete(handle);
  },
};

/** @typedef {typeof service & { list(files: { name: string, blob: Blob }[]): Promise<void> }} Service */

/**
 * The buffers in a result, to be handed over rather than copied.
 * @param {unknown} value
 * @returns {Transferable[]}
 */
function buffersIn(value) {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

/**
 * Answers the page's calls from now on. An error that is `packed` asks for a worker that unpacks.
 * @param {typeof load} loadWith
 * @param {Service["list"]} list
 */
export function serve(loadWith, list) {
  load = loadWith;
  self.onmessage = async ({ data: { wasm, handle, method, argument } }) => {
    if (wasm) return useWasm(async () => wasm);
    try {
      const result = await Reflect.get({ ...service, list }, method)(argument, handle);
      self.postMessage({ result }, { transfer: buffersIn(result) });
    } catch (error) {
      const { code = "failed", entries, packed } = Object(error instanceof DefragError && error);
      self.postMessage({ error: { code, message: messageOf(error), entries, packed } });
    }
  };
}
