// Someone else's site, on another origin, with the documented content security policy.

import { readFileSync } from "node:fs";
import { filesOf, serve } from "../../scripts/serve.js";
import { built, fromRoot } from "./files.js";
import { EXAMPLE_SITE, snippetsIn } from "./snippets.js";

/** Serves dist/ from a subfolder on one origin, and `body` as a page on another. */
export async function serveHost(t, body, { policy = true, head = "" } = {}) {
  const dist = filesOf(fromRoot("dist"));
  const requests = [];
  const site = await serve((request, response) => {
    requests.push(request.url);
    if (request.url === "/no-cors.d64") return response.end(built("plain.d64"));
    if (request.url === "/tools/defrag/games.d64") return response.end(built("plain.d64"));
    request.url = request.url.replace("/tools/defrag/", "/");
    return dist(request, response);
  });
  const base = `${site.url}tools/defrag/`;
  const documented = snippetsIn("docs/embedding.md").find(
    ({ language }) => language === "http",
  ).code;
  const header = documented
    .replace(/^[\w-]+:/, "")
    .replace(/\s+/g, " ")
    .replaceAll(new URL(EXAMPLE_SITE).origin, new URL(base).origin);

  const host = await serve((request, response) => {
    if (request.url === "/huge.d64")
      return response.writeHead(200, { "content-length": 2 ** 30 }).write("x");
    if (request.url === "/slow.d64") return response.writeHead(200).write("x");
    if (request.url === "/games.d64") return response.end(built("plain.d64"));
    if (request.url === "/") {
      response.setHeader("content-type", "text/html; charset=utf-8");
      if (policy) response.setHeader("content-security-policy", policy === true ? header : policy);
      return response.end(
        `<!doctype html><title>Host</title>${head}${body.replaceAll(EXAMPLE_SITE, base)}`,
      );
    }
    try {
      return response.end(readFileSync(fromRoot("build/disks", request.url)));
    } catch {
      return response.writeHead(404).end();
    }
  });
  t.after(() => [site, host].map((server) => server.close()));
  return { url: host.url, base, requests };
}

export const SCRIPT = `<script type="module" src="${EXAMPLE_SITE}cbm-defrag.js"></script>`;
