import controls from "./styles/controls.css";
import frame from "./styles/frame.css";
import panels from "./styles/panels.css";
import sizes from "./styles/sizes.css";

/** @type {WeakMap<Document, CSSStyleSheet>} */
const sheets = new WeakMap();

/**
 * A constructed sheet needs no 'unsafe-inline' in the host's content security policy. It serves
 * only the document that made it.
 * @param {Document} owner
 */
export function styleSheetFor(owner) {
  let sheet = sheets.get(owner);
  if (!sheet) {
    sheet = new (owner.defaultView ?? window).CSSStyleSheet();
    sheet.replaceSync(frame + controls + panels + sizes);
    sheets.set(owner, sheet);
  }
  return sheet;
}
