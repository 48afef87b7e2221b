"""The one step that decides what a source means: which values are nodes and weights, and what is in doubt.

Readers only parse. Every file and object comes through here, so the same data gives the same graph from each.
"""

from .interpretation import interpret, reinterpret, system_matrix
from .node_rows import NodeData, positions, right_hand_sides
from .resolution import edge_columns, graph_sheet, resolve
from .roles import choose_roles

__all__ = [
    "NodeData",
    "choose_roles",
    "edge_columns",
    "graph_sheet",
    "interpret",
    "positions",
    "reinterpret",
    "resolve",
    "right_hand_sides",
    "system_matrix",
]
