// The iframe page: its URL parameters become the element's attributes.

import { h } from "../panels/dom.js";
import { FLAGS, VALUES } from "./snippets.js";

const parameters = new URLSearchParams(location.search);
const flags = FLAGS.filter(
  (name) => parameters.has(name) && !/^(0|false|no|off)$/i.test(parameters.get(name) ?? ""),
);
const element = h(
  "cbm-defrag",
  Object.fromEntries([
    ...VALUES.map((name) => [name, parameters.get(name) ?? false]),
    ...flags.map((name) => [name, true]),
  ]),
);
document.documentElement.dataset.theme = parameters.get("theme") ?? "dark";
document.querySelector("main")?.append(element);
