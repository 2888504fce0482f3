import { printable } from "../module/names.js";

const WIDTH = 79;

/**
 * Harmless lines that fit a terminal.
 * @param {string} text
 * @param {string} [first] What the first line opens with; the others are indented as far
 */
export function wrap(text, first = "") {
  const line = new RegExp(`\\S.{0,${WIDTH - first.length - 1}}(?=\\s|$)|\\S+`, "g");
  const lines = printable(text).match(line) ?? [];
  return lines.map((words, index) => (index === 0 ? first : " ".repeat(first.length)) + words);
}

/**
 * "a, b or c"
 * @param {readonly string[]} words
 * @param {"and" | "or"} last
 */
export const listed = (words, last) =>
  words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${last} ${words.at(-1)}`;
