// Loaded on demand, so it shares no code with the element.

import { GIFEncoder } from "gifenc";

/** @typedef {{ width: number, height: number, pixels: Uint8Array, zoom: number, milliseconds: number }} Frame */

/**
 * @param {Uint8Array} pixels
 * @param {Frame} frame
 */
function enlarge(pixels, { width, height, zoom }) {
  if (zoom === 1) return pixels;
  const large = new Uint8Array(pixels.length * zoom * zoom);
  for (let y = 0, at = 0; y < height * zoom; y++) {
    const row = Math.floor(y / zoom) * width;
    for (let x = 0; x < width * zoom; x++) large[at++] = pixels[row + Math.floor(x / zoom)];
  }
  return large;
}

/**
 * A looping GIF in which each frame holds only what has changed.
 * @param {Iterable<Frame>} frames
 * @param {number[][]} colours
 */
export async function encodeGif(frames, colours) {
  const gif = GIFEncoder();
  const unchanged = colours.length;
  /** @type {Uint8Array | undefined} */
  let last;
  for (const frame of frames) {
    const { width, height, pixels, zoom, milliseconds } = frame;
    const changes = pixels.slice();
    for (let at = 0; last && at < pixels.length; at++)
      if (pixels[at] === last[at]) changes[at] = unchanged;
    gif.writeFrame(enlarge(changes, frame), width * zoom, height * zoom, {
      palette: last ? undefined : [...colours, [0, 0, 0]],
      colorDepth: Math.ceil(Math.log2(unchanged + 1)),
      delay: milliseconds,
      transparent: last !== undefined,
      transparentIndex: unchanged,
      dispose: 1,
    });
    last = pixels.slice();
    // A frame to a task keeps the page responsive.
    await new Promise((resolve) => setTimeout(resolve));
  }
  gif.finish();
  return gif.bytes();
}
