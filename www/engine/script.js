// Everything that the page needs to play a run by itself, in a form that is quick to receive.

/** @import { Disk } from "../../bindings/module/disk.js" */
/** @import { Plan } from "../../bindings/module/plan.js" */
/** @import { Change, FileReport, Moves } from "../../bindings/module/types.js" */

/** @typedef {FileReport & Change} ScriptFile */
/** @typedef {ReturnType<typeof scriptOf>} Script */
/** @typedef {Script["volumes"][number]} ScriptVolume */

/**
 * Where each block of a volume ends up.
 * @param {Moves} moves
 * @param {number} volume
 * @param {number} blocks
 */
function finalPlaces({ volume: volumes, from, to }, volume, blocks) {
  // Played backwards from the end, the moves take each final place to where its block began.
  const places = new Int32Array(blocks).map((_, place) => place);
  for (let move = volumes.lastIndexOf(volume); volumes[move] === volume; move--) {
    [places[from[move]], places[to[move]]] = [places[to[move]], places[from[move]]];
  }
  return places;
}

/**
 * @param {Disk} disk
 * @param {Plan} plan Not yet begun
 */
export function scriptOf(disk, plan) {
  const { reuse, precautions } = plan.options;
  const { volumes, ...report } = disk.analyze({ reuse, precautions });
  const { volumes: forecasts, ...forecast } = plan.forecast;
  const moves = plan.moves();
  return {
    ...report,
    entry: disk.entry,
    forecast,
    moves,
    volumes: volumes.map(({ files, ...volume }, index) => ({
      ...volume,
      map: disk.map({ volume: index, reuse, precautions }),
      kept: forecasts[index].kept,
      finalPlace: finalPlaces(moves, index, volume.blocks),
      fileCount: files.filter((file) => file.blocks > 0).length,
      parents: Int32Array.from(files, (file) => file.parent ?? -1),
      /** Each a ScriptFile in JSON. Thousands of objects would hold up the page as they arrive. */
      files: files.map((file, at) => JSON.stringify({ ...file, ...forecasts[index].files[at] })),
    })),
  };
}
