// Where the nodes fall on a panel, and which parts of the edges lie within it.

import { axesOf, lens } from "./camera.js";

/** @import { Pose, Projection, Space } from "./types.js" */

/** @type {WeakMap<Float32Array, { signature: string, projection: Projection }>} */
const latest = new WeakMap();

/**
 * The arrays are used again by the next call for the same points, so keep no projection.
 * @param {Float32Array} points @param {Space} space @param {Pose} pose @param {number} width @param {number} height
 * @returns {Projection}
 */
export function project(points, space, pose, width, height) {
  const [known, signature] = [latest.get(points), JSON.stringify([pose, space.home, width, height])];
  if (known?.signature === signature) return known.projection;
  const dimensions = space.dimensions;
  const count = points.length / dimensions;
  const { xy, beyond } = known?.projection ?? { xy: new Float32Array(2 * count), beyond: new Uint8Array(count) };
  const { x, y, scale } = lens(pose, space, width, height);
  const { across, up } = axesOf(pose, dimensions);
  const [[xx, xyy], [yx, yy, yz]] = [across.map((part) => part * scale), up.map((part) => -part * scale)];
  const [left, top] = [width / 2 - x * scale, height / 2 + y * scale];
  for (let node = 0, at = 0; node < count; node++, at += dimensions) {
    const column = left + xx * points[at] + xyy * points[at + 1];
    const row = top + yx * points[at] + yy * points[at + 1] + yz * points[at + dimensions - 1];
    xy[2 * node] = column;
    xy[2 * node + 1] = row;
    beyond[node] = sidesBeyond(column, row, width, height);
  }
  const projection = { width, height, xy, beyond };
  latest.set(points, { signature, projection });
  return projection;
}

/**
 * A bit for each side of the panel that a point lies beyond.
 * @param {number} x @param {number} y @param {number} width @param {number} height
 */
export function sidesBeyond(x, y, width, height) {
  return (x < 0 ? 1 : x > width ? 2 : 0) | (y < 0 ? 4 : y > height ? 8 : 0);
}

/** Where `clip` leaves its answer: x, y, x, y. It is called millions of times, so it makes no array. */
export const CLIPPED = new Float64Array(4);

/**
 * Whether the segment between two nodes crosses the panel. Zoomed far in, it can be millions of pixels long.
 * @param {Projection} projection @param {number} from @param {number} to
 */
export function clip({ xy, beyond, width, height }, from, to) {
  if (beyond[from] & beyond[to]) return false;
  const x = xy[2 * from];
  const y = xy[2 * from + 1];
  const dx = xy[2 * to] - x;
  const dy = xy[2 * to + 1] - y;
  let start = 0;
  let stop = 1;
  if (beyond[from] | beyond[to]) {
    if (dx) {
      start = Math.max(start, (dx > 0 ? -x : width - x) / dx);
      stop = Math.min(stop, (dx > 0 ? width - x : -x) / dx);
    }
    if (dy) {
      start = Math.max(start, (dy > 0 ? -y : height - y) / dy);
      stop = Math.min(stop, (dy > 0 ? height - y : -y) / dy);
    }
  }
  CLIPPED[0] = x + start * dx;
  CLIPPED[1] = y + start * dy;
  CLIPPED[2] = x + stop * dx;
  CLIPPED[3] = y + stop * dy;
  return start <= stop;
}

/**
 * x, y, x, y of each edge in view, of at most `most`.
 * @param {Projection} projection @param {Uint32Array} ends @param {ArrayLike<number>} edges
 */
export function segmentsOf(projection, ends, edges, most = Infinity) {
  const segments = [];
  for (let at = 0; at < edges.length && segments.length < 4 * most; at++) {
    if (clip(projection, ends[2 * edges[at]], ends[2 * edges[at] + 1])) {
      segments.push(CLIPPED[0], CLIPPED[1], CLIPPED[2], CLIPPED[3]);
    }
  }
  return segments;
}

/**
 * x, y of each node in view.
 * @param {Projection} projection @param {ArrayLike<number>} nodes
 */
export function pointsOf({ xy, beyond }, nodes) {
  const points = [];
  for (let at = 0; at < nodes.length; at++) {
    if (!beyond[nodes[at]]) points.push(xy[2 * nodes[at]], xy[2 * nodes[at] + 1]);
  }
  return points;
}

/** The middle of each segment. @param {number[]} segments */
export function middlesOf(segments) {
  const points = [];
  for (let at = 0; at < segments.length; at += 4) {
    points.push((segments[at] + segments[at + 2]) / 2, (segments[at + 1] + segments[at + 3]) / 2);
  }
  return points;
}
