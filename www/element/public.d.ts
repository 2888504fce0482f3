// The types of `cbm-defrag/element`. JSDoc cannot add a tag to the DOM's own types.

import { CbmDefragElement } from "./index.js";

export { CbmDefragElement };

declare global {
  interface HTMLElementTagNameMap {
    "cbm-defrag": CbmDefragElement;
  }
}
