"""Spectral drawings: each node placed by its entries in a few low eigenvectors of the Laplacian."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..densify.result import Sparsification
from ..errors import GraphError, require_integer
from ..graph import Graph
from ..linalg.eigen import Eigenpairs, align, lowest_eigenpairs
from .layout import component_shapes, pack

HIGHEST = 20
MAX_COMPONENTS = 12
# Eigenvalues this close count as one repeated value, whose eigenvectors may be rotated at will.
REPEATED = 1.03
# A drawing has collapsed if half its nodes lie this near the middle, as a share of the farthest.
COLLAPSED = 0.04

# G's eigenvectors are the slow part, and stay the same while σ changes.
_latest: WeakKeyDictionary[Graph, tuple[tuple[int, bool], Eigenpairs]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Drawings:
    """Positions of the nodes from the eigenvectors of G and of P, one column for each of `vectors`.

    `likeness` is the mean cosine between matching columns: 1 for identical drawings. It and the eigenvalues
    are those of the largest component.
    """

    graph: Floats
    sparsifier: Floats
    vectors: tuple[int, ...]
    graph_values: Floats
    sparsifier_values: Floats
    likeness: float
    notes: tuple[str, ...]


def spectral_drawings(
    result: Sparsification,
    vectors: Sequence[int] = (2, 3),
    *,
    normalized: bool = False,
    progress: Callable[[str], object] | None = None,
) -> Drawings:
    """Draw G and P by two or three eigenvectors, with P's drawing turned and mirrored to match G's.

    Eigenvector 1 is the constant, so 2 is the Fiedler vector. Components are drawn apart, side by side.
    `normalized` divides the Laplacian by the degrees. `progress` is told whose eigenvectors come next.
    """
    if not isinstance(result, Sparsification):
        raise GraphError(f"spectral_drawings takes the result of sparsify, not {type(result).__name__}.")
    numbers = tuple(require_integer("An eigenvector's number", number, 2, HIGHEST) for number in vectors)
    if len(numbers) not in (2, 3) or len(set(numbers)) < len(numbers):
        raise GraphError(f"A drawing needs two or three different eigenvectors, not {numbers}.")
    graph, columns = result.graph, np.array(numbers) - 2
    if graph.n_edges == 0:
        raise GraphError("This graph has no edges, so it has no eigenvectors to draw by.")
    sizes = np.bincount(graph.components)
    largest_first = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > 1)]
    points, notes = np.zeros((2, graph.n_nodes, len(numbers))), []
    if len(largest_first) > MAX_COMPONENTS:
        points[:, :, :2] = component_shapes(graph)
        notes.append(f"Beyond the largest {MAX_COMPONENTS}, components have an ordinary layout in both drawings.")
    # Smallest first, so that the measurements left at the end are the largest component's.
    for component in largest_first[:MAX_COMPONENTS][::-1]:
        inside = graph.components == component
        pairs = _eigenpairs(result, inside, int(columns.max()) + 1, normalized, progress or (lambda stage: None))
        both, likeness = _matched(*pairs, columns)
        points[:, inside], magnified = _spread(both)
    if magnified:
        notes.append("These eigenvectors are large on a few nodes only, so the middle of both drawings is magnified.")
    if sizes.max() < max(numbers):
        notes.append(f"With {sizes.max()} connected nodes there is no eigenvector {max(numbers)}: that axis is flat.")
    if not all(pair.converged for pair in pairs):
        notes.append("The eigenvectors did not fully converge.")
    of_graph, of_sparsifier = np.split(pack(graph, *points), 2)
    values = [np.append(pair.values, np.full(HIGHEST, np.nan))[columns] for pair in pairs]
    return Drawings(of_graph, of_sparsifier, numbers, values[0], values[1], likeness, tuple(notes))


def _eigenpairs(
    result: Sparsification, inside: Mask, k: int, normalized: bool, progress: Callable[[str], object]
) -> tuple[Eigenpairs, Eigenpairs]:
    whole = result.graph
    if inside.all():
        graph, sparsifier, solver = whole, result.sparsifier, result.solver
    else:
        within = inside[whole.edges[:, 0]]
        graph = Graph(int(inside.sum()), (np.cumsum(inside) - 1)[whole.edges[within]], whole.weights[within])
        sparsifier, solver = graph.subgraph(result.kept[within]), None
    # Two spare ones show whether the last eigenvalue repeats, as it does three times in a cube.
    lowest = partial(lowest_eigenpairs, k=k, spare=2, normalized=normalized, tolerance=1e-3)
    progress("those of G")
    asked, of_graph = _latest.get(graph, (None, None))
    if of_graph is None or asked != (k, normalized):
        of_graph = lowest(graph)
        _latest[graph] = (k, normalized), of_graph
    progress("those of P")
    return of_graph, lowest(sparsifier, solver=solver)


def _matched(of_graph: Eigenpairs, of_sparsifier: Eigenpairs, columns: Indices) -> tuple[Floats, float]:
    """Both drawings, and their likeness."""
    ours, theirs = (pair.vectors / np.linalg.norm(pair.vectors, axis=0) for pair in (of_graph, of_sparsifier))
    values = of_graph.values
    for group in np.split(np.arange(len(values)), 1 + np.flatnonzero(values[1:] > REPEATED * values[:-1])):
        theirs[:, group] = align(theirs[:, group], ours[:, group])
    exists = columns < len(values)
    both = np.zeros((2, len(ours), len(columns)))
    if not exists.any():
        return both, 1.0
    ours, theirs = ours[:, columns[exists]], theirs[:, columns[exists]]
    both[:, :, exists] = ours, align(theirs, ours)
    return both, float((both[0] * both[1]).sum() / np.prod(np.linalg.norm(both, axis=(1, 2))))


def _spread(both: Floats) -> tuple[Floats, bool]:
    """Open up a collapsed pair of drawings, as those of social networks are, by one and the same map."""
    centred = both - np.median(both, axis=1, keepdims=True)
    typical, farthest = np.median(np.abs(centred[0]), axis=0), np.abs(centred[0]).max(axis=0)
    if both.shape[1] < 20 or (typical >= COLLAPSED * farthest).all():
        return both, False
    return np.arcsinh(centred / np.maximum(typical, 1e-6 * farthest.max())), True
