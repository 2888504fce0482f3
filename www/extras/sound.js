const MOST_TICKS = 6;
const TICK_SECONDS = 0.012;

/** A motor's hum and a stepper's ticks, made from noise. Silent until switched on. */
export class DriveSound {
  /** @type {{ context: AudioContext, noise: AudioBuffer, out: AudioNode } | null} */
  #audio = null;
  #running = false;
  #cylinder = 0;
  #busyUntil = 0;
  #pan;

  /** @param {number} pan From -1 for the left to 1 for the right */
  constructor(pan = 0) {
    this.#pan = pan;
  }

  /** Returns whether the sound is now on. Browsers allow it only in answer to the user. */
  toggle() {
    if (this.#audio) {
      this.stop();
      return false;
    }
    const context = new AudioContext();
    const noise = new AudioBuffer({ length: context.sampleRate, sampleRate: context.sampleRate });
    noise.copyToChannel(
      Float32Array.from({ length: noise.length }, () => 2 * Math.random() - 1),
      0,
    );
    const out = new StereoPannerNode(context, { pan: this.#pan });
    out.connect(context.destination);
    this.#audio = { context, noise, out };
    this.#running = true;
    this.#busyUntil = 0;

    // The disk rubs in its sleeve once a turn, five times a second.
    const motor = new AudioBufferSourceNode(context, { buffer: noise, loop: true });
    const volume = new GainNode(context, { gain: 0.1 });
    const turning = new OscillatorNode(context, { frequency: 5 });
    turning.connect(new GainNode(context, { gain: 0.035 })).connect(volume.gain);
    motor
      .connect(new BiquadFilterNode(context, { type: "lowpass", frequency: 260 }))
      .connect(volume)
      .connect(out);
    motor.start();
    turning.start();
    return true;
  }

  stop() {
    this.#audio?.context.close();
    this.#audio = null;
  }

  /**
   * @param {boolean} running
   * @param {number} [cylinder] Where the head is
   */
  follow(running, cylinder = this.#cylinder) {
    const steps = Math.min(Math.abs(cylinder - this.#cylinder), MOST_TICKS);
    this.#cylinder = cylinder;
    if (!this.#audio) return;
    const { context, noise, out } = this.#audio;
    if (running !== this.#running) {
      this.#running = running;
      if (running) context.resume();
      else context.suspend();
    }
    if (!running || steps === 0 || context.currentTime < this.#busyUntil) return;
    const body = new BiquadFilterNode(context, {
      type: "bandpass",
      frequency: 500 + 6 * (cylinder % 80),
      Q: 3,
    });
    body.connect(out);
    for (let step = 0; step < steps; step++) {
      const tick = new AudioBufferSourceNode(context, { buffer: noise });
      tick.connect(body);
      tick.start(context.currentTime + step * TICK_SECONDS, Math.random() / 2, TICK_SECONDS / 3);
    }
    this.#busyUntil = context.currentTime + (steps + 3) * TICK_SECONDS;
  }
}
