// What only the browser can do: measure the window, write the address, and save a chart as a picture.

const NARROW = window.matchMedia("(max-width: 700px)");

async function save(button) {
  const chart = button.closest('[class*="st-key-figure-"]').querySelector(".js-plotly-plot");
  const format = button.dataset.format;
  const paper = getComputedStyle(document.querySelector(".stApp")).backgroundColor;
  const size = { width: chart.clientWidth, height: chart.clientHeight, scale: format === "png" ? 3 : 1 };
  const font = { ...chart.layout.font, family: "Helvetica, Arial, sans-serif" };
  const figure = { data: chart.data, layout: { ...chart.layout, font, paper_bgcolor: paper } };
  const picture = await fetch(await window.Plotly.toImage(figure, { format, ...size }));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await picture.blob());
  link.download = `${button.dataset.name}.${format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function turnTogether(chart) {
  if (!chart?.layout?.scene2 || chart.turnsTogether) return;
  chart.turnsTogether = true;
  chart.on("plotly_relayout", (change) => {
    const [first, second] = [change["scene.camera"], change["scene2.camera"]];
    const camera = first ?? second;
    if (camera && !(first && second)) window.Plotly.relayout(chart, { "scene.camera": camera, "scene2.camera": camera });
  });
}

function writeAddress(values) {
  const address = new URL(window.location);
  for (const key of window.grassAddressKeys ?? []) address.searchParams.delete(key);
  for (const [key, value] of values) {
    address.searchParams.delete(key);
    if (value !== null) address.searchParams.append(key, value);
  }
  window.grassAddressKeys = values.map(([key]) => key);
  // Replacing, not pushing: Back should leave the page, not undo each step of a slider.
  window.history.replaceState(window.history.state, "", address);
}

// Plotly selects whatever the pointer last moved over. A finger makes no such move, and nor does a mouse that
// clicks twice in one place, so each press begins with one.
function aim({ target, clientX, clientY }) {
  if (target.matches(".nsewdrag")) target.dispatchEvent(new MouseEvent("mousemove", { clientX, clientY }));
}

// Maps fill a phone's screen, so a swipe over them must scroll the page. Kept from Plotly, a tap still arrives
// as a click. Only the first panel of a chart that takes a box keeps its drag.
function letScroll(event) {
  if (!event.target.matches(".nsewdrag")) return;
  const mode = event.target.closest(".js-plotly-plot").layout.dragmode;
  if (mode === "pan" || (NARROW.matches && event.target.dataset.subplot !== "xy")) event.stopPropagation();
}

if (!window.grassListens) {
  window.grassListens = true;
  document.addEventListener("mousedown", aim, { capture: true });
  document.addEventListener("touchstart", letScroll, { capture: true, passive: true });
}

export default function ({ data, parentElement, setStateValue }) {
  document.body.onclick = (event) => {
    const button = event.target.closest("button[data-format]");
    if (button) save(button);
  };
  document.body.onpointerover = (event) => turnTogether(event.target.closest(".js-plotly-plot"));
  if (data.address) {
    writeAddress(data.address);
    document.body.dataset.run = data.run;
    return;
  }
  // Streamlit colours a chart's ink once, so a change of theme must draw the charts afresh.
  const theme = getComputedStyle(parentElement.host).getPropertyValue("--st-text-color");
  if (theme && theme !== (window.grassTheme ??= theme)) setStateValue("theme", (window.grassTheme = theme));
  NARROW.onchange = () => setStateValue("narrow", NARROW.matches);
  if (NARROW.matches !== data.narrow) NARROW.onchange();
}
