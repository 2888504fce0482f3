// The states of an element, and what leads from one to the next.

/** @import { PlanOptions } from "../../bindings/module/types.js" */
/** @import { Source, Wanted } from "../engine/download.js" */
/** @import { TrialNews } from "../engine/recipe.js" */
/** @import { Run } from "../playback/run.js" */

/** @typedef {"idle" | "opening" | "ready" | "planning" | "failed"} Phase */
/** @typedef {"open" | "opened" | "fail" | "dismiss" | "plan" | "planned" | "release"} Step */

/**
 * A step that is not listed leaves the phase as it is.
 * @type {Record<Phase, Partial<Record<Step, Phase>>>}
 */
export const STEPS = {
  // No disk is wanted: the element has not been in view yet, or is off the page.
  idle: { open: "opening" },
  // A disk is on its way. The last one is still in place, but its verdict does not show.
  opening: { opened: "ready", fail: "failed", release: "idle" },
  ready: { open: "opening", plan: "planning", release: "idle" },
  // The disk in place is getting a new plan. The old one plays until then.
  planning: { open: "opening", planned: "ready", release: "idle" },
  // As `opening`, but the disk did not come. A verdict now would be taken for that disk's.
  failed: { open: "opening", dismiss: "ready", release: "idle" },
};

/**
 * @typedef {object} Failure
 * @property {string} message
 * @property {string[]} [entries] The images of an archive to choose from
 * @property {Source} [source] That archive
 */

/**
 * @typedef {object} Bookmark Where an element stood when it left the page
 * @property {Source} source
 * @property {number | undefined} seed
 * @property {string} plan The place below holds only for this plan
 * @property {{ position: number, playing: boolean, announced: boolean } | null} place
 */

/**
 * @typedef {object} State Never changed: each step makes a new one
 * @property {Phase} phase
 * @property {Run | null} run The disk in place, and its plan
 * @property {Wanted | null} coming The disk that was last asked for, until it is in place
 * @property {Failure | null} failure
 * @property {TrialNews[] | null} testDrive What it has told so far, while one runs
 * @property {PlanOptions} tuning What the visitor has chosen for this disk alone
 * @property {boolean} held Someone has paused, so nothing starts by itself
 * @property {Bookmark | null} bookmark
 */

/** @type {State} */
export const IDLE = {
  phase: "idle",
  run: null,
  coming: null,
  failure: null,
  testDrive: null,
  tuning: {},
  held: false,
  bookmark: null,
};
