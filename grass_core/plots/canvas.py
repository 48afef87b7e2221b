"""Maps of a graph of any size: lines while a browser can bear them, a picture beyond that."""

from collections.abc import Mapping

import numpy as np
from PIL import ImageColor

from ..arrays import Array, Floats, Indices, Mask
from ..threads import cached_property
from .hover import naming
from .scales import SHADES, Scale, css
from .sheet import FEW, MAX_LINES, Sheet
from .theme import GRAPH, INK

MAX_MARKERS = 1_500
# From this weight up, a layer is meant to stand out.
BOLD = 1.75


class Canvas(Sheet):
    """Add layers from the bottom up, then call `figure()`. A layer takes a mask, indices, or None for all."""

    def edges(
        self,
        panel: int,
        which: Array | None = None,
        colour: str = GRAPH,
        *,
        name: str = "",
        weight: float = 1,
        opacity: float = 1,
        hover: bool | Mapping[str, Array] = True,
        ranked: bool = False,
        clickable: bool = False,
    ) -> None:
        """Edges in one colour, `weight` times as thick as usual, listed in the key under any `name`.

        `hover` may map titles to values over all edges. If `which` is `ranked`, its first few stay lines
        even when the rest become a picture. A clicked edge's `customdata` starts with its two nodes.
        """
        if name:
            self._key[name] = {"mode": "lines", "line": {"color": colour, "width": 3}, "opacity": max(opacity, 0.4)}
        shown = self._edges_in_view(panel, which)
        specks = weight >= BOLD and self._edge_pixels < 3
        if len(shown) > (MAX_MARKERS if specks else self._room[panel]):
            # Bold edges too short to see get coarse pixels, and ink enough to show on their own.
            gain, pixel = (min(2, 0.05 * self.graph.n_edges / len(shown)), 2) if specks else (self._gain * weight**2, 1)
            self._picture(panel, self.graph.edges[shown], _one_colour(colour, opacity), gain, pixel)
            shown = shown[: FEW * ranked]
        elif specks:
            middles = self.points[panel][self.graph.edges[shown]].mean(axis=1)
            self._points(panel, middles, {"hoverinfo": "skip"}, {"color": colour, "size": 3.5, "opacity": opacity})
        self._lines(panel, shown, colour, weight * self._width_for(len(shown)), opacity)
        if hover:
            self._name_edges(panel, shown, name, hover if isinstance(hover, Mapping) else {}, clickable)

    def edge_values(self, panel: int, which: Array | None, values: Floats, scale: Scale, *, hover: bool = True) -> None:
        """Edges coloured by `values`, which has one entry for every edge of the graph."""
        self._use(scale)
        shown = self._edges_in_view(panel, which)
        palette, shades = scale.palette(), scale.shades(values[shown])
        if len(shown) > self._room[panel]:
            # With about one edge to a pixel, the values on a mesh merge into a solid field.
            pixel = max(self._edge_pixels, 1) if self._edge_pixels < 9 else 1
            pairs = self.graph.edges[shown]
            self._picture(panel, pairs, palette, 6 * self._gain, pixel, shades=shades, peaks=scale.peaks)
            top = np.argpartition(-values[shown], min(FEW, len(shown) - 1))[: FEW * (scale.peaks and hover)]
            shown, shades = shown[top], shades[top]
        dullest = 0 if scale.peaks else SHADES // 2
        for shade in sorted(np.unique(shades), key=lambda shade: abs(shade - dullest)):
            weight = 1 + 1.6 * (shade / SHADES) ** 2 if scale.peaks else 1.6
            self._lines(panel, shown[shades == shade], css(palette[shade]), weight * self._width_for(len(shown)))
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
        shown = self.nodes_in_view(panel, which)
        drawn = shown if visible or self._few_nodes else shown[self._isolated[shown]]
        if len(drawn) > MAX_MARKERS:
            self._picture(panel, np.column_stack([drawn, drawn]), _one_colour(colour), 3 * weight, 2)
            drawn = drawn[:0]
        unseen = shown if len(drawn) < len(shown) <= MAX_LINES else shown[:0]
        for nodes, style in ((drawn, marker), (unseen, {})):
            self._points(panel, self.points[panel][nodes], naming(self.graph, nodes[:, None], note or name), style)

    def rings(self, panel: int, edges: Indices, colour: str) -> None:
        """Circle a few edges that would otherwise be too short to find."""
        middles = self.points[panel][self.graph.edges[edges]].mean(axis=1)
        marker = {"symbol": "circle-open", "size": 11, "color": colour, "line": {"width": 1.5}}
        self._points(panel, middles, {"hoverinfo": "skip"}, marker)

    def node_values(self, panel: int, values: Floats, scale: Scale, *, edges: Array | None = None) -> None:
        """A value at each node, shown along the chosen `edges` and, if they are few, on the nodes."""
        first, second = self.graph.edges.T
        self.edge_values(panel, edges, (values[first] + values[second]) / 2, scale, hover=False)
        shown = self.nodes_in_view(panel, None)
        dots = shown if len(shown) <= MAX_MARKERS else shown[self._isolated[shown]]
        palette, shades = scale.palette(), scale.shades(values[dots])
        if len(dots) > MAX_MARKERS:
            self._picture(panel, np.column_stack([dots, dots]), palette, 6, 2, shades=shades, peaks=scale.peaks)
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

    def _name_edges(self, panel: int, edges: Indices, note: str, values: Mapping[str, Floats], clickable: bool) -> None:
        pairs = self.graph.edges[edges]
        names = naming(self.graph, pairs, note, {title: value[edges] for title, value in values.items()})
        marker = {"size": 14, "color": "rgba(0,0,0,0)"} if clickable else {}
        self._points(panel, self.points[panel][pairs].mean(axis=1), names, marker)

    @cached_property
    def _isolated(self) -> Mask:
        return np.bincount(self.graph.edges.ravel(), minlength=self.graph.n_nodes) == 0


def _one_colour(colour: str, opacity: float = 1) -> Floats:
    """A picture cannot follow the page's theme, so ink becomes a grey that suits both."""
    return np.array([(*ImageColor.getrgb(GRAPH if colour == INK else colour)[:3], opacity)], float)
