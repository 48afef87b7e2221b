"""A matrix of the user's convention, less the dropped entries."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from ...arrays import Array, Floats
from ..parsed.entries import Entries
from .matching import Changes

_ROUNDING = 8


def new_values(entries: Entries, changes: Changes, is_square: bool, precision: Any) -> Array:
    """Each entry's new value, 0 if it was dropped. A Laplacian's or SDD matrix's diagonal keeps its surplus."""
    old = entries.numbers()
    new = np.where(changes.stays, old if changes.values is None else changes.values, 0)
    is_diagonal = entries.rows == entries.columns
    if not is_square or not is_diagonal.any() or is_diagonal.all():
        return new
    nodes = entries.rows[is_diagonal]
    diagonal = np.zeros(entries.shape[0])
    diagonal[nodes] = np.abs(old[is_diagonal])
    slack = _ROUNDING * np.finfo(precision if precision.kind in "fc" else float).eps
    has_laplacian_signs = (old[~is_diagonal].real <= 0).all() and (old[is_diagonal].real >= 0).all()

    def sums(values: Array, sides: tuple[Array, ...]) -> Floats:
        return np.sum([np.bincount(side, np.abs(values) * ~is_diagonal, len(diagonal)) for side in sides], axis=0)

    ways = _ways_to_sum(entries)
    # A matrix that was saved with few digits is dominant only to that many.
    dominant = [sides for sides in ways if (sums(old, sides) <= diagonal * (1 + 1e-5)).all()]
    if not dominant and not has_laplacian_signs:
        return new  # The diagonal holds self-loops or self-similarities, which no edge affects.
    sides = (dominant or ways)[0]
    before, after = sums(old, sides), sums(new, sides)
    surplus = diagonal - before
    # What rounding left of a heavy dropped edge could outweigh the light ones that stay.
    surplus[np.abs(surplus) <= slack * diagonal] = 0
    size = np.where(after == before, diagonal, after + surplus)[nodes]
    new[is_diagonal] = old[is_diagonal] / np.where(diagonal, diagonal, 1)[nodes] * size
    return new


def _ways_to_sum(entries: Entries) -> list[tuple[Array, ...]]:
    """By rows, or by columns as a directed Laplacian may be; by both, if one triangle stands for the whole."""
    rows, columns = entries.rows, entries.columns
    is_triangle = (rows <= columns).all() or (rows >= columns).all()
    return [(rows, columns), (rows,), (columns,)] if is_triangle else [(rows,), (columns,)]


def value_type(dtype: Any, changes: Changes) -> Any:
    return dtype if changes.values is None or dtype.kind in "fc" else np.dtype(float)


def sparse_like(matrix: Any, entries: Entries, values: Array, changes: Changes) -> Any:
    stays = changes.stays
    listed = sp.coo_array((values[stays], (entries.rows[stays], entries.columns[stays])), shape=matrix.shape)
    listed = listed.astype(value_type(matrix.dtype, changes))
    return type(matrix)(listed, **({"blocksize": matrix.blocksize} if matrix.format == "bsr" else {}))


def dense_like(array: Any, values: Array, changes: Changes) -> Any:
    """`values` are those of the array's finite, nonzero entries, row by row."""
    out = array.astype(value_type(array.dtype, changes))
    out[np.nonzero(np.nan_to_num(np.ma.filled(array, 0), posinf=0, neginf=0))] = values
    return out
