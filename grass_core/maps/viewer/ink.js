// Any number of edges as one image. Each leaves ink in proportion to its length, and none is left out.

import { clamp } from "./numbers.js";
import { opacityOf } from "./pens.js";
import { CLIPPED, clip } from "./projection.js";

/** @import { Layer, Painter, Pens, Projection } from "./types.js" */

const MARGIN = 2;
const MOST_CELLS = 1.4e6;
// A grid with shorter edges than this, in device pixels, would beat against the screen's own grid.
const MOIRE_PITCH = 3.6;
// Where the lines add up to more pixels than this, each is sampled along its length.
const MOST_STEPS = 1.5e7;
// A bold layer has at least this share of the whole graph's ink.
const BOLD_SHARE = 0.08;
const TONES = 512;
const DARKEST_INK = 16;

/** A grid of cells, `scale` to a CSS pixel, with the ink of each and the last pen that touched it. */
class Blotter {
  ink = new Float32Array(0);
  pens = new Uint8Array(0);
  pixels = new Uint32Array(0);
  columns = 0;
  rows = 0;
  scale = 1;
  canvas = document.createElement("canvas");

  /** @param {Projection} projection @param {number} scale */
  clear({ width, height }, scale) {
    this.scale = scale;
    [this.columns, this.rows] = [width, height].map((side) => Math.ceil(side * scale) + 2 * MARGIN);
    const size = this.columns * this.rows;
    if (this.ink.length < size) {
      [this.ink, this.pens, this.pixels] = [new Float32Array(size), new Uint8Array(size), new Uint32Array(size)];
    }
    this.ink.fill(0, 0, size);
  }

  /**
   * Share `amount` among the four cells nearest to (x, y).
   * @param {number} x @param {number} y @param {number} amount @param {number} pen
   */
  spot(x, y, amount, pen) {
    const { ink, pens, columns } = this;
    const column = x | 0;
    const row = y | 0;
    const at = row * columns + column;
    const lower = amount * (y - row);
    const upper = amount - lower;
    const right = x - column;
    ink[at] += upper - upper * right;
    ink[at + 1] += upper * right;
    ink[at + columns] += lower - lower * right;
    ink[at + columns + 1] += lower * right;
    if (pen) pens[at] = pens[at + 1] = pens[at + columns] = pens[at + columns + 1] = pen;
  }

  /**
   * Step from `from` to `to` along the longer axis, sharing the ink between two cells across it.
   * @param {number} from @param {number} to @param {number} across  Where the line is across, at `from`.
   * @param {number} slope @param {boolean} isWide  Whether the longer axis is the horizontal one.
   * @param {number} amount  For each step. @param {number} pen @param {number} stride @param {number} phase
   */
  line(from, to, across, slope, isWide, amount, pen, stride, phase) {
    const { ink, pens, columns } = this;
    const forward = isWide ? 1 : columns;
    const sideways = isWide ? columns : 1;
    const last = (to + 0.5) | 0;
    for (let along = ((from + 0.5) | 0) + phase; along <= last; along += stride) {
      const share = amount * stride * (Math.min(to, along + 0.5) - Math.max(from, along - 0.5));
      const side = across + slope * (along - from);
      const near = side | 0;
      const at = along * forward + near * sideways;
      ink[at] += share - share * (side - near);
      ink[at + sideways] += share * (side - near);
      if (pen) pens[at] = pens[at + sideways] = pen;
    }
  }

  /**
   * @param {Projection} projection @param {Uint32Array} ends @param {Uint32Array} edges
   * @param {number} width  In cells. @param {number} pen  0 where all are alike.
   * @param {number} stride  Along each line. @param {number} skip  From one edge to the next, in a draft.
   */
  edges(projection, ends, edges, width, pen, stride, skip) {
    const { scale } = this;
    const { xy, beyond } = projection;
    const shift = MARGIN - 0.5;
    for (let at = 0; at < edges.length; at += skip) {
      const from = ends[2 * edges[at]];
      const to = ends[2 * edges[at] + 1];
      let x, y, dx, dy;
      if (beyond[from] | beyond[to]) {
        if (beyond[from] & beyond[to] || !clip(projection, from, to)) continue;
        x = CLIPPED[0];
        y = CLIPPED[1];
        dx = CLIPPED[2] - x;
        dy = CLIPPED[3] - y;
      } else {
        x = xy[2 * from];
        y = xy[2 * from + 1];
        dx = xy[2 * to] - x;
        dy = xy[2 * to + 1] - y;
      }
      x = x * scale + shift;
      y = y * scale + shift;
      dx *= scale;
      dy *= scale;
      const length = Math.sqrt(dx * dx + dy * dy);
      if (length < 1.5) {
        this.spot(x + dx / 2, y + dy / 2, width * length, pen);
        continue;
      }
      // Along the longer axis, from the lower end.
      const isWide = Math.abs(dx) >= Math.abs(dy);
      const run = isWide ? dx : dy;
      const rise = isWide ? dy : dx;
      const start = (isWide ? x : y) + Math.min(run, 0);
      const across = (isWide ? y : x) + (run > 0 ? 0 : rise);
      const amount = (width * length) / Math.abs(run);
      this.line(start, start + Math.abs(run), across, rise / run, isWide, amount, pen, stride, at % stride);
    }
  }

