// Where a map looks. Maps of one space share a camera, so they move in step and keep their view.

import { clamp } from "./numbers.js";

/** @import { Pose, Space } from "./types.js" */

/** @type {Pose} The angles are those of `oblique` in `spectral/layout.py`. */
const HOME = { x: 0, y: 0, zoom: 1, turn: 0.56, tilt: 0.42 };
const [LEAST_ZOOM, MOST_ZOOM] = [0.5, 1e5];
const FLIGHT_MS = 450;

/**
 * What a point's coordinates are multiplied by to give its place across the panel, and up it.
 * @param {Pose} pose
 * @param {number} dimensions
 */
export function axesOf({ turn, tilt }, dimensions) {
  if (dimensions === 2) return { across: [1, 0, 0], up: [0, 1, 0] };
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return { across: [cos, -sin, 0], up: [sin * Math.sin(tilt), cos * Math.sin(tilt), Math.cos(tilt)] };
}

/**
 * The point at a panel's middle, and the pixels to a unit.
 * @param {Pose} pose @param {Space} space @param {number} width @param {number} height
 */
export function lens(pose, { home: [left, right, bottom, top] }, width, height) {
  const scale = pose.zoom * Math.min(width / (right - left), height / (top - bottom));
  return { x: (left + right) / 2 + pose.x, y: (bottom + top) / 2 + pose.y, scale };
}

export class Camera extends EventTarget {
  pose = HOME;
  #flight = 0;

  /** @param {Space} space */
  constructor(space) {
    super();
    this.space = space;
  }

  get isHome() {
    return JSON.stringify(this.pose) === JSON.stringify(HOME);
  }

  get isFlying() {
    return this.#flight !== 0;
  }

  /** @param {Partial<Pose>} change */
  move(change) {
    cancelAnimationFrame(this.#flight);
    this.#flight = 0;
    const pose = { ...this.pose, ...change };
    // Some of the graph stays in view.
    const [x, y] = [pose.x, pose.y].map((offset) => clamp(offset, -1, 1));
    this.pose = { ...pose, x, y, zoom: clamp(pose.zoom, LEAST_ZOOM, MOST_ZOOM) };
    this.dispatchEvent(new Event("move"));
  }

  /** @param {number} dx @param {number} dy @param {number} width @param {number} height */
  pan(dx, dy, width, height) {
    const { scale } = lens(this.pose, this.space, width, height);
    this.move({ x: this.pose.x - dx / scale, y: this.pose.y + dy / scale });
  }

  /** @param {number} dx @param {number} dy  In radians. */
  turn(dx, dy) {
    this.move({ turn: this.pose.turn + dx, tilt: clamp(this.pose.tilt + dy, -Math.PI / 2, Math.PI / 2) });
  }

  /**
   * Zoom about the pixel (x, y), which stays where it is.
   * @param {number} factor @param {number} x @param {number} y @param {number} width @param {number} height
   */
  zoom(factor, x, y, width, height) {
    const zoom = clamp(this.pose.zoom * factor, LEAST_ZOOM, MOST_ZOOM);
    const shift = (1 - this.pose.zoom / zoom) / lens(this.pose, this.space, width, height).scale;
    this.move({ zoom, x: this.pose.x + (x - width / 2) * shift, y: this.pose.y - (y - height / 2) * shift });
  }

  /** @param {Partial<Pose>} goal */
  fly(goal = HOME) {
    const [from, to, began] = [this.pose, { ...this.pose, ...goal }, performance.now()];
    const atOnce = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const step = () => {
      const time = (performance.now() - began) / FLIGHT_MS;
      if (time >= 1 || atOnce) return this.move(to);
      const along = time * time * (3 - 2 * time);
      const between = (/** @type {number} */ a, /** @type {number} */ b) => a + (b - a) * along;
      this.move({
        ...{ x: between(from.x, to.x), y: between(from.y, to.y), zoom: 1 / between(1 / from.zoom, 1 / to.zoom) },
        ...{ turn: between(from.turn, to.turn), tilt: between(from.tilt, to.tilt) },
      });
      this.#flight = requestAnimationFrame(step);
    };
    step();
  }

  /** The pose that shows a box. @param {number[]} box  Left, right, bottom, top. */
  framing([left, right, bottom, top]) {
    const home = this.space.home;
    return {
      x: (left + right - home[0] - home[1]) / 2,
      y: (bottom + top - home[2] - home[3]) / 2,
      zoom: clamp(
        Math.min((home[1] - home[0]) / Math.abs(right - left), (home[3] - home[2]) / Math.abs(top - bottom)),
        LEAST_ZOOM,
        MOST_ZOOM,
      ),
    };
  }

  /** The box in view, in the graph's own coordinates, and in space also the two angles. */
  toString() {
    const { home, origin, unit, dimensions } = this.space;
    const { x, y, zoom, turn, tilt } = this.pose;
    const box = [x, y].flatMap((offset, axis) => {
      const middle = origin[axis] + unit * ((home[2 * axis] + home[2 * axis + 1]) / 2 + offset);
      const half = (unit * (home[2 * axis + 1] - home[2 * axis])) / 2 / zoom;
      const digits = clamp(4 + Math.ceil(Math.log10(Math.abs(middle) / half + 1)), 4, 17);
      return [middle - half, middle + half].map((end) => Number(end.toPrecision(digits)));
    });
    return [...box, ...(dimensions === 3 ? [turn, tilt] : []).map((angle) => Number(angle.toFixed(3)))].join(",");
  }

  /** Undo `toString`. Anything else is ignored. @param {string} text */
  restore(text) {
    const values = text.split(",").map(Number);
    if (![4, 6].includes(values.length) || !values.every(Number.isFinite)) return;
    const box = values.slice(0, 4).map((end, side) => (end - this.space.origin[side >> 1]) / this.space.unit);
    this.move({ ...this.framing(box), ...(values.length === 6 && { turn: values[4], tilt: values[5] }) });
  }
}

/** The cameras of one page or widget. It tells of each `camera` that it hands out. */
export class Cameras extends EventTarget {
  /** @type {Map<string, Camera>} */
  #known = new Map();

  /** @param {Space} space */
  of(space) {
    const camera = this.#known.get(space.id) ?? new Camera(space);
    this.#known.set(space.id, camera);
    camera.space = space;
    this.dispatchEvent(new CustomEvent("camera", { detail: camera }));
    return camera;
  }
}
