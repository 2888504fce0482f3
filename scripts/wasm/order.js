// Puts WebAssembly functions that are alike next to each other. Gzip looks back only 32 KB, so the
// same code then downloads 4% smaller.

import { readFunctions } from "./binary.js";

/** Shorter repeats save gzip little. */
const PHRASE_SIZE = 6;
/** How far back a repeat counts: gzip's reach, less room for the function itself. */
const WINDOW_SIZE = 24_000;
/** Indexes below this take one byte, and those below its square take two. */
const SHORT_INDEXES = 128;

/** @typedef {{ users: number[], inWindow: number }} Phrase */

/**
 * For each body, the phrases that it shares with others.
 * @param {Buffer[]} bodies
 */
function sharedPhrases(bodies) {
  /** @type {Map<number, Phrase>} */
  const known = new Map();
  const phrases = bodies.map((body, user) => {
    const keys = new Set();
    for (let at = 0; at + PHRASE_SIZE <= body.length; at++)
      keys.add(body.readUIntLE(at, PHRASE_SIZE));
    return [...keys].map((key) => {
      const phrase = known.get(key) ?? { users: [], inWindow: 0 };
      known.set(key, phrase);
      phrase.users.push(user);
      return phrase;
    });
  });
  return phrases.map((list) => list.filter(({ users }) => users.length > 1));
}

/**
 * Always takes the body with the largest share of its phrases in the window. Rare phrases weigh
 * most, since common ones are in every window.
 * @param {Buffer[]} bodies
 */
function chainByLikeness(bodies) {
  const phrases = sharedPhrases(bodies);
  const totals = phrases.map((list) => list.reduce((sum, { users }) => sum + 1 / users.length, 0));
  const shares = bodies.map(() => 0);
  let windowSize = 0;
  /** @type {(body: number, change: 1 | -1) => void} */
  const slide = (body, change) => {
    windowSize += change * bodies[body].length;
    for (const phrase of phrases[body]) {
      const wasAbsent = phrase.inWindow === 0;
      phrase.inWindow += change;
      if (!wasAbsent && phrase.inWindow > 0) continue;
      for (const user of phrase.users) shares[user] += change / phrase.users.length / totals[user];
    }
  };
  const waiting = new Set(bodies.keys());
  const order = [];
  for (let oldest = 0; waiting.size > 0; ) {
    const next = [...waiting].reduce((best, body) => (shares[body] > shares[best] ? body : best));
    waiting.delete(next);
    order.push(next);
    slide(next, 1);
    while (windowSize > WINDOW_SIZE) slide(order[oldest++], -1);
  }
  return order;
}

/**
 * The linker gives the short indexes to the functions that are called most. Those stay, so that
 * nothing changes its size.
 * @param {Buffer<ArrayBuffer>} wasm Without a section of names
 */
export function orderFunctions(wasm) {
  const { types, bodies, references } = readFunctions(wasm);
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm));
  const staying = SHORT_INDEXES - imports.filter(({ kind }) => kind === "function").length;
  const order = chainByLikeness(
    bodies.slice(staying).map(({ start, end }) => wasm.subarray(start, end)),
  );

  const renumbered = Buffer.from(wasm);
  for (const { at, index } of references.filter(({ index }) => index >= SHORT_INDEXES)) {
    const moved = SHORT_INDEXES + order.indexOf(index - SHORT_INDEXES);
    renumbered.set([SHORT_INDEXES + (moved % SHORT_INDEXES), moved / SHORT_INDEXES], at);
  }
  const result = Buffer.from(renumbered);
  for (const ranges of [types.slice(staying), bodies.slice(staying)]) {
    const parts = order.map((old) => renumbered.subarray(ranges[old].start, ranges[old].end));
    result.set(Buffer.concat(parts), ranges[0].start);
  }
  if (!WebAssembly.validate(result)) throw new Error("Ordering the functions broke the module.");
  return result;
}
