"""Maps of a graph of any size: lines while a browser can bear them, a picture beyond that."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from PIL import ImageColor

from ..applications.layout import positions
from ..arrays import Array, Floats, Indices
from ..graph import Graph
from .hover import compact, naming
from .panels import axis_names, framing, panel_layout
from .raster import picture
from .scales import SHADES, Scale, css
from .theme import GRAPH, INK

MAX_LINES = 15_000
MAX_MARKERS = 1_500
# How many of a rasterised layer's most important edges stay on top as lines.
FEW = 300


class Canvas:
    """Panels that show one graph at the same coordinates. Add layers from the bottom up; then `figure()`.

    `points` replaces the graph's own positions, with one array for all panels or a list with one for each.
    `window` is the (left, right, bottom, top) to show. Layers take a mask, indices, or None for everything.
    """

    def __init__(
        self,
        graph: Graph,
        titles: Sequence[str] = ("",),
        *,
        points: Floats | list[Floats] | None = None,
        window: Sequence[float] | None = None,
        columns: int | None = None,
    ) -> None:
        self.graph, self.titles, self.columns = graph, titles, columns or len(titles)
        given = points if isinstance(points, list) else [positions(graph) if points is None else points]
        self.points = given * (len(titles) // len(given))
        self.window = left, right, bottom, top = framing(np.concatenate(given), window)
        wide = (1100 if self.columns < 3 else 800) / max(1, (top - bottom) / (right - left))
        self._size = round(wide), round(wide * (top - bottom) / (right - left))
        self._zoomed = window is not None
        self._traces: list[dict[str, Any]] = []
        self._shapes: list[dict[str, Any]] = []
        self._images: list[dict[str, Any]] = []
        self._key: dict[str, dict[str, Any]] = {}
        self._scales: list[Scale] = []
        self._room = [MAX_LINES] * len(titles)
        in_view = self._edges_in_view(0, None)
        self.line_width = float(np.clip(6.5 * max(len(in_view), 1) ** -0.25, 0.55, 3))
        n_nodes = max(len(self._nodes_in_view(0, None)), 1)
        self.marker_size, self._few_nodes = float(np.clip(70 / math.sqrt(n_nodes), 3, 13)), n_nodes <= 400
        self._isolated = np.bincount(graph.edges.ravel(), minlength=graph.n_nodes) == 0
        self.axis_titles: tuple[str, ...] = ()
        sample = graph.edges[in_view[:: len(in_view) // 5000 + 1]]
        lengths = np.hypot(*(self.points[0][sample[:, 0]] - self.points[0][sample[:, 1]]).T) / (right - left)
        total = float(np.minimum(lengths, 1).sum()) / max(len(sample), 1) * len(in_view)
        # Long edges, as in a social network, must be thin or they would blot each other out.
        self.line_width = min(self.line_width, max(330 / max(total, 1), 0.25))
        # All layers share one darkness of ink, so that a panel with fewer edges looks lighter.
        self._gain = 0.55 / max(total / self._size[1], 0.4)
        # With about one edge to a pixel, the values on a mesh merge into a solid field.
        typical = float(np.quantile(lengths, 0.75)) * self._size[0] if len(lengths) else 0.0
        self._field_pixel = max(typical, 1.0) if typical < 9 else 1.0

    def edges(
        self,
        panel: int,
        which: Array | None = None,
        colour: str = GRAPH,
        *,
        name: str = "",
        weight: float = 1,
        opacity: float = 1,
        hover: bool | Mapping[str, Floats] = True,
        ranked: bool = False,
        clickable: bool = False,
    ) -> None:
        """Edges in one colour, `weight` times as thick as usual, listed in the key under any `name`.

        `hover` may map titles to values over all edges. If `which` is `ranked`, its first few stay lines
        even when the rest become a picture. A clicked edge's `customdata` starts with its two nodes.
        """
        if name:
            self._key[name] = {"mode": "lines", "line": {"color": colour, "width": 3}}
        shown = self._edges_in_view(panel, which)
        rgba = (*ImageColor.getrgb(GRAPH if colour == INK else colour)[:3], opacity)
        if len(shown) > self._room[panel]:
            self._rasterise(panel, self.graph.edges[shown], np.array([rgba], float), self._gain * weight**2)
            shown = shown[: FEW * ranked]
        # Ink must keep its exact name for Streamlit to recognise it.
        self._lines(panel, shown, colour, weight, opacity)
        if hover:
            self._name_edges(panel, shown, name, hover if isinstance(hover, Mapping) else {}, clickable)

    def edge_values(
        self, panel: int, which: Array | None, values: Floats, scale: Scale, *, hover: bool = True
    ) -> None:
        """Edges coloured by `values`, which has one entry for every edge of the graph."""
        self._use(scale)
        shown = self._edges_in_view(panel, which)
        palette, shades = scale.palette(), scale.shades(values[shown])
        if len(shown) > self._room[panel]:
            self._rasterise(panel, self.graph.edges[shown], palette, 6 * self._gain, shades, scale.peaks)
            top = np.argpartition(-values[shown], min(FEW, len(shown) - 1))[: FEW * (scale.peaks and hover)]
            shown, shades = shown[top], shades[top]
        for shade in sorted(
            np.unique(shades), key=lambda shade: shade if scale.peaks else abs(shade - SHADES // 2)
        ):
            weight = 1 + 1.6 * (shade / SHADES) ** 2 if scale.peaks else 1.6
            self._lines(panel, shown[shades == shade], css(palette[shade]), weight)
        if hover:
            self._name_edges(panel, shown, "", {scale.title: values}, False)

    def nodes(
        self,
        panel: int,
        which: Array | None = None,
        colour: str = GRAPH,
        *,
        name: str = "",
        weight: float = 1,
        symbol: str = "circle",
        note: str = "",
        visible: bool | None = True,
    ) -> None:
        """Nodes in one colour. A clicked node's `customdata` starts with its number.

        If `visible` is None, then in a crowd only those that no edge would reveal are drawn; the rest just
        answer the pointer.
        """
        marker = {"color": colour, "size": self.marker_size * weight, "symbol": symbol, "opacity": 1}
        marker["line"] = {"width": 2 if symbol.endswith("open") else 0}
        if name:
            self._key[name] = {"mode": "markers", "marker": marker}
        shown = self._nodes_in_view(panel, which)
        drawn = shown if visible or self._few_nodes else shown[self._isolated[shown]]
        if len(drawn) > MAX_MARKERS:
            palette = np.array([(*ImageColor.getrgb(colour)[:3], 1)], float)
            self._rasterise(panel, np.column_stack([drawn, drawn]), palette, 30 * weight)
            drawn = drawn[:0]
        unseen = shown if len(drawn) < len(shown) <= MAX_LINES else shown[:0]
        for nodes, style in ((drawn, marker), (unseen, {})):
            self._points(
                panel, self.points[panel][nodes], naming(self.graph, nodes[:, None], note or name), style
            )

    def rings(self, panel: int, edges: Indices, colour: str) -> None:
        """Circle a few edges that would otherwise be too short to find."""
        middles = self.points[panel][self.graph.edges[edges]].mean(axis=1)
        marker = {"symbol": "circle-open", "size": 11, "color": colour, "line": {"width": 1.5}}
        self._points(panel, middles, {"hoverinfo": "skip"}, marker)

    def node_values(self, panel: int, values: Floats, scale: Scale, *, edges: Array | None = None) -> None:
        """A value at each node, shown along the chosen `edges` and, if they are few, on the nodes."""
        first, second = self.graph.edges.T
        self.edge_values(panel, edges, (values[first] + values[second]) / 2, scale, hover=False)
        shown = self._nodes_in_view(panel, None)
        dots = shown if len(shown) <= MAX_MARKERS else shown[self._isolated[shown]]
        palette, shades = scale.palette(), scale.shades(values[dots])
        if len(dots) > MAX_MARKERS:
            self._rasterise(panel, np.column_stack([dots, dots]), palette, 30, shades, scale.peaks)
        colours = [[shade / (SHADES - 1), css((*palette[shade, :3], 1))] for shade in range(SHADES)]
        marker = {"color": shades, "colorscale": colours, "cmin": 0, "cmax": SHADES - 1}
        layers = [(dots, {**marker, "size": self.marker_size})] if len(dots) <= MAX_MARKERS else []
        if MAX_MARKERS < len(shown) <= MAX_LINES:
            layers.append((shown, {}))
        for nodes, style in layers:
            names = naming(self.graph, nodes[:, None], values={scale.title: values[nodes]})
            self._points(panel, self.points[panel][nodes], names, style)

    def dots(self, panel: int, colour: str = GRAPH) -> None:
        """Every node while they are few, and always those that no edge would reveal."""
        self.nodes(panel, None if self._few_nodes else self._isolated, colour, weight=0.75)

    def figure(self) -> go.Figure:
        footer = 8 + 30 * bool(self._key) + 62 * bool(self._scales) + 24 * bool(self.axis_titles)
        layout = panel_layout(self.titles, self.window, self.columns, footer, self.axis_titles)
        layout["meta"]["rasterised"] = bool(self._images)
        key = [
            {"type": "scatter", "x": [None], "y": [None], "name": name, "showlegend": True, **style}
            for name, style in self._key.items()
        ]
        count = len(self._scales)
        bars = [scale.bar((at + 0.5) / count, 0.6 / count**0.5) for at, scale in enumerate(self._scales)]
        if key and bars:
            layout["legend"].update(yref="paper", y=0, yanchor="top")
        # Plotly draws a panel only if it holds a trace.
        anchors = [
            {"type": "scatter", "x": [None], "y": [None], "xaxis": x, "yaxis": y, "showlegend": False}
            for x, y in map(axis_names, range(len(self.titles)))
        ]
        layout.update(shapes=self._shapes, images=self._images, showlegend=bool(key))
        return go.Figure([*self._traces, *key, *bars, *anchors], layout)

    def _use(self, scale: Scale) -> None:
        if scale not in self._scales:
            self._scales.append(scale)

    def _edges_in_view(self, panel: int, which: Array | None) -> Indices:
        chosen = _indices(which, self.graph.n_edges)
        if not self._zoomed:
            return chosen
        sides = self._sides(panel)
        return chosen[sides[self.graph.edges[chosen, 0]] & sides[self.graph.edges[chosen, 1]] == 0]

    def _nodes_in_view(self, panel: int, which: Array | None) -> Indices:
        chosen = _indices(which, self.graph.n_nodes)
        return chosen[self._sides(panel)[chosen] == 0] if self._zoomed else chosen

    def _sides(self, panel: int) -> Indices:
        """For each node, one bit for each side of the window that it lies beyond."""
        (x, y), (left, right, bottom, top) = self.points[panel].T, self.window
        return np.packbits([x < left, x > right, y < bottom, y > top], axis=0)[0]

    def _lines(self, panel: int, edges: Indices, colour: str, weight: float, opacity: float = 1) -> None:
        """One SVG path for the whole layer: a trace would make an element for each segment."""
        if not len(edges):
            return
        self._room[panel] = max(self._room[panel] - len(edges), FEW)
        digits = max(0, 4 - math.floor(math.log10(self.window[1] - self.window[0])))
        segment = f"M%.{digits}f,%.{digits}fL%.{digits}f,%.{digits}f"
        path = segment * len(edges) % tuple(self.points[panel][self.graph.edges[edges]].ravel().tolist())
        x, y = axis_names(panel)
        line = {"color": colour, "width": self.line_width * weight}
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

    def _rasterise(
        self,
        panel: int,
        pairs: Indices,
        palette: Floats,
        gain: float,
        shades: Indices | None = None,
        peaks: bool = True,
    ) -> None:
        left, right, bottom, top = self.window
        pixel = 1.0 if shades is None else self._field_pixel
        size = round(self._size[0] / pixel), round(self._size[1] / pixel)
        pixels = (self.points[panel] - [left, top]) / [right - left, bottom - top] * size - 0.5
        x, y = axis_names(panel)
        self._images.append(
            {
                "source": picture(
                    pixels, pairs, size, palette, gain=gain * pixel, shades=shades, peaks=peaks
                ),
                **{"xref": x, "yref": y, "x": left, "y": top, "sizex": right - left, "sizey": top - bottom},
                **{"sizing": "stretch", "layer": "below"},
            }
        )

    def _name_edges(
        self, panel: int, edges: Indices, note: str, values: Mapping[str, Floats], clickable: bool
    ) -> None:
        pairs = self.graph.edges[edges]
        names = naming(self.graph, pairs, note, {title: value[edges] for title, value in values.items()})
        marker = {"size": 14, "color": "rgba(0,0,0,0)"} if clickable else {}
        self._points(panel, self.points[panel][pairs].mean(axis=1), names, marker)

    def _points(self, panel: int, at: Floats, names: dict[str, Any], marker: dict[str, Any]) -> None:
        """Without a marker the points answer the pointer but cost the browser no elements."""
        if len(at):
            x, y = axis_names(panel)
            style = {"mode": "markers", "marker": marker} if marker else {"mode": "none"}
            place = {"x": compact(at[:, 0]), "y": compact(at[:, 1]), "xaxis": x, "yaxis": y}
            self._traces.append({"type": "scatter", "showlegend": False, **place, **style, **names})


def _indices(which: Array | None, count: int) -> Indices:
    if which is None:
        return np.arange(count)
    chosen = np.asarray(which)
    return np.flatnonzero(chosen) if chosen.dtype == np.bool_ else chosen.astype(np.int64)
