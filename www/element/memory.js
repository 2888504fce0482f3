// The visitor's loader, kept for the next visit. Storage may be blocked, and then throws.

import { loaderNamed } from "./attributes.js";

const KEY = "cbm-defrag.loader";

export function rememberedLoader() {
  try {
    return loaderNamed(localStorage.getItem(KEY))?.id;
  } catch {
    return undefined;
  }
}

/** @param {string} loader */
export function rememberLoader(loader) {
  try {
    localStorage.setItem(KEY, loader);
  } catch {
    // The choice still holds for this visit.
  }
}
