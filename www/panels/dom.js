/** @typedef {Node | string | false | null | undefined} Child */

/**
 * Makes an element. Strings become text, never markup. Keys that begin with "on" add listeners.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | ((event: never) => unknown)>} [attributes]
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function")
      element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    else if (value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(
    ...children.filter((child) => typeof child === "string" || child instanceof Node),
  );
}

/**
 * Leaves the page alone when nothing changes, which matters sixty times a second.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Record<string, string>} [attributes]
 */
export const button = (label, onclick, attributes) =>
  h("button", { type: "button", part: "button", onclick, ...attributes }, label);

/**
 * @param {string[][]} choices Each a value and its label
 * @param {(value: string) => void} onChoice
 * @param {Record<string, string>} [attributes]
 */
export function select(choices, onChoice, attributes) {
  const options = choices.map(([value, label]) => h("option", { value }, label));
  /** @type {HTMLSelectElement} */
  const element = h(
    "select",
    { ...attributes, onchange: () => onChoice(element.value) },
    ...options,
  );
  return element;
}

/**
 * Offers a blob as a download.
 * @param {Blob} blob
 * @param {string} name
 */
export function saveAs(blob, name) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
