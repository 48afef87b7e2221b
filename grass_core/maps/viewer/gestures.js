// Mouse, wheel, touch and keyboard on a map. None of them keeps the page from scrolling unless it was asked to.

/** @import { Camera } from "./camera.js" */
/** @import { Panel } from "./panel.js" */

/**
 * @typedef {object} Handled  What the gestures act on.
 * @property {() => Camera | null} camera
 * @property {(target: EventTarget | null) => Panel | undefined} panelOf  Without a target, the first on show.
 * @property {(panel: Panel | null, x: number, y: number) => void} hover
 * @property {(panel: Panel, x: number, y: number, reach: number, only?: string) => void} click
 * @property {() => boolean} isPicking  Whether each click does something on the page.
 * @property {() => void} escape
 * @property {() => void} hint  The wheel scrolled the page, and might have been meant to zoom.
 */

const SLIP = 5;
const [MOUSE_REACH, FINGER_REACH] = [9, 18];
const RADIANS_A_PIXEL = 0.008;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** @type {Record<string, number>} */
const ZOOMS = { "+": 1.5, "=": 1.5, "-": 1 / 1.5, _: 1 / 1.5 };

/** @param {Panel} panel @param {{ clientX: number, clientY: number }} event @returns {[number, number]} */
function place(panel, { clientX, clientY }) {
  const box = panel.area.getBoundingClientRect();
  return [clientX - box.left, clientY - box.top];
}

/** The middle of the fingers, and how far apart they are. @param {Map<number, number[]>} fingers */
function grip(fingers) {
  const [first, second = first] = fingers.values();
  const spread = Math.hypot(first[0] - second[0], first[1] - second[1]);
  return { x: (first[0] + second[0]) / 2, y: (first[1] + second[1]) / 2, spread };
}

/** @param {HTMLElement} stage @param {Handled} map */
function listenToPointers(stage, map) {
  /** @type {Map<number, number[]>} */
  const fingers = new Map();
  /** @type {Panel | undefined} */
  let held;
  let travel = 0;
  stage.addEventListener("pointerdown", (event) => {
    const panel = fingers.size ? held : map.panelOf(event.target);
    if (!panel || event.button > 0) return;
    [held, travel] = [panel, fingers.size ? Infinity : 0];
    fingers.set(event.pointerId, place(panel, event));
    stage.setPointerCapture(event.pointerId);
  });
  stage.addEventListener("pointermove", (event) => {
    const camera = map.camera();
    if (!held || !camera || !fingers.has(event.pointerId)) {
      const panel = map.panelOf(event.target);
      return panel ? map.hover(panel, ...place(panel, event)) : map.hover(null, 0, 0);
    }
    const [before, at] = [grip(fingers), place(held, event)];
    // A click that slips a little must not move the map.
    if (travel < SLIP && Math.hypot(at[0] - before.x, at[1] - before.y) < SLIP) return;
    // The browser is about to take this finger for a scroll.
    const isScroll = event.pointerType === "touch" && getComputedStyle(held.area).touchAction !== "none";
    if (!travel && isScroll && Math.abs(at[1] - before.y) > Math.abs(at[0] - before.x)) return;
    travel = Infinity;
    fingers.set(event.pointerId, at);
    const { x, y, spread } = grip(fingers);
    map.hover(null, 0, 0);
    if (camera.space.dimensions === 3 && fingers.size === 1 && !event.shiftKey) {
      camera.turn((x - before.x) * RADIANS_A_PIXEL, (y - before.y) * RADIANS_A_PIXEL);
    } else {
      camera.pan(x - before.x, y - before.y, ...held.size);
      if (spread && before.spread) camera.zoom(spread / before.spread, x, y, ...held.size);
    }
  });
  stage.addEventListener("pointerup", (event) => {
    if (!fingers.delete(event.pointerId) || !held) return;
    stage.classList.add("grass-engaged");
    if (!travel) map.click(held, ...place(held, event), event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH);
  });
  stage.addEventListener("pointercancel", (event) => fingers.delete(event.pointerId));
  stage.addEventListener("pointerleave", (event) => {
    map.hover(null, 0, 0);
    if (event.pointerType !== "touch") stage.classList.remove("grass-engaged");
  });
  stage.addEventListener("blur", () => stage.classList.remove("grass-engaged"));
  // One finger scrolls the page, but two are always for the map.
  stage.addEventListener("touchmove", (event) => event.touches.length > 1 && event.preventDefault(), {
    passive: false,
  });
}

/** @param {WheelEvent} event @param {HTMLElement} stage @param {Handled} map */
function wheel(event, stage, map) {
  const panel = map.panelOf(event.target);
  if (!panel) return;
  const isMeant = event.ctrlKey || event.metaKey || stage.classList.contains("grass-engaged");
  if (!isMeant && !document.fullscreenElement) return map.hint();
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  // A pinch on a touchpad arrives as many small turns with Ctrl.
  const rate = event.ctrlKey && Math.abs(pixels) < 30 ? 0.012 : 0.003;
  map.camera()?.zoom(Math.exp(-rate * pixels), ...place(panel, event), ...panel.size);
}

/** Whether the key was the map's. @param {KeyboardEvent} event @param {HTMLElement} stage @param {Handled} map */
function press({ key, shiftKey }, stage, map) {
  const [camera, panel] = [map.camera(), map.panelOf(null)];
  if (!camera || !panel) return false;
  const [width, height] = panel.size;
  if (key in ARROWS) {
    const [dx, dy] = ARROWS[key];
    if (camera.space.dimensions === 3 && !shiftKey) camera.turn(-0.15 * dx, -0.15 * dy);
    else camera.pan((dx * width) / 8, (dy * height) / 8, width, height);
  } else if (key in ZOOMS) camera.zoom(ZOOMS[key], width / 2, height / 2, width, height);
  else if (key === "0" || key === "Home") camera.fly();
  else if (key === "Enter") map.click(panel, width / 2, height / 2, width, "edge");
  else if (key === "Escape") {
    stage.classList.remove("grass-engaged");
    map.escape();
  } else return false;
  return true;
}

/** @param {HTMLElement} stage @param {Handled} map */
export function listenToGestures(stage, map) {
  listenToPointers(stage, map);
  stage.addEventListener("wheel", (event) => wheel(event, stage, map), { passive: false });
  stage.addEventListener("dblclick", (event) => {
    // The stage has captured the pointer, so the event does not say which panel it is over.
    const panel = map.panelOf(document.elementFromPoint(event.clientX, event.clientY) ?? stage);
    if (!panel || map.isPicking()) return;
    map.escape();
    map.camera()?.zoom(event.shiftKey ? 0.5 : 2, ...place(panel, event), ...panel.size);
  });
  stage.addEventListener("keydown", (event) => {
    if (event.target !== stage || event.ctrlKey || event.metaKey || event.altKey || !press(event, stage, map)) return;
    event.preventDefault();
    event.stopPropagation();
  });
}
