// The dashboard in the browser: one dial for the page, the maps that follow it, and what the server must be told.

import { Cameras } from "../../grass_core/maps/viewer/camera.js";
import { Dial, finished, sliders } from "../../grass_core/maps/viewer/dial.js";
import { element } from "../../grass_core/maps/viewer/dom.js";
import { Feed } from "../../grass_core/maps/viewer/feed.js";
import { LiveMap, lookAheadWhile } from "../../grass_core/maps/viewer/live.js";
import { Parcels } from "../../grass_core/maps/viewer/parcels.js";
import { keepView, writeSettings } from "./address.js";
import { tendCharts } from "./charts.js";
import { Headline } from "./headline.js";
import { fetchParcel, server, sourceOf } from "./server.js";

/** @import { Stop } from "../../grass_core/maps/viewer/types.js" */
/** @typedef {{ data: any, parentElement: HTMLElement, setStateValue: (name: string, value: any) => void }} Part */

const NARROW = matchMedia("(max-width: 700px)");
// Should the server keep losing a map, the page must not run again and again.
const LOST_MS = 5000;

const dial = new Dial({ sigma: 5, t: 2 });
const [parcels, cameras, headline] = [new Parcels(fetchParcel), new Cameras(), new Headline()];
/** @type {Map<string, { map: LiveMap, feed: string | undefined }>} By the name of each map on the page. */
const maps = new Map();
/** @type {Partial<Record<"dial" | "window", Part["setStateValue"]>>} */
const senders = {};
/** @type {{ name: string, frames: Feed } | null} */
let settled = null;
/** @type {number | null} Of the last stop sent, until the page has answered it. */
let awaited = null;
let [isMoving, lostAt, controls] = [false, -Infinity, new AbortController()];
/** @type {string | undefined} */
let theme;

/** Whether the hand has stayed where this run of the page found it. @param {{ stamp: number | null }} data */
const isCurrent = ({ stamp }) => !dial.isMoving && (awaited === null || stamp === awaited);

/** @param {boolean} moving */
function setMoving(moving) {
  isMoving = moving;
  document.body.toggleAttribute("data-moving", moving);
  if (!moving) headline.release();
}

dial.addEventListener("move", () => {
  if (dial.isMoving) setMoving(true);
  if (!isMoving) return;
  headline.show(dial.stop);
  const isFed = [...maps.values()].some(({ map }) => map.follows && map.isInSight);
  if (!isFed) settled?.frames.want(finished(dial.stop));
});
dial.addEventListener("rest", () => {
  awaited = Date.now();
  senders.dial?.("stop", { ...dial.stop, stamp: awaited });
});
cameras.addEventListener("camera", (event) => keepView(/** @type {CustomEvent} */ (event).detail));
server.addEventListener("lost", () => {
  if (performance.now() - lostAt < LOST_MS) return;
  lostAt = performance.now();
  senders.window?.("lost", lostAt);
});
tendCharts();

/** @param {Stop} stop @param {Record<string, string>} facts */
function heard(stop, facts) {
  if (Object.keys(facts).length) headline.learn(stop, facts);
  if (isMoving) headline.show(dial.stop, stop);
}

const lookAhead = lookAheadWhile(
  () => !isMoving && !document.hidden,
  () => [...maps.values()].map(({ map }) => map),
);

/** @type {Record<string, (part: Part) => void>} */
const PARTS = {
  window({ data, parentElement, setStateValue }) {
    senders.window = setStateValue;
    // Streamlit colours a chart's ink once, so a change of theme must draw the charts afresh.
    const ink = getComputedStyle(parentElement).getPropertyValue("--st-text-color");
    if (ink && theme && ink !== theme) setStateValue("theme", ink);
    theme = ink || theme;
    NARROW.onchange = () => setStateValue("narrow", NARROW.matches);
    if (NARROW.matches !== data.narrow) setStateValue("narrow", NARROW.matches);
  },

  dial({ data, parentElement, setStateValue }) {
    senders.dial = setStateValue;
    const root =
      parentElement.querySelector(".grass-dial") ?? parentElement.appendChild(element("div", { class: "grass-dial" }));
    if (root.children.length && !isCurrent(data)) return;
    // The parts of a run arrive in any order, and the round on show is the heat map's to say.
    const { after, own } = dial.stop;
    if (!dial.isMoving) dial.set({ ...data.stop, after, own });
    // A slider that is replaced loses the focus, so it stays for as long as it has the stop.
    const fits = (/** @type {any} */ control, /** @type {number} */ at) =>
      dial.controls[at]?.name === control.name &&
      dial.controls[at].stops[0] === control.stops[0] &&
      dial.controls[at].stops.includes(data.stop[control.name]);
    if (root.children.length && data.controls.every(fits)) return;
    controls.abort();
    [dial.controls, controls] = [data.controls, new AbortController()];
    root.replaceChildren(...sliders(dial, controls.signal));
  },

  map({ data, parentElement, setStateValue }) {
    const known = maps.get(data.name);
    const map = known?.map ?? new LiveMap(dial, parcels, cameras);
    const { view } = map;
    if (!known) {
      map.addEventListener("frame", (event) => {
        const { stop, frame } = /** @type {CustomEvent} */ (event).detail;
        heard(stop, frame.facts);
      });
    }
    if (view.root.parentElement !== parentElement) {
      // When something is put in above a map, Streamlit keeps a stale copy of it for a moment.
      if (view.root.isConnected && parentElement.closest("[data-stale=true]")) return;
      parentElement.querySelector(".grass-map")?.remove();
      parentElement.append(view.root);
    }
    maps.set(data.name, { map, feed: data.feed });
    Object.assign(view, { name: data.name, picking: null });
    view.describe(data.alt);
    view.caption.textContent = data.caption;
    if (data.picking)
      view.picking = { only: data.picking, picked: (nodes) => setStateValue("picked", { nodes, stamp: Date.now() }) };
    map.follows = Boolean(data.follows);
    if (!data.feed) return void map.showStill(data.scene);
    if (known?.feed !== data.feed) map.connect(sourceOf(data.feed));
    if (isCurrent(data) && data.scene.rounds) dial.set(data.stop);
    map.receive(data.stop, { scene: data.scene, facts: {} });
  },

  end({ data }) {
    for (const [name, { map }] of maps) {
      if (document.querySelector(`.st-key-figure-${CSS.escape(name)}`)) continue;
      map.dispose();
      maps.delete(name);
    }
    // A phone's sidebar covers the maps, so the first has sliders of its own.
    const first = document.querySelector(".grass-map");
    for (const { map } of maps.values()) map.offerSliders(NARROW.matches && map.view.root === first);
    if (settled?.name !== data.feed) {
      headline.forget();
      settled?.frames.close();
      const frames = new Feed(
        sourceOf(data.feed),
        parcels,
        (frame, stop) => frame instanceof Error || heard(stop, frame.facts),
      );
      settled = data.feed ? { name: data.feed, frames } : null;
    }
    if (data.feed) heard(data.stop, data.facts);
    if (!isCurrent(data) && data.feed) return;
    awaited = null;
    setMoving(false);
    writeSettings(data.address);
    document.body.dataset.run = data.run;
    lookAhead();
  },
};

/** Streamlit calls this for each part whenever its data or the theme changes. @param {Part} part */
export function mount(part) {
  // The call comes after an import, by when the part may have left the page.
  if (!part.parentElement.isConnected) return;
  const data = part.data.part;
  PARTS[data.kind]({ ...part, data });
}

/** @param {string} rules */
export function addStyle(rules) {
  document.head.append(element("style", {}, rules));
}
