// What is drawn over a panel: the thing under the pointer, a node's neighbours, a detour, arriving edges.

import { placeNames } from "./names.js";
import { draws } from "./picture.js";
import { middlesOf, pointsOf, segmentsOf } from "./projection.js";

/** @import { Easel } from "./layers.js" */
/** @import { Hit } from "./types.js" */

/**
 * @typedef {object} Selection  An edge with its detour, or a node with its edges.
 * @property {number} [edge]
 * @property {number} [node]
 * @property {number[]} edges
 * @property {number[]} shares  Of the current, in each of `edges`.
 */

// HIGHLIGHT and SPARSIFIER of `maps/colours.py`.
const [CHOSEN, FLOWING] = ["#e6275f", "#12a086"];
const LEVELS = 8;

/** @param {Easel} easel @param {number} edge @param {string} colour */
function markEdge({ painter, projection, picture, theme }, edge, colour) {
  const segment = segmentsOf(projection, picture.ends, [edge]);
  painter.lines(segment, { colour: theme.paper, width: 7, opacity: 0.8 });
  painter.lines(segment, { colour, width: 4 });
  if (Math.hypot(segment[2] - segment[0], segment[3] - segment[1]) < 10) {
    painter.dots(middlesOf(segment), { colour, size: 18, symbol: "circle-open" });
  }
}

/** @param {Easel} easel @param {Hit} hit */
export function drawHover(easel, { edge, node }) {
  if (edge !== undefined) markEdge(easel, edge, easel.theme.ink);
  const marker = { colour: easel.theme.ink, size: easel.pens.marker + 7, symbol: "circle-open" };
  if (node !== undefined) easel.painter.dots(pointsOf(easel.projection, [node]), marker);
}

/** @param {Easel} easel @param {Selection} selection */
export function drawSelection(easel, { edge, node, edges, shares }) {
  const { painter, projection, picture, pens } = easel;
  if (edge !== undefined) {
    for (let level = 1; level <= LEVELS; level++) {
      const chosen = edges.filter((_, at) => Math.ceil(Math.sqrt(Math.min(shares[at], 1)) * LEVELS) === level);
      const stroke = { colour: FLOWING, width: 0.6 + (4.4 * level) / LEVELS, opacity: Math.min(1, 0.2 + level / 5) };
      painter.lines(segmentsOf(projection, picture.ends, chosen), stroke);
    }
    markEdge(easel, edge, CHOSEN);
    placeNames(easel, [...picture.ends.subarray(2 * edge, 2 * edge + 2)], 2);
  } else if (node !== undefined) {
    const others = edges.map((each) => picture.ends[2 * each] + picture.ends[2 * each + 1] - node);
    const isHub = edges.length > 60;
    // An edge that this panel does not have is only hinted at.
    for (const dashed of [true, false]) {
      const chosen = edges.filter((each) => draws(easel.panel, each) !== dashed);
      const stroke = { colour: CHOSEN, width: isHub || dashed ? 0.8 : 2, opacity: dashed ? 0.3 : 0.75, dashed };
      if (!(dashed && isHub)) painter.lines(segmentsOf(projection, picture.ends, chosen), stroke);
    }
    painter.dots(pointsOf(projection, others), { colour: CHOSEN, size: isHub ? 3.5 : Math.max(pens.marker * 0.8, 5) });
    painter.dots(pointsOf(projection, [node]), { colour: easel.theme.ink, size: pens.marker + 5 });
    placeNames(easel, [node, ...others.sort((a, b) => picture.degrees[b] - picture.degrees[a])], 30);
  }
}

/** The first `count` edges that the next round adds. @param {Easel} easel @param {number} count */
export function drawArrivals({ painter, projection, picture, theme }, count) {
  const segments = segmentsOf(projection, picture.ends, picture.arrivals.subarray(0, count));
  const width = picture.arrivals.length > 2000 ? 1.5 : 3.5;
  if (width > 2) painter.lines(segments, { colour: theme.paper, width: width + 3 });
  painter.lines(segments, { colour: FLOWING, width: width + 0.1 });
}
