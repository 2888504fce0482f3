// Serves a folder on the loopback interface. `node scripts/serve.js` serves dist/.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** @import { AddressInfo } from "node:net" */
/** @import { RequestListener } from "node:http" */

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * @param {string} folder
 * @returns {RequestListener}
 */
export const filesOf = (folder) => async (request, response) => {
  try {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    const name = path.posix
      .normalize(decodeURIComponent(pathname).replaceAll("\\", "/"))
      .replace(/\/$/, "/index.html");
    const body = await readFile(path.join(folder, name));
    response.writeHead(200, {
      "content-type": TYPES[path.extname(name)] ?? "application/octet-stream",
      "cache-control": "no-cache",
      // As on GitHub Pages, so that other origins can embed the element.
      "access-control-allow-origin": "*",
    });
    response.end(body);
  } catch {
    response.writeHead(404).end("Not found");
  }
};

/**
 * @param {RequestListener} listener
 * @param {number} [port] Any free one by default
 */
export async function serve(listener, port = 0) {
  const server = createServer(listener);
  await new Promise((resolve, reject) =>
    server.once("error", reject).listen(port, "127.0.0.1", () => resolve(null)),
  );
  return {
    url: `http://127.0.0.1:${/** @type {AddressInfo} */ (server.address()).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const site = filesOf(fileURLToPath(new URL("../dist", import.meta.url)));
  const { url } = await serve(site, Number(process.env.PORT ?? 8064)).catch(() => serve(site));
  console.log(`Serving ${url} until you press Ctrl-C.`);
}
