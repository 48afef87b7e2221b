// A close-up in the corner of a map whose edges are too short to tell apart. It goes once the map is moved.

import { drawPanel } from "./layers.js";
import { choosePens } from "./pens.js";
import { sidesBeyond } from "./projection.js";

/** @import { Easel } from "./layers.js" */
/** @import { Projection } from "./types.js" */

// In pixels: shorter edges than the first are magnified to the second.
const [UNSEEN_PITCH, LOUPE_PITCH] = [3, 10];
const LOUPE_SHARE = 0.36;
const LOUPE_GAP = 4;

/** The node nearest to the bottom left, which is where a comb has its spine. @param {Projection} projection */
function cornerNode({ xy }) {
  let best = 0;
  for (let at = 2; at < xy.length; at += 2) if (xy[at] - xy[at + 1] < xy[best] - xy[best + 1]) best = at;
  return [xy[best], xy[best + 1]];
}

/** @param {number} left @param {number} top @param {number} side */
function squareOutline(left, top, side) {
  const [right, bottom] = [left + side, top + side];
  return [left, top, right, top, right, top, right, bottom, right, bottom, left, bottom, left, bottom, left, top];
}

/**
 * Returns the close-up's left and bottom, or null if there is none. It lies in the top right corner.
 * @param {Easel} easel
 */
export function drawLoupe(easel) {
  const { painter, projection, picture, pens, pose, theme } = easel;
  const isWhole = pose.zoom === 1 && !pose.x && !pose.y && picture.scene.space.dimensions === 2;
  if (!picture.scene.loupe || !isWhole || !(pens.pitch > 0 && pens.pitch < UNSEEN_PITCH)) return null;
  const side = Math.round(LOUPE_SHARE * Math.min(projection.width, projection.height));
  const factor = Math.round(LOUPE_PITCH / pens.pitch);
  const [x, y] = cornerNode(projection);
  const [left, top] = [x - pens.pitch, y + pens.pitch - side / factor];
  const xy = new Float32Array(projection.xy.length);
  const beyond = new Uint8Array(projection.beyond.length);
  for (let node = 0; node < beyond.length; node++) {
    xy[2 * node] = (projection.xy[2 * node] - left) * factor;
    xy[2 * node + 1] = (projection.xy[2 * node + 1] - top) * factor;
    beyond[node] = sidesBeyond(xy[2 * node], xy[2 * node + 1], side, side);
  }
  const close = { width: side, height: side, xy, beyond };
  const [start, frame] = [projection.width - side - LOUPE_GAP, { colour: theme.ink, width: 1 }];
  painter.within(start, LOUPE_GAP, side, side, () => {
    painter.dots([side / 2, side / 2], { colour: theme.paper, size: side, symbol: "square" });
    drawPanel({ ...easel, projection: close, pens: choosePens(close, picture), skip: 1 });
  });
  painter.lines([...squareOutline(start, LOUPE_GAP, side), ...squareOutline(left, top, side / factor)], frame);
  painter.text(`× ${factor}`, start + 5, LOUPE_GAP + 11, {
    colour: theme.ink,
    halo: theme.paper,
    size: 12,
    bold: true,
  });
  return { left: start, bottom: LOUPE_GAP + side };
}
