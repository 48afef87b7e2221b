// The settings that act while they are held, and their sliders.

import { element } from "./dom.js";
import { written } from "./numbers.js";

/** @import { Control, Stop } from "./types.js" */

const REST_MS = 350;

/** The same text for the same stop. @param {Stop} stop */
export function stopKey({ sigma, keep, t, after, own }) {
  const parts = Object.entries({ sigma, keep, t, after, own: own || null });
  return parts.flatMap(([name, value]) => (value == null ? [] : `${name}=${value}`)).join("&");
}

/** The stop of the finished sparsifier, whichever round is on show. @param {Stop} stop @returns {Stop} */
export function finished(stop) {
  return { ...stop, after: null, own: false };
}

/** A stop in words. @param {Stop} stop */
export function stopTitle({ sigma, keep, t }) {
  return `${keep == null ? `σ = ${sigma}` : `${written(100 * keep)}% of the edges`}, t = ${t}`;
}

/** It tells of each `move`, and of the `rest` after the last. */
export class Dial extends EventTarget {
  /** @type {Control[]} */
  controls = [];
  #resting = 0;

  /** @param {Stop} stop */
  constructor(stop) {
    super();
    this.stop = stop;
  }

  get isMoving() {
    return this.#resting !== 0;
  }

  /** Take the host's word for where the dial stands. @param {Stop} stop */
  set(stop) {
    this.stop = stop;
    this.dispatchEvent(new Event("move"));
  }

  /** @param {Partial<Stop>} change @param {number} restMs  How long until it counts as resting. */
  move(change, restMs = REST_MS) {
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => this.rest(), restMs);
    // Other settings have other rounds, so the finished sparsifier is shown.
    this.set({ ...this.stop, ...("after" in change || "own" in change ? {} : { after: null }), ...change });
  }

  rest() {
    if (!this.#resting) return;
    clearTimeout(this.#resting);
    this.#resting = 0;
    this.dispatchEvent(new Event("rest"));
  }

  /**
   * The stops that one slider could reach from here, nearest first.
   * @param {number} reach  In steps.
   */
  neighbours(reach) {
    const found = this.controls.flatMap(({ name, stops }) => {
      const here = stops.indexOf(nearestStop(stops, this.stop[name] ?? 0));
      // t is moved less, and less far.
      const distance = (/** @type {number} */ at) => Math.abs(at - here) * (name === "t" ? 6 : 1);
      return stops.map((value, at) => ({ stop: { ...this.stop, after: null, [name]: value }, distance: distance(at) }));
    });
    const near = found.filter(({ distance }) => distance <= reach);
    return near.sort((a, b) => a.distance - b.distance).map(({ stop }) => stop);
  }
}

/** @param {number[]} stops @param {number} value */
function nearestStop(stops, value) {
  return stops.reduce((best, stop) => (Math.abs(stop - value) < Math.abs(best - value) ? stop : best));
}

/** @param {Control["name"]} name @param {number} value */
function reading(name, value) {
  if (name === "keep") return `${written(100 * value)}%`;
  return name === "sigma" ? `${value} (σ² = ${written(value ** 2)})` : String(value);
}

/**
 * A slider for each of the dial's controls.
 * @param {Dial} dial
 * @param {AbortSignal} [signal]  Ends their tie to the dial.
 */
export function sliders(dial, signal) {
  return dial.controls.map(({ name, title, help, stops, step }) => {
    const [min, max] = [stops[0], stops[stops.length - 1]];
    const input = element("input", { type: "range", min, max, step, "aria-label": title, "aria-description": help });
    const output = element("b");
    const show = () => {
      const value = dial.stop[name] ?? min;
      input.value = String(value);
      input.setAttribute("aria-valuenow", String(value));
      output.textContent = reading(name, value);
      input.setAttribute("aria-valuetext", output.textContent);
      input.style.setProperty("--filled", `${(100 * (value - min)) / (max - min || 1)}%`);
    };
    const go = (/** @type {number | undefined} */ value) => {
      if (value !== undefined && value !== dial.stop[name]) dial.move({ [name]: value });
      show();
    };
    input.addEventListener("input", () => go(nearestStop(stops, input.valueAsNumber)));
    // The stops need not be evenly spaced, so an arrow goes to the next of them.
    input.addEventListener("keydown", (event) => {
      const here = dial.stop[name] ?? min;
      if (["ArrowRight", "ArrowUp"].includes(event.key)) go(stops.find((stop) => stop > here));
      else if (["ArrowLeft", "ArrowDown"].includes(event.key)) go(stops.findLast((stop) => stop < here));
      else return;
      event.preventDefault();
    });
    for (const type of ["pointerup", "keyup"]) input.addEventListener(type, () => dial.rest());
    dial.addEventListener("move", show, { signal });
    show();
    const words = element("span", { "aria-hidden": "true" }, element("span", {}, title), output);
    return element("div", { class: "grass-slider", title: help, "data-lm-suppress-shortcuts": "true" }, words, input);
  });
}
