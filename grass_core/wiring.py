"""Connect the layers, so that none has to import one above it."""

from functools import partial

from .densify.result import Sparsification
from .graph import Graph
from .hooks import HOOKS
from .io.convert import as_graph
from .io.node_files import right_hand_sides_of
from .io.reading import read_graph
from .io.restoring import apply_to
from .solving.explanation import explain


def wire() -> None:
    HOOKS.as_graph = as_graph
    HOOKS.read_netlist = partial(read_graph, format="spice")
    HOOKS.right_hand_sides = right_hand_sides_of
    HOOKS.apply_to = apply_to
    HOOKS.explain = explain
    HOOKS.as_html = _as_html


def _as_html(shown: Graph | Sparsification) -> str:
    from .plots import display  # Plotly takes a second to load, and most programs never draw.

    return display.graph_html(shown) if isinstance(shown, Graph) else display.result_html(shown)
