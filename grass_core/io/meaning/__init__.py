"""The one step that decides what a source means: which values are nodes and weights, and what is in doubt.

Readers only parse. Every file and object comes through here, so the same data gives the same graph from each.
"""

from .interpretation import interpret, reinterpret, system_matrix
from .node_rows import positions, right_hand_sides
from .resolution import Parsed, edge_columns, resolve
from .roles import choose_roles

__all__ = [
    "Parsed",
    "choose_roles",
    "edge_columns",
    "interpret",
    "positions",
    "reinterpret",
    "resolve",
    "right_hand_sides",
    "system_matrix",
]
