import assert from "node:assert/strict";
import { load } from "cbm-defrag";

/** The finished result for some bytes. */
export async function defragmented(bytes, options) {
  const disk = await load(bytes);
  disk.plan(options).finish();
  const result = disk.bytes();
  disk.dispose();
  return result;
}

/** Without the megabytes of difference that deepEqual would print. */
export const assertSameBytes = (actual, expected, message = "the bytes differ") =>
  assert.ok(Buffer.compare(actual, expected) === 0, message);
