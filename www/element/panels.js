// Makes an element's panels, connects their controls, and puts them in their frame.

import { Bytes } from "../panels/bytes.js";
import { Choices } from "../panels/choices.js";
import { Directory } from "../panels/directory.js";
import { h } from "../panels/dom.js";
import { Header } from "../panels/header.js";
import { Legend } from "../panels/legend.js";
import { Notice } from "../panels/notice.js";
import { Result } from "../panels/result.js";
import { Stage } from "../panels/stage.js";
import { Transport } from "../panels/transport.js";

/** @import { Player } from "../playback/player.js" */

/**
 * @typedef {object} Actions Those that take more than an attribute or the player
 * @property {(file: File) => void} open
 * @property {() => void} replan
 * @property {() => void} scramble
 * @property {() => void} save
 * @property {() => Promise<void>} saveAnimation
 * @property {() => boolean} toggleSound
 * @property {(volume: number, only: boolean) => void} setVolume
 * @property {(place: number, spoken: boolean) => void} pointAtBlock
 * @property {(file: number, spoken: boolean) => void} pointAtFile
 * @property {(place: number) => void} inspect
 */

/**
 * @param {HTMLElement} host
 * @param {Player} player
 * @param {Actions} actions
 */
export function makePanels(host, player, actions) {
  const toggle = () => (player.playing ? player.pause() : player.play());
  const step = (/** @type {number} */ count) => player.step(count);
  const stage = new Stage({ toggle, step, inspect: actions.inspect, point: actions.pointAtBlock });
  const header = new Header({ ...actions, setView: (view) => host.setAttribute("view", view) });
  const transport = new Transport({
    toggle,
    step,
    seek: (position) => player.seek(position),
    setSpeed: (speed) => host.setAttribute("speed", speed),
  });
  const choices = new Choices({
    ...actions,
    setGoal: (layout, loader) => Object.assign(host, { layout, loader }),
  });
  const bytes = new Bytes(() => stage.element.focus());
  const directory = new Directory(actions.pointAtFile);
  const result = new Result(actions.save);
  const notice = new Notice();
  const legend = new Legend();
  const caption = h("p", { class: "caption", part: "caption" });
  const spoken = h("p", { class: "spoken", role: "status" });

  const screen = h("div", { class: "screen", part: "screen" }, stage.element, legend.element);
  const frame = h(
    "div",
    { class: "frame", part: "frame" },
    header.element,
    notice.element,
    h("div", { class: "main" }, screen, transport.element, caption, bytes.element, choices.element),
    h("div", { class: "side full" }, directory.element, result.element),
    spoken,
  );
  return {
    frame,
    header,
    notice,
    stage,
    legend,
    transport,
    caption,
    bytes,
    choices,
    directory,
    result,
    spoken,
  };
}
