"""The extremes of x'L_A x / x'L_B x, for any two graphs on the same nodes."""

import math

import numpy as np

from ..graph import Graph
from .frame import EdgeList, Frame
from .lanczos import Lanczos
from .pencil import Pencil

# Up to here a run takes a fraction of a second, so accuracy and few edges count for more than time.
SMALL_EDGES = 100_000
# An iterative inner solver, a hundred times more exact than any eigenvalue is reported.
MEASURING_RTOL = 1e-8
# If so many steps find the two ends within this ratio, going on is cheaper than factorising the denser graph.
PROBING_STEPS = 100
NARROW_SPECTRUM = 1000


def accuracy(n_edges: int) -> float:
    """The relative residual at which an eigenvalue is reported. Its error is smaller, usually far smaller."""
    return 1e-6 if n_edges <= SMALL_EDGES else 3e-3


def largest_ratio(above: Graph, below: Graph) -> float:
    if not _lies_within(above, below):
        return math.inf
    if above.n_edges == 0:
        return 0.0
    lanczos, unit = ratio_lanczos(above, below, MEASURING_RTOL)
    return unit * lanczos.largest(accuracy(max(above.n_edges, below.n_edges)), offset=0)


def smallest_ratio(above: Graph, below: Graph, largest: float) -> float:
    """Lanczos needs some √(largest / gap) steps to find the low end. The other way round it must solve with A."""
    if above.n_edges > SMALL_EDGES and largest < math.inf and _lies_within(below, above):
        lanczos, unit = ratio_lanczos(above, below, MEASURING_RTOL)
        lanczos.advance(PROBING_STEPS)
        if largest < NARROW_SPECTRUM * unit * lanczos.ritz(lowest=True)[0]:
            return unit * lanczos.largest(accuracy(above.n_edges), offset=0, lowest=True)
    inverse = largest_ratio(below, above)
    return 1 / inverse if inverse else math.inf


def _lies_within(graph: Graph, other: Graph) -> bool:
    """Whether each of the graph's edges joins two nodes that the other connects."""
    sides = other.components[graph.edges]
    return bool((sides[:, 0] == sides[:, 1]).all())


def ratio_lanczos(above: Graph, below: Graph, rtol: float = 1e-10) -> tuple[Lanczos, float]:
    """Lanczos on L_B⁺ L_A, and the unit of its values."""
    top, bottom = EdgeList.of(above, rounded=False), EdgeList.of(below, rounded=False)
    frame = Frame.of(bottom, bottom.heaviest_forest())
    pencil = Pencil(frame, frame.chords, top.renumbered(frame.place))
    return Lanczos(pencil, np.random.default_rng(0), rtol), top.unit / bottom.unit
