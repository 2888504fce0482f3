import { DefragError, messageOf } from "../module/error.js";

export class UsageError extends Error {}

/** @type {Record<string, string>} */
const SYSTEM_ERRORS = {
  ENOENT: "There is no such file or folder",
  EACCES: "Permission was denied",
  EROFS: "The file system is read-only",
  ENOSPC: "There is no space left",
  ENOTDIR: "A part of the path is not a folder",
  EEXIST: "A file is in the way",
  ENAMETOOLONG: "The path is too long",
};

/**
 * Any error as one of ours. That of the system keeps its code.
 * @param {unknown} error
 */
export function plainError(error) {
  if (error instanceof DefragError) return error;
  const { code = "failed", path } = /** @type {NodeJS.ErrnoException} */ (error);
  const plain = SYSTEM_ERRORS[code];
  return new DefragError(code, plain ? `${plain}${path ? `: ${path}` : "."}` : messageOf(error));
}
