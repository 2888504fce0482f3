import { PALETTE } from "../pixels/palette.js";
import { Board } from "../playback/board.js";
import { NO_FOCUS, sceneAt } from "../playback/scene.js";
import { VIEWS } from "../views/index.js";

/** @import { Script } from "../engine/script.js" */
/** @import { ViewName } from "../views/index.js" */

const MOST_FRAMES = 150;
const MOST_BYTES = 1_000_000;
const SECONDS = 12;

/**
 * The disk stands still, since a turning one would change every pixel of every frame.
 * @param {Script} script
 * @param {number} volume
 * @param {ViewName} name
 * @param {number} most
 */
function* framesOf({ volumes, moves }, volume, name, most) {
  const board = new Board(volumes[volume], volume, moves);
  const view = new VIEWS[name].View(board, {
    width: 680,
    height: board.size > 20000 ? 560 : 420,
    density: 1,
  });
  const first = Math.max(0, moves.volume.indexOf(volume));
  const length = moves.volume.lastIndexOf(volume) + 1 - first;
  const introFrames = name === "c64" && length > 0 ? Math.floor(most / 6) : 0;
  const moveFrames = Math.min(length, most - introFrames - 1);
  for (let frame = -introFrames; frame <= moveFrames; frame++) {
    const isLast = frame === moveFrames;
    const moment = {
      position: isLast
        ? moves.from.length
        : first + Math.round((Math.max(0, frame) * length) / moveFrames),
      fraction: isLast ? 1 : (Math.abs(frame) % 3) / 3,
      slow: false,
      intro: frame < 0 ? 1 + frame / introFrames : 1,
      seconds: 0,
    };
    view.draw(sceneAt(board, moves, moment, NO_FOCUS));
    const milliseconds = isLast ? 2500 : frame === 0 ? 800 : (1000 * SECONDS) / most;
    yield { ...view.bitmap, zoom: view.zoom, milliseconds };
  }
}

/**
 * One volume's run as a GIF, with as many frames as fit the limit.
 * @param {Script} script
 * @param {number} volume
 * @param {ViewName} name
 */
export async function animate(script, volume, name) {
  const { encodeGif } = await import("./gif.js");
  for (let frames = MOST_FRAMES; ; frames = Math.ceil(frames / 2)) {
    const bytes = await encodeGif(framesOf(script, volume, name, frames), PALETTE);
    if (bytes.length <= MOST_BYTES || frames === 2) return new Blob([bytes], { type: "image/gif" });
  }
}
