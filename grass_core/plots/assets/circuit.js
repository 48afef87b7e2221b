// A report has no server to ask, so it finds for itself how one unit of current flows between an edge's ends.

// Beyond so many steps along an edge the answer would keep the reader waiting, and it is left out.
const MOST_WORK = 1.5e8;
const TOLERANCE = 1e-16;

/**
 * Conjugate gradients on the Laplacian of `edges`. Null if it does not settle in time.
 * @param {number} nodes @param {Uint32Array} ends @param {ArrayLike<number>} edges
 * @param {ArrayLike<number>} weights  Of each of `edges`.
 * @param {number} asked  The edge between whose ends the current flows.
 */
export function unitCurrent(nodes, ends, edges, weights, asked) {
  const [degrees, voltages, residual, direction, image] = Array.from({ length: 5 }, () => new Float64Array(nodes));
  const [from, to] = [0, 1].map((side) => Uint32Array.from(edges, (edge) => ends[2 * edge + side]));
  for (let at = 0; at < edges.length; at++) {
    degrees[from[at]] += weights[at];
    degrees[to[at]] += weights[at];
  }
  [residual[ends[2 * asked]], residual[ends[2 * asked + 1]]] = [1, -1];
  let [resistance, previous] = [0, Infinity];
  for (let work = 0; work < MOST_WORK; work += edges.length + nodes) {
    let energy = 0;
    for (let node = 0; node < nodes; node++) if (degrees[node]) energy += residual[node] ** 2 / degrees[node];
    // With weights far apart a small energy can hide a large current, so that is checked too.
    if (energy <= TOLERANCE * resistance && residual.every((current) => Math.abs(current) < 1e-6)) {
      const currents = Float64Array.from(from, (node, at) => weights[at] * Math.abs(voltages[node] - voltages[to[at]]));
      return { resistance, currents };
    }
    for (let node = 0; node < nodes; node++) {
      if (degrees[node]) direction[node] = residual[node] / degrees[node] + (energy / previous) * direction[node];
    }
    let heat = 0;
    image.fill(0);
    for (let at = 0; at < edges.length; at++) {
      const drop = direction[from[at]] - direction[to[at]];
      image[from[at]] += weights[at] * drop;
      image[to[at]] -= weights[at] * drop;
      heat += weights[at] * drop * drop;
    }
    const step = energy / heat;
    if (!Number.isFinite(step)) return null;
    for (let node = 0; node < nodes; node++) {
      voltages[node] += step * direction[node];
      residual[node] -= step * image[node];
    }
    [resistance, previous] = [resistance + step * energy, energy];
  }
  return null;
}

/** Whether no other way joins an edge's ends. @param {number} nodes @param {Uint32Array} ends @param {number} asked */
export function isBridge(nodes, ends, asked) {
  const parents = new Uint32Array(nodes).map((_, node) => node);
  const root = (/** @type {number} */ end) => {
    let node = ends[end];
    for (; parents[node] !== node; node = parents[node]) parents[node] = parents[parents[node]];
    return node;
  };
  for (let end = 0; end < ends.length; end += 2) if (end !== 2 * asked) parents[root(end)] = root(end + 1);
  return root(2 * asked) !== root(2 * asked + 1);
}
