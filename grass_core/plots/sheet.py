"""The marks that maps are made of (paths, pictures and points) and the panels that hold them."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..arrays import Array, Floats, Indices
from ..maps.description import Map, indices_of
from ..maps.framing import framing
from ..maps.scales import Scale
from ..spectral.layout import has_geometry, oblique, positions
from .hover import compact
from .panels import BAR_HEIGHT, axis_names, panel_layout
from .raster import picture
from .theme import FONT_SIZE, GRID

MAX_LINES = 15_000
# How many of a rasterised layer's most important edges stay on top as lines.
FEW = 300


class Sheet:
    """The panels of `chart`, through the `window` (left, right, bottom, top)."""

    def __init__(self, chart: Map, window: Sequence[float] | None) -> None:
        self._chart, self.graph, self.titles = chart, chart.graph, chart.titles
        self.columns, self.axis_titles = chart.columns or len(chart.titles), chart.axis_titles
        given = chart.points or [positions(chart.graph)]
        if given[0].shape[1] == 3:
            given, self.axis_titles = list(map(oblique, given)), ()
        self.points = given * (len(chart.titles) // len(given))
        window = chart.window if window is None else window
        self.window = left, right, bottom, top = framing(np.concatenate(given), window)
        wide = (1100 if self.columns < 3 else 800) / max(1, (top - bottom) / (right - left))
        self._size = round(wide), round(wide * (top - bottom) / (right - left))
        self._zoomed = window is not None
        self._traces: list[dict[str, Any]] = []
        self._shapes: list[dict[str, Any]] = []
        self._images: list[dict[str, Any]] = []
        self._key: dict[str, dict[str, Any]] = {}
        self._scales: list[Scale] = []
        self._room = [MAX_LINES] * len(chart.titles)
        self._notes: list[dict[str, Any]] = []
        self._choose_pens()

    def _choose_pens(self) -> None:
        """Suit the lines, the dots and the pictures' ink to how much is in view."""
        edges, n_nodes = self._edges_in_view(0, None), max(len(self.nodes_in_view(0, None)), 1)
        first, second = self.points[0][self.graph.edges[edges[:: len(edges) // 5000 + 1]].T]
        lengths = np.minimum(np.hypot(*(first - second).T) / (self.window[1] - self.window[0]), 1)
        total = float(lengths.mean()) * len(edges) if len(edges) else 0.0
        self._widest = self._chart.pen * float(np.clip(6.5 * max(len(edges), 1) ** -0.25, 0.55, 3))
        self._mean_length = total / max(len(edges), 1)
        self.marker_size = self._chart.marker or float(np.clip(70 / math.sqrt(n_nodes), 3, 13))
        self._few_nodes = n_nodes <= 400
        # All layers share one darkness of ink, so that a panel with fewer edges looks lighter.
        self._gain = 0.55 / max(total / self._size[1], 0.4)
        self._edge_pixels = float(np.quantile(lengths, 0.75)) * self._size[0] if len(edges) else math.inf

    def _width_for(self, n_edges: int) -> float:
        """Many long edges, as in a social network, must be thin or they would blot each other out."""
        return min(self._widest, max(330 / max(self._mean_length * n_edges, 1), 0.25))

    def figure(self) -> go.Figure:
        footer = 8 + 30 * bool(self._key) + BAR_HEIGHT * bool(self._scales) + 24 * bool(self.axis_titles)
        layout = panel_layout(self.titles, self.window, self.columns, footer, self.axis_titles)
        layout["annotations"] += self._notes
        key = [
            {"type": "scatter", "x": [None], "y": [None], "name": name, "showlegend": True, **style}
            for name, style in self._key.items()
        ]
        count = len(self._scales)
        bars = [_bar(scale, (at + 0.5) / count, 0.6 / count**0.5) for at, scale in enumerate(self._scales)]
        if key and bars:
            layout["legend"].update(yref="paper", y=0, yanchor="top")
        # Plotly draws a panel only if it holds a trace.
        anchors = [
            {"type": "scatter", "x": [None], "y": [None], "xaxis": x, "yaxis": y, "showlegend": False}
            for x, y in map(axis_names, range(len(self.titles)))
        ]
        layout.update(shapes=self._shapes + self._frames(), images=self._images, showlegend=bool(key))
        return go.Figure([*self._traces, *key, *bars, *anchors], layout)

    def _frames(self) -> list[dict[str, Any]]:
        """Components packed side by side would otherwise run on from one panel into the next."""
        if len(self.titles) == 1 or has_geometry(self.graph) or self.graph.n_components == 1:
            return []
        frame = {"type": "rect", "x0": 0, "x1": 1, "y0": 0, "y1": 1, "line": {"color": GRID, "width": 1.5}}
        axes = map(axis_names, range(len(self.titles)))
        return [{**frame, "xref": f"{x} domain", "yref": f"{y} domain"} for x, y in axes]

    def _use(self, scale: Scale) -> None:
        if scale not in self._scales:
            self._scales.append(scale)

    def _edges_in_view(self, panel: int, which: Array | None) -> Indices:
        chosen = indices_of(which, self.graph.n_edges)
        if not self._zoomed:
            return chosen
        sides = self._sides(panel)
        return chosen[sides[self.graph.edges[chosen, 0]] & sides[self.graph.edges[chosen, 1]] == 0]

    def nodes_in_view(self, panel: int, which: Array | None) -> Indices:
        chosen = indices_of(which, self.graph.n_nodes)
        return chosen[self._sides(panel)[chosen] == 0] if self._zoomed else chosen

    def _sides(self, panel: int) -> Indices:
        """For each node, one bit for each side of the window that it lies beyond."""
        (x, y), (left, right, bottom, top) = self.points[panel].T, self.window
        return np.packbits([x < left, x > right, y < bottom, y > top], axis=0)[0]

    def _lines(
        self, panel: int, edges: Indices, colour: str, width: float, opacity: float = 1, dashed: bool = False
    ) -> None:
        """One SVG path for the whole layer: a trace would make an element for each segment."""
        if not len(edges):
            return
        self._room[panel] = max(self._room[panel] - len(edges), FEW)
        digits = max(0, 4 - math.floor(math.log10(self.window[1] - self.window[0])))
        segment = f"M%.{digits}f,%.{digits}fL%.{digits}f,%.{digits}f"
        path = segment * len(edges) % tuple(self.points[panel][self.graph.edges[edges]].ravel().tolist())
        x, y = axis_names(panel)
        line = {"color": colour, "width": width, **({"dash": "4px,4px"} if dashed else {})}
        self._shapes.append(
            {
                "type": "path",
                "path": path,
                "xref": x,
                "yref": y,
                "line": line,
                "layer": "between",
                "opacity": opacity,
            }
        )

    def _picture(
        self, panel: int, pairs: Indices, palette: Floats, gain: float, pixel: float = 1, **colouring: Any
    ) -> None:
        """The segments between `pairs` of nodes, with pixels `pixel` times the usual size."""
        left, right, bottom, top = self.window
        size = round(self._size[0] / pixel), round(self._size[1] / pixel)
        pixels = (self.points[panel] - [left, top]) / [right - left, bottom - top] * size - 0.5
        x, y = axis_names(panel)
        # Plotly draws only one of several pictures that have exactly the same place.
        width = (right - left) * (1 + 1e-9 * len(self._images))
        self._images.append(
            {
                "source": picture(pixels, pairs, size, palette, gain=gain * pixel, **colouring),
                **{"xref": x, "yref": y, "x": left, "y": top, "sizex": width, "sizey": top - bottom},
                **{"sizing": "stretch", "layer": "below"},
            }
        )

    def _points(self, panel: int, at: Floats, names: dict[str, Any], marker: dict[str, Any]) -> None:
        """Without a marker the points answer the pointer but cost the browser no elements."""
        if len(at):
            x, y = axis_names(panel)
            style = {"mode": "markers", "marker": marker} if marker else {"mode": "none"}
            place = {"x": compact(at[:, 0]), "y": compact(at[:, 1]), "xaxis": x, "yaxis": y}
            self._traces.append({"type": "scatter", "showlegend": False, **place, **style, **names})

    def _note(self, panel: int, node: int, annotation: dict[str, Any]) -> None:
        (x, y), (xref, yref) = self.points[panel][node], axis_names(panel)
        self._notes.append({"x": x, "y": y, "xref": xref, "yref": yref, **annotation})


def _bar(scale: Scale, x: float, length: float) -> dict[str, Any]:
    """An empty trace that carries a colour bar."""
    # Plotly lifts a title by its font's size, which under a flat map leaves it lying on the bar.
    title, ticks = f'<span style="font-size:{FONT_SIZE}px">{scale.title}</span>', scale.ticks()
    bar = {
        "orientation": "h",
        **{"x": x, "len": length, "y": 0, "yref": "container", "yanchor": "bottom", "ypad": 2},
        **{"thickness": 10, "outlinewidth": 0, "tickangle": 0, "tickfont": {"size": FONT_SIZE - 1}},
        "title": {"text": title, "side": "top", "font": {"size": FONT_SIZE + 6}},
        **{"tickvals": list(ticks), "ticktext": list(ticks.values())},
    }
    low, high = scale.stops[0], scale.stops[-1]
    marker = {"color": [low], "cmin": low, "cmax": high, "colorscale": scale.gradient(), "colorbar": bar}
    empty = {"x": [None], "y": [None], "hoverinfo": "skip", "showlegend": False}
    return {"type": "scatter", "mode": "markers", "marker": marker, **empty}
