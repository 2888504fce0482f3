// The module `cbm-defrag/element`: importing it defines <cbm-defrag>.

/// <reference path="./tag.d.ts" preserve="true" />

import { CbmDefragElement } from "./element.js";

if (globalThis.customElements && !customElements.get("cbm-defrag")) {
  customElements.define("cbm-defrag", CbmDefragElement);
}

export { CbmDefragElement };
