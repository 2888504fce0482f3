/** Every error of the module: a stable `code` for programs, a plain `message` for people. */
export class DefragError extends Error {
  /**
   * @param {string} code
   * @param {string} message
   * @param {string[]} [entries]
   */
  constructor(code, message, entries) {
    super(message);
    this.name = "DefragError";
    this.code = code;
    /** With the code `several-images`, the names to choose from. */
    this.entries = entries;
    /**
     * For a file that does not open, what it seems to be, such as "Lynx archive".
     * @type {string | undefined}
     */
    this.kind = undefined;
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));
