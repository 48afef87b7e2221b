// Draw each figure of the report in the page's ink, at a height that suits its width.

const INK = "#000037";
const FIGURES = [...document.querySelectorAll("figure")].map((place) => [place, place.firstElementChild.textContent]);
let drawnAt;

function draw() {
  drawnAt = document.body.clientWidth;
  const { color, fontFamily } = getComputedStyle(document.body);
  for (const [place, text] of FIGURES) {
    const { data, layout, narrow } = JSON.parse(text.replaceAll(`"${INK}"`, `"${color}"`));
    const width = place.clientWidth;
    if (width < 700) Object.assign(layout, narrow);
    if (layout.meta?.aspect) {
      layout.height = Math.min(width * layout.meta.aspect, 560 * layout.meta.rows) + layout.margin.t + layout.margin.b;
    }
    Object.assign(layout, { width, font: { ...layout.font, color, family: fontFamily } });
    const buttons = [["toImage", "zoom2d", "pan2d", "resetScale2d"]];
    Plotly.newPlot(place, data, layout, { displaylogo: false, modeBarButtons: buttons });
  }
}

draw();
addEventListener("resize", () => document.body.clientWidth !== drawnAt && draw());
matchMedia("(prefers-color-scheme: dark)").onchange = draw;
