import controls from "./controls.css";
import layout from "./layout.css";

/** @type {CSSStyleSheet | undefined} */
let sheet;

/** A constructed sheet needs no 'unsafe-inline' in the host's content security policy. */
export function sharedStyleSheet() {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(controls + layout);
  }
  return sheet;
}
