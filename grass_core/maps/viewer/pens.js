// Suit the lines, the dots and the darkness of ink to how much of the whole graph is in view.

import { clamp } from "./numbers.js";
import { CLIPPED, clip } from "./projection.js";

/** @import { Pens, Picture, Projection } from "./types.js" */

const SAMPLE = 6000;
const CELL = 14;
// More edges than this are quicker to sum as ink than to stroke.
const MOST_STROKES = 6000;
// Strokes that overlap get no darker, so beyond this share of covered pixels they would hide how many there are.
const MOST_COVER = 0.6;
// The crowded parts of the whole graph get this much ink, which is an opacity of 1 - exp(-ink).
const CROWDED_INK = 1.5;
const LONE_INK = 1.7;
// Where long edges crowd, faint ink is lifted, and one edge on its own is at least this opaque.
const [LEAST_GAMMA, LONE_OPACITY] = [0.8, 0.13];

/**
 * The value below which lies `share` of the sum.
 * @param {Float32Array} values @param {number} share
 */
function weightedQuantile(values, share) {
  let rest = share * values.sort().reduce((sum, value) => sum + value, 0);
  for (const value of values) {
    rest -= value;
    if (rest <= 0) return value;
  }
  return values.at(-1) ?? 0;
}

/**
 * Measure every `stride`-th edge or so.
 * @param {Projection} projection @param {Uint32Array} ends @param {number} stride
 */
function survey(projection, ends, stride) {
  const columns = Math.floor(projection.width / CELL) + 1;
  const cells = new Float32Array(columns * (Math.floor(projection.height / CELL) + 1));
  const lengths = [];
  for (let first = 0; 2 * first < ends.length; first += stride) {
    // A mesh's edges repeat with a period, which a plain stride could fall in with.
    const edge = first + ((Math.imul(first, 0x9e3779b1) >>> 8) % stride);
    if (2 * edge >= ends.length || !clip(projection, ends[2 * edge], ends[2 * edge + 1])) continue;
    const [dx, dy] = [CLIPPED[2] - CLIPPED[0], CLIPPED[3] - CLIPPED[1]];
    const length = Math.sqrt(dx * dx + dy * dy);
    const steps = Math.ceil(length / CELL);
    for (let step = 0.5; step < steps; step++) {
      const column = ((CLIPPED[0] + (dx * step) / steps) / CELL) | 0;
      const row = ((CLIPPED[1] + (dy * step) / steps) / CELL) | 0;
      cells[row * columns + column] += (length * stride) / steps / CELL ** 2;
    }
    lengths.push(length);
  }
  return { lengths: Float32Array.from(lengths), cells };
}

/**
 * @param {Projection} projection @param {Picture} picture
 * @returns {Pens}
 */
export function choosePens(projection, { ends, scene }) {
  let stride = Math.ceil(ends.length / 2 / SAMPLE) || 1;
  let found = survey(projection, ends, stride);
  while (stride > 1 && found.lengths.length < SAMPLE / 4) {
    stride = Math.max(1, Math.floor((stride * (found.lengths.length + 1)) / SAMPLE));
    found = survey(projection, ends, stride);
  }
  let nodes = 0;
  for (let node = 0; node < projection.beyond.length; node++) if (!projection.beyond[node]) nodes++;
  const edges = found.lengths.length * stride;
  const room = clamp(Math.sqrt(Math.min(projection.width, projection.height) / 420), 0.75, 1.3);
  const fine = clamp(5.5 * room * Math.max(edges, 1) ** -0.25, 0.6, 2.2) * scene.pen;
  const crowding = weightedQuantile(found.cells, 0.75);
  const line = clamp(MOST_COVER / (crowding || 1e-9), Math.min(0.8, fine), fine);
  const cover = crowding * line;
  const pitch = weightedQuantile(found.lengths, 0.85);
  return {
    ...{ line, nodes, edges, pitch },
    marker: room * (scene.marker ?? clamp(70 / Math.sqrt(nodes || 1), 3, 11)),
    length: stride * found.lengths.reduce((sum, length) => sum + length, 0),
    gain: Math.min(LONE_INK, CROWDED_INK / (cover || 1e-9)),
    gamma: pitch > 8 ? clamp(cover ** -0.1, LEAST_GAMMA, 1) : 1,
    dense: edges > MOST_STROKES || cover > 1.5 * MOST_COVER,
  };
}

/** How opaque so much ink is. @param {Pens} pens @param {number} ink */
export function opacityOf({ gain, gamma, line }, ink) {
  const floor = (LONE_OPACITY * (1 - gamma)) / (1 - LEAST_GAMMA);
  return floor * Math.min(ink / line, 1) + (1 - floor) * (1 - Math.exp(-((gain * ink) ** gamma)));
}
