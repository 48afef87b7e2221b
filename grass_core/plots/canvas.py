"""A map's layers in Plotly: lines while a browser can bear them, a picture beyond that."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from PIL import ImageColor

from ..arrays import Array, Floats, Indices, Mask
from ..maps.colours import GRAPH, INK
from ..maps.description import BOLD, Callout, Edges, Map, Nodes, Rings
from ..maps.scales import SHADES, Scale, css
from ..threads import cached_property
from .hover import naming
from .sheet import FEW, MAX_LINES, Sheet
from .space import figure_in_space
from .theme import plain

MAX_MARKERS = 1_500
WIDEST = 5


def figure_of(chart: Map, window: Sequence[float] | None = None) -> go.Figure:
    """`window` is the (left, right, bottom, top) to show."""
    if chart.points and chart.points[0].shape[1] == 3 and chart.graph.n_edges <= MAX_LINES:
        return figure_in_space(chart)
    canvas = _Canvas(chart, window)
    for layer in chart.layers:
        match layer:
            case Edges(values=np.ndarray() as values, scale=Scale() as scale):
                canvas.shaded_edges(layer, values, scale)
            case Edges():
                canvas.edges(layer)
            case Nodes():
                canvas.nodes(layer)
            case Rings():
                canvas.rings(layer)
            case Callout():
                canvas.callout(layer)
    if chart.names:
        canvas.names()
    return canvas.figure()


class _Canvas(Sheet):
    def edges(self, layer: Edges) -> None:
        panel, colour, opacity = layer.panel, layer.colour, layer.opacity
        if layer.name:
            line = {"color": colour, "width": 3}
            self._key[layer.name] = {"mode": "lines", "line": line, "opacity": max(opacity, 0.4)}
        shown = self._edges_in_view(panel, layer.which)
        specks = layer.weight >= BOLD and self._edge_pixels < 3
        if len(shown) > (MAX_MARKERS if specks else self._room[panel]):
            # Bold edges too short to see get coarse pixels, and ink enough to show on their own.
            gain = min(2, 0.05 * self.graph.n_edges / len(shown)) if specks else self._gain * layer.weight**2
            self._picture(panel, self.graph.edges[shown], _one_colour(colour, opacity), gain, 2 if specks else 1)
            shown = shown[: FEW * layer.ranked]
        elif specks:
            middles = self.points[panel][self.graph.edges[shown]].mean(axis=1)
            self._points(panel, middles, {"hoverinfo": "skip"}, {"color": colour, "size": 3.5, "opacity": opacity})
        classes, widths = (np.zeros(self.graph.n_edges), [1.0]) if layer.widths is None else layer.width_classes()
        for number, factor in enumerate(widths):
            width = min(factor * layer.weight * self._width_for(len(shown)), WIDEST)
            self._lines(panel, shown[classes[shown] == number], colour, width, opacity, layer.dashed)
        self._name_edges(panel, shown, layer.name, layer.hover)

    def shaded_edges(self, layer: Edges, values: Floats, scale: Scale) -> None:
        self._use(scale)
        panel, shown = layer.panel, self._edges_in_view(layer.panel, layer.which)
        palette, shades = scale.palette(), scale.shades(values[shown])
        if len(shown) > self._room[panel]:
            # With about one edge to a pixel, the values on a mesh merge into a solid field.
            pixel = max(self._edge_pixels, 1) if self._edge_pixels < 9 else 1
            pairs = self.graph.edges[shown]
            self._picture(panel, pairs, palette, 6 * self._gain, pixel, shades=shades, peaks=scale.peaks)
            top = np.argpartition(-values[shown], min(FEW, len(shown) - 1))[: FEW * bool(scale.peaks and layer.hover)]
            shown, shades = shown[top], shades[top]
        for shade in scale.order():
            width = scale.weight(shade) * self._width_for(len(shown))
            self._lines(panel, shown[shades == shade], css(palette[shade]), width, dashed=layer.dashed)
        self._name_edges(panel, shown, "", layer.hover)

    def nodes(self, layer: Nodes) -> None:
        panel, shown = layer.panel, self.nodes_in_view(layer.panel, layer.which)
        is_few = self._few_nodes if layer.scale is None else len(shown) <= MAX_MARKERS
        drawn = shown if is_few or not layer.quiet else shown[self._isolated[shown]]
        size = max(self.marker_size * layer.weight, layer.size)
        marker: dict[str, Any] = {"color": layer.colour, "size": size, "symbol": layer.symbol, "opacity": 1}
        marker["line"] = {"width": 2 if layer.symbol.endswith("open") else 0}
        palette, shades, values = _one_colour(layer.colour), None, {}
        if layer.scale is not None and layer.values is not None:
            palette, shades = layer.scale.palette(), layer.scale.shades(layer.values[drawn])
            colours = [[shade / (SHADES - 1), css((*palette[shade, :3], 1))] for shade in range(SHADES)]
            marker.update(color=shades, colorscale=colours, cmin=0, cmax=SHADES - 1)
            values = {layer.scale.title: layer.values}
        if layer.name:
            self._key[layer.name] = {"mode": "markers", "marker": marker}
        if len(drawn) > MAX_MARKERS:
            self._picture(panel, np.column_stack([drawn, drawn]), palette, 4, 2, shades=shades)
            drawn = drawn[:0]
        # Nodes that are not drawn still answer the pointer, unless an edge would say as much.
        is_telling = bool(layer.note or values or self._chart.axis_titles)
        unseen = shown if is_telling and len(drawn) < len(shown) <= MAX_LINES else shown[:0]
        for nodes, style in ((drawn, marker), (unseen, {})):
            own = {title: each[nodes] for title, each in values.items()}
            names = naming(self.graph, nodes[:, None], layer.note or layer.name, own)
            self._points(panel, self.points[panel][nodes], names, style)

    def rings(self, layer: Rings) -> None:
        middles = self.points[layer.panel][self.graph.edges[layer.which]].mean(axis=1)
        marker = {"symbol": "circle-open", "size": 11, "color": layer.colour, "line": {"width": 1.5}}
        self._points(layer.panel, middles, {"hoverinfo": "skip"}, marker)

    def callout(self, layer: Callout) -> None:
        """Above and below by turns."""
        arrow = {"ax": 0, "ay": 38 if len(self._notes) % 2 else -38, "arrowcolor": INK, "standoff": 6}
        label = {"text": layer.text, "bgcolor": "#39424f", "font": {"color": "white"}, "borderpad": 3}
        self._note(layer.panel, layer.node, {**arrow, **label})

    def names(self) -> None:
        place = {"showarrow": False, "xanchor": "left", "yanchor": "bottom", "font": {"size": 10, "color": GRAPH}}
        for node, name in enumerate(self.graph.labels or range(self.graph.n_nodes)):
            self._note(0, node, {"text": plain(name), **place})

    def _name_edges(self, panel: int, edges: Indices, note: str, values: Mapping[str, Array]) -> None:
        if values:
            pairs = self.graph.edges[edges]
            names = naming(self.graph, pairs, note, {title: value[edges] for title, value in values.items()})
            self._points(panel, self.points[panel][pairs].mean(axis=1), names, {})

    @cached_property
    def _isolated(self) -> Mask:
        return np.bincount(self.graph.edges.ravel(), minlength=self.graph.n_nodes) == 0


def _one_colour(colour: str, opacity: float = 1) -> Floats:
    """A picture cannot follow the page's theme, so ink becomes a grey that suits both."""
    return np.array([(*ImageColor.getrgb(GRAPH if colour == INK else colour)[:3], opacity)], float)
