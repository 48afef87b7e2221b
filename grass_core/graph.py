"""The graph: undirected, positively weighted, immutable, and validated once."""

from __future__ import annotations

import hashlib
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import connected_components

from .arrays import Array, Floats, Indices, Mask, read_only
from .errors import Doubt, GraphError, require_integer
from .hooks import HOOKS
from .threads import cached_property

if TYPE_CHECKING:
    import networkx

MAX_NODES = 2**31 - 2  # The kernels index with 32 bits.


class Graph:
    """An undirected graph with positive weights, on the nodes 0 to `n_nodes` - 1.

    It cannot be changed. Its `edges` are sorted pairs with u < v, of shape (m, 2), and `weights` follows their
    order; `coordinates` and `labels` may be None.

    Parameters
    ----------
    n_nodes
        The number of nodes.
    edges
        Pairs of nodes, in any order. Self-loops and edges of weight zero are left out, and a repeated pair
        becomes one edge with the sum of the weights. `notes` says when that happened.
    weights
        One for each edge; 1 if absent.
    coordinates
        One row of two or three numbers for each node.
    labels
        One distinct name for each node.
    notes
        Sentences on how the input was understood.

    Examples
    --------
    >>> Graph(3, [(1, 0), (1, 2)], [2.0, 0.5]).edges.tolist()
    [[0, 1], [1, 2]]
    """

    n_nodes: int
    edges: Indices
    weights: Floats
    coordinates: Floats | None
    labels: tuple[Hashable, ...] | None
    notes: tuple[str, ...]
    # The options that it was read with, so that the same data can be matched to it again.
    _read_with: Mapping[str, Any] = {}

    def __init__(
        self,
        n_nodes: int,
        edges: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        coordinates: ArrayLike | None = None,
        labels: Iterable[Hashable] | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        n_nodes = require_integer("The number of nodes", n_nodes, 1, MAX_NODES)
        pairs = _checked_pairs(n_nodes, edges)
        pairs, values, changes = _canonical(n_nodes, pairs, _checked_weights(pairs, weights))
        vars(self).update(
            n_nodes=n_nodes,
            edges=read_only(pairs),
            weights=read_only(values),
            coordinates=_checked_coordinates(n_nodes, coordinates),
            labels=_checked_labels(n_nodes, labels),
            notes=(*notes, *changes),
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A Graph cannot be changed: use graph.replace({name}=...) to get another.")

    def __repr__(self) -> str:
        return f"Graph({self.n_nodes:,} nodes, {self.n_edges:,} edges)"

    def _repr_html_(self) -> str:
        return HOOKS.as_html(self)

    @property
    def n_edges(self) -> int:
        return len(self.weights)

    @property
    def warnings(self) -> tuple[Doubt, ...]:
        """The few `notes` that call for action, as the input may have been misunderstood. Each names its remedy."""
        return tuple(note for note in self.notes if isinstance(note, Doubt))

    @cached_property
    def components(self) -> Indices:
        """The number of each node's connected component."""
        return read_only(connected_components(self._upper_triangle(), directed=False)[1])

    @property
    def n_components(self) -> int:
        return int(self.components.max()) + 1

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the whole content, for caches."""
        digest = hashlib.sha256(repr((self.n_nodes, self.n_edges, self.labels, self.notes)).encode())
        for array in (self.edges, self.weights, self.coordinates):
            if array is not None:
                digest.update(np.ascontiguousarray(array).data)
        return digest.hexdigest()

    def degrees(self) -> Floats:
        """The total weight at each node."""
        first, second = (np.bincount(ends, self.weights, self.n_nodes) for ends in self.edges.T)
        return (first + second).astype(np.float64, copy=False)

    def adjacency(self) -> sp.csr_array:
        """The symmetric matrix of weights, as a SciPy CSR array."""
        upper = self._upper_triangle()
        return sp.csr_array(upper + upper.T)

    def laplacian(self) -> sp.csr_array:
        """Degrees on the diagonal, minus the weights off it, as a SciPy CSR array."""
        return sp.csr_array(sp.diags_array(self.degrees()) - self.adjacency())

    def subgraph(self, kept: Mask) -> Graph:
        """The same nodes, with the edges for which the boolean mask `kept` is true."""
        kept = np.asarray(kept)
        if kept.dtype != np.bool_ or kept.shape != (self.n_edges,):
            raise GraphError(f"A subgraph needs a boolean mask over the graph's {self.n_edges:,} edges.")
        return self._with(edges=read_only(self.edges[kept]), weights=read_only(self.weights[kept]), notes=())

    def largest_component(self) -> Graph:
        """The component with the most nodes. Unlabelled nodes get their old numbers as labels."""
        if self.n_components == 1:
            return self
        inside = self.components == np.bincount(self.components).argmax()
        nodes = np.flatnonzero(inside).tolist()
        kept = inside[self.edges[:, 0]]
        note = f"Kept the largest of {self.n_components:,} components: {len(nodes):,} of {self.n_nodes:,} nodes."
        return Graph(
            len(nodes),
            (np.cumsum(inside) - 1)[self.edges[kept]],
            self.weights[kept],
            coordinates=None if self.coordinates is None else self.coordinates[inside],
            labels=nodes if self.labels is None else [self.labels[node] for node in nodes],
            notes=(*self.notes, note),
        )._with(_read_with={**self._read_with, "largest_component": True})

    def replace(
        self,
        *,
        weights: ArrayLike | None = None,
        coordinates: ArrayLike | None = None,
        labels: Iterable[Hashable] | None = None,
        notes: Iterable[str] | None = None,
    ) -> Graph:
        """A graph like this one, but for the parts given."""
        graph = self._with(
            coordinates=self.coordinates if coordinates is None else _checked_coordinates(self.n_nodes, coordinates),
            labels=self.labels if labels is None else _checked_labels(self.n_nodes, labels),
            notes=self.notes if notes is None else tuple(notes),
        )
        if weights is None:
            return graph
        pairs, values, changes = _canonical(self.n_nodes, self.edges, _checked_weights(self.edges, weights))
        return graph._with(edges=read_only(pairs), weights=read_only(values), notes=(*graph.notes, *changes))

    def to_networkx(self) -> networkx.Graph:
        """A networkx graph on the labels, with `weight` on the edges and any coordinates as `pos`."""
        import networkx

        names = range(self.n_nodes) if self.labels is None else self.labels
        graph = networkx.Graph()
        graph.add_nodes_from(names)
        if self.coordinates is not None:
            positions = dict(zip(names, map(tuple, self.coordinates.tolist()), strict=True))
            networkx.set_node_attributes(graph, positions, "pos")
        graph.add_weighted_edges_from(
            (names[u], names[v], weight)
            for (u, v), weight in zip(self.edges.tolist(), self.weights.tolist(), strict=True)
        )
        return graph

    def _upper_triangle(self) -> sp.csr_array:
        starts = np.zeros(self.n_nodes + 1, np.int32 if 2 * self.n_edges < MAX_NODES else np.int64)
        np.cumsum(np.bincount(self.edges[:, 0], minlength=self.n_nodes), out=starts[1:])
        columns = self.edges[:, 1].astype(starts.dtype)
        return sp.csr_array((self.weights, columns, starts), shape=(self.n_nodes, self.n_nodes))

    def _with(self, **parts: Any) -> Graph:
        """Swap in parts that are known to be valid."""
        graph = object.__new__(Graph)
        vars(graph).update({name: getattr(self, name) for name in Graph.__annotations__}, **parts)
        return graph


def to_graph(data: object) -> Graph:
    """`as_graph`, for the layers that know nothing of files, frames or networkx."""
    return HOOKS.as_graph(data)


def node_names(graph: Graph) -> Array:
    """Each node's label, or its number from 0."""
    if graph.labels is None:
        return np.arange(graph.n_nodes)
    if all(isinstance(label, int | np.integer) and abs(int(label)) < 2**63 for label in graph.labels):
        return np.array(graph.labels, dtype=np.int64)
    return np.array([str(label) for label in graph.labels], dtype=object)


def _checked_pairs(n_nodes: int, edges: ArrayLike) -> Indices:
    try:
        pairs = np.asarray(edges)
    except ValueError as error:
        raise GraphError("Edges must be pairs of node numbers, but their lengths differ.") from error
    if pairs.size == 0:
        return np.empty((0, 2), np.int64)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
        raise GraphError(f"Edges must be pairs of whole node numbers, not {pairs.dtype} of shape {pairs.shape}.")
    if pairs.min() < 0 or pairs.max() >= n_nodes:
        row = np.flatnonzero(((pairs < 0) | (pairs >= n_nodes)).any(axis=1))[0]
        raise GraphError(f"Edge {row} is {pairs[row].tolist()}, but the nodes are 0 to {n_nodes - 1}.")
    return pairs


def _as_floats(name: str, values: ArrayLike) -> Floats:
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise GraphError(f"{name} must be real numbers: {error}.") from error


def _checked_weights(pairs: Indices, weights: ArrayLike | None) -> Floats:
    if weights is None:
        return np.ones(len(pairs))
    values = _as_floats("Weights", weights)
    if values.shape != (len(pairs),):
        raise GraphError(f"There are {len(pairs):,} edges, but the weights have shape {values.shape}.")
    if len(values) and not (values.min() >= 0 and values.max() < np.inf):
        row = np.flatnonzero(~(np.isfinite(values) & (values >= 0)))[0]
        raise GraphError(f"Edge {pairs[row].tolist()} has weight {values[row]}: weights must be finite and positive.")
    return values


def _canonical(n_nodes: int, pairs: Indices, weights: Floats) -> tuple[Indices, Floats, list[str]]:
    """Sort the edges, each with u < v, without loops, zeros or repeats; and say what that changed."""
    low, high = np.minimum(pairs[:, 0], pairs[:, 1]), np.maximum(pairs[:, 0], pairs[:, 1])
    loops, zeros = int(np.count_nonzero(low == high)), len(weights) - int(np.count_nonzero(weights))
    if loops or zeros:
        real = (low != high) & (weights > 0)
        low, high, weights = low[real], high[real], weights[real]
    listed = len(weights)
    keys = low.astype(np.int64) * n_nodes + high.astype(np.int64, copy=False)
    if not (keys[1:] > keys[:-1]).all():
        upper = sp.csr_array((weights, (low, high)), shape=(n_nodes, n_nodes))
        low, high, weights = np.repeat(np.arange(n_nodes), np.diff(upper.indptr)), upper.indices, upper.data
        if weights.max() == np.inf:
            raise GraphError("The weights of a repeated edge add up to infinity: scale the weights down.")
    changes = {
        "Left out {:,} self-loop{}.": loops,
        "Left out {:,} edge{} of weight zero.": zeros,
        "Merged {:,} repeated edge{}, adding the weights.": listed - len(weights),
    }
    notes = [text.format(count, "s" * (count > 1)) for text, count in changes.items() if count]
    edges = np.empty((len(weights), 2), np.int64)
    edges[:, 0], edges[:, 1] = low, high
    return edges, weights, notes


def _checked_coordinates(n_nodes: int, coordinates: ArrayLike | None) -> Floats | None:
    if coordinates is None:
        return None
    points = _as_floats("Coordinates", coordinates)
    if points.shape not in ((n_nodes, 2), (n_nodes, 3)):
        raise GraphError(f"Coordinates must be {n_nodes:,} rows of two or three numbers, not {points.shape}.")
    if not np.isfinite(points).all():
        node = np.flatnonzero(~np.isfinite(points).all(axis=1))[0]
        raise GraphError(f"Node {node} has the coordinates {points[node].tolist()}: they must be finite.")
    return read_only(points)


def _checked_labels(n_nodes: int, labels: Iterable[Hashable] | None) -> tuple[Hashable, ...] | None:
    if labels is None:
        return None
    names = tuple(labels.tolist() if isinstance(labels, np.ndarray) else labels)
    if len(names) != n_nodes:
        raise GraphError(f"There are {n_nodes:,} nodes but {len(names):,} labels.")
    if len(set(names)) != n_nodes:
        seen: set[Hashable] = set()
        for name in names:
            if name in seen:
                raise GraphError(f"Two nodes are labelled {name!r}: labels must be distinct.")
            seen.add(name)
    return names
