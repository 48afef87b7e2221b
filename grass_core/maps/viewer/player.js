// Playing the rounds: each round's edges arrive in the order in which they were chosen, and then the map cools.

import { button, element } from "./dom.js";

/** @import { Dial } from "./dial.js" */
/** @import { Stop } from "./types.js" */
/** @import { MapView } from "./view.js" */

const [ARRIVING_MS, LINGERING_MS] = [800, 250];
// While it plays, the dial does not count as resting.
const UNTIL_PAUSED_MS = 1e9;

export class Player {
  #play = button("▶ Play", "", () => (this.#run ? this.pause() : this.#start()));
  #back = button("‹ Back", "", () => this.#go(this.#shown - 1));
  #step = button("Step ›", "", () => this.#go(this.#shown + 1));
  #round = element("input", { type: "range", min: 0, step: 1, "aria-label": "Rounds played" });
  #reading = element("b");
  #own = element("input", { type: "checkbox" });
  #shown = 0;
  #count = 0;
  /** @type {object | null} Stands for one playing, which a pause ends. */
  #run = null;
  #dial;
  #view;
  #fetch;

  /** @param {Dial} dial @param {MapView} view @param {(stop: Stop) => Promise<unknown>} fetchFrame */
  constructor(dial, view, fetchFrame) {
    this.#dial = dial;
    this.#view = view;
    this.#fetch = fetchFrame;
    this.#play.className = "grass-primary";
    const words = element("span", { "aria-hidden": "true" }, element("span", {}, "Rounds played"), this.#reading);
    const slider = element("div", { class: "grass-slider" }, words, this.#round);
    this.rounds = element("div", { class: "grass-rounds" }, this.#play, this.#back, this.#step, slider);
    const own = element("label", {}, this.#own, "Give “after” its own scale");
    this.root = element("div", { class: "grass-player" }, this.rounds, own);
    this.#round.addEventListener("input", () => this.#go(this.#round.valueAsNumber, false));
    for (const type of ["pointerup", "keyup"]) this.#round.addEventListener(type, () => dial.rest());
    this.#own.addEventListener("change", () => {
      dial.move({ own: this.#own.checked }, this.#run ? UNTIL_PAUSED_MS : 0);
    });
  }

  /** @param {number} count  How many rounds the picture on show has. */
  update(count = this.#count) {
    const { after, own } = this.#dial.stop;
    [this.#count, this.#shown] = [count, Math.min(after ?? count, count)];
    if (after == null) this.#end();
    Object.assign(this.#round, { max: count, value: this.#shown, disabled: !count });
    this.#round.style.setProperty("--filled", `${(100 * this.#shown) / (count || 1)}%`);
    this.#reading.textContent = `${this.#shown} of ${count}`;
    [this.#play.disabled, this.#back.disabled, this.#step.disabled] = [!count, !this.#shown, this.#shown === count];
    this.#own.checked = Boolean(own);
  }

  pause() {
    this.#end();
    this.#dial.rest();
  }

  #end() {
    if (this.#run) this.#view.arrive(0);
    this.#run = null;
    this.#play.textContent = "▶ Play";
  }

  /** The last round is the finished sparsifier, whose stop names no round. @param {number} round */
  #at(round) {
    return { after: round < this.#count ? round : null };
  }

  /** @param {number} round */
  #go(round, rests = true) {
    this.#end();
    this.#dial.move(this.#at(round), rests ? 0 : undefined);
  }

  async #start() {
    const run = {};
    this.#run = run;
    this.#play.textContent = "❚❚ Pause";
    /** @type {Promise<unknown>} */
    let arriving = Promise.resolve();
    try {
      for (let round = this.#shown < this.#count ? this.#shown : 0; ; round++) {
        await Promise.all([this.#fetch({ ...this.#dial.stop, ...this.#at(round) }), arriving]);
        if (this.#run !== run) return;
        this.#dial.move(this.#at(round), UNTIL_PAUSED_MS);
        if (round >= this.#count) break;
        arriving = this.#arrive(run);
      }
    } catch {
      // The map stays at the last round that it has, and stepping on says what is wrong.
    }
    this.pause();
  }

  /** @param {object} run */
  async #arrive(run) {
    const [began, count] = [performance.now(), this.#view.picture?.arrivals.length ?? 0];
    let time = 0;
    while (time < ARRIVING_MS + LINGERING_MS) {
      await new Promise(requestAnimationFrame);
      if (this.#run !== run) return;
      time = performance.now() - began;
      this.#view.arrive(Math.ceil(count * Math.min(time / ARRIVING_MS, 1)));
    }
  }
}
