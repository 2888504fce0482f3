import type { CbmDefragElement } from "./element.js";

declare global {
  interface HTMLElementTagNameMap {
    "cbm-defrag": CbmDefragElement;
  }
}
