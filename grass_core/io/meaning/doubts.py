"""Signs that data which parses well does not mean what the graph takes it to mean."""

import numpy as np

from ...arrays import Array
from ...errors import Doubt
from ...wording import counted
from .. import column_names
from ..columns import Columns
from ..entries import Entries, Roles
from ..source import Options
from ..values import is_time, value_of
from .node_names import doubts_about_names
from .roles import ask_for_columns


def check_ends(entries: Entries, columns: Columns, options: Options) -> None:
    """Ask, or warn, if the two columns may not name nodes of one kind."""
    roles = entries.roles
    assert roles is not None
    if options.bipartite or not entries.mirror:
        return
    first, second = map(columns.title, roles.ends)
    labels = entries.labels or ()
    if roles.names:
        first_name, second_name = (roles.names[k] for k in roles.ends)
        is_two_kinds = column_names.are_different_kinds(first_name, second_name, isinstance(labels[0], int))
    else:
        is_two_kinds = _are_ratings(columns, roles) and not np.any(entries.undirected)
    if roles.is_guess or is_two_kinds:
        is_source = np.zeros(entries.shape[0], bool)
        is_source[entries.rows] = True
        is_shared = is_source[entries.columns].any()
        if not is_shared and roles.is_guess:
            raise ask_for_columns(columns, f"{first} and {second} share no value, so this may not be an edge table")
        if is_shared and is_two_kinds:
            text = (
                f"The ends, {first} and {second}, seem to be two kinds of node, but a value that occurs in both "
                "was taken for one node. Choose the bipartite option to keep them apart."
            )
            entries.notes.append(Doubt(text, "Read as bipartite", bipartite=True))
    if not roles.names and options.columns is None and options.format != "edges":
        _check_first_column(entries, columns)
    entries.notes += doubts_about_names(labels, [cell for k in roles.ends for cell in columns.cells(k)])


def _are_ratings(columns: Columns, roles: Roles) -> bool:
    """User, item, one to five stars and a time, as MovieLens and its like come without a header."""
    if roles.weight is None or columns.used[2:] != [roles.weight, roles.weight + 1]:
        return False
    stars = {2 * (value_of(cell) or 0) for cell in columns.cells(roles.weight)}
    return len(stars) > 2 and stars <= set(range(1, 11)) and all(map(is_time, columns.cells(roles.weight + 1)))


def _check_first_column(entries: Entries, columns: Columns) -> None:
    """Without a header, the second and third columns may look more like an edge's ends than the first and second."""
    values, labels = entries.values, entries.labels or ()
    if values is None or len(values) < 4 or not isinstance(labels[0], int) or (values[:1000] % 1).any():
        return
    # A sample from the whole length: the top of a sorted list of edges says little.
    step = max(len(values) // 20_000, 1)
    if (np.diff(entries.rows[::step]) < 0).any():
        return
    first, second = (np.array([labels[k] for k in ends[::step].tolist()]) for ends in (entries.rows, entries.columns))
    third = values[::step]
    counts_rows = bool((np.diff(first) == step).all())
    shared = _overlap(second, third)
    if (second == third).mean() > 0.02 or shared < 0.5 or shared <= (1 if counts_rows else 3) * _overlap(first, second):
        return
    reason = "The first column only rises, so it could hold times or row numbers"
    if counts_rows or np.gcd.reduce(np.diff(first)) >= 5 * step or first.min() > 2 * max(second.max(), third.max()):
        raise ask_for_columns(columns, reason)
    text = f"{reason}. If the nodes are in the next two, choose those columns."
    entries.notes.append(Doubt(text, "Join the second and third columns", columns=columns.choices()[1:3]))


def _overlap(first: Array, second: Array) -> float:
    return len(np.intersect1d(first, second)) / len(np.union1d(first, second))


def negative_values(entries: Entries) -> Doubt | None:
    """A magnitude suits a matrix of physics, whose diagonal gives it away, but not a correlation or a rating."""
    values = entries.values
    if values is None or values.dtype.kind == "c" or entries.mirror < 0 or not values.min(initial=0) < 0:
        return None
    on_diagonal = (entries.rows == entries.columns) & (entries.shape[0] == entries.shape[1])
    diagonal, others = values[on_diagonal], values[~on_diagonal]
    n_negative = int(np.count_nonzero(others < 0))
    is_mixed = n_negative > 0 and bool((others > 0).any())
    if not is_mixed:
        if entries.form != "edges" or diagonal.any() or not n_negative:
            return None
        text = "Every weight is negative, and its magnitude was taken. If these are logarithms or costs, convert them."
        return Doubt(f"{text} Otherwise choose negative 'magnitude'.", "Keep the magnitudes", negative="magnitude")
    if (
        entries.form == "sparse"
        and diagonal.any()
        and not (np.allclose(diagonal, 1) and entries.shape[0] ** 2 < 4 * len(values))
    ):
        return None
    if len(diagonal) == entries.shape[0] and _is_dominant(entries) and not np.allclose(diagonal, 1):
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
