// Why an edge was kept or dropped, in the words of `solving/explanation.py`, from what the report carries.

import { written } from "../../maps/viewer/numbers.js";
import { everything } from "../../maps/viewer/picture.js";
import { isBridge, unitCurrent } from "./circuit.js";

/** @import { Parcels } from "../../maps/viewer/parcels.js" */
/** @import { Answer, Picture } from "../../maps/viewer/types.js" */

/**
 * @param {any} data  All of the report's. @param {any} why  The stop's own part.
 * @param {Parcels} parcels @param {Picture} picture @param {number} edge
 * @returns {Promise<Answer>}
 */
export async function explainOffline(data, why, parcels, { ends, scene }, edge) {
  const [rounds, tree] = [new Int32Array(await parcels.open(why.rounds)), new Uint8Array(await parcels.open(why.tree))];
  const doubles = [data.weights, data.stretch, rounds[edge] < 0 ? why.dropped : why.recovered, why.fitted ?? {}].map(
    (parcel) => parcels.open(parcel),
  );
  const [weights, stretch, heat, fitted] = (await Promise.all(doubles)).map((bytes) => new Float64Array(bytes));
  const all = everything(weights.length);
  const kept = all.filter((each) => rounds[each] >= 0);
  const inP = unitCurrent(
    scene.nodes,
    ends,
    kept,
    why.fitted ? fitted : Float64Array.from(kept, (each) => weights[each]),
    edge,
  );
  const inG = inP && unitCurrent(scene.nodes, ends, all, weights, edge);
  const others = [...(inP?.currents ?? [])]
    .map((share, at) => ({ share, edge: kept[at] }))
    .filter((each) => each.edge !== edge);
  const least = Math.max(data.detourShare * others.reduce((most, { share }) => Math.max(most, share), 0), 1e-6);
  const detour = others.filter(({ share }) => share > least).sort((a, b) => b.share - a.share);
  const inTree = tree[edge] && !detour.length && isBridge(scene.nodes, ends, edge) ? "bridge" : "tree";
  const kind = rounds[edge] < 0 ? "dropped" : tree[edge] ? inTree : rounds[edge] ? "recovered" : "inherited";
  /** @type {Record<string, number | undefined>} */
  const figures = { round: rounds[edge], stretch: stretch[edge], heat: heat[edge] };
  Object.assign(figures, { in_graph: inG?.resistance, in_sparsifier: inP?.resistance });
  const ending = inG ? data.wording.resistance : "Its resistances would take too long to work out in a report.";
  return {
    text: `${data.wording[kind]} ${ending}`.replace(/\{(\w+)\}/g, (_, name) => written(figures[name] ?? NaN)),
    edges: detour.map((each) => each.edge),
    shares: detour.map((each) => each.share),
  };
}
