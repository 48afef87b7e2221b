// The key beneath a map: what each colour means, and the bars of its scales.

import { element } from "./dom.js";

/** @import { Layer, Picture, Scale } from "./types.js" */

/** One layer for each name. @param {Picture} picture */
export function keyEntries(picture) {
  const named = picture.panels.flatMap((panel) => panel.layers).filter((layer) => layer.name);
  return [...new Map(named.map((layer) => [layer.name, layer])).values()];
}

/** @param {Layer} layer */
function entry({ kind, symbol, colour, opacity = 1, name }) {
  const swatch = element("i", { class: `grass-${kind === "edges" ? "line" : symbol}` });
  Object.assign(swatch.style, { color: colour === "ink" ? "" : colour, opacity: Math.max(opacity, 0.5) });
  return element("span", { class: "grass-entry" }, swatch, name);
}

/** @param {Scale} scale */
function bar({ title, gradient, ticks }) {
  const strip = element("span", { class: "grass-strip" });
  strip.style.background = `linear-gradient(90deg, ${gradient.map(([at, colour]) => `${colour} ${100 * at}%`)})`;
  for (const [at, text] of ticks) strip.appendChild(element("span", {}, text)).style.left = `${100 * at}%`;
  return element("span", { class: "grass-bar" }, element("span", {}, title), strip);
}

/** @param {Picture} picture */
export function legendOf(picture) {
  return [...keyEntries(picture).map(entry), ...picture.scene.scales.map(bar)];
}
