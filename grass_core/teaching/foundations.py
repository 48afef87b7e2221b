"""The examples of the first four lessons: resistors, frequencies, stretch and the comb."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.csgraph import breadth_first_order

from ..arrays import Floats, Indices, Mask
from ..densify.measures import spanning_tree, stretch
from ..densify.result import Sparsification
from ..densify.sparsify import sparsify
from ..errors import require_choice, require_integer
from ..generators import mesh_2d
from ..graph import Graph
from ..linalg.solver import LaplacianSolver
from .exact import edge_heat, exact_modes

CIRCUIT_MESH, WAVE_MESH, PATH_MESH = (7, 10), (20, 26), (9, 14)
MAX_WAVE, MAX_COMB = 100, 32


@dataclass(frozen=True, eq=False)
class Circuit:
    """One ampere from `source` to `sink` through the edges `kept`."""

    graph: Graph
    kept: Mask
    source: int
    sink: int
    voltages: Floats
    heat: Floats

    @property
    def resistance(self) -> float:
        return float(self.voltages[self.source] - self.voltages[self.sink])


def resistors(*, distance: int = 5, network: str = "mesh") -> Circuit:
    """The terminals lie `distance` edges apart on the middle row. `network` is "mesh" or "tree"."""
    rows, columns = CIRCUIT_MESH
    graph, distance = mesh_2d(rows, columns), require_integer("distance", distance, 1, columns - 1)
    whole = require_choice("network", network, ("mesh", "tree")) == "mesh"
    kept = np.ones(graph.n_edges, bool) if whole else spanning_tree(graph)
    source = rows // 2 * columns + (columns - 1 - distance) // 2
    currents = np.zeros(graph.n_nodes)
    currents[[source, source + distance]] = 1, -1
    voltages = LaplacianSolver(graph.subgraph(kept)).solve(currents)
    return Circuit(graph, kept, source, source + distance, voltages, edge_heat(graph, voltages) * kept)


@dataclass(frozen=True, eq=False)
class Wave:
    """Eigenvector `number` of L_G, with the constant one as 1, and the eigenvector of L_P most like it."""

    result: Sparsification
    number: int
    frequency: float
    vector: Floats
    match_number: int
    match: Floats

    @property
    def likeness(self) -> float:
        """The squared cosine between the two."""
        return float(self.vector @ self.match) ** 2


def frequencies(*, number: int = 4, sigma: float = 4.0) -> Wave:
    number = require_integer("number", number, 2, MAX_WAVE)
    result = sparsify(mesh_2d(*WAVE_MESH), sigma)
    (frequency,), vectors = eigh(result.graph.laplacian().toarray(), subset_by_index=(number - 1, number - 1))
    candidates = eigh(result.sparsifier.laplacian().toarray(), driver="evd")[1]
    vector = vectors[:, 0] * np.sign(vectors[0, 0])
    cosines = vector @ candidates
    best = int(np.abs(cosines).argmax())
    return Wave(result, number, float(frequency), vector, best + 1, candidates[:, best] * np.sign(cosines[best]))


@dataclass(frozen=True, eq=False)
class Detour:
    """A dropped `edge` and the tree's `path` between its ends. `ranked` has all such, longest first."""

    graph: Graph
    tree_name: str
    tree: Mask
    stretch: Floats
    ranked: Indices
    edge: int
    path: Indices
    lambda_max: float


def detours(*, rank: int = 1, tree: str = "low-stretch") -> Detour:
    graph = mesh_2d(*PATH_MESH)
    inside = spanning_tree(graph, tree)
    stretches, outside = stretch(graph, inside), np.flatnonzero(~inside)
    ranked = outside[np.argsort(-stretches[outside].round(6), kind="stable")]
    edge = int(ranked[require_integer("rank", rank, 1, len(ranked)) - 1])
    path = tree_path(graph, inside, *graph.edges[edge].tolist())
    return Detour(graph, tree, inside, stretches, ranked, edge, path, exact_modes(graph, inside, 1).lambda_max)


def tree_path(graph: Graph, tree: Mask, start: int, end: int) -> Indices:
    """The indices of the tree's edges between two nodes."""
    parents = breadth_first_order(graph.subgraph(tree).adjacency(), start)[1]
    on_path = np.zeros(graph.n_nodes, bool)
    while end >= 0:
        on_path[end], end = True, parents[end]
    return np.flatnonzero(tree & on_path[graph.edges].all(axis=1))


@dataclass(frozen=True, eq=False)
class Weakness:
    """A tree, the voltages that it represents worst, scaled to ±1, and their ratio of heats."""

    tree: Mask
    voltages: Floats
    lambda_max: float
    stretch: Floats


@dataclass(frozen=True, eq=False)
class Combs:
    graph: Graph
    side: int
    colour: str
    comb: Weakness
    low_stretch: Weakness


def comb(*, side: int = 16, colour: str = "voltages") -> Combs:
    """`colour` says what the figure shows: "voltages" or "stretch"."""
    side = require_integer("side", side, 4, MAX_COMB)
    graph, colour = mesh_2d(side, side), require_choice("colour", colour, ("voltages", "stretch"))
    return Combs(graph, side, colour, _weakness(graph, "hair-comb"), _weakness(graph, "low-stretch"))


def _weakness(graph: Graph, kind: str) -> Weakness:
    tree = spanning_tree(graph, kind)
    modes = exact_modes(graph, tree, 1)
    worst = modes.vectors[:, 0]
    return Weakness(tree, worst / worst[np.abs(worst).argmax()], modes.lambda_max, stretch(graph, tree))
