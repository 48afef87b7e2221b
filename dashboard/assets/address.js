// The address: the server's settings, and the views of the maps, which the server never sees change.

/** @import { Camera } from "../../grass_core/maps/viewer/camera.js" */

/** @type {Record<string, string>} For each kind of space. */
const KEYS = { graph: "view", drawing: "drawing_view" };
const ARRIVAL = new URLSearchParams(location.search);
const REST_MS = 150;

/** @type {[string, string | null][]} */
let settings = [];
/** @type {string[]} */
let written = [];
/** @type {Map<string, Camera>} The latest of each kind. */
const cameras = new Map();
let resting = 0;

function write() {
  const address = new URL(location.href);
  const old = [...address.searchParams.keys()].filter((key) => cameras.size && key.startsWith("zoom_"));
  /** @type {[string, string | null][]} */
  const views = [...cameras].map(([kind, camera]) => [KEYS[kind], camera.isHome ? null : String(camera)]);
  const values = [...settings, ...views];
  for (const key of [...written, ...old, ...values.map(([key]) => key)]) address.searchParams.delete(key);
  for (const [key, value] of values) if (value !== null) address.searchParams.append(key, value);
  written = settings.map(([key]) => key);
  // Replacing, not pushing: Back should leave the page, not undo each step of a slider.
  history.replaceState(history.state, "", address);
}

function writeSoon() {
  clearTimeout(resting);
  resting = setTimeout(write, REST_MS);
}

/** @param {[string, string | null][]} values  Null for a control at its default. */
export function writeSettings(values) {
  settings = values;
  write();
}

/** Keep this camera's view in the address. The first of its kind starts from there. @param {Camera} camera */
export function keepView(camera) {
  const { kind } = camera.space;
  const before = cameras.get(kind);
  if (!kind || before === camera) return;
  before?.removeEventListener("move", writeSoon);
  cameras.set(kind, camera);
  // Release 1.0 wrote a box for each map, under the map's name.
  const boxes = [...ARRIVAL].filter(
    ([key]) => key.startsWith("zoom_") && key.includes("drawing") === (kind === "drawing"),
  );
  if (!before) camera.restore(ARRIVAL.get(KEYS[kind]) ?? boxes[0]?.[1] ?? "");
  camera.addEventListener("move", writeSoon);
  write();
}
