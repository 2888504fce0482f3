import { readdirSync, readFileSync } from "node:fs";
import { fromRoot } from "./files.js";

/** Where the docs pretend that dist/ is published. */
export const EXAMPLE_SITE = "https://example.com/cbm-defrag/";

export const DOCUMENTS = [
  "README.md",
  ...readdirSync(fromRoot("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

/** The fenced blocks of some documents. */
export const snippetsIn = (...documents) =>
  documents.flatMap((document) =>
    [...readFileSync(fromRoot(document), "utf8").matchAll(/^```(\w*)\n(.*?)^```/gms)].map(
      ([, language, code]) => ({ document, language, code }),
    ),
  );
