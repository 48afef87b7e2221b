"""Spectral drawings: each node placed by its entries in a few low eigenvectors of the Laplacian."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats, Indices
from ..densify.result import Sparsification
from ..errors import GraphError, require_integer
from ..graph import Graph
from ..linalg.eigen import Eigenpairs, align, lowest_eigenpairs
from .fiedler import MOST_SWEEPS, sparsifier_eigenpairs
from .layout import component_shapes, pack
from .remembered import component_of, remembered

HIGHEST = 20
MAX_COMPONENTS = 12
# Eigenvalues this close count as one repeated value, whose eigenvectors may be rotated at will.
REPEATED = 1.03
# A drawing has collapsed if half its nodes lie this near the middle, as a share of the farthest.
COLLAPSED = 0.04
TOLERANCE = 3e-3  # Less than a pixel.
CELLS = 32  # Along the longest side of the picture, in judging how crowded a place is.


@dataclass(frozen=True, eq=False)
class Drawings:
    """Positions of the nodes from the eigenvectors of G and of P, one column for each of `vectors`.

    `likeness` is 1 for identical drawings and 0 for unrelated ones. For two of the same size it is their squared
    cosine, with every filled part of the picture counting the same however many nodes it holds. It and the
    eigenvalues are those of the largest component. After any `sweeps`, `sparsifier_values` are Rayleigh quotients in G.
    """

    graph: Floats
    sparsifier: Floats
    vectors: tuple[int, ...]
    graph_values: Floats
    sparsifier_values: Floats
    likeness: float
    notes: tuple[str, ...]
    sweeps: int = 0


def spectral_drawings(
    result: Sparsification,
    vectors: Sequence[int] = (2, 3),
    *,
    normalized: bool = False,
    sweeps: int = 0,
    progress: Callable[[str], object] | None = None,
) -> Drawings:
    """Draw G and P by two or three eigenvectors, with P's drawing turned and mirrored to match G's.

    Components are drawn apart, side by side.

    Parameters
    ----------
    result
        From `sparsify`.
    vectors
        The eigenvector for each axis. Number 1 is the constant, so 2 is the Fiedler vector.
    normalized
        Divide the Laplacian by the degrees.
    sweeps
        So many Gauss-Seidel sweeps on G repair P's eigenvectors before they are drawn. Four do most.
    progress
        Told whose eigenvectors come next.

    Returns
    -------
    Drawings
        The positions as `graph` and `sparsifier`, their `likeness`, and the eigenvalues behind them.
    """
    if not isinstance(result, Sparsification):
        raise GraphError(f"spectral_drawings takes the result of sparsify, not {type(result).__name__}.")
    numbers = tuple(require_integer("An eigenvector's number", number, 2, HIGHEST) for number in vectors)
    if len(numbers) not in (2, 3) or len(set(numbers)) < len(numbers):
        raise GraphError(f"A drawing needs two or three different eigenvectors, not {numbers}.")
    graph, columns = result.graph, np.array(numbers) - 2
    sweeps, count = require_integer("sweeps", sweeps, 0, MOST_SWEEPS), max(numbers) - 1
    rough = partial(
        sparsifier_eigenpairs, result, count=count, normalized=normalized, sweeps=sweeps, tolerance=TOLERANCE
    )
    report = progress or (lambda stage: None)
    if graph.n_edges == 0:
        raise GraphError("This graph has no edges, so it has no eigenvectors to draw by.")
    sizes = np.bincount(graph.components)
    largest_first = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > 1)]
    points, notes = np.zeros((2, graph.n_nodes, len(numbers))), []
    if len(largest_first) > MAX_COMPONENTS:
        points[:, :, :2] = component_shapes(graph)
        notes.append(f"Beyond the largest {MAX_COMPONENTS}, components have an ordinary layout in both drawings.")
    # Smallest first, so that the measurements left at the end are the largest component's.
    for component in largest_first[:MAX_COMPONENTS][::-1].tolist():
        report("those of G")
        exact = _graph_eigenpairs(component_of(graph, component), count, normalized)
        report("those of P")
        pairs = exact, rough(component)
        both, magnified = _spread(_matched(*pairs, columns))
        points[:, graph.components == component] = both
    if magnified:
        notes.append("These eigenvectors are large on a few nodes only, so the middle of both drawings is magnified.")
    if sizes.max() < max(numbers):
        notes.append(f"With {sizes.max()} connected nodes there is no eigenvector {max(numbers)}: that axis is flat.")
    if not all(pair.converged for pair in pairs):
        notes.append("The eigenvectors did not fully converge.")
    of_graph, of_sparsifier = np.split(pack(graph, *points), 2)
    values = [np.append(pair.values, np.full(HIGHEST, np.nan))[columns] for pair in pairs]
    return Drawings(of_graph, of_sparsifier, numbers, values[0], values[1], _likeness(both), tuple(notes), sweeps)


def _graph_eigenpairs(graph: Graph, k: int, normalized: bool) -> Eigenpairs:
    # Two spare ones show whether the last eigenvalue repeats, as it does three times in a cube.
    find = partial(lowest_eigenpairs, graph, k, spare=2, normalized=normalized, tolerance=TOLERANCE)
    return remembered(graph, ("drawing", k, normalized), find)


def _matched(of_graph: Eigenpairs, of_sparsifier: Eigenpairs, columns: Indices) -> Floats:
    """Both drawings."""
    values = of_graph.values
    ours, theirs = (pair.vectors / np.linalg.norm(pair.vectors, axis=0) for pair in (of_graph, of_sparsifier))
    for group in np.split(np.arange(len(values)), 1 + np.flatnonzero(values[1:] > REPEATED * values[:-1])):
        theirs[:, group] = align(theirs[:, group], ours[:, group])
    exists = columns < len(values)
    both = np.zeros((2, len(columns), len(ours))).transpose(0, 2, 1)  # NumPy is slow along a short last axis.
    if not exists.any():
        return both
    ours, theirs = ours[:, columns[exists]], theirs[:, columns[exists]]
    both[:, :, exists] = ours, align(theirs, ours)
    return both


def _likeness(both: Floats) -> float:
    """The eye sees places, not nodes: a few that stray fill as much of the picture as thousands in a crowd."""
    low, span = both.min(axis=(0, 1)), np.ptp(both, axis=(0, 1)).max()
    if span == 0:
        return 1.0
    cells = ((both - low) * (CELLS / span)).astype(np.int64) @ (CELLS + 1) ** np.arange(both.shape[2])
    room = np.maximum(*(1 / np.bincount(cell)[cell] for cell in cells))
    centred = both - room @ both[0] / room.sum()
    moved, size = (
        float(np.einsum("i,...ij,...ij->...", room, part, part).sum()) for part in (both[0] - both[1], centred)
    )
    return max(1 - moved / size, 0.0) ** 2


def _spread(both: Floats) -> tuple[Floats, bool]:
    """Open up a collapsed pair of drawings, as those of social networks are, by one and the same map."""
    sample = np.s_[:: max(both.shape[1] // 20_000, 1)]
    centred = both - np.median(both[:, sample], axis=1, keepdims=True)
    typical, farthest = np.median(np.abs(centred[0, sample]), axis=0), np.abs(centred[0]).max(axis=0)
    if both.shape[1] < 20 or (typical >= COLLAPSED * farthest).all():
        return both, False
    return np.arcsinh(centred / np.maximum(typical, 1e-6 * farthest.max())), True
