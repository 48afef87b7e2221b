"""Which columns of an edge table hold the source, the target and the weight."""

import re
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...errors import GraphError
from .. import column_names
from ..entries import Entries
from ..messages import ChoiceNeeded, counted, listed, shown
from ..source import Options
from .layout import Layout
from .table import usual_width
from .values import is_number

# Our own CSV files add these when sorting the names would not restore the order of the nodes.
ORDER_COLUMNS = ("source_index", "target_index")
_SECONDS_SINCE_1970 = re.compile(r"([6-9]|1[0-9])[0-9]{8}")


@dataclass
class Roles:
    """`is_guess` when the header names neither end in a way that we know."""

    ends: tuple[int, int]
    weight: int | None
    is_guess: bool = False


def find_roles(layout: Layout, options: Options, is_konect: bool = False) -> Roles:
    names = layout.names
    if options.columns is not None:
        chosen = [layout.find(column) for column in options.columns]
        if len(chosen) not in (2, 3) or len(set(chosen)) < len(chosen):
            raise _choose_columns(layout, "An edge needs two or three different columns")
        roles = Roles((chosen[0], chosen[1]), chosen[2] if len(chosen) == 3 else None)
    elif names:
        ends, is_guess = _named_ends(layout, names)
        is_told = options.format == "edges" or options.bipartite
        roles = Roles(ends, _named_weight(layout, names, ends), is_guess and not is_told)
    else:
        roles = _unnamed_roles(layout, is_konect, is_told=options.format == "edges")
    layout.notes.append(_described(layout, roles))
    return roles


def check_guess(entries: Entries, layout: Layout, roles: Roles) -> None:
    """Any table has two columns. Only those of an edge table name the same things."""
    if roles.is_guess:
        is_source = np.zeros(entries.shape[0], bool)
        is_source[entries.rows] = True
        if not is_source[entries.columns].any():
            first, second = map(layout.title, roles.ends)
            raise _choose_columns(layout, f"{first} and {second} share no value, so this may not be an edge table")


def _described(layout: Layout, roles: Roles) -> str:
    names = layout.names
    others = [
        k for k in layout.used if k not in (*roles.ends, roles.weight) and not (names and names[k] in ORDER_COLUMNS)
    ]
    note = "Read an edge on each row, from {} to {}".format(*map(layout.title, roles.ends))
    note += ", with weight 1." if roles.weight is None else f", weighted by {layout.title(roles.weight)}."
    if others:
        note += f" Ignored {counted(len(others), 'other column')}: {', '.join(map(layout.title, others[:6]))}."
    if roles.weight is not None and names and column_names.is_length(names[roles.weight]):
        note += " The weights are as given: invert them if a long edge should be a weak one."
    return note


def _choose_columns(layout: Layout, reason: str) -> ChoiceNeeded:
    choices = layout.choices()
    return ChoiceNeeded(
        f"{reason}. Choose the columns (source, target, and weight if any) from {listed(choices)}.",
        "columns",
        choices,
    )


def _named_ends(layout: Layout, names: list[str]) -> tuple[tuple[int, int], bool]:
    if ends := column_names.end_columns(names):
        return ends, False
    named = [k for k in layout.used[:50] if names[k] and not names[k].startswith("Unnamed:")]
    weights = column_names.weight_columns(names, named)
    free = [k for k in named if k not in weights and (layout.is_whole(k) or not layout.is_numeric(k))]
    twins = [(a, b) for a, b in combinations(free, 2) if column_names.are_twins(names[a], names[b])]
    if len(twins) == 1:
        return twins[0], False
    if len(free) == 2 and weights and len(named) == 3:
        return (free[0], free[1]), layout.is_numeric(free[0]) != layout.is_numeric(free[1])
    text = [k for k in free if not layout.is_numeric(k)]
    values = {k: set(layout.cells(k)) for k in text}
    alike = [(a, b) for a, b in combinations(text, 2) if values[a] & values[b]]
    counts = [k for k in free if not column_names.is_bookkeeping(names[k])]
    for pair in (
        free,
        text,
        alike[0] if len(alike) == 1 else (),
        counts,
        free[:2] if len(named) == 3 else (),
    ):
        if len(pair) == 2:
            return (pair[0], pair[1]), True
    raise _choose_columns(layout, "The header does not say which columns hold an edge's two ends")


def _named_weight(layout: Layout, names: list[str], ends: tuple[int, int]) -> int | None:
    free = [k for k in layout.used if k not in ends and (layout.cells(k) or not layout.is_complete)]
    # A column called weight is the weight whatever it holds; other names count only above numbers.
    plausible = [k for k in free if any(map(is_number, layout.cells(k))) or "weight" in column_names.words(names[k])]
    unnamed = [
        k
        for k in plausible
        if layout.is_numeric(k) and not column_names.is_bookkeeping(names[k]) and not layout.is_truth(k)
    ]
    # Such as source_lat beside source: a fact about a node, not about the edge.
    stems = [set(column_names.words(names[k])) for k in ends]
    unnamed = [k for k in unnamed if not any(stem < set(column_names.words(names[k])) for stem in stems)]
    weights = column_names.weight_columns(names, plausible) or unnamed
    if len(weights) > 1:
        raise _choose_columns(layout, f"Any of {listed(names[k] for k in weights)} could be the weight")
    return weights[0] if weights else None


def _unnamed_roles(layout: Layout, is_konect: bool, is_told: bool) -> Roles:
    used, first = layout.used, layout.body[0]
    if len(used) < 2:
        raise GraphError(f"Line {first.line} has only {first}, but an edge has two ends.")
    ends, rest = (used[0], used[1]), [k for k in used[2:] if k < usual_width(layout.body)]
    if not rest:
        return Roles(ends, None)
    cells = layout.cells(rest[0])
    is_numbered = all(map(layout.is_numeric, ends))
    if any(map(is_number, cells)) or (len(layout.body) == 1 and is_numbered):
        is_time = all(map(_SECONDS_SINCE_1970.fullmatch, cells)) and not all(cell.endswith("00000") for cell in cells)
        if is_time and len(set(cells)) > 1 and not (is_konect or is_told):
            raise _choose_columns(layout, f"The third column ({shown(cells[0])}, ...) could hold weights or times")
        return Roles(ends, rest[0])
    if is_told or (is_numbered and not any(map(layout.is_numeric, rest))):
        return Roles(ends, None)
    raise _choose_columns(
        layout,
        f"The table has no header, and line {first.line} has {shown(cells[0])} where a weight would be",
    )
