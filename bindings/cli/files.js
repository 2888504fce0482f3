// Writes files so that no crash leaves half of one.

import { randomUUID } from "node:crypto";
import { access, constants, open, realpath, rename, rm, stat } from "node:fs/promises";
import path from "node:path";

/**
 * The same for all names of one file; null if there is no such file.
 * @param {string} file
 */
export async function identity(file) {
  const facts = await stat(file, { bigint: true }).catch(() => null);
  return facts && `${facts.dev}:${facts.ino}`;
}

/**
 * Writes through a temporary file and a rename, so that a crash leaves the old or the new, whole.
 * @param {string} file
 * @param {Uint8Array} bytes
 * @param {import("node:fs").Stats} [like] Whose mode and owner to keep
 */
export async function writeWhole(file, bytes, like) {
  const temporary = path.join(path.dirname(file), `.cbm-defrag-${randomUUID()}.tmp`);
  try {
    const handle = await open(temporary, "wx");
    try {
      await handle.writeFile(bytes);
      if (like) {
        // Only root may give a file away, and FAT cards know neither owners nor modes.
        await handle.chown(like.uid, like.gid).catch(() => {});
        await handle.chmod(like.mode).catch(() => {});
      }
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/**
 * @param {string} file
 * @param {Uint8Array} bytes
 */
export async function replaceInPlace(file, bytes) {
  const real = await realpath(file);
  await access(real, constants.W_OK);
  await writeWhole(real, bytes, await stat(real));
}
