// `explore` in Jupyter: the dial and one map, fed by the kernel through messages.

import { Cameras } from "../../maps/viewer/camera.js";
import { Dial, finished, sliders, stopKey } from "../../maps/viewer/dial.js";
import { element } from "../../maps/viewer/dom.js";
import { factList, LiveMap, lookAheadWhile } from "../../maps/viewer/live.js";
import { Parcels } from "../../maps/viewer/parcels.js";

/**
 * @typedef {object} Model  The part of anywidget's that is used here.
 * @property {(name: string) => any} get
 * @property {(name: string, value: any) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: (...values: any[]) => void) => void} on
 * @property {(content: object) => void} send
 */

/** @param {DataView} view */
const bytesOf = (view) =>
  /** @type {ArrayBuffer} */ (view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength));

/** The function that sends a question to the kernel and waits for its answer. @param {Model} model */
function questioner(model) {
  /** @type {Map<string, (content: any, buffers: DataView[]) => void>} */
  const waiting = new Map();
  model.on("msg:custom", (content, buffers) => waiting.get(content.id)?.(content, buffers));
  return (/** @type {object} */ question) =>
    new Promise((resolve, reject) => {
      const id = Math.random().toString(36);
      waiting.set(id, ({ error, answer }, buffers) => {
        waiting.delete(id);
        if (error) reject(new Error(error));
        else resolve(answer ?? bytesOf(buffers[0]));
      });
      model.send({ ...question, id });
    });
}

/** @param {{ model: Model, el: HTMLElement }} widget */
function render({ model, el }) {
  const ask = questioner(model);
  // The first picture comes with the widget, so that it shows while the kernel is busy with later cells.
  const parcels = new Parcels(async (name) => {
    const carried = model.get("carried")[name];
    return carried ? bytesOf(carried) : ask({ parcel: name });
  });
  const dial = new Dial(model.get("frame").stop);
  const map = new LiveMap(dial, parcels, new Cameras());
  const [controls, facts] = [element("div", { class: "grass-dial" }), element("dl")];
  const root = element("div", { class: "grass-explorer" }, element("header", {}, controls, facts), map.view.root);
  const lookAhead = lookAheadWhile(
    () => !dial.isMoving && root.matches(":hover, :focus-within"),
    () => [map],
  );
  let [subject, sent] = ["", 0];

  const showFacts = (/** @type {Record<string, string>} */ values, /** @type {boolean} */ isFresh) => {
    facts.replaceChildren(...factList(values));
    facts.toggleAttribute("aria-busy", !isFresh);
  };
  const receive = () => {
    const frame = model.get("frame");
    if (subject !== frame.view) {
      const { view } = frame;
      subject = view;
      map.connect({ frame: (stop) => ask({ view, stop }), explain: (stop, edge) => ask({ stop, edge }) });
      map.view.describe(frame.alt);
      [map.view.name, map.view.root.hidden] = [view.toLowerCase(), !frame.scene];
    }
    const isCurrent = !dial.isMoving && frame.stamp >= sent;
    if (isCurrent) {
      dial.set(frame.stop);
      showFacts(frame.facts, true);
    }
    if (JSON.stringify(dial.controls) !== JSON.stringify(frame.controls) && !controls.matches(":focus-within")) {
      dial.controls = frame.controls;
      controls.replaceChildren(...sliders(dial));
    }
    map.receive(frame.stop, frame);
    lookAhead();
  };

  map.addEventListener("frame", (event) => {
    const { stop, frame } = /** @type {CustomEvent} */ (event).detail;
    showFacts(frame.facts, stopKey(finished(stop)) === stopKey(finished(dial.stop)));
  });
  dial.addEventListener(
    "move",
    () => dial.isMoving && !map.feed?.has(dial.stop) && facts.toggleAttribute("aria-busy", true),
  );
  dial.addEventListener("rest", () => {
    sent = Date.now();
    model.set("rested", { stop: dial.stop, stamp: sent });
    model.save_changes();
  });
  for (const type of ["pointerenter", "focusin"]) root.addEventListener(type, lookAhead);
  model.on("change:frame", receive);
  el.append(root);
  receive();
  return () => map.dispose();
}

export default { render };
