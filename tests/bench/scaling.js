// Time and memory for a small and a large CMD native partition, both scattered and 90% full.

import { readFileSync } from "node:fs";
import { load, memorySize, sample } from "cbm-defrag";
import { fromRoot } from "../support/files.js";
import { printTable, time } from "./support.js";

async function defragment(bytes) {
  const disk = await load(bytes);
  disk.plan().finish();
  disk.bytes();
  disk.dispose();
}

const read = (tracks) => readFileSync(fromRoot(`build/large-disks/${tracks}-tracks.dnp`));
const mebibytes = (bytes) => (bytes / 2 ** 20).toFixed(1);

await defragment(await sample());
const idle = process.memoryUsage.rss();
const large = read(251);
await defragment(large);
const peak = process.resourceUsage().maxRSS * 1024 - idle;
const heap = await memorySize();

const small = read(26);
const times = [await time(30, () => defragment(small)), await time(10, () => defragment(large))];
printTable("Load, plan, finish, verify and copy out a DNP", [
  ["26 tracks, ms", times[0].toFixed(1)],
  ["251 tracks, ms", times[1].toFixed(1)],
  ["ratio (251 / 26 is 9.7)", (times[1] / times[0]).toFixed(1)],
  ["the large image, MiB", mebibytes(large.length)],
  ["WebAssembly memory, MiB", mebibytes(heap)],
  ["peak growth of the process with input and result, MiB", mebibytes(peak)],
  ["four times the image plus 16, MiB", mebibytes(4 * large.length + 16 * 2 ** 20)],
]);
