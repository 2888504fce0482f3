// Bundles the JavaScript and the built WebAssembly into dist/. scripts/build runs it.

import { chmod, copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import * as esbuild from "esbuild";
import { orderFunctions } from "./wasm/order.js";

const GLUE = "build/wasm/bindings/embind/glue";

/** @type {esbuild.BuildOptions} */
const COMMON = {
  bundle: true,
  format: "esm",
  target: "es2022",
  charset: "utf8",
  mainFields: ["module", "main"],
  logLevel: "warning",
};

/**
 * Serves imports from memory.
 * @param {Record<string, esbuild.OnLoadResult>} modules
 * @returns {esbuild.Plugin}
 */
const provide = (modules) => ({
  name: "provide",
  setup(build) {
    build.onResolve({ filter: /^(#|node:|fs$|path$)/ }, ({ path: name, namespace }) => {
      if (name in modules) return { path: name, namespace: "provided" };
      return namespace === "provided" ? { external: true } : undefined;
    });
    build.onLoad({ filter: /./, namespace: "provided" }, ({ path: name }) => modules[name]);
  },
});

/** @type {esbuild.Plugin} */
const cssAsText = {
  name: "css-as-text",
  setup(build) {
    build.onLoad({ filter: /\.css$/ }, async (file) => {
      const { code } = await esbuild.transform(await readFile(file.path), {
        loader: "css",
        minify: true,
      });
      return { contents: code, loader: "text" };
    });
  },
};

/** @type {esbuild.Plugin} */
const inlineWasm = {
  name: "inline-wasm",
  setup(build) {
    build.onResolve({ filter: /\/wasm\.js$/ }, () => ({
      path: path.resolve("www/engine/inline-wasm.js"),
    }));
  },
};

/** @param {esbuild.BuildOptions} options */
async function bundleToText(options) {
  const { outputFiles } = await esbuild.build({
    ...COMMON,
    minify: true,
    ...options,
    write: false,
  });
  return outputFiles[0].text;
}

/** @param {Record<string, esbuild.OnLoadResult>} modules */
async function writeOfflinePage(modules) {
  const script = await bundleToText({
    stdin: { contents: 'import "./element/index.js"; import "./page/page.js";', resolveDir: "www" },
    plugins: [
      provide({
        ...modules,
        "#wasm-bytes": { contents: await readFile("dist/cbm-defrag.wasm"), loader: "binary" },
      }),
      cssAsText,
      inlineWasm,
    ],
    banner: { js: await gifencNotice() },
  });
  const icon = await readFile("www/icon.svg", "base64");
  const css = await readFile("dist/page.css", "utf8");
  const page = (await readFile("www/index.html", "utf8"))
    .replace('href="icon.svg"', `href="data:image/svg+xml;base64,${icon}"`)
    .replace(/<link rel="stylesheet".*>/, () => `<style>${css}</style>`)
    .replace(/<script.*<\/script>/s, () => `<script type="module">${script}</script>`);
  await writeFile("dist/cbm-defrag-offline.html", page);
}

/**
 * The element is one file, and so is each part that it loads with import(). Code that they share
 * is repeated, since a common chunk would cost every embed one more request.
 * @param {Record<string, esbuild.OnLoadResult>} modules
 */
async function writeElement(modules) {
  const outputs = new Map([["cbm-defrag.js", path.resolve("www/element/index.js")]]);
  /** @type {esbuild.Plugin} */
  const onDemand = {
    name: "on-demand",
    setup(build) {
      build.onResolve({ filter: /^\./ }, ({ path: name, kind, resolveDir }) => {
        if (kind !== "dynamic-import") return undefined;
        const source = path.resolve(resolveDir, name);
        const file = `cbm-defrag-${path.basename(source.replace(/(.index)?\.js$/, ""))}.js`;
        outputs.set(file, source);
        return { path: `./${file}`, external: true };
      });
    },
  };
  // The map grows as it is read.
  for (const [file, source] of outputs) {
    const { outputFiles, metafile } = await esbuild.build({
      ...COMMON,
      entryPoints: [source],
      minify: true,
      metafile: true,
      write: false,
      plugins: [onDemand, provide(modules), cssAsText],
    });
    const hasGifenc = Object.keys(metafile.inputs).some((input) => input.includes("gifenc"));
    const notice = hasGifenc ? `${await gifencNotice()}\n` : "";
    await writeFile(`dist/${file}`, notice + outputFiles[0].text);
  }
}

async function gifencNotice() {
  return `/*! Includes gifenc.\n${await readFile("node_modules/gifenc/LICENSE.md", "utf8")}*/`;
}

await rm("dist", { recursive: true, force: true });
await mkdir("dist");
await writeFile("dist/cbm-defrag.wasm", orderFunctions(await readFile(`${GLUE}.wasm`)));
for (const file of ["index.html", "embed.html", "icon.svg"])
  await copyFile(`www/${file}`, `dist/${file}`);

const glue = { "#glue": { contents: await readFile(`${GLUE}.js`) } };
/**
 * @param {string} file
 * @returns {Promise<esbuild.OnLoadResult>}
 */
const workerText = async (file) => ({
  contents: await bundleToText({ entryPoints: [file], format: "iife", plugins: [provide(glue)] }),
  loader: "text",
});
/** @type {Record<string, esbuild.OnLoadResult>} */
const modules = {
  ...glue,
  "#worker-source": await workerText("www/engine/worker.js"),
  "#plain-worker-source": await workerText("www/engine/plain-worker.js"),
};

// The module stays readable, and keeps its comments for other bundlers.
await esbuild.build({
  ...COMMON,
  entryPoints: ["bindings/module/index.js"],
  outfile: "dist/module.js",
  plugins: [provide(glue)],
});
await esbuild.build({
  ...COMMON,
  entryPoints: ["bindings/cli/main.js"],
  outfile: "dist/cli.js",
  platform: "node",
  plugins: [provide(glue)],
});
await chmod("dist/cli.js", 0o755);

await writeElement(modules);

await esbuild.build({
  ...COMMON,
  entryPoints: ["www/page/page.js", "www/page/embed.js", "www/page/page.css"],
  outdir: "dist",
  minify: true,
});
await writeOfflinePage(modules);
