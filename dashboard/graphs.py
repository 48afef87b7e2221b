"""The graphs on offer in the sidebar. A new generator is one function and one line in `GENERATORS`."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

import grass_core as gc
from grass_core.io import SAMPLES

from . import address, collection, files, upload
from .calls import LARGE_EDGES
from .computing import compute
from .hosting import HOST, require_size
from .hosts_file import hosts_graph
from .text import counted

SOURCES = {"built-in": "Built in", "suitesparse": "SuiteSparse", "upload": "Upload"}
WEIGHTS = {"uniform": "Uniform", "random": "Random"}
HOSTS_OWN = "file"
MAX_SIDE = 1_000_000


@dataclass(frozen=True)
class Chosen:
    name: str
    title: str
    graph: gc.Graph
    description: str = ""


def choose() -> Chosen | None:
    """Draw the controls that pick a graph. None while the visitor has yet to supply one."""
    source = address.choice(
        "source",
        "Where the graph comes from",
        SOURCES,
        widget="segmented_control",
        label_visibility="collapsed",
        width="stretch",
    )
    files.note_origin(None)
    chosen = _built_in() if source == "built-in" else _brought(source)
    if chosen is not None:
        require_size(chosen.graph.n_nodes, chosen.graph.n_edges)
        size = f"{counted(chosen.graph.n_nodes, 'node')}, {counted(chosen.graph.n_edges, 'edge')}."
        st.caption(f"{chosen.description} {size}")
    return chosen


def _built_in() -> Chosen:
    titles = {HOSTS_OWN: HOST.graph_name} if HOST.graph else {}
    titles |= {name: sample.title for name, sample in SAMPLES.items()}
    titles |= {name: title for name, (title, _) in GENERATORS.items()}
    name = address.choice(
        "graph",
        "Graph",
        titles,
        default=HOSTS_OWN if HOST.graph else "airfoil",
        help="A bundled real graph, or one generated at the size you choose.",
    )
    if name in GENERATORS:
        return Chosen(name, titles[name], GENERATORS[name][1]())
    if name == HOSTS_OWN and HOST.graph:
        return Chosen(_stem(HOST.graph_name), HOST.graph_name, hosts_graph(HOST.graph))
    graph = compute(gc.sample_graph, name, doing="Loading", name="graph")
    return Chosen(name, titles[name], graph, SAMPLES[name].description)


def _brought(source: str) -> Chosen | None:
    if source == "upload":
        graph, title = upload.upload_panel(), upload.uploaded_name()
    else:
        graph, title = collection.collection_panel(), collection.chosen_name()
    return None if graph is None else Chosen(_stem(title), title, graph)


def _stem(name: str) -> str:
    return re.sub(r"[^\w-]+", "_", name.rsplit("/", 1)[-1].split(".")[0]).strip("_")[:60] or "graph"


def _generate(function: Callable[..., gc.Graph], n_nodes: int, n_edges: int, *args: int, **kwargs: str) -> gc.Graph:
    require_size(n_nodes, n_edges)
    return compute(function, *args, **kwargs, doing="Generating", name="graph", large=n_edges > LARGE_EDGES)


def _weights() -> str:
    hint = "Every weight 1, or each drawn from 0.1 to 1.9."
    return address.choice("weights", "Weights", WEIGHTS, widget="segmented_control", width="stretch", help=hint)


def _mesh(side: int) -> gc.Graph:
    with st.container(horizontal=True, key="sides"):
        rows = address.number("rows", "Rows", 1, MAX_SIDE, side, step=10, help="Nodes from bottom to top.")
        columns = address.number("columns", "Columns", 1, MAX_SIDE, side, step=10, help="Nodes across.")
    n_edges = 2 * rows * columns - rows - columns
    return _generate(gc.mesh_2d, rows * columns, n_edges, rows, columns, weights=_weights())


def _cube() -> gc.Graph:
    side = address.number("side", "Side", 1, 1000, 12, help="Nodes along each side of the cube.")
    return _generate(gc.mesh_3d, side**3, 3 * side**2 * (side - 1), side, weights=_weights())


def _social() -> gc.Graph:
    nodes = address.number("nodes", "Nodes", 5, 200_000, 1000, step=100, help="Each newcomer makes four links.")
    return _generate(gc.social_graph, nodes, 4 * (nodes - 4), nodes)


def _clusters() -> gc.Graph:
    points = address.number("points", "Points", 2, 3000, 200, step=50, help="Every pair is joined, near ones heavily.")
    return _generate(gc.cluster_graph, points, points * (points - 1) // 2, points)


def _clique() -> gc.Graph:
    nodes = address.number("members", "Nodes", 2, 3000, 200, step=50, help="Every pair is joined, with weight 1.")
    pairs = nodes * (nodes - 1) // 2
    return _generate(gc.random_graph, nodes, pairs, nodes, pairs)


GENERATORS: dict[str, tuple[str, Callable[[], gc.Graph]]] = {
    "mesh": ("2-D mesh", lambda: _mesh(50)),
    "hair-comb": ("2-D mesh, hair-comb tree", lambda: _mesh(200)),
    "mesh-3d": ("3-D mesh", _cube),
    "social": ("Generated social network", _social),
    "clusters": ("Clustered points, dense", _clusters),
    "clique": ("Clique", _clique),
}
