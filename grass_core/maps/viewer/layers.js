// Drawing one panel's layers, from the bottom up.

import { axesOf } from "./camera.js";
import { inkEdges, inkNodes } from "./ink.js";
import { textWidth } from "./painters.js";
import { opacityOf } from "./pens.js";
import { middlesOf, pointsOf, segmentsOf } from "./projection.js";

/** @import { Layer, Painter, PanelPicture, Pens, Picture, Pose, Projection, Theme } from "./types.js" */

const WIDEST = 5;
const MOST_BOLD_STROKES = 2500;
// In widths of the panel.
const LONGEST_BOLD_STROKES = 14;
const MOST_DOTS = 2000;
// A quiet layer shows its nodes while each has this many pixels of the panel to itself.
const PIXELS_A_DOT = 330;

/**
 * @typedef {object} Easel
 * @property {Painter} painter
 * @property {Projection} projection
 * @property {Picture} picture
 * @property {PanelPicture} panel
 * @property {Pens} pens
 * @property {Theme} theme
 * @property {Pose} pose
 * @property {number} skip  As in `inkEdges`.
 */

/** The colour of each pen. @param {Layer} layer @param {Theme} theme */
export function coloursOf(layer, theme) {
  return layer.pens.map((pen) => pen.colour ?? (layer.colour === "ink" ? theme.ink : layer.colour));
}

/**
 * Whether these edges can be drawn solid without blotting out the rest.
 * @param {Projection} projection @param {Uint32Array} ends @param {Uint32Array} edges
 */
function isSparing(projection, ends, edges) {
  const segments = segmentsOf(projection, ends, edges, MOST_BOLD_STROKES);
  let length = 0;
  for (let at = 0; at < segments.length; at += 4) {
    length += Math.hypot(segments[at + 2] - segments[at], segments[at + 3] - segments[at + 1]);
  }
  return segments.length < 4 * MOST_BOLD_STROKES && length < LONGEST_BOLD_STROKES * projection.width;
}

/** @param {Easel} easel @param {Layer} layer */
function drawEdges({ painter, projection, picture: { ends }, pens, theme, skip }, layer) {
  const colours = coloursOf(layer, theme);
  const standsOut =
    pens.dense && layer.bold && layer.groups.length === 1 && isSparing(projection, ends, layer.groups[0]);
  if (pens.dense && !standsOut && pens.edges > painter.mostLines) {
    inkEdges(painter, projection, ends, layer, colours, pens, skip);
    return;
  }
  const faintness = pens.dense && !standsOut ? Math.min(1, opacityOf(pens, pens.line) / pens.line) : 1;
  layer.groups.forEach((edges, pen) => {
    const segments = segmentsOf(projection, ends, edges);
    const width = Math.min(pens.line * layer.weight * (layer.pens[pen].weight ?? 1), WIDEST);
    const stroke = { colour: colours[pen], opacity: layer.opacity * faintness, dashed: layer.dashed };
    painter.lines(segments, { ...stroke, width: standsOut ? Math.max(width, 1.6) : width });
  });
}

/** @param {Easel} easel @param {Layer} layer */
function drawNodes({ painter, projection, picture: { degrees }, pens, theme }, layer) {
  const room = (projection.width * projection.height) / PIXELS_A_DOT;
  const isCrowd =
    layer.quiet && (pens.nodes > Math.min(layer.pens.length > 1 ? 3 * room : room, MOST_DOTS) || pens.dense);
  const points = layer.groups.map((nodes) => pointsOf(projection, isCrowd ? lonely(nodes, degrees) : nodes));
  const colours = coloursOf(layer, theme);
  if (points.reduce((sum, places) => sum + places.length / 2, 0) > MOST_DOTS) {
    inkNodes(painter, projection, points, colours);
    return;
  }
  const size = Math.max(pens.marker * layer.weight, layer.size);
  points.forEach((places, pen) => {
    const solid = colours[pen].replace(/^rgba\((.*),[^,]*\)$/, "rgb($1)");
    painter.dots(places, { colour: solid, size, symbol: layer.symbol });
  });
}

/** The nodes that no edge reveals. @param {Uint32Array} nodes @param {Uint32Array} degrees */
function lonely(nodes, degrees) {
  const found = [];
  for (let at = 0; at < nodes.length; at++) if (!degrees[nodes[at]]) found.push(nodes[at]);
  return found;
}

/** @param {Easel} easel @param {Layer} layer */
function drawRings({ painter, projection, picture, theme }, layer) {
  const points = middlesOf(segmentsOf(projection, picture.ends, layer.groups[0]));
  painter.dots(points, { colour: coloursOf(layer, theme)[0], size: 11, symbol: "circle-open" });
}

/** @param {Easel} easel @param {Layer} layer @param {number} order  Callouts go above and below by turns. */
function drawCallout({ painter, projection, theme }, layer, order) {
  const [x, y] = pointsOf(projection, layer.groups[0]);
  const side = order % 2 ? 1 : -1;
  if (x === undefined) return;
  painter.lines([x, y + 8 * side, x, y + 22 * side], { colour: theme.ink, width: 2 });
  const lettering = { colour: theme.paper, size: 13, bold: true, centred: true };
  const half = textWidth(layer.note ?? "", lettering) / 2 - 2;
  painter.lines([x - half, y + 31 * side, x + half, y + 31 * side], { colour: theme.ink, width: 20 });
  painter.text(layer.note ?? "", x, y + 31 * side, lettering);
}

/** Titles in the margins, or in space a corner that shows which way they run. @param {Easel} easel */
function drawAxes({ painter, projection, picture: { scene }, theme, pose }) {
  const lettering = { colour: theme.ink, halo: theme.paper, size: 12 };
  if (scene.space.dimensions === 2) {
    if (!scene.axes.length) return;
    const across = `${scene.axes[0]} →`;
    painter.text(across, projection.width - textWidth(across, lettering) - 6, projection.height - 10, lettering);
    painter.text(`↑ ${scene.axes[1]}`, 6, 11, lettering);
    return;
  }
  const [{ across, up }, x, y] = [axesOf(pose, 3), 44, projection.height - 40];
  (scene.axes.length ? scene.axes : ["x", "y", "z"]).forEach((title, axis) => {
    painter.lines([x, y, x + 24 * across[axis], y - 24 * up[axis]], { colour: theme.ink, width: 1, opacity: 0.5 });
    const short = title.replace("eigenvector ", "u");
    painter.text(short, x + 33 * across[axis], y - 33 * up[axis], { ...lettering, centred: true });
  });
}

/** @param {Easel} easel */
export function drawPanel(easel) {
  let callouts = 0;
  for (const layer of easel.panel.layers) {
    if (!layer.count) continue;
    if (layer.kind === "edges") drawEdges(easel, layer);
    else if (layer.kind === "nodes") drawNodes(easel, layer);
    else if (layer.kind === "rings") drawRings(easel, layer);
    else drawCallout(easel, layer, callouts++);
  }
  drawAxes(easel);
}
