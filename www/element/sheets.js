/** @type {WeakMap<Document, Map<string, CSSStyleSheet>>} */
const sheets = new WeakMap();

/**
 * Gives a shadow tree a style sheet, unless it has it. A constructed sheet needs no 'unsafe-inline'
 * in the host's content security policy. It serves only the document that made it.
 * @param {ShadowRoot} root
 * @param {string} css
 */
export function adopt(root, css) {
  const owner = root.ownerDocument;
  const known = sheets.get(owner) ?? new Map();
  let sheet = known.get(css);
  if (!sheet) {
    sheet = new (owner.defaultView ?? window).CSSStyleSheet();
    sheet.replaceSync(css);
    sheets.set(owner, known.set(css, sheet));
  }
  if (root.adoptedStyleSheets.includes(sheet)) return;
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}
