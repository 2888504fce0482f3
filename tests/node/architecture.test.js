import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { fromRoot } from "../support/files.js";

const sourcesIn = (folder) =>
  readdirSync(fromRoot(folder), { recursive: true })
    .filter((name) => /\.(cpp|h|js)$/.test(name))
    .map((name) => ({ name, text: readFileSync(fromRoot(folder, name), "utf8") }));

/** Each folder may use only those before it in `order`. */
function assertLayers(folder, order, reference) {
  const rank = (name) => order.indexOf(name.split("/")[0]);
  let references = 0;
  for (const { name, text } of sourcesIn(folder).filter((source) => source.name.includes("/"))) {
    assert.ok(rank(name) >= 0, `${name} is in no layer`);
    for (const [, target] of text.matchAll(reference)) {
      const used = path.join(path.dirname(name), target);
      assert.ok(
        used.startsWith("..") || (rank(used) >= 0 && rank(used) <= rank(name)),
        `${name} uses ${used}`,
      );
      references++;
    }
  }
  assert.ok(references > 20);
}

test("no stage of the engine uses a later one", () => {
  assertLayers(
    "engine",
    "support container image survey timing machine trial layout plan tuning verify report sample".split(
      " ",
    ),
    /#include "(.*)"/g,
  );
});

test("no layer of the page uses a later one", () => {
  assertLayers(
    "www",
    ["pixels", "engine", "playback", "views", "panels", "extras", "race", "element", "page"],
    /from "(\..*)"/g,
  );
});

test("layout, plan and verify know no format and no file type", () => {
  for (const { name, text } of ["layout", "plan", "verify"].flatMap((stage) =>
    sourcesIn(`engine/${stage}`),
  )) {
    assert.doesNotMatch(text, /format\.name|formats\.h|Drive::Cbm|FileType/, name);
  }
});

test("the machine knows no files or layouts, and layouts know no machine", () => {
  for (const { name, text } of sourcesIn("engine/machine"))
    assert.doesNotMatch(text, /#include "\.\.\/(survey|timing)/, name);
  const profile = readFileSync(fromRoot("engine/trial/profile.h"), "utf8");
  for (const { name, text } of [...sourcesIn("engine/layout"), { name: "profile", text: profile }])
    assert.doesNotMatch(text, /#include ".*(machine\/|trial\/(?!profile\.h))/, name);
});

test("an embed costs at most 175 KB gzipped, and the page 200 KB", (t) => {
  const weigh = (...names) =>
    names.reduce((sum, name) => sum + gzipSync(readFileSync(fromRoot("dist", name))).length, 0);
  const embed = weigh("cbm-defrag.js", "cbm-defrag.wasm");
  const page = embed + weigh("index.html", "page.js", "page.css", "icon.svg");
  t.diagnostic(`embed ${embed} bytes, page ${page} bytes`);
  assert.ok(embed <= 175_000 && page <= 200_000);
});
