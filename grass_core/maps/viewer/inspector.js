// What a map says about an edge or a node: a tooltip under the pointer, and a card for the one that was chosen.

import { button, element, icon } from "./dom.js";
import { written } from "./numbers.js";
import { edgeName, edgesAt, nodeName } from "./picture.js";

/** @import { Selection } from "./highlight.js" */
/** @import { Parcels } from "./parcels.js" */
/** @import { Answer, Hit, Picture } from "./types.js" */

const MOST_NEIGHBOURS = 12;

export class Tooltip {
  root = element("div", { class: "grass-tooltip", role: "tooltip", hidden: "" });
  /** @type {Hit | null} */
  #hit = null;
  #parcels;

  /** @param {Parcels} parcels */
  constructor(parcels) {
    this.#parcels = parcels;
  }

  hide() {
    this.#hit = null;
    this.root.hidden = true;
  }

  /** @param {Picture} picture @param {Hit} hit @param {number} x @param {number} y  Within the map's stage. */
  async show(picture, hit, x, y) {
    const { root } = this;
    const { edge, node = 0, layer } = hit;
    this.#hit = hit;
    const name = edge === undefined ? `node ${nodeName(picture, node)}` : `edge ${edgeName(picture, edge)}`;
    const degree = picture.degrees[node];
    const note = layer?.note || layer?.name || (edge !== undefined && !layer ? "not in this panel" : "");
    const lines = [note, edge === undefined ? `${written(degree)} edge${degree === 1 ? "" : "s"}` : ""];
    root.replaceChildren(element("b", {}, name), ...lines.filter(Boolean).map((line) => element("div", {}, line)));
    root.hidden = false;
    const isRight = x > (root.parentElement?.clientWidth ?? 0) - 240;
    Object.assign(root.style, { left: `${x}px`, top: `${y}px`, translate: isRight ? "calc(-100% - 12px) 12px" : "" });
    for (const [title, parcel] of Object.entries(layer?.hover ?? {})) {
      // The name stands even if the host no longer has the values.
      const bytes = await this.#parcels.open(parcel).catch(() => null);
      if (this.#hit !== hit) return;
      if (bytes) root.append(element("div", {}, `${title} ${written(new Float64Array(bytes)[edge ?? node])}`));
    }
  }
}

export class Card {
  root = element("div", { class: "grass-card", role: "status" });
  /** @type {Selection | null} */
  selection = null;
  /** @type {((edge: number) => Promise<Answer>) | null} */
  explain = null;
  #changed;
  #frame;

  /** @param {() => void} changed @param {() => void} frame  Fly to the selection. */
  constructor(changed, frame) {
    this.#changed = changed;
    this.#frame = frame;
  }

  clear() {
    this.selection = null;
    this.root.replaceChildren();
    this.root.removeAttribute("aria-busy");
    this.#changed();
  }

  /** @param {(Node | string)[]} words */
  say(...words) {
    this.root.replaceChildren(
      element("p", {}, ...words),
      button(icon("close"), "Clear", () => this.clear()),
    );
    this.#changed();
  }

  /** @param {Picture} picture @param {number} node */
  showNode(picture, node) {
    const { ends, degrees } = picture;
    const other = (/** @type {number} */ edge) => ends[2 * edge] + ends[2 * edge + 1] - node;
    const edges = edgesAt(picture, node).sort((a, b) => degrees[other(b)] - degrees[other(a)]);
    this.selection = { node, edges, shares: [] };
    this.root.removeAttribute("aria-busy");
    const links = edges
      .slice(0, MOST_NEIGHBOURS)
      .map((edge) =>
        button(nodeName(picture, other(edge)), `Edge ${edgeName(picture, edge)}`, () => this.showEdge(picture, edge)),
      );
    const count = ` has ${written(edges.length)} neighbour${edges.length === 1 ? "" : "s"}${edges.length ? ": " : "."}`;
    const rest = edges.length > links.length ? ` and ${written(edges.length - links.length)} more` : "";
    this.say(element("b", {}, nodeName(picture, node)), count, ...links, rest);
  }

  /** @param {Picture} picture @param {number} edge */
  async showEdge(picture, edge) {
    const isAgain = this.selection?.edge === edge;
    const selection = { edges: [], shares: [], ...(isAgain && this.selection), edge };
    this.selection = selection;
    const name = element("b", {}, `Edge ${edgeName(picture, edge)}`);
    if (!this.explain || !picture.scene.explains) return this.say(name);
    if (!isAgain) this.say(name, " …");
    this.root.setAttribute("aria-busy", "true");
    const answer = await this.explain(edge).catch((error) => ({ text: error.message, edges: [], shares: [] }));
    if (this.selection !== selection) return;
    this.root.removeAttribute("aria-busy");
    this.selection = { edge, edges: answer.edges, shares: answer.shares };
    const closer = answer.edges.length ? [" ", button("Zoom to the detour", "", this.#frame)] : [];
    this.say(name, " ", answer.text, ...closer);
  }
}
