// Our own page is one more user of the element: it adds a logo, drops anywhere and the Embed panel.

import { CHOICES } from "../../bindings/module/choices.js";
import { acceptDrops } from "../element/drops.js";
import { Bitmap } from "../pixels/bitmap.js";
import { fileColour, WHITE } from "../pixels/palette.js";
import { CELL, drawGlyph, screenCodes } from "../pixels/text.js";
import { FLAGS, iframeSnippet, scriptSnippet, VALUES } from "./snippets.js";

/** @import { CbmDefragElement } from "../element/element.js" */
/** @import { Attributes } from "./snippets.js" */

const element = /** @type {CbmDefragElement} */ (document.querySelector("cbm-defrag"));
const panel = /** @type {HTMLElement} */ (document.querySelector("#embed"));

function drawLogo() {
  const codes = screenCodes("CBM-DEFRAG");
  const bitmap = new Bitmap(codes.length * CELL, CELL);
  for (const [at, code] of codes.entries())
    drawGlyph(bitmap, at * CELL, 0, code, at < 4 ? WHITE : fileColour(at - 4));
  bitmap.showOn(/** @type {HTMLCanvasElement} */ (document.querySelector("#logo")));
}

/** @param {string} name */
const field = (name) => /** @type {HTMLInputElement} */ (panel.querySelector(`[name=${name}]`));

function writeSnippets() {
  /** @type {Attributes} */
  const attributes = [];
  for (const name of VALUES) {
    const value = field(name)?.value.trim() ?? element.getAttribute(name);
    if (value) attributes.push([name, value]);
  }
  for (const name of FLAGS) if (field(name).checked) attributes.push([name, ""]);
  field("script").value = scriptSnippet(location.href, attributes);
  field("iframe").value = iframeSnippet(location.href, attributes);
}

drawLogo();
document
  .querySelector("#formats")
  ?.replaceChildren(CHOICES.formats.map(({ label }) => label).join(", "));
// The element shows why a file failed to load.
acceptDrops(
  document.documentElement,
  document.body,
  () => true,
  (files) => {
    scrollTo(0, 0);
    element.loadAll(files).catch(() => {});
  },
);

if (location.protocol === "file:") {
  panel.remove();
  document.querySelector("#offline")?.remove();
} else {
  panel.addEventListener("input", writeSnippets);
  for (const name of ["script", "iframe"])
    field(name).addEventListener("focus", () => field(name).select());
  new MutationObserver(writeSnippets).observe(element, { attributes: true });
  writeSnippets();
}
