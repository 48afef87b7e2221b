"""Negative entries: when their magnitude is in doubt, and leaving them out."""

from dataclasses import replace

import numpy as np

from ...errors import Doubt, GraphError
from ...wording import counted
from ..options import Options
from ..parsed.entries import Entries


def doubt_of_signs(entries: Entries) -> Doubt | None:
    """A magnitude suits a matrix of physics, whose diagonal gives it away, but not a correlation or a rating."""
    values = entries.values
    if values is None or values.dtype.kind == "c" or entries.mirror < 0 or not values.min(initial=0) < 0:
        return None
    on_diagonal = (entries.rows == entries.columns) & (entries.shape[0] == entries.shape[1])
    is_mixed = bool(((values > 0) & ~on_diagonal).any())
    if not is_mixed and entries.form != "edges":
        return None
    diagonal, n_negative = values[on_diagonal], int(np.count_nonzero((values < 0) & ~on_diagonal))
    if not n_negative or (diagonal.any() and not is_mixed):
        return None
    if not is_mixed:
        text = "Every weight is negative, and its magnitude was taken. If these are logarithms or costs, convert them."
        return Doubt(f"{text} Otherwise choose negative 'magnitude'.", "Keep the magnitudes", negative="magnitude")
    is_unit = np.allclose(diagonal, 1)
    if entries.form == "sparse" and diagonal.any() and not (is_unit and entries.shape[0] ** 2 < 4 * len(values)):
        return None
    if len(diagonal) == entries.shape[0] and not is_unit and _is_dominant(entries):
        return None
    return Doubt(
        f"{counted(n_negative, 'negative value')} became positive, so opposition now counts as a strong tie. "
        "Choose to drop the negative entries if it should not.",
        "Drop negative entries",
        negative="drop",
    )


def _is_dominant(entries: Entries) -> bool:
    matrix = entries.to_matrix()
    return bool((abs(matrix).sum(axis=1) <= (2 + 1e-9) * matrix.diagonal()).all())


def without_negatives(entries: Entries, options: Options) -> Entries:
    values = entries.numbers()
    if values.dtype.kind == "c" or entries.mirror < 0:
        options.refuse("complex and skew-symmetric entries have no one sign", "negative")
    if options.is_unweighted and entries.values is None and entries.form == "edges":
        options.refuse("without weights, no edge is negative", "negative")
    is_edge = (entries.rows != entries.columns) | options.bipartite | (entries.shape[0] != entries.shape[1])
    kept = ~(is_edge & (values < 0))
    if kept.all():
        return entries
    if not (is_edge & (values > 0)).any():
        raise GraphError(
            "The option negative cannot apply: every entry off the diagonal is negative, as in a Laplacian, "
            "so no edge would be left."
        )
    return replace(
        entries,
        rows=entries.rows[kept],
        columns=entries.columns[kept],
        values=values[kept],
        undirected=entries.undirected[kept] if isinstance(entries.undirected, np.ndarray) else entries.undirected,
        notes=[*entries.notes, f"Left out {counted(int((~kept).sum()), 'negative entry', 'negative entries')}."],
    )
