// A map on the page: its panels, key, tools and card. It shows whichever picture it is given.

import { axesOf } from "./camera.js";
import { button, element, icon, themeOf } from "./dom.js";
import { Focus } from "./focus.js";
import { listenToGestures } from "./gestures.js";
import { drawArrivals, drawHover, drawSelection } from "./highlight.js";
import { Card, Tooltip } from "./inspector.js";
import { legendOf } from "./legend.js";
import { placeNames } from "./names.js";
import { Panel } from "./panel.js";
import { saveMap } from "./saving.js";
import { searchBox } from "./search.js";

/** @import { Camera, Cameras } from "./camera.js" */
/** @import { Easel } from "./layers.js" */
/** @import { Parcels } from "./parcels.js" */
/** @import { Hit, Picture, Pose } from "./types.js" */

// A picture that takes longer than this is not drawn afresh for every move of the hand.
const SLOW_MS = 28;
const REST_MS = 140;
// Primes, so that a draft's edges do not fall in with a mesh's pattern.
const SKIPS = [2, 3, 5, 7, 11, 17, 29, 47];
const KEYS = "Arrow keys move it, plus and minus zoom, 0 resets it, and Enter picks the edge in the middle.";

export class MapView {
  /** @type {Picture | null} */
  picture = null;
  /** @type {Camera | null} */
  camera = null;
  /** @type {Panel[]} */
  panels = [];
  /** @type {{ only: string, picked: (nodes: number[]) => void } | null} A click goes to the host, not to the card. */
  picking = null;
  name = "map";
  card = new Card(
    () => this.#overlay(),
    () => this.#frameSelection(),
  );
  /** For the host's own controls, above the panels. */
  controls = element("div", { class: "grass-controls" });
  caption = element("div", { class: "grass-caption" });

  #stage = element("div", { class: "grass-stage", tabindex: 0, role: "application", "aria-roledescription": "map" });
  #badge = element("div", { class: "grass-badge", hidden: "" });
  #hint = element("div", { class: "grass-hint", "aria-hidden": "true" }, "Click the map or hold Ctrl to zoom");
  #key = element("div", { class: "grass-key" });
  #focus = new Focus(this.#stage);
  #tooltip;
  #cameras;
  /** @type {Hit | null} */
  #hovered = null;
  #arrived = 0;
  #isStale = false;
  #frame = 0;
  #pointing = 0;
  #resting = 0;
  /** @type {{ pose: Pose, ms: number } | null} The last time that every panel was drawn. */
  #cost = null;
  #moved = () => this.redraw(true);

  /** @param {Parcels} parcels @param {Cameras} cameras */
  constructor(parcels, cameras) {
    this.#cameras = cameras;
    this.#tooltip = new Tooltip(parcels);
    const foot = element("div", { class: "grass-foot" }, this.#key, this.#tools());
    // The classes keep Jupyter from reading a name as a formula, and the attribute from taking the keys.
    const attributes = { class: "grass-map tex2jax_ignore mathjax_ignore", "data-lm-suppress-shortcuts": "true" };
    this.root = element(
      "div",
      attributes,
      this.controls,
      this.#focus.root,
      this.#stage,
      this.card.root,
      foot,
      this.caption,
    );
    Object.assign(this.root, { view: this });
    this.#report();
    listenToGestures(this.#stage, {
      camera: () => this.camera,
      panelOf: (target) => this.#onShow().find(({ area }) => !target || area.contains(/** @type {Node} */ (target))),
      hover: (panel, x, y) => this.#hover(panel, x, y),
      click: (panel, x, y, reach, only = "") => this.#click(panel.hit(x, y, reach, this.picking?.only ?? only)),
      isPicking: () => this.picking !== null,
      escape: () => this.card.clear(),
      hint: () => this.#hint.animate({ opacity: [0, 0.9, 0.9, 0] }, 1400),
    });
    this.#sizes = new ResizeObserver(() => this.redraw());
  }

  /** @type {ResizeObserver} */
  #sizes;

  /** @param {string} alt  What the map shows, for a screen reader. */
  describe(alt) {
    this.#stage.setAttribute("aria-label", `${alt}. ${KEYS}`);
    for (const save of this.root.querySelectorAll("[data-save]")) {
      save.setAttribute("aria-label", `Download as ${save.getAttribute("data-save")}: ${alt}`);
    }
  }

