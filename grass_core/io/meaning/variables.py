"""Finding the graph among the named arrays of a .mat or .npz file."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...errors import Doubt, GraphError
from ...wording import counted
from ..messages import ChoiceNeeded, damaged, listed, shown
from ..options import Options
from ..parsed.entries import EdgeList, Entries
from .arrays import read_array
from .points import nearest_neighbours

_MATRIX_NAMES = ("a", "adjacency", "adj", "w", "network", "l", "laplacian")
_POINT_NAMES = ("coord", "coords", "coordinates", "xy", "xyz", "pos", "positions", "points", "vertices")
_LABEL_NAMES = ("nodename", "nodenames", "node_names", "node_labels", "names", "labels")
_FEATURE_NAMES = ("x", "y", "feat", "features", "node_feat", "node_features", "edge_attr")
_WEIGHT_NAMES = ("w", "weight", "weights")
_EDGE_NAMES = ("edges", "edge_index", "edgelist", "edge_list", "e")


def read_variables(variables: dict[str, Any], options: Options) -> Entries | EdgeList:
    name = chosen_variable(variables, options)
    matrix = variables[name]
    if options.nearest is not None and not sp.issparse(matrix):
        return nearest_neighbours(matrix, options)
    others = {_leaf(key): value for key, value in variables.items() if key != name and not sp.issparse(value)}
    beside = {key: value for key, value in others.items() if key.startswith("edge") or key in _WEIGHT_NAMES}
    rivals = [key for key, value in variables.items() if _leaf(key) in _EDGE_NAMES[:4] and _is_matrix(value)]

    def described(entries: Entries) -> Entries:
        entries.title = "" if name in ("array", "A") else name
        if name != "Problem.A" and sum(_is_matrix(value) and min(value.shape) > 3 for value in variables.values()) > 1:
            entries.notes.append(f"Read {shown(name)}, of {counted(len(variables), 'variable')}.")
        if rivals and options.member is None and _leaf(name) not in _MATRIX_NAMES + _EDGE_NAMES:
            text = f"Read {shown(name)} as the graph. If the edges are in {shown(rivals[0])}, choose that member."
            entries.notes.append(Doubt(text, f"Read {rivals[0]}", member=rivals[0]))
        if (points := next((others[key] for key in _POINT_NAMES if key in others), None)) is not None:
            entries.place_nodes(points)
        for key in _LABEL_NAMES:
            # Repeated values under the name "labels" are classes, not names.
            if (names := _names(others.get(key))) and (key != "labels" or len(set(names)) == entries.shape[0]):
                entries.name_nodes(names)
                break
        return entries

    is_edges = _leaf(name) in _EDGE_NAMES and not options.bipartite
    if is_edges and _leaf(name) == "edge_index" and matrix.shape == (2, 3):
        matrix = matrix.T  # Three edges, not two with weights.
    found = Entries.of_matrix(matrix) if sp.issparse(matrix) else read_array(matrix, options, is_edges, beside)
    if isinstance(found, Entries):
        return described(found)
    return found._replace(take=lambda roles: described(found.take(roles)))


def _leaf(name: str) -> str:
    return name.rpartition(".")[2].lower()


def _is_matrix(value: Any) -> bool:
    return value.ndim == 2 and value.dtype.kind in "biufc"


def chosen_variable(variables: dict[str, Any], options: Options) -> str:
    """The name of the matrix that `member` names, or else of the likeliest."""
    name = _likeliest(variables, options)
    matrix = variables[name]
    options.limits.check_size(max(matrix.shape), matrix.size)
    if hasattr(matrix, "check_format"):
        # SciPy's kernels trust the indices, and would write out of bounds.
        with damaged("sparse matrix"):
            matrix.check_format(full_check=True)
            if (np.diff(matrix.indptr) < 0).any():
                raise ValueError("its index pointers fall")
    return name


def _likeliest(variables: dict[str, Any], options: Options) -> str:
    matrices = [name for name, value in variables.items() if _is_matrix(value)]
    if options.member in matrices:
        return str(options.member)
    if options.member is not None and matrices:
        reason = f"There is no matrix {shown(options.member)}"
        raise ChoiceNeeded(f"{reason}: choose the member from {listed(matrices)}.", "member", matrices)
    if not matrices:
        found = f"only {listed(variables)}" if variables else "no arrays"
        raise GraphError(
            f"The file holds no matrix: it has {found}. From MATLAB, save adjacency(G, 'weighted'), not a graph object."
        )
    narrowings = [
        lambda name: name == "Problem.A",
        lambda name: variables[name].shape != (1, 1),
        # PyTorch Geometric's features may happen to be square.
        lambda name: _leaf(name) not in _FEATURE_NAMES or "edge_index" not in map(_leaf, variables),
        lambda name: variables[name].shape[0] == variables[name].shape[1] and options.nearest is None,
        lambda name: sp.issparse(variables[name]) and options.nearest is None,
        lambda name: _leaf(name) in _MATRIX_NAMES[:5],
        lambda name: _leaf(name) in _MATRIX_NAMES + _EDGE_NAMES,
    ]
    for fits in narrowings:
        matrices = [name for name in matrices if fits(name)] or matrices
    if len(matrices) > 1:
        reason = f"The file holds {len(matrices):,} matrices: {listed(matrices)}"
        raise ChoiceNeeded(f"{reason}. Choose the member.", "member", matrices)
    return matrices[0]


def _names(array: Any) -> list[Hashable] | None:
    if array is None or array.dtype.kind not in "USOiuf":
        return None
    names = array.ravel().tolist()
    if array.dtype.kind == "f":
        return [int(name) for name in names] if all(name.is_integer() for name in names) else names
    if array.dtype.kind == "S":
        return [name.decode(errors="replace") for name in names]
    return names