  /**
   * @param {Painter} painter
   * @param {string[]} colours  One for all, or one for each pen.
   * @param {(ink: number) => number} opacity
   * @param {number} darkest  More ink than this is no darker.
   */
  print(painter, colours, opacity, darkest) {
    const { ink, pens, pixels, columns, rows, scale, canvas } = this;
    // Indexed by the root of the ink, so that faint ink has fine steps.
    const tones = new Float32Array(TONES).map((_, tone) => opacity((tone / (TONES - 1)) ** 2 * darkest));
    const channels = colours.map(channelsOf);
    const solids = Int32Array.from(channels, ([red, green, blue]) => red | (green << 8) | (blue << 16));
    const alphas = Float32Array.from(channels, (colour) => colour[3]);
    const [toTone, shaded] = [(TONES - 1) ** 2 / darkest, colours.length > 1];
    for (let at = 0; at < columns * rows; at++) {
      if (ink[at] > 0) {
        const pen = shaded ? pens[at] - 1 : 0;
        const tone = Math.min(Math.sqrt(ink[at] * toTone) + 0.5, TONES - 1) | 0;
        pixels[at] = solids[pen] | ((tones[tone] * alphas[pen]) << 24);
      } else {
        pixels[at] = 0;
      }
    }
    [canvas.width, canvas.height] = [columns, rows];
    const image = new ImageData(new Uint8ClampedArray(pixels.buffer, 0, 4 * columns * rows), columns, rows);
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    painter.image(canvas, -MARGIN / scale, -MARGIN / scale, columns / scale, rows / scale);
  }
}

/** Red, green, blue and alpha, to 255, of "#rrggbb", "rgb(…)" or "rgba(…)". @param {string} colour */
function channelsOf(colour) {
  if (colour[0] === "#") return [...[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)), 255];
  const [red, green, blue, alpha = 1] = (colour.match(/[\d.]+/g) ?? []).map(Number);
  return [red, green, blue, 255 * alpha];
}

const blotter = new Blotter();

/** @param {Painter} painter @param {Projection} projection */
function finestScale(painter, { width, height }) {
  return Math.min(painter.ratio, Math.sqrt((MOST_CELLS * Math.max(1, painter.ratio - 1)) / (width * height)));
}

/**
 * @param {Painter} painter @param {Projection} projection @param {Uint32Array} ends @param {Layer} layer
 * @param {string[]} colours  Of each pen. @param {Pens} pens
 * @param {number} skip  More than 1 for a draft while the graph turns, which draws every so-manyth edge darker.
 */
export function inkEdges(painter, projection, ends, layer, colours, pens, skip) {
  const [share, shaded] = [(2 * layer.count) / ends.length, layer.peaks !== null];
  let scale = finestScale(painter, projection);
  // With one cell to an edge, a grid's ink is even. A sparse subgraph has no such pattern, and stays sharp.
  const isField = pens.pitch * scale < MOIRE_PITCH && (shaded || share > 0.7 || pens.pitch * scale < 2);
  if (isField) scale = Math.min(scale, 1 / pens.pitch);
  blotter.clear(projection, scale);
  // A few bold edges among very many would be lost, so they get ink enough to show.
  const lift = layer.bold ? clamp(BOLD_SHARE / (share * layer.weight), 1, 12) : 1;
  const colouring = shaded ? (isField ? 4 : 1.5) : 1;
  const width = pens.line * layer.weight * lift * colouring * scale * skip;
  const stride = Math.ceil((pens.length * share * scale) / skip / MOST_STEPS) || 1;
  layer.groups.forEach((edges, pen) => {
    blotter.edges(projection, ends, edges, width * (layer.pens[pen].weight ?? 1), shaded ? pen + 1 : 0, stride, skip);
  });
  const opacity = (/** @type {number} */ ink) => layer.opacity * opacityOf(pens, ink);
  blotter.print(painter, shaded ? colours : colours.slice(0, 1), opacity, DARKEST_INK / pens.gain);
}

/**
 * Nodes too many to draw one by one.
 * @param {Painter} painter @param {Projection} projection @param {number[][]} points  x, y of the nodes of each pen.
 * @param {string[]} colours
 */
export function inkNodes(painter, projection, points, colours) {
  const scale = 0.6;
  blotter.clear(projection, scale);
  points.forEach((places, pen) => {
    for (let at = 0; at < places.length; at += 2) {
      blotter.spot(places[at] * scale + MARGIN - 0.5, places[at + 1] * scale + MARGIN - 0.5, 1, pen + 1);
    }
  });
  blotter.print(painter, colours, (ink) => 1 - Math.exp(-3 * ink), 4);
}
