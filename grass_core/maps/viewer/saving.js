// A map as a PNG or SVG file: the panels as they are arranged on the screen, with their titles and key.

import { element } from "./dom.js";
import { coloursOf, drawPanel } from "./layers.js";
import { keyEntries } from "./legend.js";
import { drawLoupe } from "./loupe.js";
import { canvasPainter, svgPainter, textWidth } from "./painters.js";

/** @import { Panel } from "./panel.js" */
/** @import { Easel } from "./layers.js" */
/** @import { Painter, Picture, Pose, Scale, Theme } from "./types.js" */

const [TITLE, GAP, ROW, BAR] = [34, 16, 26, 260];
const PNG_RATIO = 3;

/** @param {Blob} file @param {string} name */
export function download(file, name) {
  const link = element("a", { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {Painter} painter @param {Scale} scale @param {number} x @param {number} y @param {Theme} theme */
function drawBar(painter, { title, gradient, ticks }, x, y, { ink }) {
  const strip = element("canvas", { width: BAR, height: 1 });
  const pen = /** @type {CanvasRenderingContext2D} */ (strip.getContext("2d"));
  const colours = pen.createLinearGradient(0, 0, BAR, 0);
  for (const [at, colour] of gradient) colours.addColorStop(at, colour);
  pen.fillStyle = colours;
  pen.fillRect(0, 0, BAR, 1);
  painter.text(title, x + BAR / 2, y, { colour: ink, size: 13, centred: true });
  painter.image(strip, x, y + 12, BAR, 10);
  for (const [at, text] of ticks) painter.text(text, x + at * BAR, y + 33, { colour: ink, size: 12, centred: true });
}

/**
 * @param {"png" | "svg"} format @param {string} name @param {Panel[]} panels  Those on show.
 * @param {Picture} picture @param {Pose} pose @param {Theme} theme
 * @param {(easel: Easel, panel: Panel) => void} overlay
 */
export function saveMap(format, name, panels, picture, pose, theme, overlay) {
  const [wide, tall] = panels[0].size;
  const columns = Math.min(panels.length, picture.scene.columns);
  const lettering = { colour: theme.ink, size: 13 };
  const [entries, scales] = [keyEntries(picture), picture.scene.scales];
  const widths = entries.map((layer) => textWidth(layer.name, lettering) + 48);
  const keyWidth = widths.reduce((sum, each) => sum + each, 0);
  const panelsWidth = columns * (wide + GAP) + GAP;
  const width = Math.ceil(Math.max(panelsWidth, keyWidth + GAP, scales.length * (BAR + 3 * GAP)));
  const foot = Math.ceil(panels.length / columns) * (tall + TITLE) + GAP;
  const height = foot + (entries.length ? ROW : 0) + (scales.length ? 2 * ROW : 0);
  const [canvas, svg] = [element("canvas"), svgPainter(width, height)];
  const painter = format === "svg" ? svg : canvasPainter(canvas, width, height, PNG_RATIO);
  painter.dots([width / 2, height / 2], { colour: theme.paper, size: Math.max(width, height), symbol: "square" });
  panels.forEach((panel, at) => {
    const left = (width - panelsWidth) / 2 + GAP + (at % columns) * (wide + GAP);
    const top = Math.floor(at / columns) * (tall + TITLE) + TITLE;
    const shown = picture.panels[panel.index];
    painter.text(shown.title, left + wide / 2, top - 14, { ...lettering, size: 15, bold: true, centred: true });
    painter.within(left, top, wide, tall, () => {
      const easel = panel.easel(painter, picture, pose, theme, panel.pens(picture, pose));
      drawPanel(easel);
      drawLoupe(easel);
      overlay(easel, panel);
    });
  });
  let x = (width - keyWidth) / 2 + 10;
  entries.forEach((layer, at) => {
    const colour = coloursOf(layer, theme)[0];
    if (layer.kind === "edges") painter.lines([x, foot, x + 20, foot], { colour, width: 3 });
    else painter.dots([x + 12, foot], { colour, size: 9, symbol: layer.symbol });
    painter.text(layer.name, x + 27, foot, lettering);
    x += widths[at];
  });
  scales.forEach((scale, at) => {
    drawBar(painter, scale, (width * (at + 0.5)) / scales.length - BAR / 2, foot + (entries.length ? ROW : 0), theme);
  });
  if (format === "svg") download(new Blob([svg.file()], { type: "image/svg+xml" }), `${name}.svg`);
  else canvas.toBlob((file) => file && download(file, `${name}.png`));
}
