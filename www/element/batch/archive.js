// A batch's results as one zip archive.

import { Results } from "../../../bindings/module/results.js";
import { writeZip } from "../../../bindings/module/zip-writer.js";

/** @import { Listed } from "../../engine/recipe.js" */

/**
 * With the swap lists rewritten to match, and with whatever else those name.
 * @param {Listed[]} contents
 * @param {(found: Listed) => { blob: Blob, format: string } | undefined} resultOf
 * @param {boolean} keepNames
 */
export async function archiveOf(contents, resultOf, keepNames) {
  const results = new Results({ keepNames });
  /** @type {string[]} */
  const warnings = [];
  async function* files() {
    for (const found of contents) {
      const result = resultOf(found);
      const { blob } = found;
      if (result) yield { path: results.add(found, result.format), bytes: result.blob };
      else results.skip(found, blob && (async () => new Uint8Array(await blob.arrayBuffer())));
    }
    for await (const extra of results.extras()) {
      warnings.push(...extra.warnings.map((warning) => `${extra.path}: ${warning}`));
      yield extra;
    }
  }
  return { blob: await writeZip(files()), warnings };
}
