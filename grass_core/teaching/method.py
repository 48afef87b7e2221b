"""The examples of the last four lessons: power iteration, one edge, the threshold, and what σ buys."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..densify.measures import similarity, spanning_tree
from ..densify.records import Ranking
from ..densify.result import Sparsification
from ..densify.sparsify import sparsify
from ..errors import require_choice, require_integer
from ..generators import mesh_2d
from ..graph import Graph
from ..linalg.pcg import Operator, pcg
from ..linalg.solver import LaplacianSolver
from ..solving.preconditioners import random_currents
from .exact import edge_heat, exact_modes

POWER_MESH, REPAIR_MESH, ROUND_MESH, PAYOFF_MESH = (10, 26), (9, 14), (24, 24), (60, 60)
MAX_STEPS, MAX_ADDED = 20, 10
# An edge glows if it has this share of the largest heat.
GLOW = 0.01
RTOL = 1e-6
CUTS = 300


@dataclass(frozen=True, eq=False)
class Iterate:
    """Voltages scaled to ±1, their heat outside the tree as a share of the largest, and x'L_G x / x'L_P x."""

    voltages: Floats
    heat: Floats
    quotient: float

    @property
    def n_glowing(self) -> int:
        return int((self.heat >= GLOW).sum())


@dataclass(frozen=True, eq=False)
class PowerSteps:
    graph: Graph
    tree: Mask
    t: int
    first: Iterate
    last: Iterate
    lambda_max: float


def power(*, t: int = 2, seed: int = 0) -> PowerSteps:
    graph, t = mesh_2d(*POWER_MESH), require_integer("t", t, 0, MAX_STEPS)
    tree = spanning_tree(graph)
    solver, laplacian = LaplacianSolver(graph.subgraph(tree)), graph.laplacian()

    def described(voltages: Floats) -> Iterate:
        heat = edge_heat(graph, voltages)
        outside = heat * ~tree
        return Iterate(voltages / np.abs(voltages).max(), outside / outside.max(), heat.sum() / heat[tree].sum())

    voltages = start = random_currents(graph, seed=require_integer("seed", seed, 0))[:, 0]
    for _ in range(t):
        voltages = solver.solve(laplacian @ voltages)
    return PowerSteps(graph, tree, t, described(start), described(voltages), exact_modes(graph, tree, 1).lambda_max)


@dataclass(frozen=True, eq=False)
class Repair:
    """All the eigenvalues of the tree, and of the tree with the `edges` added. `heat` is the first edge's."""

    graph: Graph
    tree: Mask
    edges: Indices
    heat: float
    before: Floats
    after: Floats


def one_edge(*, added: int = 1, pick: str = "hottest") -> Repair:
    """Add edges one by one, each the "hottest" or the "coolest" under the top eigenvector of the moment."""
    graph, added = mesh_2d(*REPAIR_MESH), require_integer("added", added, 1, MAX_ADDED)
    choose = np.argmax if require_choice("pick", pick, ("hottest", "coolest")) == "hottest" else np.argmin
    tree = spanning_tree(graph)
    kept, edges, heats = tree.copy(), [], []
    modes = first = exact_modes(graph, tree)
    for _ in range(added):
        outside, heat = np.flatnonzero(~kept), modes.heat(graph)
        edges.append(outside[choose(heat[outside].round(9))])
        heats.append(float(heat[edges[-1]]))
        kept[edges[-1]] = True
        modes = exact_modes(graph, kept)
    return Repair(graph, tree, np.array(edges), heats[0], first.values, modes.values)


@dataclass(frozen=True, eq=False)
class Filtering:
    """The paper's method, beside as many edges taken straight from the top of its first `ranking`.

    `n_to_match` is how many from the top it takes to reach the same target.
    """

    result: Sparsification
    ranking: Ranking
    kappa_hottest: float
    n_to_match: int

    @property
    def candidates(self) -> Indices:
        return self.ranking.edges[self.ranking.accepted | self.ranking.similar]


def threshold(*, sigma: float = 7.0, t: int = 1) -> Filtering:
    result = sparsify(mesh_2d(*ROUND_MESH), sigma, t, method="paper")
    ranking = result.ranking(1)

    def with_hottest(count: int) -> float:
        kept = result.tree.copy()
        kept[ranking.edges[:count]] = True
        return similarity(result.graph, kept).condition_number

    counts = range(len(ranking.edges) + 1)
    to_match = bisect_left(counts, True, key=lambda count: with_hottest(count) <= result.settings.target)
    return Filtering(result, ranking, with_hottest(result.n_extra_edges), to_match)


@dataclass(frozen=True, eq=False)
class Payoff:
    """PCG's residuals by preconditioner; and the weights of some cuts, a row for each, in G and in P."""

    result: Sparsification
    show: str
    residuals: dict[str, Floats]
    cuts: Floats

    @property
    def worst_cut(self) -> float:
        return float((self.cuts[:, 0] / self.cuts[:, 1]).max())

    def steps(self, preconditioner: str = "sparsifier") -> int:
        return len(self.residuals[preconditioner]) - 1


def payoff(*, sigma: float = 5.0, show: str = "steps") -> Payoff:
    """`show` says what the figure shows: "steps" or "cuts"."""
    show = require_choice("show", show, ("steps", "cuts"))
    result = sparsify(mesh_2d(*PAYOFF_MESH), sigma)
    graph = result.graph
    laplacian, currents = graph.laplacian(), random_currents(graph)
    preconditioners: dict[str, Operator] = {
        "none": np.copy,
        "tree": LaplacianSolver(graph.subgraph(result.tree)).solve,
        "sparsifier": result.solver.solve,
    }
    residuals = {
        name: pcg(laplacian.dot, currents, precondition, rtol=RTOL, max_iterations=2000)[1]
        for name, precondition in preconditioners.items()
    }
    return Payoff(result, show, residuals, _disc_cuts(graph, result.kept))


def _disc_cuts(graph: Graph, kept: Mask) -> Floats:
    """Cuts round discs of all sizes, about random nodes."""
    assert graph.coordinates is not None
    rng, points, rows = np.random.default_rng(0), graph.coordinates, []
    for radius in np.geomspace(0.7, 0.5 * np.ptp(points), CUTS):
        centre = points[rng.integers(graph.n_nodes)] + rng.uniform(-0.45, 0.45, 2)
        inside = np.hypot(*(points - centre).T) <= radius
        crossing = inside[graph.edges[:, 0]] != inside[graph.edges[:, 1]]
        rows.append((graph.weights[crossing].sum(), graph.weights[crossing & kept].sum()))
    return np.array(rows)
