// What Streamlit's Plotly charts lack: saving as PNG or SVG, and letting a finger scroll past.

import { download } from "../../grass_core/maps/viewer/saving.js";

/** @param {HTMLElement} button */
async function save(button) {
  const figure = button.closest('[class*="st-key-figure-"]');
  /** @type {any} */
  const chart = figure?.querySelector(".js-plotly-plot");
  // Streamlit does not promise to leave Plotly on the window.
  const { Plotly } = /** @type {any} */ (window);
  if (!Plotly?.toImage || !chart?.layout) {
    button.parentElement?.firstElementChild?.replaceChildren("This version of Streamlit gives no way to save a chart.");
    return;
  }
  const { format, name } = button.dataset;
  const paper = getComputedStyle(document.querySelector(".stApp") ?? document.body).backgroundColor;
  const size = { width: chart.clientWidth, height: chart.clientHeight, scale: format === "png" ? 3 : 1 };
  const font = { ...chart.layout.font, family: "Helvetica, Arial, sans-serif" };
  const drawn = { data: chart.data, layout: { ...chart.layout, font, paper_bgcolor: paper } };
  const picture = await fetch(await Plotly.toImage(drawn, { format, ...size }));
  download(await picture.blob(), `${name}.${format}`);
}

export function tendCharts() {
  document.addEventListener("click", ({ target }) => {
    const button = /** @type {Element} */ (target).closest("button[data-format]");
    if (button instanceof HTMLElement) save(button);
  });
  // A swipe over a chart scrolls the page, unless the chart takes a selection.
  const letScroll = (/** @type {TouchEvent} */ event) => {
    /** @type {any} */
    const chart = /** @type {Element} */ (event.target).closest(".js-plotly-plot");
    if (chart && chart.layout?.dragmode !== "select") event.stopPropagation();
  };
  document.addEventListener("touchstart", letScroll, { capture: true, passive: true });
}
