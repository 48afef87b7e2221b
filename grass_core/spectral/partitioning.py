"""Spectral partitioning and clustering."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, read_only
from ..densify.arguments import graph_and_result
from ..errors import GraphError, require_choice, require_integer, require_number
from ..graph import Graph
from .cuts import CUTS, bisect, cluster, cut_quality, deal_components
from .fiedler import MOST_SWEEPS, PARTITION_METHODS, Embedding, best_in_eigenspace, embed

__all__ = ["CUTS", "PARTITION_METHODS", "Partition", "partition"]

LOPSIDED = 1 / 3  # Of an even share of the nodes.


@dataclass(frozen=True, eq=False, repr=False)
class Partition:
    """The nodes of a graph in k parts.

    Attributes
    ----------
    labels
        Each node's part, from 0 to k - 1.
    fiedler, fiedler_value
        The second eigenvector, of unit length, and its eigenvalue: the sparsifier's if `method` is
        "sparsifier", or after any sweeps the vector's Rayleigh quotient in the graph.
    simple
        False if that eigenvalue is repeated, so that other vectors have the same claim.
    cut_weight, conductance
        The weight of the graph's edges between parts; and the largest ratio, over the parts, of the weight
        that leaves a part to the total degree of the part or of the rest, whichever is less.
    method, notes
        How the eigenvectors were found, and sentences on anything to bear in mind.
    """

    labels: Indices
    fiedler: Floats
    fiedler_value: float
    simple: bool
    cut_weight: float
    conductance: float
    method: str
    notes: tuple[str, ...]

    @property
    def sizes(self) -> Indices:
        """The number of nodes in each part."""
        return np.bincount(self.labels[self.labels >= 0])

    @property
    def balance(self) -> float:
        """The size of the smallest part over that of the largest."""
        return float(self.sizes.min() / self.sizes.max())

    def __repr__(self) -> str:
        return (
            f"Partition({len(self.sizes)} parts, balance {self.balance:.3g}, "
            f"cut weight {self.cut_weight:.6g}, conductance {self.conductance:.3g})"
        )


def partition(
    graph: object,
    k: int = 2,
    *,
    method: str = "auto",
    normalized: bool = False,
    cut: str = "sign",
    sigma: float | None = None,
    sweeps: int = 0,
    seed: int = 0,
) -> Partition:
    """Split a graph in two by its Fiedler vector, or into `k` clusters by k-means on its low eigenvectors.

    Parameters
    ----------
    graph
        Whatever `as_graph` takes, or the result of `sparsify`, whose sparsifier is then reused.
    method
        "direct" factorises the graph. "iterative" finds the same vectors with a smoothed sparsifier as
        preconditioner. "sparsifier" takes the sparsifier's own vectors, which are only similar. "auto" is
        "iterative" for up to seven parts of a graph with over 100,000 edges. Otherwise it is "direct" while the
        factor is small, and beyond that iterates with an approximate Cholesky factor.
    normalized
        Solve L u = λ D u, which balances total degree instead of the number of nodes.
    cut
        For two parts: split at zero ("sign"), in halves ("median"), or at the least conductance ("sweep").
    sigma
        The similarity of the sparsifier, where one is built. Without it "sparsifier" takes 5, and "iterative"
        takes the cheap sparsifier of `solve`.
    sweeps
        For "sparsifier": so many Gauss-Seidel sweeps on the graph repair the sparsifier's vectors. Four do most.
    seed
        The same input and seed give the same result.

    Examples
    --------
    >>> from grass_core import mesh_2d
    >>> partition(mesh_2d(4, 10))
    Partition(2 parts, balance 1, cut weight 4, conductance 0.0606)
    """
    whole, result = graph_and_result(graph)
    k, seed = require_integer("k", k, 1), require_integer("seed", seed, 0)
    if k > whole.n_nodes:
        raise GraphError(f"k is {k:,}, but the graph has only {whole.n_nodes:,} node(s) to share out.")
    require_choice("method", method, PARTITION_METHODS)
    require_choice("cut", cut, CUTS)
    if sigma is not None:
        sigma = require_number("sigma", sigma, 1)
    sweeps = require_integer("sweeps", sweeps, 0, MOST_SWEEPS)
    if sweeps and method != "sparsifier":
        raise GraphError(f"sweeps repair the vectors of method='sparsifier'. Those of {method!r} are the graph's own.")
    if whole.n_components > 1 and whole.n_components >= k:
        return _by_components(whole, k)
    count = max(k - whole.n_components, 1)
    embedding = embed(whole, result, count, method=method, normalized=normalized, sigma=sigma, sweeps=sweeps, seed=seed)
    return split(whole, embedding, k, cut=cut, seed=seed)


def split(
    graph: Graph, embedding: Embedding, k: int, *, cut: str, seed: int = 0, fiedler: Floats | None = None
) -> Partition:
    """The parts that `embedding` gives to `graph`; with `fiedler` in place of its own Fiedler vector."""
    notes = list(embedding.notes)
    if graph.n_components > 1:
        fiedler, value, simple = _null_vector(deal_components(graph, 2)), 0.0, False
    else:
        fiedler = best_in_eigenspace(graph, embedding.eigenspace, seed) if fiedler is None else fiedler
        fiedler = fiedler / (np.linalg.norm(fiedler) or 1)
        value, simple = float(embedding.values[:1].sum()), embedding.eigenspace.shape[1] < 2
        if not simple:
            notes.append(
                "The Fiedler value is repeated, so the Fiedler vector is not unique: "
                "another program may find a quite different cut with the same right."
            )
    if k <= 2:
        labels = bisect(graph, fiedler, cut) if k == 2 else np.zeros(graph.n_nodes, np.int64)
    else:
        labels = cluster(embedding.points(graph, k), k, seed)
    smallest = int(np.bincount(labels).min())
    if not embedding.normalized and graph.n_components == 1 and smallest < LOPSIDED * graph.n_nodes / k:
        notes.append(
            f"The smallest part has only {smallest:,} of the {graph.n_nodes:,} nodes, so the cut may just shave off "
            "a few that are loosely attached. The option normalized balances total degree instead."
        )
    quality = cut_quality(graph, labels)
    return Partition(read_only(labels), read_only(fiedler), value, simple, *quality, embedding.method, tuple(notes))


def _by_components(graph: Graph, k: int) -> Partition:
    note = (
        f"The graph has {graph.n_components:,} components, so its Fiedler value is 0 "
        "and whole components were "
        "shared out, cutting nothing. Partition the largest component alone to cut through it."
    )
    fiedler = read_only(_null_vector(deal_components(graph, 2)))
    return Partition(read_only(deal_components(graph, k)), fiedler, 0.0, False, 0.0, 0.0, "components", (note,))


def _null_vector(sides: Indices) -> Floats:
    vector = sides.mean() - sides
    return vector / np.linalg.norm(vector)
