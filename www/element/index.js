// The module `cbm-defrag/element`: importing it defines <cbm-defrag>.

import { CbmDefragElement } from "./element.js";

if (globalThis.customElements && !customElements.get("cbm-defrag")) {
  customElements.define("cbm-defrag", CbmDefragElement);
}

export { CbmDefragElement };
