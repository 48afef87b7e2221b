"""What `explain` returns."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from ..arrays import Floats, Indices
from ..console import printable


@dataclass(frozen=True, eq=False)
class Explanation:
    """Why an edge was kept or dropped. Printed, it says so in words.

    Attributes
    ----------
    edge
        Its row in `graph.edges`.
    ends
        Its two nodes, by label if they have labels.
    status
        "tree", "recovered" or "dropped".
    round
        The round that recovered it: 0 if P had it from the start, -1 if P does not have it.
    stretch
        Its weight times the resistance of the tree's path between its ends.
    heat
        For a recovered edge, its Joule heat as a share of the hottest in its round. For a dropped edge, its heat
        beside the finished P as a share of the tree's hottest. Otherwise 0.
    resistance_in_graph, resistance_in_sparsifier
        The effective resistance between its ends.
    detour, currents
        When one unit of current flows through P from one end to the other: the other edges that carry a notable part
        of it, as rows of `graph.edges`, and how much each carries. The largest current comes first.
    """

    edge: int
    ends: tuple[Hashable, Hashable]
    status: str
    round: int
    stretch: float
    heat: float
    resistance_in_graph: float
    resistance_in_sparsifier: float
    detour: Indices = field(repr=False)
    currents: Floats = field(repr=False)
    _story: str = field(repr=False)

    def __str__(self) -> str:
        return printable(f"Edge {self.ends[0]} – {self.ends[1]} {self._story}")
