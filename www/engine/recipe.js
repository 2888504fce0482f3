// What the page and the worker tell each other of a run.

/** @import { Found } from "../../bindings/module/contents.js" */
/** @import { BlockMap, PlanOptions, TrialProgress } from "../../bindings/module/types.js" */

/** @typedef {"worn" | "game"} Sample */

/**
 * @typedef {object} Recipe All it takes to make a plan. The same recipe gives the same plan.
 * @property {{ id: number, data: Blob | null, entry?: string, sample?: Sample }} disk
 * @property {PlanOptions} options
 * @property {number} [seed] If given, the disk is scattered first
 */

/** @typedef {{ progress: TrialProgress, map?: BlockMap }} TrialNews Only the first has the map */

/**
 * Something among many files, as plain data. A disk's blob is the image, unpacked.
 * @typedef {Pick<Found, "type" | "name" | "entry" | "folder" | "kind">
 *   & { blob?: Blob, error?: { code: string, message: string } }} Listed
 */

export {};
