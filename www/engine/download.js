import { DefragError } from "../../bindings/module/error.js";
import { LARGEST_IMAGE, tooLarge } from "../../bindings/module/inflate.js";
import { nextTask } from "./tasks.js";

/** @import { Sample } from "./recipe.js" */

/**
 * @typedef {object} Source
 * @property {string} name
 * @property {Blob | null} data Null for a sample
 * @property {Sample} [sample]
 * @property {string} [entry]
 * @property {object} [batch] The list of disks that it is one of
 */

/** @typedef {Source | { name: string, find(signal: AbortSignal): Promise<Source> }} Wanted */
/** @typedef {{ url: string, name?: string, entry?: string }} Remote */

/** @param {string} text */
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** @param {Response} response */
async function readBody(response) {
  const reader = response.body?.getReader();
  const chunks = [];
  let size = 0;
  const announced = Number(response.headers.get("content-length"));
  while (Math.max(size, announced) <= LARGEST_IMAGE) {
    const chunk = (await reader?.read())?.value;
    if (!chunk) return new Blob(chunks);
    chunks.push(new Blob([chunk]));
    size += chunk.length;
    await nextTask();
  }
  await reader?.cancel();
  throw tooLarge();
}

/**
 * @param {Sample} sample
 * @returns {Source}
 */
export const sampleSource = (sample) => ({
  data: null,
  sample,
  name: sample === "game" ? "game.d64" : "sample.d64",
});

/**
 * @param {Remote} remote
 * @returns {Wanted}
 */
export const remoteSource = (remote) => ({
  name: remote.name ?? remote.url.split("/").pop() ?? "",
  find: (signal) => download(remote, signal),
});

/**
 * Fetches an image. The URL's fragment, if any, names an entry in a zip archive.
 * @param {Remote} remote
 * @param {AbortSignal} signal
 * @returns {Promise<Source>}
 */
async function download({ url: address, name, entry }, signal) {
  try {
    const url = new URL(address, document.baseURI);
    const response = await fetch(url, { signal });
    if (!response.ok) {
      const why = response.status === 404 ? "was not found" : "was refused by its server";
      throw new DefragError("not-found", `${address} ${why} (HTTP ${response.status}).`);
    }
    const file = url.protocol.startsWith("http")
      ? decoded(url.pathname.split("/").pop() ?? "")
      : "";
    return {
      data: await readBody(response),
      name: name ?? (file || "disk"),
      entry: entry ?? (decoded(url.hash.slice(1)) || undefined),
    };
  } catch (error) {
    if (error instanceof DefragError) throw error;
    throw new DefragError(
      "unreachable",
      `${address} could not be fetched. Its server is out of reach, or does not let this page read it (CORS), or this page's content security policy forbids it.`,
    );
  }
}
