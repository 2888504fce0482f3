// Makes an element's panels, connects their controls, and puts them in their frame.

import { resultName } from "../../bindings/module/names.js";
import { sampleSource } from "../engine/download.js";
import { Bytes } from "../panels/bytes.js";
import { Choices } from "../panels/choices.js";
import { Directory } from "../panels/directory.js";
import { button, h, saveAs } from "../panels/dom.js";
import { Header } from "../panels/header.js";
import { Legend } from "../panels/legend.js";
import { Notice } from "../panels/notice.js";
import { Question } from "../panels/question.js";
import { Result } from "../panels/result.js";
import { Stage } from "../panels/stage.js";
import { Transport } from "../panels/transport.js";
import { reported } from "./controller.js";
import { acceptDrops } from "./drops.js";
import { rememberLoader } from "./memory.js";
import { filesSource } from "./sources.js";

/** @import { Settings } from "./attributes.js" */
/** @import { Controller } from "./controller.js" */
/** @import { Dropped } from "./drops.js" */

/**
 * @typedef {object} Actions Those that take more than an attribute or the controller
 * @property {() => Promise<void>} saveAnimation
 * @property {() => boolean} toggleSound
 * @property {() => void} race
 * @property {(volume: number, only: boolean) => void} setVolume
 * @property {(place: number, spoken: boolean) => void} pointAtBlock
 * @property {(file: number, spoken: boolean) => void} pointAtFile
 * @property {(file: number) => void} chooseFile
 * @property {(place: number) => void} inspect
 */

/**
 * @param {HTMLElement & Settings} host
 * @param {Controller} controller
 * @param {Actions} actions
 */
export function makePanels(host, controller, actions) {
  const { player } = controller;
  const toggle = () => controller.toggle();
  /** @param {number} count */
  const step = (count) => {
    controller.pause();
    player.step(count);
  };
  /** @param {Dropped[]} files */
  const open = (files) => controller.open(filesSource(files, controller), true).catch(reported);
  /** @param {string} loader */
  const setLoader = (loader) => {
    rememberLoader(loader);
    host.setAttribute("loader", loader);
  };

  const question = new Question(setLoader);
  const header = new Header(question.toggle, {
    open,
    setVolume: actions.setVolume,
    setView: (view) => (view === "race" ? actions.race() : host.setAttribute("view", view)),
  });
  const notice = new Notice({
    dismiss: () => controller.dismiss(),
    openEntry(entry) {
      const source = controller.state.failure?.source;
      if (source) controller.open({ ...source, entry }, true).catch(reported);
    },
  });
  const stage = new Stage({ toggle, step, inspect: actions.inspect, point: actions.pointAtBlock });
  const transport = new Transport({
    toggle,
    step,
    seek: (position) => player.seek(position),
    setSpeed: (speed) => host.setAttribute("speed", speed),
  });
  const choices = new Choices({
    ...actions,
    setLayout: (layout) => host.setAttribute("layout", layout),
    tune: (change) => controller.tune(change),
    scramble: () => controller.scramble(Math.floor(Math.random() * 2 ** 32)),
  });
  const result = new Result({
    save: (wanted) =>
      controller
        .save(wanted)
        .then(({ blob, name, format }) => saveAs(blob, resultName(name, format)), reported),
    openSample(sample) {
      // The button goes with the disk that it stands beside, and in one column the stage is above.
      stage.element.focus();
      controller.open(sampleSource(sample), true).catch(reported);
    },
    takeAdvice(loader) {
      if (host.layout !== "fastest") host.layout = "fastest";
      setLoader(loader);
      question.toggle.focus({ preventScroll: true });
    },
  });
  const bytes = new Bytes(() => stage.element.focus());
  const directory = new Directory(actions.pointAtFile, actions.chooseFile);
  const legend = new Legend();
  const caption = h("p", { class: "caption", part: "caption" });
  const invitation = button("", actions.race, { class: "invitation full", hidden: "" });
  const spoken = h("p", { class: "spoken", role: "status" });
  const batch = h("div", { class: "batch-room full" });
  const track = h("div", { class: "track" });

  const screen = h("div", { class: "screen", part: "screen" }, stage.element, legend.element);
  const frame = h(
    "div",
    { class: "frame", part: "frame" },
    question.element,
    header.element,
    notice.element,
    batch,
    h(
      "div",
      { class: "main" },
      screen,
      track,
      transport.element,
      h("div", { class: "below moves" }, caption, invitation),
      bytes.element,
      choices.element,
    ),
    h("div", { class: "side full" }, directory.element, result.element),
    spoken,
  );
  acceptDrops(host, frame, () => host.controls === "full", open);
  return {
    frame,
    question,
    header,
    notice,
    batch,
    screen,
    stage,
    legend,
    track,
    transport,
    caption,
    invitation,
    bytes,
    choices,
    directory,
    result,
    spoken,
  };
}

/** @typedef {ReturnType<typeof makePanels>} Panels */
