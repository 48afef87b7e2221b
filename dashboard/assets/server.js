// Asking `routes.py` for arrays, frames and answers.

import { stopKey } from "../../grass_core/maps/viewer/dial.js";

/** @import { Source } from "../../grass_core/maps/viewer/types.js" */

/** It tells when the server has `lost` something that only a run of the page brings back. */
export const server = new EventTarget();

/** @param {string} path @param {AbortSignal} [signal] */
async function get(path, signal) {
  const response = await fetch(new URL(`grass-maps/${path}`, location.href), { signal }).catch(() => {
    throw new Error("The server does not answer.");
  });
  if (response.status === 200) return response;
  if (response.status === 410 && !path.includes("ahead")) server.dispatchEvent(new Event("lost"));
  throw Object.assign(new Error((await response.text()) || "The server is busy."), { isBusy: response.status === 204 });
}

/** @param {string} name */
export async function fetchParcel(name) {
  return (await get(`parcel/${name}`)).arrayBuffer();
}

/** @param {string} feed @returns {Source} */
export function sourceOf(feed) {
  return {
    frame: async (stop, { signal, ahead }) =>
      (await get(`frame/${feed}?${stopKey(stop)}${ahead ? "&ahead" : ""}`, signal)).json(),
    explain: async (stop, edge) => (await get(`explain/${feed}?${stopKey(stop)}&edge=${edge}`)).json(),
  };
}
