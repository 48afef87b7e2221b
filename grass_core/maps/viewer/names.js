// Nodes' names on the map, as room allows, and finding a node by its name.

import { textWidth } from "./painters.js";
import { nodeName } from "./picture.js";

/** @import { Easel } from "./layers.js" */
/** @import { Picture } from "./types.js" */

const SIZE = 12.5;
const LONGEST = 24;
// A name to every so many pixels of the panel leaves the edges in sight.
const PIXELS_A_NAME = 9000;
// Among more nodes than this, only a hub's name is worth its room.
const CROWD = 400;
const HUB = 4;
// So many nodes are tried for each name that is written.
const TRIES = 6;

/** @type {WeakMap<string[], boolean>} */
const wordy = new WeakMap();

/** Whether the names say more than numbers would. @param {Picture} picture */
function hasWords({ labels }) {
  if (labels && !wordy.has(labels))
    wordy.set(
      labels,
      labels.slice(0, 200).some((label) => /\p{L}{2}/u.test(label)),
    );
  return Boolean(labels && wordy.get(labels));
}

/**
 * Write names beside their nodes, in the given order, leaving out each that would cover another.
 * @param {Easel} easel @param {number[]} nodes @param {number} most
 */
export function placeNames({ painter, projection, picture, pens, theme }, nodes, most) {
  const { xy, beyond, width, height } = projection;
  const lettering = { colour: theme.ink, halo: theme.paper, size: picture.scene.names ? 10.5 : SIZE };
  const gap = pens.marker / 2 + 2;
  /** @type {number[][]} */
  const taken = [];
  for (const node of nodes.filter((each) => !beyond[each]).slice(0, TRIES * most)) {
    const name = nodeName(picture, node);
    const text = name.length > LONGEST ? `${name.slice(0, LONGEST - 1)}…` : name;
    const [x, y, wide] = [xy[2 * node], xy[2 * node + 1], textWidth(text, lettering)];
    const place = [
      [x + 0.7 * gap, y - gap - 2],
      [x - 0.7 * gap - wide, y + gap + 2],
      [x - 0.7 * gap - wide, y - gap - 2],
      [x + 0.7 * gap, y + gap + 2],
    ].find(
      ([left, middle]) =>
        left >= 0 &&
        left + wide <= width &&
        Math.abs(middle - height / 2) < height / 2 - SIZE / 2 &&
        taken.every(([from, to, row]) => left > to + 5 || left + wide < from - 5 || Math.abs(middle - row) > SIZE + 2),
    );
    if (!place) continue;
    painter.text(text, place[0], place[1], lettering);
    if (taken.push([place[0], place[0] + wide, place[1]]) >= most) return;
  }
}

/**
 * The nodes worth naming, the best-connected first, and how many of them there is room for.
 * @param {Easel} easel
 */
export function namesWorthWriting({ projection, picture, pens }) {
  const { degrees, scene } = picture;
  const room = Math.ceil((projection.width * projection.height) / PIXELS_A_NAME);
  const isZoomedIn = pens.nodes < scene.nodes && pens.nodes <= 1.5 * room;
  const least = pens.nodes > CROWD ? (HUB * picture.ends.length) / scene.nodes : 0;
  /** @type {number[]} */
  const nodes = [];
  if (!hasWords(picture) && !scene.names && !isZoomedIn) return { nodes, most: 0 };
  for (let node = 0; node < scene.nodes; node++)
    if (!projection.beyond[node] && degrees[node] >= least) nodes.push(node);
  const most = scene.names || isZoomedIn ? nodes.length : room;
  return { nodes: nodes.sort((a, b) => degrees[b] - degrees[a]).slice(0, TRIES * most), most };
}

/**
 * The nodes whose names hold `text`: an exact match first, then those that start with it.
 * @param {Picture} picture @param {string} text @param {number} most
 */
export function findNodes({ labels, degrees, scene }, text, most) {
  const wanted = text.trim().toLowerCase();
  if (!labels) return /^\d+$/.test(wanted) && Number(wanted) < scene.nodes ? [Number(wanted)] : [];
  /** @type {number[][]} */
  const [same, alike, starting, holding] = [[], [], [], []];
  for (let node = 0; wanted && node < labels.length; node++) {
    const name = labels[node].toLowerCase();
    const at = name.indexOf(wanted);
    if (at < 0) continue;
    const list = name === wanted ? (labels[node] === text.trim() ? same : alike) : at ? holding : starting;
    if (list.length < 2000) list.push(node);
  }
  return [same, alike, starting, holding]
    .flatMap((list) => list.sort((a, b) => degrees[b] - degrees[a]))
    .slice(0, most);
}
