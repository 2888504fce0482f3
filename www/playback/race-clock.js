/** @typedef {{ paused: boolean, ended: boolean, play(): void, pause(): void }} Playable */

/** Plays and pauses the race, and keeps the wish while its code or its timelines are on their way. */
export class RaceClock {
  #wish = false;
  /** @type {Playable | null} */
  #race = null;

  get playing() {
    return this.#race ? !this.#race.paused : this.#wish;
  }

  get ended() {
    return this.#race?.ended ?? false;
  }

  get attached() {
    return this.#race !== null;
  }

  play() {
    this.#wish = true;
    this.#race?.play();
  }

  pause() {
    this.#wish = false;
    this.#race?.pause();
  }

  /** @param {Playable} race Ready to start */
  attach(race) {
    this.#race = race;
    if (this.#wish) race.play();
  }

  detach() {
    const race = this.#race;
    this.#wish = this.playing;
    this.#race = null;
    race?.pause();
  }
}
