// The two ways to embed, as text to paste.

export const FLAGS = ["autoplay", "loop"];
export const VALUES = [
  "src",
  "sample",
  "controls",
  "view",
  "speed",
  "layout",
  "loader",
  "precautions",
  "trial",
  "theme",
];

/** In pixels, by `controls`, at the snippet's width. */
const HEIGHTS = { none: 404, minimal: 530, full: 1570 };
const RACE_HEIGHTS = { none: 500, minimal: 660, full: 1810 };

/** @typedef {[name: string, value: string][]} Attributes A flag's value is empty */

/** @param {string} text */
const escaped = (text) =>
  text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;");

/**
 * @param {string} base The URL of this site
 * @param {Attributes} attributes
 */
export function scriptSnippet(base, attributes) {
  const list = attributes.map(([name, value]) =>
    value === "" ? ` ${name}` : ` ${name}="${escaped(value)}"`,
  );
  const script = `<script type="module" src="${escaped(new URL("cbm-defrag.js", base).href)}"></script>`;
  return `${script}\n<cbm-defrag${list.join("")}></cbm-defrag>`;
}

/**
 * @param {string} base
 * @param {Attributes} attributes
 */
export function iframeSnippet(base, attributes) {
  const url = new URL("embed.html", base);
  url.search = String(new URLSearchParams(attributes.map(([name, value]) => [name, value || "1"])));
  /** @type {Record<string, number>} */
  const heights = url.searchParams.get("view") === "race" ? RACE_HEIGHTS : HEIGHTS;
  const height = heights[url.searchParams.get("controls") ?? "full"] ?? heights.full;
  return `<iframe src="${escaped(url.href)}" title="cbm-defrag" width="640" height="${height}" loading="lazy"></iframe>`;
}
