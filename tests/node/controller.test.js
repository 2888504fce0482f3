// The element's state machine, against an engine that answers when the test says so.

import assert from "node:assert/strict";
import { test } from "node:test";
import { STEPS } from "../../www/element/states.js";
import { FakeElement } from "../support/fake-element.js";

const SEQUENCES = Number(process.env.SEQUENCES ?? 400);
const CALLS = 40;

/** What a promise comes to: its value, or its error's code. */
const outcome = (promise) =>
  promise.catch(({ code }) => code ?? assert.fail("an error has no code"));

async function started(settings) {
  const element = new FakeElement(settings);
  element.controller.start();
  await element.settle();
  return [element, element.controller];
}

test("a pause during a replan holds", async () => {
  for (const finished of [false, true]) {
    for (let steps = 0; steps < 3; steps++) {
      const [element, controller] = await started({ autoplay: true });
      element.advance(finished ? 99 : 3);
      await element.settle();
      element.set("loader", "epyx");
      for (let step = 0; step < steps; step++) await element.proceed();
      controller.pause();
      await element.settle();
      assert.equal(element.fired("plan").length, 1);
      assert.equal(controller.player.playing, false);
    }
  }
});

test("without a pause, a new plan plays on, and a finished run plays again", async () => {
  for (const seconds of [3, 99]) {
    const [element, controller] = await started({ autoplay: true });
    element.advance(seconds);
    element.set("layout", "dos");
    await element.settle();
    assert.deepEqual([controller.player.position, controller.player.playing], [0, true]);
  }
});

test("an element that is attached again stands where it stood", async () => {
  for (const seconds of [5, 99]) {
    const [element, controller] = await started({ autoplay: true });
    controller.tune({ reuse: "free" });
    controller.scramble(7);
    await element.settle();
    element.advance(seconds);
    await element.settle();
    const stand = () => {
      const { position, playing } = controller.player;
      const { options, seed } = controller.state.run.recipe;
      return { position, playing, options, seed, finishes: element.fired("finish").length };
    };
    const before = stand();
    controller.release();
    assert.equal(element.connections, 0);
    controller.start();
    await element.settle();
    assert.deepEqual(stand(), before);
    assert.equal(before.finishes, seconds === 99 ? 1 : 0);
  }
});

test("overlapping loads do not mix", async () => {
  for (let steps = 0; steps < 2; steps++) {
    const [element, controller] = await started();
    const first = outcome(controller.open(element.local("a"), true));
    const bytes = outcome(controller.bytes());
    for (let step = 0; step < steps; step++) await element.proceed();
    const second = outcome(controller.open(element.local("b")));
    await element.settle();
    assert.deepEqual(
      [await first, await bytes, await second],
      ["superseded", "superseded", undefined],
    );
    assert.deepEqual(
      element.fired("load").map(({ name }) => name),
      ["first", "b"],
    );
    assert.equal(controller.player.playing, false, "the wish to play was for the other disk");
  }
});

test("the last disk's verdict shows neither while the next loads nor after that fails", async () => {
  const [element, controller] = await started();
  assert.equal(element.judged, "first");
  const loading = outcome(controller.open(element.remote("bad")));
  assert.equal(element.judged, null);
  await element.settle();
  assert.equal(await loading, "not-a-disk-image");
  assert.equal(element.judged, null);
  const bytes = controller.bytes();
  await element.settle();
  assert.equal((await bytes).disk, "first", "the disk itself stays");
  controller.dismiss();
  assert.equal(element.judged, "first");
});

test("a plan that a failed load has overtaken is made after all", async () => {
  const [element, controller] = await started();
  element.set("layout", "dos");
  outcome(controller.open(element.local("bad")));
  await element.settle();
  assert.equal(controller.state.run.recipe.options.layout, "dos");
});

test("in the race, play and pause are for the race, and its end finishes the run", async () => {
  const [element, controller] = await started({ view: "race", autoplay: true });
  const race = {
    paused: true,
    ended: false,
    play: () => (race.paused = false),
    pause: () => (race.paused = true),
  };
  controller.race.attach(race);
  assert.deepEqual([race.paused, controller.player.playing], [false, false]);
  element.set("view", "map");
  assert.deepEqual([race.paused, controller.player.playing], [true, true]);
  element.set("view", "race");
  Object.assign(race, { paused: true, ended: true });
  controller.raceChanged();
  await element.settle();
  assert.equal(element.fired("finish").length, 1);
});

/** Mulberry32. */
function randomOf(seed) {
  let state = seed;
  return (count) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % count;
  };
}

/** Makes random calls, and knows by the manual alone what must hold after each. */
class Caller {
  log = [];
  #unsettled = 0;
  #problems = [];
  #loads = 0;
  /** The disk that was last asked for, and whether a failure of it has been dismissed. */
  #wanted = "first";
  #dismissed = false;
  /** The disk of the last `load` event. */
  #loaded = null;
  #paused = false;
  /** The disk and plan whose present end has been announced. */
  #finished = null;

  constructor(seed) {
    this.random = randomOf(seed);
    this.element = new FakeElement({ autoplay: this.random(2) === 0 });
    this.controller = this.element.controller;
    this.element.onEvent = (type, detail) => this.#guarded(() => this.#onEvent(type, detail));
  }

  #pick = (list) => list[this.random(list.length)];
  #newName = () => `${this.#pick(["a", "a", "a", "bad", "cpm", "tidy"])}${++this.#loads}`;

