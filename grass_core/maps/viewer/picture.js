// From a scene to a picture: its arrays fetched, and each layer's members sorted by pen.

/** @import { Layer, LayerSpec, PanelPicture, Picture, Scene } from "./types.js" */
/** @import { Parcels } from "./parcels.js" */

/** @type {WeakMap<ArrayBuffer, any>} What was made from an array, which later pictures share. */
const derived = new WeakMap();

/**
 * @template Made
 * @param {ArrayBuffer} bytes
 * @param {(bytes: ArrayBuffer) => Made} make
 * @returns {Made}
 */
function once(bytes, make) {
  if (!derived.has(bytes)) derived.set(bytes, make(bytes));
  return derived.get(bytes);
}

let counting = new Uint32Array(0);

/** 0, 1, 2 and so on. @param {number} count */
export function everything(count) {
  if (counting.length < count) counting = new Uint32Array(count).map((_, at) => at);
  return counting.subarray(0, count);
}

/** @param {Uint8Array} classes @param {number} pens */
function byClass(classes, pens) {
  const filled = new Uint32Array(pens + 1);
  for (let at = 0; at < classes.length; at++) filled[classes[at]]++;
  const groups = Array.from(filled.subarray(1), (size) => new Uint32Array(size));
  filled.fill(0);
  for (let at = 0; at < classes.length; at++) {
    const pen = classes[at];
    if (pen) groups[pen - 1][filled[pen]++] = at;
  }
  return groups;
}

/** @param {Uint8Array} bits */
function byBit(bits) {
  const members = new Uint32Array(8 * bits.length);
  let count = 0;
  for (let at = 0; at < members.length; at++) {
    members[count] = at;
    count += (bits[at >> 3] >> (at & 7)) & 1;
  }
  return members.slice(0, count);
}

/**
 * @param {LayerSpec} spec
 * @param {number} all  How many edges or nodes the graph has.
 * @param {Parcels} parcels
 * @returns {Promise<Layer>}
 */
async function openLayer(spec, all, parcels) {
  let groups;
  if (spec.classes) groups = byClass(new Uint8Array(await parcels.open(spec.classes)), spec.pens.length);
  else if (spec.bits) groups = [byBit(new Uint8Array(await parcels.open(spec.bits)))];
  else groups = [spec.list ? new Uint32Array(await parcels.open(spec.list)) : everything(all)];
  return { ...spec, groups, count: groups.reduce((sum, group) => sum + group.length, 0) };
}

/**
 * @param {Scene} scene
 * @param {Parcels} parcels
 * @returns {Promise<Picture>}
 */
export async function openPicture(scene, parcels) {
  const [pairs, names, arrivals, ...positions] = await Promise.all([
    parcels.open(scene.ends),
    parcels.open(scene.labels ?? {}),
    parcels.open(scene.rounds?.arrivals ?? {}),
    ...scene.panels.map((panel) => parcels.open(panel.points)),
  ]);
  const { ends, degrees } = once(pairs, (bytes) => {
    const [ends, degrees] = [new Uint32Array(bytes), new Uint32Array(scene.nodes)];
    for (let at = 0; at < ends.length; at++) degrees[ends[at]]++;
    return { ends, degrees };
  });
  const panels = scene.panels.map(async (panel, at) => ({
    title: panel.title,
    points: once(positions[at], (bytes) => new Float32Array(bytes)),
    layers: await Promise.all(
      panel.layers.map((spec) => openLayer(spec, spec.kind === "nodes" ? scene.nodes : ends.length / 2, parcels)),
    ),
    signature: JSON.stringify([scene.space, scene.labels, scene.names, panel.points, panel.layers], (key, value) =>
      key === "hover" ? undefined : value,
    ),
  }));
  return {
    scene,
    ends,
    // Graphs that differ only by a last node without edges share their `ends`.
    degrees: degrees.length < scene.nodes ? Uint32Array.from({ length: scene.nodes }, (_, at) => degrees[at]) : degrees,
    labels: scene.labels && once(names, (bytes) => JSON.parse(new TextDecoder().decode(bytes))),
    panels: await Promise.all(panels),
    arrivals: new Uint32Array(arrivals),
  };
}

/** @param {Picture} picture @param {number} node */
export function nodeName(picture, node) {
  return picture.labels?.[node] ?? String(node);
}

/** @param {Picture} picture @param {number} edge */
export function edgeName(picture, edge) {
  return `${nodeName(picture, picture.ends[2 * edge])} – ${nodeName(picture, picture.ends[2 * edge + 1])}`;
}

/** @param {Picture} picture @param {number} node */
export function edgesAt({ ends }, node) {
  const edges = [];
  for (let at = ends.indexOf(node); at >= 0; at = ends.indexOf(node, at + 1)) edges.push(at >> 1);
  return edges;
}

/** Whether a layer has this edge or node. Each group is in rising order. @param {Layer} layer @param {number} member */
export function holds(layer, member) {
  return layer.groups.some((group) => {
    let [low, high] = [0, group.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (group[middle] < member) low = middle + 1;
      else high = middle;
    }
    return group[low] === member;
  });
}

/** @param {PanelPicture} panel @param {number} edge */
export function draws(panel, edge) {
  return panel.layers.some((layer) => layer.kind === "edges" && holds(layer, edge));
}
