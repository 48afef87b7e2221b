// The report in the browser: its slider turns to another of the stops that the file carries.

import { Cameras } from "../../maps/viewer/camera.js";
import { Dial, sliders } from "../../maps/viewer/dial.js";
import { element } from "../../maps/viewer/dom.js";
import { factList, LiveMap } from "../../maps/viewer/live.js";
import { fromBase64, Parcels } from "../../maps/viewer/parcels.js";
import { explainOffline } from "./answers.js";

/** @import { Stop } from "../../maps/viewer/types.js" */

// INK of `maps/colours.py`.
const INK = "#000037";
const CHART_REST_MS = 120;

/** @param {string} id */
const textOf = (id) => document.getElementById(id)?.textContent ?? "";
/** @param {string} packed */
const unpacked = (packed) =>
  new Response(new Blob([fromBase64(packed)]).stream().pipeThrough(new DecompressionStream("deflate")));

/** Undo `_Cargo._add`. @param {string} name */
async function unpackParcel(name) {
  const planes = new Uint8Array(await unpacked(packed[name]).arrayBuffer());
  if (planes.length % 8) return planes.buffer;
  const [bytes, count] = [new Uint8Array(planes.length), planes.length / 8];
  for (let at = 0; at < bytes.length; at++) bytes[at] = planes[(at & 7) * count + (at >> 3)];
  return bytes.buffer;
}

const data = await unpacked(textOf("data")).json();
const packed = JSON.parse(textOf("parcels"));
const [parcels, cameras] = [new Parcels(unpackParcel), new Cameras()];
const stops = new Map(Object.entries(data.stops).map(([value, stop]) => [Number(value), stop]));
/** @type {"sigma" | "keep"} */
const target = data.control.name;
const dial = new Dial({ [target]: data.control.value, t: data.t });
/** @type {Map<HTMLElement, any>} Those that are yet to be drawn. */
const charts = new Map();
/** @type {any} */
let Plotly = null;
let [resting, shown, width] = [0, null, 0];

/** @param {Stop} stop @returns {any} */
const at = (stop) => stops.get(stop[target] ?? NaN);

/** @param {HTMLElement} section @param {number} place @param {HTMLElement} figure */
function addMap(section, place, figure) {
  const map = new LiveMap(dial, parcels, cameras);
  /** @param {Stop} stop */
  const frameOf = (stop) => {
    const { heats, sections, facts } = at(stop);
    const variant = section.id === "heat" && heats[`${stop.after ?? ""}-${Number(Boolean(stop.own))}`];
    return { scene: (variant || sections[section.id]?.figures[place])?.scene ?? null, facts };
  };
  map.connect({
    frame: async (stop) => frameOf(stop),
    explain: async (stop, edge) => {
      if (!map.view.picture) throw new Error("The map is not drawn yet.");
      return explainOffline(data, at(stop).why, parcels, map.view.picture, edge);
    },
  });
  map.addEventListener("frame", () => {
    const { heats } = at(dial.stop);
    if (map.player) [map.player.root.hidden, map.player.rounds.hidden] = [!("-0" in heats), !("0-0" in heats)];
  });
  map.isSentTo = false;
  map.view.name = section.id;
  map.view.describe(section.querySelector("h2")?.textContent ?? "");
  figure.append(map.view.root);
  map.receive(dial.stop, frameOf(dial.stop));
}

/** One at a time, so that the slider gets its turn in between. */
function drawCharts() {
  const [next] = charts;
  if (!Plotly || !next) return;
  const [figure, chart] = next;
  const { color, fontFamily } = getComputedStyle(document.body);
  const { data: traces, layout } = JSON.parse(JSON.stringify(chart).replaceAll(`"${INK}"`, `"${color}"`));
  Object.assign(layout, {
    width: figure.clientWidth,
    dragmode: false,
    font: { ...layout.font, color, family: fontFamily },
  });
  Plotly.react(figure, traces, layout, { displaylogo: false, modeBarButtons: [["toImage"]] });
  figure.removeAttribute("aria-busy");
  charts.delete(figure);
  resting = setTimeout(drawCharts);
}

function turn() {
  const stop = at(dial.stop);
  [shown, width] = [stop, document.body.clientWidth];
  document.querySelector("header dl")?.replaceChildren(...factList(stop.facts));
  charts.clear();
  for (const section of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("section[id]"))) {
    const [, words, row] = section.children;
    const { text = "", figures = [] } = stop.sections[section.id] ?? {};
    section.hidden = !text;
    words.textContent = [text, ...figures.flatMap((/** @type {any} */ figure) => figure.note ?? [])].join(" ");
    figures.forEach((/** @type {any} */ { chart }, /** @type {number} */ place) => {
      const figure = /** @type {HTMLElement} */ (row.children[place] ?? row.appendChild(element("figure")));
      if (chart) {
        charts.set(figure, chart);
        figure.setAttribute("aria-busy", "true");
      } else if (!figure.children.length) {
        addMap(section, place, figure);
      }
    });
  }
  clearTimeout(resting);
  resting = setTimeout(drawCharts, CHART_REST_MS);
}

dial.controls = [data.control];
document.querySelector("header .grass-dial")?.replaceChildren(...sliders(dial));
dial.addEventListener("move", () => at(dial.stop) !== shown && turn());
addEventListener("resize", () => width !== document.body.clientWidth && turn());
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", turn);
turn();

document.head.append(element("script", {}, await unpacked(textOf("plotly")).text()));
({ Plotly } = /** @type {any} */ (window));
drawCharts();
