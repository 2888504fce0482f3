// The element's attributes. As in HTML, a value that makes no sense counts as none.

import { LAYOUTS, LOADERS } from "../../bindings/module/options.js";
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
  autoplay: present,
  loop: present,
  controls: keyword(/** @type {const} */ (["full", "minimal", "none"])),
  view: keyword(VIEW_NAMES),
  speed,
  layout: keyword(LAYOUTS),
  loader: keyword(LOADERS),
  theme: keyword(/** @type {const} */ (["dark", "light", "auto"])),
};

/** @typedef {{ -readonly [Name in keyof ATTRIBUTES]: ReturnType<(typeof ATTRIBUTES)[Name]> }} Settings */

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