  /** @param {Picture} picture */
  show(picture) {
    const { scene } = picture;
    const before = this.picture;
    this.picture = picture;
    this.#arrived = 0;
    this.camera?.removeEventListener("move", this.#moved);
    this.camera = this.#cameras.of(scene.space);
    this.camera.addEventListener("move", this.#moved);
    if (before?.scene.ends.name !== scene.ends.name) this.card.clear();
    if (this.panels.length !== scene.panels.length) {
      this.panels = scene.panels.map((_, index) => new Panel(index, () => this.#focus.enlarge(index)));
      const parts = [this.#focus.handle, this.#badge, this.#hint, this.#tooltip.root];
      this.#stage.replaceChildren(...this.panels.map((panel) => panel.root), ...parts);
      this.#sizes.disconnect();
      for (const panel of this.panels) this.#sizes.observe(panel.area);
    }
    const titles = scene.panels.map((panel) => panel.title);
    for (const panel of this.panels) panel.entitle(titles[panel.index]);
    this.#focus.arrange(this.panels, titles);
    // A drawing's shape changes a little with σ, and the page must not jump.
    if (before?.scene.space.id !== scene.space.id) {
      const [left, right, bottom, top] = scene.space.home;
      this.#stage.style.setProperty("--shape", String((right - left) / (top - bottom)));
    }
    this.#stage.style.setProperty("--columns", String(scene.columns));
    this.#stage.style.setProperty("--rows", String(Math.ceil(titles.length / scene.columns)));
    this.#key.replaceChildren(...legendOf(picture));
    this.#hover(null, 0, 0);
    this.redraw();
  }

  /** Dim a picture that is not of the settings on show. @param {string} why  Empty once it is fresh. */
  stale(why) {
    this.#isStale = Boolean(why);
    this.#badge.hidden = !why;
    this.#badge.textContent = why;
    this.root.classList.toggle("grass-stale", this.#isStale);
    this.#report();
  }

  /** Show the first so many edges of the next round on the last panel. @param {number} count */
  arrive(count) {
    this.#arrived = count;
    this.root.dataset.arrived = String(count);
    this.#overlay();
  }

  /** @param {boolean} isMoving  Whether another change is likely to follow at once. */
  redraw(isMoving = false) {
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#resting);
    this.#resting = 0;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw(isMoving);
      this.#report();
    });
    this.#report();
  }

  /** Let go of a map that will not be shown again. */
  dispose() {
    this.camera?.removeEventListener("move", this.#moved);
    this.#sizes.disconnect();
  }

  /** Where a node is in the window. @param {number} node */
  locate(node, panel = this.#onShow()[0]) {
    if (!this.picture || !this.camera) return null;
    const { xy } = Panel.projection(this.picture, this.camera.pose, panel.index, panel.size);
    const box = panel.area.getBoundingClientRect();
    return [box.left + xy[2 * node], box.top + xy[2 * node + 1]];
  }

  /** @param {boolean} isMoving */
  #draw(isMoving) {
    const { picture, camera } = this;
    if (!picture || !camera || !this.root.isConnected) return;
    const [{ pose }, theme, cost] = [camera, themeOf(this.root), this.#cost];
    this.root.style.setProperty("--paper", theme.paper);
    this.#stage.classList.toggle("grass-grips", pose.zoom > 1 || picture.scene.space.dimensions === 3);
    let skip = 1;
    if (isMoving && cost && cost.ms > SLOW_MS) {
      this.#resting = setTimeout(() => this.redraw(), REST_MS);
      if (pose.turn === cost.pose.turn && pose.tilt === cost.pose.tilt) {
        for (const panel of this.panels) panel.slide(pose);
        return;
      }
      skip = SKIPS.find((each) => each * SLOW_MS > cost.ms) ?? 61;
    }
    const began = performance.now();
    const drawn = this.#onShow().map((panel) => panel.draw(picture, pose, theme, skip));
    if (skip === 1 && drawn.every(Boolean)) this.#cost = { pose, ms: performance.now() - began };
    this.#overlay();
  }

  #report() {
    const isBusy = !this.picture || this.#frame || this.#resting || this.camera?.isFlying;
    this.root.dataset.state = this.#isStale ? "stale" : isBusy ? "drawing" : "ready";
    this.#stage.setAttribute("aria-busy", String(this.root.dataset.state !== "ready"));
  }

  #onShow() {
    return this.panels.filter((panel) => !panel.root.hidden);
  }

  /** @param {Easel} easel @param {Panel} panel */
  #annotate = (easel, { names }) => {
    if (this.card.selection) drawSelection(easel, this.card.selection);
    else placeNames(easel, names.nodes, names.most);
  };

  #overlay() {
    const [hovered, arrived] = [this.#hovered, this.#arrived];
    this.#stage.classList.toggle("grass-veiled", Boolean(this.card.selection?.edges.length));
    for (const panel of this.#onShow()) {
      const isArriving = arrived > 0 && panel === this.panels.at(-1);
      const draw = (/** @type {Easel} */ easel) => {
        if (isArriving) drawArrivals(easel, arrived);
        this.#annotate(easel, panel);
        if (hovered && (hovered.edge ?? -1) !== this.card.selection?.edge) drawHover(easel, hovered);
      };
      panel.overlay(isArriving || hovered || this.card.selection || panel.names.most ? draw : null);
    }
  }

  /** @param {Panel | null} panel @param {number} x @param {number} y */
  #hover(panel, x, y) {
    cancelAnimationFrame(this.#pointing);
    const point = () => {
      const [before, hit] = [this.#hovered, panel?.hit(x, y, 9, this.picking?.only ?? "") ?? null];
      this.#hovered = hit;
      this.#stage.classList.toggle("grass-pointing", Boolean(hit));
      if (hit?.edge !== before?.edge || hit?.node !== before?.node) this.#overlay();
      if (!hit || !panel || !this.picture) return this.#tooltip.hide();
      const [inner, outer] = [panel.area, this.#stage].map((part) => part.getBoundingClientRect());
      this.#tooltip.show(this.picture, hit, x + inner.left - outer.left, y + inner.top - outer.top);
    };
    if (panel) this.#pointing = requestAnimationFrame(point);
    else point();
  }

  /** @param {Hit | null} hit */
  #click(hit) {
    const { picture, picking, card } = this;
    if (!picture || !hit) return card.clear();
    const { edge, node = 0 } = hit;
    if (picking) picking.picked(edge === undefined ? [node] : [...picture.ends.subarray(2 * edge, 2 * edge + 2)]);
    else if (edge === undefined) card.showNode(picture, node);
    else card.showEdge(picture, edge);
  }

  /** Fly to the chosen node with its neighbours, or to the chosen edge with most of its detour. */
  #frameSelection() {
    const { picture, camera, card } = this;
    if (!picture || !camera || !card.selection) return;
    const { edge, node, edges, shares } = card.selection;
    const [{ points }, { dimensions }] = [picture.panels[this.#onShow()[0].index], picture.scene.space];
    const { across, up } = axesOf(camera.pose, dimensions);
    const strong = edge === undefined ? edges : [edge, ...edges.filter((_, at) => shares[at] >= shares[0] / 5)];
    const nodes = strong.flatMap((each) => [picture.ends[2 * each], picture.ends[2 * each + 1]]);
    const box = [across, up].flatMap((axis) => {
      const place = (/** @type {number} */ at) =>
        axis.reduce((sum, part, dimension) => sum + (part && part * points[dimensions * at + dimension]), 0);
      const places = [...nodes, node ?? nodes[0]].map(place).sort((a, b) => a - b);
      const [low, high] = [places[0], places[places.length - 1]];
      const middle = node === undefined ? (low + high) / 2 : place(node);
      const half = Math.max(high - middle, middle - low) * (node !== undefined && edges.length < 12 ? 3 : 1.25);
      return [middle - half, middle + half];
    });
    const pose = camera.framing(box);
    camera.fly({ ...pose, zoom: edges.length ? Math.max(pose.zoom, 1) : Math.max(camera.pose.zoom, 4) });
  }

  #tools() {
    const zoom = (/** @type {number} */ factor) => this.camera?.fly({ zoom: this.camera.pose.zoom * factor });
    const search = searchBox(
      () => this.picture,
      (node, text) => {
        this.card.clear();
        if (node === undefined || !this.picture) return this.card.say(`No node is called “${text.trim()}”.`);
        this.card.showNode(this.picture, node);
        this.#frameSelection();
      },
    );
    const fillScreen = () => (document.fullscreenElement ? document.exitFullscreen() : this.root.requestFullscreen());
    const saves = /** @type {const} */ (["png", "svg"]).map((format) => {
      const save = button(`↓ ${format.toUpperCase()}`, "", () => {
        if (!this.picture || !this.camera) return;
        saveMap(format, this.name, this.#onShow(), this.picture, this.camera.pose, themeOf(this.root), this.#annotate);
      });
      save.dataset.save = format.toUpperCase();
      return save;
    });
    return element(
      "div",
      { class: "grass-tools" },
      search,
      button(icon("further"), "Zoom out", () => zoom(0.5)),
      button(icon("closer"), "Zoom in", () => zoom(2)),
      button(icon("home"), "Show the whole graph", () => this.camera?.fly()),
      ...(document.fullscreenEnabled ? [button(icon("screen"), "Fill the screen", fillScreen)] : []),
      ...saves,
    );
  }
}
