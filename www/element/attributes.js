// The element's attributes. As in HTML, a value that makes no sense counts as none.

import { CHOICES } from "../../bindings/module/choices.js";
import { VIEW_NAMES } from "../views/index.js";

/** @import { Speed } from "../playback/player.js" */

/**
 * @template {string} Keyword
 * @param {readonly Keyword[]} keywords The first is the default
 */
const keyword = (keywords) => (/** @type {string | null} */ text) =>
  keywords.find((candidate) => candidate === text?.trim().toLowerCase()) ?? keywords[0];

/** @param {string | null} text */
const present = (text) => text !== null;

/** @param {string | null} text */
export function loaderNamed(text) {
  const word = text?.trim().toLowerCase();
  return CHOICES.loaders.find(({ id, aliases }) => [id, ...aliases].some((name) => name === word));
}

/**
 * For what is on unless it is turned off, and so cannot be a flag.
 * @param {string | null} text
 */
function onOrOff(text) {
  if (/^\s*(0|false|no|off)\s*$/i.test(text ?? "")) return false;
  return text !== null && /^\s*(1|true|yes|on|)\s*$/i.test(text) ? true : undefined;
}

/**
 * @param {string | null} text
 * @returns {Speed}
 */
function speed(text) {
  const word = text?.trim().toLowerCase();
  if (word === "real" || word === "instant") return word;
  return Number(text) > 0 && Number.isFinite(Number(text)) ? Number(text) : 1;
}

/** How to read each attribute. */
export const ATTRIBUTES = {
  src: (/** @type {string | null} */ text) => text?.trim() ?? "",
  sample: keyword(/** @type {const} */ (["worn", "game"])),
  autoplay: present,
  loop: present,
  controls: keyword(/** @type {const} */ (["full", "minimal", "none"])),
  view: keyword(/** @type {const} */ ([...VIEW_NAMES, "race"])),
  speed,
  layout: keyword(CHOICES.layouts.map(({ id }) => id)),
  loader: (/** @type {string | null} */ text) => (loaderNamed(text) ?? CHOICES.loaders[0]).id,
  precautions: (/** @type {string | null} */ text) => onOrOff(text) ?? true,
  trial: (/** @type {string | null} */ text) => onOrOff(text) ?? /** @type {const} */ ("auto"),
  theme: keyword(/** @type {const} */ (["dark", "light", "auto"])),
};

/** @typedef {{ -readonly [Name in keyof ATTRIBUTES]: ReturnType<(typeof ATTRIBUTES)[Name]> }} Settings */

/** @typedef {Pick<Settings, "layout" | "loader" | "precautions" | "trial">} PlanSettings */

/** @typedef {new () => HTMLElement & Settings} ReflectingElement */

export const ATTRIBUTE_NAMES = /** @type {(keyof Settings)[]} */ (Object.keys(ATTRIBUTES));

/** @param {keyof Settings} name */
export const isFlag = (name) => ATTRIBUTES[name] === present;

/**
 * A base class with a property for each attribute.
 * @returns {ReflectingElement}
 */
export function reflectingElement() {
  // On a server there is no HTMLElement, and importing the element should do no harm.
  const Base = class extends (globalThis.HTMLElement ?? Object) {};
  for (const name of ATTRIBUTE_NAMES) {
    Object.defineProperty(Base.prototype, name, {
      enumerable: true,
      get() {
        return ATTRIBUTES[name](this.getAttribute(name));
      },
      set(value) {
        if (isFlag(name)) this.toggleAttribute(name, Boolean(value));
        else if (value === null || value === undefined) this.removeAttribute(name);
        else this.setAttribute(name, name === "controls" && value === false ? "none" : value);
      },
    });
  }
  return /** @type {never} */ (Base);
}
