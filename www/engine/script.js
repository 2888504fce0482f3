// Everything that the page needs to play a run by itself, in a form that is quick to receive.

/** @import { Disk } from "../../bindings/module/disk.js" */
/** @import { Plan } from "../../bindings/module/plan.js" */
/** @import { Change, FileReport } from "../../bindings/module/types.js" */

/** @typedef {FileReport & Change} ScriptFile */
/** @typedef {ReturnType<typeof scriptOf>} Script */
/** @typedef {Script["volumes"][number]} ScriptVolume */

/**
 * @param {Disk} disk
 * @param {Plan} plan Not yet begun
 */
export function scriptOf(disk, plan) {
  const { reuse } = plan.options;
  const { volumes, ...report } = disk.analyze({ reuse });
  const { volumes: forecasts, ...forecast } = plan.forecast;
  return {
    ...report,
    entry: disk.entry,
    forecast,
    moves: plan.moves(),
    volumes: volumes.map(({ files, ...volume }, index) => ({
      ...volume,
      map: disk.map({ volume: index, reuse }),
      fileCount: files.filter((file) => file.blocks > 0).length,
      parents: Int32Array.from(files, (file) => file.parent ?? -1),
      /** Each a ScriptFile in JSON. Thousands of objects would hold up the page as they arrive. */
      files: files.map((file, at) => JSON.stringify({ ...file, ...forecasts[index].files[at] })),
    })),
  };
}
