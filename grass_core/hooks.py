"""What the lower layers offer their callers but need higher ones to do. `wiring.py` fills these in."""

from collections.abc import Callable
from typing import Any


class Hooks:
    # From whatever a user has to a Graph.
    as_graph: Callable[[Any], Any]
    read_netlist: Callable[[Any], Any]
    # From b, the number of nodes, their labels and a list for notes, to a row for each node.
    right_hand_sides: Callable[[Any, int, Any, list[str]], Any]
    # A result's methods.
    apply_to: Callable[[Any, Any], Any]
    explain: Callable[[Any, Any, Any], Any]
    # What a notebook shows for a graph or a result.
    as_html: Callable[[Any], str]


HOOKS = Hooks()
