"""What a map shows, apart from how it is drawn. The viewer and Plotly both draw from this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ..arrays import Array, Floats, Indices
from ..graph import Graph
from .colours import GRAPH
from .scales import Scale

# From this weight up, a layer is meant to stand out.
BOLD = 1.75
# With more edges than this, a whole graph is drawn in hairlines and an edge is hard to find.
FINE = 1_800
WIDTH_CLASSES = 7


@dataclass(frozen=True, eq=False)
class Edges:
    """Edges in one `colour`, or coloured by their `values` on a `scale`.

    `which` is a mask, indices, or None for all. `weight` multiplies the usual thickness, and so does each edge's
    entry in `widths`. A layer with a `name` is listed in the key. `hover` maps titles to values over all edges.
    If the indices are `ranked`, the first matter most.
    """

    panel: int
    which: Array | None = None
    colour: str = GRAPH
    name: str = ""
    weight: float = 1
    opacity: float = 1
    hover: Mapping[str, Array] = field(default_factory=dict)
    ranked: bool = False
    dashed: bool = False
    values: Floats | None = None
    scale: Scale | None = None
    widths: Floats | None = None

    def width_classes(self) -> tuple[Indices, list[float]]:
        """`widths` rounded to a few: the class of each edge of the graph, and the width of each class."""
        assert self.widths is not None
        widths = np.geomspace(0.5, 4, WIDTH_CLASSES)
        return np.searchsorted(np.sqrt(widths[1:] * widths[:-1]), self.widths), widths.tolist()


@dataclass(frozen=True, eq=False)
class Nodes:
    """Nodes in one `colour`, or coloured by their `values` on a `scale`.

    `weight` multiplies the usual diameter, up to at least `size` pixels. A `quiet` layer shows in a crowd only
    the nodes that no edge would reveal. `note` is what hovering says, if not the `name`.
    """

    panel: int
    which: Array | None = None
    colour: str = GRAPH
    name: str = ""
    weight: float = 1
    size: float = 0
    symbol: Literal["circle", "circle-open", "square"] = "circle"
    note: str = ""
    quiet: bool = False
    values: Floats | None = None
    scale: Scale | None = None


@dataclass(frozen=True, eq=False)
class Rings:
    """Circles round a few edges that would otherwise be too short to find."""

    panel: int
    which: Indices
    colour: str


@dataclass(frozen=True)
class Callout:
    """A few words attached to a node."""

    panel: int
    node: int
    text: str


@dataclass(frozen=True, eq=False)
class Rounds:
    """For a map that can be played: it shows round `shown` of `count`, and the next will add `arrivals`, in order."""

    shown: int
    count: int
    arrivals: Indices


Layer = Edges | Nodes | Rings | Callout


@dataclass(eq=False)
class Map:
    """Panels that show one graph through the same window. Add layers from the bottom up.

    In a title, what follows the first " · " is detail. `points` gives each panel positions of its own, in the plane
    or in space, in place of the graph's. `window` is the (left, right, bottom, top) to open on. `pen` multiplies the
    width of every line, and `marker` is the nodes' diameter. If the map `explains`, a click asks an edge why the
    sparsifier has it or lacks it. `names` shows the nodes' numbers where they have no other names. With `loupe`,
    the viewer adds a close-up if the edges are too short to see.
    """

    graph: Graph
    titles: Sequence[str]
    points: list[Floats] | None = None
    window: Sequence[float] | None = None
    columns: int | None = None
    axis_titles: tuple[str, ...] = ()
    pen: float = 1
    marker: float | None = None
    explains: bool = False
    names: bool = False
    loupe: bool = False
    rounds: Rounds | None = None
    layers: list[Layer] = field(default_factory=list)

    @property
    def is_fine(self) -> bool:
        return self.graph.n_edges > FINE

    def edges(self, panel: int, which: Array | None = None, colour: str = GRAPH, **style: Any) -> None:
        self.layers.append(Edges(panel, which, colour, **style))

    def edge_values(self, panel: int, which: Array | None, values: Floats, scale: Scale, **style: Any) -> None:
        """`values` has an entry for every edge of the graph."""
        style.setdefault("hover", {scale.title: values})
        self.layers.append(Edges(panel, which, values=values, scale=scale, **style))

    def nodes(self, panel: int, which: Array | None = None, colour: str = GRAPH, **style: Any) -> None:
        self.layers.append(Nodes(panel, which, colour, **style))

    def node_values(
        self, panel: int, values: Floats, scale: Scale, *, edges: Array | None = None, nodes: Array | None = None
    ) -> None:
        """A value at each node, shown along the chosen `edges` and, if they are few, on the `nodes`."""
        first, second = self.graph.edges.T
        self.edge_values(panel, edges, (values[first] + values[second]) / 2, scale, hover={})
        self.nodes(panel, nodes, quiet=True, values=values, scale=scale)

    def dots(self) -> None:
        """In every panel, the nodes while they are few, and always those that no edge would reveal."""
        for panel in range(len(self.titles)):
            self.nodes(panel, weight=0.75, quiet=True)

    def rings(self, panel: int, edges: Indices, colour: str) -> None:
        self.layers.append(Rings(panel, edges, colour))

    def callout(self, panel: int, node: int, text: str) -> None:
        self.layers.append(Callout(panel, int(node), text))


def indices_of(which: Array | None, count: int) -> Indices:
    """The members of a layer."""
    if which is None:
        return np.arange(count)
    chosen = np.asarray(which)
    return np.flatnonzero(chosen) if chosen.dtype == np.bool_ else chosen.astype(np.int64)
