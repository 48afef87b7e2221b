// What lies under the pointer.

import { everything, holds } from "./picture.js";

/** @import { Hit, PanelPicture, Pens, Picture, Projection } from "./types.js" */

/**
 * The nearest of `edges` within `reach`, and how far it is.
 * @param {Projection} projection @param {Uint32Array} ends @param {Uint32Array} edges
 * @param {number} x @param {number} y @param {number} reach
 */
function nearestEdge({ xy }, ends, edges, x, y, reach) {
  let [edge, least] = [-1, reach * reach];
  for (let at = 0; at < edges.length; at++) {
    const from = 2 * ends[2 * edges[at]];
    const to = 2 * ends[2 * edges[at] + 1];
    const top = xy[from + 1] - y;
    const bottom = xy[to + 1] - y;
    if ((top > reach && bottom > reach) || (top < -reach && bottom < -reach)) continue;
    const left = xy[from] - x;
    const dx = xy[to] - xy[from];
    const dy = bottom - top;
    const along = Math.min(Math.max(-(left * dx + top * dy) / (dx * dx + dy * dy) || 0, 0), 1);
    const square = (left + along * dx) ** 2 + (top + along * dy) ** 2;
    if (square < least) [edge, least] = [edges[at], square];
  }
  return { edge, distance: edge < 0 ? Infinity : Math.sqrt(least) };
}

/** @param {Projection} projection @param {number} x @param {number} y @param {number} reach */
function nearestNode({ xy }, x, y, reach) {
  let [node, least] = [-1, reach * reach];
  for (let at = 0; at < xy.length; at += 2) {
    const square = (xy[at] - x) ** 2 + (xy[at + 1] - y) ** 2;
    if (square < least) [node, least] = [at / 2, square];
  }
  return { node, distance: node < 0 ? Infinity : Math.sqrt(least) };
}

/**
 * An edge that the panel draws comes before one that it leaves out.
 * @param {Projection} projection @param {Picture} picture @param {PanelPicture} panel @param {Pens} pens
 * @param {number} x @param {number} y @param {number} reach
 * @param {string} only  "edge", "node", or "" for either.
 * @returns {Hit | null}
 */
export function hitAt(projection, { ends }, panel, pens, x, y, reach, only) {
  const { node, distance } = nearestNode(projection, x, y, only === "node" ? 3 * reach : reach);
  const ofNode = () => {
    const telling = panel.layers.filter((layer) => layer.kind === "nodes" && (layer.note || layer.pens.length > 1));
    return node < 0 || only === "edge" ? null : { node, layer: telling.findLast((layer) => holds(layer, node)) };
  };
  const radius = Math.min(pens.marker / 2 + 2, pens.pitch / 4);
  if (only === "node" || (!only && distance <= radius)) return ofNode();
  /** @type {Hit | null} */
  let hit = null;
  let least = reach;
  for (const layer of panel.layers.filter((each) => each.kind === "edges").reverse()) {
    for (const edges of layer.groups) {
      const found = nearestEdge(projection, ends, edges, x, y, least);
      if (found.distance < least) [hit, least] = [{ edge: found.edge, layer }, found.distance];
    }
  }
  if (hit) return hit;
  const { edge } = nearestEdge(projection, ends, everything(ends.length / 2), x, y, reach);
  return edge < 0 ? ofNode() : { edge };
}