  #guarded(check) {
    try {
      check();
    } catch (error) {
      this.#problems.push(error);
    }
  }

  #watch(promise, check = () => {}) {
    this.#unsettled++;
    outcome(promise)
      .then(check)
      .catch((error) => this.#problems.push(error))
      .finally(() => this.#unsettled--);
  }

  #want(name) {
    this.#wanted = name;
    this.#dismissed = false;
  }

  #onEvent(type, { name }) {
    const { player, state } = this.controller;
    assert.notEqual(state.phase, "idle", `${type} fired off the page`);
    if (type === "load" && name !== this.#loaded) this.#finished = null;
    if (type === "load") this.#loaded = name;
    if (type === "plan" || (type === "progress" && !player.ended)) this.#finished = null;
    if (type === "plan" || type === "finish") assert.equal(name, this.#loaded);
    if (type === "finish") {
      const { options, seed } = state.run.recipe;
      const key = JSON.stringify([name, options, seed]);
      assert.notEqual(key, this.#finished, "finished twice");
      // Its check may end when the player has moved on.
      this.#finished = player.ended ? key : null;
    }
    if (type === "load" && !player.ended) this.#finished = null;
    // Programs call the element from their listeners too.
    if (this.random(8) === 0) this.call();
  }

  #calls = {
    load: () => {
      const name = this.#newName();
      const source = this.#pick([this.element.local, this.element.remote])(name);
      this.#want(name);
      this.#paused = false;
      this.#watch(this.controller.open(source, this.random(2) === 0), (code) => {
        const expected = name.startsWith("bad") ? "not-a-disk-image" : undefined;
        if (code !== "superseded") assert.equal(code, expected);
      });
    },
    src: () => {
      this.#want(this.#newName());
      this.#paused &&= this.controller.state.phase === "idle";
      this.element.set("src", this.#wanted);
    },
    layout: () => this.element.set("layout", this.#pick(["fastest", "dos", "linear"])),
    loader: () => this.element.set("loader", this.#pick(["epyx", "fc3"])),
    loop: () => this.element.set("loop", this.random(3) === 0),
    tune: () => this.controller.tune({ reuse: this.#pick(["free", "unowned"]) }),
    scramble: () => {
      this.#paused = false;
      this.controller.scramble(this.random(9));
    },
    play: () => {
      this.#paused = false;
      this.#watch(this.controller.play());
    },
    pause: () => {
      this.#paused = true;
      this.controller.pause();
    },
    step: () => {
      this.#paused = true;
      this.#watch(this.controller.step(this.#pick([1, -1, 99])));
    },
    seek: () => this.#watch(this.controller.seek(this.#pick([0, 9, 99]))),
    bytes: () => {
      const { layout, loader } = this.element.settings;
      const wanted = this.#wanted;
      this.#watch(this.controller.bytes(), (result) => {
        if (typeof result === "string") return assert.match(result, /superseded|refused|no-disk/);
        assert.deepEqual([result.layout, result.loader], [layout, loader]);
        if (!wanted.startsWith("bad")) assert.equal(result.disk, wanted);
      });
    },
    advice: () => {
      const { run } = this.controller.state;
      if (run) this.#watch(this.controller.query(run, "advice", {}));
    },
    dismiss: () => {
      this.#dismissed ||= this.controller.state.phase === "failed";
      this.controller.dismiss();
    },
    detach: () => {
      // A new plan that was just being drawn has an end of its own.
      if (this.element.drawing && !this.controller.state.bookmark) this.#finished = null;
      this.controller.release();
      this.#want(this.controller.state.bookmark?.source.name ?? this.element.settings.src);
      assert.equal(this.element.connections, 0);
    },
    attach: () => this.controller.start(),
  };

  call() {
    const name = this.#pick(Object.keys(this.#calls));
    this.log.push(name);
    this.#calls[name]();
  }

  async wait() {
    const choice = this.random(8);
    this.log.push(`(wait ${choice})`);
    if (choice === 0) this.element.advance(this.#pick([2, 99]));
    else if (choice === 1) await this.element.settle();
    else if (choice < 6) await this.element.proceed(this.random(this.element.underWay.length + 1));
  }

  check() {
    const { state, player } = this.controller;
    if (this.#problems.length > 0) throw this.#problems[0];
    assert.ok(state.phase in STEPS);
    assert.equal(this.element.connections, state.phase === "idle" ? 0 : 1);
    assert.equal(player.length, state.run?.length ?? 0);
    if (this.element.shown) assert.equal(this.element.shown, state);
    if (this.#paused) assert.equal(player.playing, false, "a pause was undone");
    if (state.phase !== "idle" && this.element.judged && !this.#dismissed)
      assert.equal(this.element.judged, this.#wanted);
  }

  /** Once nothing is under way. */
  checkAtRest() {
    const { state, player } = this.controller;
    assert.equal(this.#unsettled, 0, "a promise never settles");
    assert.equal(state.testDrive, null);
    assert.match(state.phase, /idle|ready|failed/);
    if (!state.run) return;
    if (!this.#wanted.startsWith("bad")) assert.equal(state.run.name, this.#wanted);
    assert.equal(state.run.name, this.#loaded);
    assert.deepEqual(state.run.recipe.options, this.controller.options());
    if (player.ended && state.run.script.verdict !== "refused")
      assert.ok(state.run.verified && this.#finished, "the end was not announced");
  }
}

test("random sequences of calls keep every rule", async () => {
  const phases = new Set();
  for (let seed = 1; seed <= SEQUENCES; seed++) {
    const caller = new Caller(seed);
    try {
      for (let call = 0; call < CALLS; call++) {
        caller.call();
        caller.check();
        await caller.wait();
        caller.check();
        phases.add(caller.controller.state.phase);
      }
      await caller.element.settle();
      caller.check();
      caller.checkAtRest();
    } catch (error) {
      error.message = `Seed ${seed}, after ${caller.log.join(" ")}: ${error.message}`;
      throw error;
    }
  }
  assert.deepEqual([...phases].sort(), Object.keys(STEPS).sort());
});
