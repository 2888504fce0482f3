// The project as its users get it, outside the checkout, with the snippets of the docs.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { before, describe, test } from "node:test";
import { sample } from "cbm-defrag";
import { filesOf, serve } from "../../scripts/serve.js";
import { launchChromium, nextEvent, recordEvents, saved } from "../support/browser.js";
import { assertSameBytes, defragmented } from "../support/engine.js";
import { fromRoot, scratch } from "../support/files.js";
import { DOCUMENTS, snippetsIn } from "../support/snippets.js";

const games = await sample();
const expected = await defragmented(games);
const snippets = snippetsIn(...DOCUMENTS);
const snippet = (language, start = "") =>
  snippets.find((each) => each.language === language && each.code.startsWith(start)).code;

// As in a user's shell: nothing of the test runner or of an npm script.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(NODE_TEST|npm_(lifecycle|package|command|config_local))/.test(name),
  ),
);
const shell = (script, cwd, more) =>
  execFileSync("bash", ["-euc", script], {
    cwd,
    env: { ...env, ...more },
    encoding: "utf8",
    stdio: "pipe",
  });

/** A git repository of the working tree as it is now. */
let repository;
before(() => {
  repository = scratch();
  for (const name of shell(
    "git ls-files -z --cached --others --exclude-standard",
    fromRoot(),
  ).split("\0")) {
    if (name && fs.existsSync(fromRoot(name)))
      fs.cpSync(fromRoot(name), path.join(repository, name));
  }
  shell(
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test",
    repository,
  );
});

function projectWith(specifier) {
  const folder = scratch();
  fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
  fs.writeFileSync(path.join(folder, "games.d64"), games);
  shell(`npm install --no-audit --no-fund "${specifier}"`, folder);
  return folder;
}

function assertDefragments(folder) {
  const result = path.join(folder, "games.defrag.d64");
  fs.writeFileSync(path.join(folder, "example.js"), snippet("js"));
  for (const command of ["node example.js", "node_modules/.bin/cbm-defrag games.d64"]) {
    assert.match(shell(command, folder), /less time/);
    assertSameBytes(fs.readFileSync(result), expected, command);
    fs.rmSync(result);
  }
}

test("every snippet is of a kind that a test runs", () => {
  const kinds = snippets
    .filter(({ language }) => language !== "html")
    .map(({ language, code }) => (language === "sh" ? code.split(" ")[0] : language));
  assert.deepEqual(kinds.sort(), [
    "cbm-defrag",
    "cmake",
    "cmake",
    "cpp",
    "dist/cli.js",
    "http",
    "js",
    "scripts/start",
  ]);
});

describe("a fresh clone", () => {
  let clone;
  let project;
  before(() => {
    clone = path.join(scratch(), "clone");
    shell(`git clone -q "${repository}" "${clone}"`);
  });

  test("runs the README's commands", async (t) => {
    const [start, runTests] = snippet("sh", "scripts/start").replace(/ *#.*/g, "").split("\n");
    const server = spawn(start, {
      cwd: clone,
      env: { ...env, PORT: "0" },
      stdio: ["ignore", "pipe", "inherit"],
    });
    t.after(() => server.kill());
    const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    assert.match(
      await (await fetch(/http:\/\/127\.0\.0\.1:\d+/.exec(line)[0])).text(),
      /<cbm-defrag autoplay>/,
    );
    // One part, since all of them would include this test.
    assert.match(shell(`${runTests} native`, clone), /PASSED/);
    fs.writeFileSync(path.join(clone, "games.d64"), games);
    shell(snippet("sh", "dist/cli.js"), clone);
    assertSameBytes(fs.readFileSync(path.join(clone, "games.defrag.d64")), expected);
  });

  test("packs a package that works by import and by command line", () => {
    const tarball = shell("npm pack --silent", clone).trim().split("\n").at(-1);
    project = projectWith(path.join(clone, tarball));
    assertDefragments(project);
    fs.cpSync(path.join(project, "games.d64"), path.join(project, "collection/sub/a.d64"));
    shell(snippet("sh", "cbm-defrag"), project, {
      PATH: `${project}/node_modules/.bin:${env.PATH}`,
    });
    for (const name of ["games.d64", "tidy/sub/a.d64"])
      assertSameBytes(fs.readFileSync(path.join(project, name)), expected);
  });

  test("whose types accept right use and reject wrong", () => {
    const code = `import { load, type Report } from "cbm-defrag";
      import "cbm-defrag/element";
      const disk = await load(new Blob());
      const report: Report = disk.analyze();
      const seconds: number | undefined = report.volumes[0].files[0].loadSeconds.epyx;
      const bytes: Uint8Array = await document.createElement("cbm-defrag").bytes();
      // @ts-expect-error
      disk.plan({ layout: "quick" });
      // @ts-expect-error
      document.createElement("cbm-defrag").view = "other";`;
    fs.writeFileSync(path.join(project, "typed.ts"), code);
    assert.equal(
      shell(
        `"${fromRoot("node_modules/.bin/tsc")}" --strict --noEmit --target es2022 --module nodenext typed.ts || true`,
        project,
      ),
      "",
    );
  });

  test("and that Vite builds into a page that runs", async (t) => {
    const html = `<!doctype html><cbm-defrag autoplay speed="instant"></cbm-defrag>
      <script type="module">
        import "cbm-defrag/element";
        import { load, sample } from "cbm-defrag";
        window.format = sample().then(load).then((disk) => disk.format);
      </script>`;
    fs.writeFileSync(path.join(project, "index.html"), html);
    shell(`"${fromRoot("node_modules/.bin/vite")}" build`, project);
    const [site, browser] = await Promise.all([
      serve(filesOf(path.join(project, "dist"))),
      launchChromium(),
    ]);
    t.after(() => Promise.all([site.close(), browser.close()]));
    const page = await browser.newPage();
    await recordEvents(page);
    await page.goto(site.url);
    assert.equal((await nextEvent(page, "finish")).verified, true);
    assert.equal(await page.evaluate(() => window.format), "d64");
    assert.equal((await saved(page, "Save animation")).name, "sample.defrag.gif");
  });

  test("gives the engine to CMake, installed or as a subdirectory", () => {
    // What is tested is the linking, and that is done sooner without optimising.
    const settings = { HOME: scratch(), CMAKE_BUILD_PARALLEL_LEVEL: "2", CMAKE_BUILD_TYPE: "None" };
    // Built as the native preset is, the engine comes out of the compiler cache.
    shell(snippet("sh", "cmake"), clone, {
      ...settings,
      CXXFLAGS: "-O2",
      CMAKE_GENERATOR: "Ninja",
      CCACHE_BASEDIR: clone,
      CCACHE_DIR: shell("ccache --get-config cache_dir").trim(),
    });
    for (const list of [snippet("cmake"), snippet("cmake").replace(/find_package.* or /, "")]) {
      const folder = scratch();
      fs.writeFileSync(path.join(folder, "CMakeLists.txt"), list);
      fs.writeFileSync(path.join(folder, "example.cpp"), snippet("cpp"));
      if (!list.includes("find_package"))
        fs.symlinkSync(repository, path.join(folder, "cbm-defrag"));
      const output = shell(
        'cmake -B out -DCMAKE_PREFIX_PATH="$HOME/.local" && cmake --build out && out/example',
        folder,
        settings,
      );
      assert.match(output, /174848 bytes, verified/);
    }
  });
});

test("the package installs from a git URL", () =>
  assertDefragments(projectWith(`git+file://${repository}`)));
