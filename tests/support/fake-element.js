// The element's controller without a browser: the test decides when the engine answers.

import { setImmediate as turn } from "node:timers/promises";
import { DefragError } from "../../bindings/module/error.js";
import { Controller } from "../../www/element/controller.js";

const frames = new Map();
let [frameCount, now] = [0, 0];
globalThis.requestAnimationFrame = (callback) => frames.set(++frameCount, callback) && frameCount;
globalThis.cancelAnimationFrame = (id) => frames.delete(id);

/** A disk's name says what it is: `bad` does not open, `cpm` is refused, `tidy` has no moves. */
function scriptFor({ disk: { data }, options }) {
  if (data.startsWith("bad")) throw new DefragError("not-a-disk-image", "This is text.");
  const length = /^(cpm|tidy)/.test(data) ? 0 : 40 + options.layout.length;
  const effort = { loadSeconds: { kernal: 9 } };
  return {
    entry: null,
    format: "d64",
    verdict: data.startsWith("cpm") ? "refused" : "safe",
    findings: [],
    volumes: [],
    forecast: { before: effort, after: effort, ownLoader: null },
    moves: { from: new Int32Array(length) },
  };
}

const ANSWERS = {
  script: scriptFor,
  verify: () => {},
  advice: () => [],
  bytes: ({ disk, options }) => ({ disk: disk.data, ...options }),
};

export class FakeElement {
  settings = { src: "first", autoplay: false, loop: false, view: "map", speed: 1 };
  /** The downloads, engine calls and drawings that are under way. Each ends when it is called. */
  underWay = [];
  events = [];
  /** The state that was last shown. */
  shown;
  connections = 0;
  drawing = 0;
  onEvent = () => {};

  constructor(settings) {
    const plan = { layout: "fastest", loader: "balanced", precautions: true, trial: "auto" };
    Object.assign(this.settings, plan, settings);
    frames.clear();
    this.controller = new Controller({
      settings: this.settings,
      connect: () => this.#connect(),
      named: () => this.remote(this.settings.src),
      still: () => false,
      show: (state) => {
        const isNewRun = state.run && state.run !== this.shown?.run;
        this.shown = state;
        if (!isNewRun) return undefined;
        this.drawing++;
        return this.#later(() => this.drawing--);
      },
      tick: () => {},
      emit: (type, detail) => {
        this.events.push({ type, ...detail });
        this.onEvent(type, detail);
      },
    });
    this.controller.player.setVisible(true);
  }

  /** The disk whose verdict and save button show. */
  get judged() {
    return ["ready", "planning"].includes(this.shown.phase) ? this.shown.run.name : null;
  }

  local = (name) => ({ name, data: name });
  remote = (name) => ({ name, find: (signal) => this.#later(() => this.local(name), signal) });

  set(name, value) {
    this.settings[name] = value;
    this.controller.attributeChanged(name);
  }

  /** Lets some seconds of frames pass. */
  advance(seconds) {
    for (let frame = 0; frame <= seconds; frame++) {
      now += 1000;
      for (const [id, callback] of [...frames]) frames.delete(id) && callback(now);
    }
  }

  /** Ends one of the things that are under way. */
  async proceed(which = 0) {
    await turn();
    this.underWay.splice(which, 1)[0]?.();
    await turn();
  }

  async settle() {
    do await this.proceed();
    while (this.underWay.length > 0);
  }

  fired = (type) => this.events.filter((event) => event.type === type);

  /** As with a real download, an answer may still come after the signal. */
  #later(answer, signal) {
    return new Promise((resolve, reject) => {
      this.underWay.push(async () => {
        try {
          resolve(answer());
        } catch (error) {
          reject(signal?.aborted ? signal.reason : error);
        }
      });
    });
  }

  #connect() {
    this.connections++;
    return {
      call: (method, { recipe }, { signal, onNews }) => {
        if (method === "script" && recipe.options.trial)
          this.underWay.push(() => signal.aborted || done || onNews({ progress: {} }));
        let done = false;
        return this.#later(() => {
          done = true;
          return ANSWERS[method](recipe);
        }, signal);
      },
      close: () => this.connections--,
    };
  }
}
