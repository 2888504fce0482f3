/**
 * JSON leaves some characters as they are that a terminal would obey.
 * @param {unknown} value
 */
const harmlessJson = (value) =>
  JSON.stringify(value).replace(
    /[\p{Cc}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/**
 * Prints an array as it grows, a value to a line. A line waits until it is known whether a comma
 * ends it, since the progress line would overwrite one that was left open.
 */
export class JsonArray {
  #waiting = "[";

  /** @param {unknown} value */
  add(value) {
    console.log(this.#waiting === "[" ? "[" : `${this.#waiting},`);
    this.#waiting = harmlessJson(value);
  }

  end() {
    console.log(`${this.#waiting}\n]`);
  }
}
