"""Signs that data which parses well does not mean what the graph takes it to mean."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from itertools import islice

import numpy as np

from ...arrays import Array
from ...errors import Doubt
from ...graph import Graph
from ...wording import counted
from .. import column_names
from ..columns import Columns
from ..entries import Entries
from ..messages import shown
from ..source import Options
from .roles import ask_for_columns

_MISSING = {"NA", "N/A", "#N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "<NA>", "\\N"}
# Beyond this, comparing names would slow reading, and names that differ only in case are codes.
_MANY_NAMES = 50_000
_SAMPLED_NODES = 60


def check_ends(entries: Entries, columns: Columns, options: Options) -> None:
    """Ask, or warn, if the two columns may not name nodes of one kind."""
    roles = entries.roles
    assert roles is not None
    if options.bipartite or not entries.mirror:
        return
    first, second = map(columns.title, roles.ends)
    is_two_kinds = bool(roles.names) and column_names.are_different_kinds(
        *(roles.names[k] for k in roles.ends if roles.names)
    )
    if roles.is_guess or is_two_kinds:
        is_source = np.zeros(entries.shape[0], bool)
        is_source[entries.rows] = True
        is_shared = is_source[entries.columns].any()
        if not is_shared and roles.is_guess:
            raise ask_for_columns(columns, f"{first} and {second} share no value, so this may not be an edge table")
        if is_shared and is_two_kinds:
            text = (
                f"{first} and {second} seem to be two kinds of node, but a value that occurs in both was taken "
                "for one node. Choose the bipartite option to keep them apart."
            )
            entries.notes.append(Doubt(text, "Read as bipartite", bipartite=True))
    if not roles.names and options.columns is None and options.format != "edges":
        _check_first_column(entries, columns)
    entries.notes += filter(None, [names_alike(entries.labels or ()), _missing_name(entries.labels or ())])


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


def names_alike(labels: Sequence[Hashable]) -> Doubt | None:
    """Names that differ only in case, spacing, width, a full stop or type, or as 2 and 2.0 do."""
    if len(labels) > _MANY_NAMES or set(map(type, labels)) <= {int}:
        return None
    seen: dict[str, Hashable] = {}
    pairs = []
    for label in labels:
        text = " ".join(unicodedata.normalize("NFKC", str(label)).split()).removesuffix(".0").removesuffix(".")
        # a and A are as likely to be two nodes as one.
        if (other := seen.setdefault(text.casefold() if len(text) > 1 else text, label)) is not label:
            pairs.append((other, label))
    if not pairs:
        return None
    a, b = (shown(name) if isinstance(name, str) else str(name)[:60] for name in pairs[0])
    return Doubt(
        f"Kept {counted(len(pairs), 'pair')} of names such as {a} and {b} apart, though they look alike. "
        "If they are one node, spell them alike."
    )


def _missing_name(labels: Sequence[Hashable]) -> Doubt | None:
    if not labels or isinstance(labels[0], int) or not (found := _MISSING.intersection(labels)):
        return None
    # Among codes, NA is Namibia.
    if found == {"NA"} and all(re.fullmatch("[A-Z]{2}", str(label)) for label in islice(labels, 50)):
        return None
    return Doubt(f"Took {shown(min(found))} for the name of a node. If it marks a missing value, remove those rows.")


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


def lengths(entries: Entries, graph: Graph) -> Doubt | None:
    """A weight is a strength, but lengths and resistances are largest where the tie is weakest."""
    if not graph.n_edges:
        return None
    if column_names.is_length(entries.quantity):
        found = f"The weights ({shown(entries.quantity)}) are lengths or the like, as given"
    elif entries.form in ("dense", "sparse") and _is_metric(entries, graph):
        found = "The matrix looks like distances (a zero diagonal, and no detour is shorter), and was taken as given"
    else:
        return None
    text = f"{found}, so long or resistive edges now count as the strongest. Invert the weights to make them weak."
    return Doubt(text, "Invert the weights", invert_weights=True)


def _is_metric(entries: Entries, graph: Graph) -> bool:
    n_nodes = graph.n_nodes
    if n_nodes < 4 or graph.n_edges < 0.9 * n_nodes * (n_nodes - 1) / 2 or entries.values is None:
        return False
    if entries.values[entries.rows == entries.columns].any() or (entries.values.real < 0).any():
        return False
    size = min(n_nodes, _SAMPLED_NODES)
    inside = graph.edges[:, 1] < size
    table = np.zeros((size, size))
    table[tuple(graph.edges[inside].T)] = graph.weights[inside]
    table += table.T
    # Weights within a factor of two obey the triangle inequality whatever they mean.
    if not inside.any() or table.max() <= 2 * graph.weights[inside].min():
        return False
    shortcuts = table[:, None, :] > 1.02 * (table[:, :, None] + table[None, :, :])
    return bool(shortcuts.mean() < 0.002)
