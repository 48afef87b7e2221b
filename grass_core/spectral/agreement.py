"""How far the sparsifier's partition agrees with the graph's."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..densify.arguments import require_result
from ..densify.result import Sparsification
from ..errors import require_choice, require_integer
from ..graph import Graph
from .cuts import CUTS
from .fiedler import MOST_SWEEPS, Embedding, embed, sparsifier_eigenpairs
from .partitioning import Partition, split
from .remembered import component_of, remembered

MOST_COPIES = 12
CLOSE = 1.2


@dataclass(frozen=True, eq=False)
class Agreement:
    """The partitions from the eigenvectors of G and of P, aligned, and both measured in G."""

    graph: Partition
    sparsifier: Partition
    notes: tuple[str, ...]
    sweeps: int = 0

    @property
    def differs(self) -> Mask:
        """The nodes that change part."""
        return self.graph.labels != self.sparsifier.labels

    @property
    def disagreement(self) -> float:
        """The share of the partitioned nodes that change part."""
        return float(self.differs.sum() / self.graph.sizes.sum())

    @property
    def error(self) -> Floats:
        """How far apart the two unit Fiedler vectors are at each node."""
        return np.abs(self.graph.fiedler - self.sparsifier.fiedler)


def compare_partitions(
    result: Sparsification, k: int = 2, *, normalized: bool = False, cut: str = "sign", sweeps: int = 0
) -> Agreement:
    """Partition by G and by P. Only the largest component is cut: the other nodes get the label -1.

    Parameters
    ----------
    result
        From `sparsify`.
    k, normalized, cut
        As for `partition`.
    sweeps
        So many Gauss-Seidel sweeps on G repair P's eigenvectors before they are used. Four do most.

    Returns
    -------
    Agreement
        The two partitions as `graph` and `sparsifier`, the nodes that `differs` marks, and their share.
    """
    require_result(result)
    require_choice("cut", cut, CUTS)
    sweeps = require_integer("sweeps", sweeps, 0, MOST_SWEEPS)
    whole, notes = result.graph, []
    largest = int(np.bincount(whole.components).argmax())
    inside, graph = whole.components == largest, component_of(whole, largest)
    k = min(require_integer("k", k, 2), graph.n_nodes)
    if graph is not whole:
        notes.append(
            f"The graph has {whole.n_components:,} components. Only the largest, "
            f"with {graph.n_nodes:,} of the {whole.n_nodes:,} nodes, is cut."
        )
    pairs = sparsifier_eigenpairs(result, largest, k - 1, normalized=normalized, sweeps=sweeps)
    rough = Embedding(pairs.values, pairs.vectors, "sparsifier", normalized, ())
    exact = remembered(graph, ("embedding", k, normalized), lambda: _with_every_copy(graph, k - 1, normalized))

    # Take G's Fiedler vector nearest to P's: this settles the sign, and a repeated value's rotation.
    ours, space = rough.vectors[:, 0], exact.eigenspace
    overlap = np.linalg.lstsq(space, ours)[0]
    if len(overlap) == 1:
        theirs, ours = space[:, 0], ours * np.copysign(1, overlap[0])
    else:
        theirs = space @ overlap if overlap.any() else space[:, 0]
    of_graph = split(graph, exact, k, cut=cut, fiedler=theirs)
    of_sparsifier = split(graph, rough, k, cut=cut, fiedler=ours)
    if k > 2 or np.mean(of_sparsifier.labels != of_graph.labels) > 0.5:
        of_sparsifier = replace(of_sparsifier, labels=match_labels(of_sparsifier.labels, of_graph.labels))
    notes += exact.notes
    if not of_graph.simple:
        notes.append("G's Fiedler value is repeated. Of its Fiedler vectors, the nearest to P's is shown.")
    elif len(exact.values) > 1 and exact.values[1] < CLOSE * exact.values[0]:
        notes.append(
            f"G's next eigenvalue is only {exact.values[1] / exact.values[0] - 1:.1%} "
            "above its Fiedler value, "
            "so even a close sparsifier may mix or swap their vectors."
        )
    return Agreement(_spread(of_graph, inside), _spread(of_sparsifier, inside), tuple(notes), sweeps)


def _with_every_copy(graph: Graph, count: int, normalized: bool) -> Embedding:
    exact = embed(graph, None, count, method="auto", normalized=normalized)
    if 1 < exact.eigenspace.shape[1] == len(exact.values) < MOST_COPIES:
        return embed(graph, None, MOST_COPIES, method="auto", normalized=normalized)
    return exact


def match_labels(labels: Indices, reference: Indices) -> Indices:
    """Renumber the parts of `labels` so that as many nodes as possible have their label in `reference`."""
    from scipy.optimize import linear_sum_assignment

    k = int(max(labels.max(), reference.max())) + 1
    shared = np.bincount(labels * k + reference, minlength=k * k).reshape(k, k)
    return linear_sum_assignment(shared, maximize=True)[1][labels]


def _spread(parts: Partition, inside: Mask) -> Partition:
    labels, fiedler = np.full(len(inside), -1), np.zeros(len(inside))
    labels[inside], fiedler[inside] = parts.labels, parts.fiedler
    return replace(parts, labels=labels, fiedler=fiedler)
