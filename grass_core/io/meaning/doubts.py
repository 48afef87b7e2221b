"""Signs that a table which parses well does not mean what the graph takes it to mean."""

import re
from itertools import islice
from typing import Any

import numpy as np

from ...arrays import Array
from ...errors import Doubt
from ..messages import ChoiceNeeded, shown
from ..options import Options
from ..parsed import column_names
from ..parsed.columns import Columns, Roles
from ..parsed.entries import Entries
from ..parsed.values import is_number, is_time, may_mark_thousands
from ..tables.header_row import is_numbered
from ..tables.layout import Layout
from .ends import ask_for_columns
from .node_names import doubts_about_names


def check_table(entries: Entries, layout: Layout, roles: Roles, options: Options, has_fixed_ends: bool) -> None:
    """Ask, or warn, if the chosen columns may not hold what they were taken for."""
    if roles.weight and layout.table.separator == ";" and options.decimal is None:
        _check_points(entries, roles.weight.cells)
    if not entries.mirror:
        return
    is_bare_text = not layout.names and layout.table.has_header is None and layout.table.attributes is None
    if is_bare_text and options.format != "edges" and options.columns is None:
        _check_stray_name(entries, layout, roles)
    if is_bare_text and options.header is None:
        _check_first_row(entries, layout)
    if has_fixed_ends:
        return
    _check_kinds(entries, roles)
    if not layout.names and options.format != "edges" and options.columns is None:
        _check_first_column(entries, layout)
    entries.notes += doubts_about_names(entries.labels or (), [cell for end in roles.ends for cell in end.cells])


def _check_points(entries: Entries, cells: list[str]) -> None:
    """Where semicolons separate cells, 2.500 is as likely to be two and a half thousand."""
    marked = [cell for cell in cells if "." in cell or "," in cell]
    if marked and all(map(may_mark_thousands, marked)):
        text = f"Read the point in {shown(marked[0])} and the like as the decimal mark."
        advice = "If it marks thousands, choose the comma as the decimal mark."
        entries.notes.append(Doubt(f"{text} {advice}", "Points mark thousands", decimal=","))


def _check_stray_name(entries: Entries, layout: Layout, roles: Roles) -> None:
    """A single word in a bare list of numbers is a bad token, not a node."""
    labels = entries.labels or ()
    if len(labels) < 4 or not isinstance(labels[0], str):
        return
    words = list(islice((k for k, label in enumerate(labels) if not str(label).isdigit()), 2))
    if len(words) != 1 or sum(np.count_nonzero(ends == words[0]) for ends in (entries.rows, entries.columns)) != 1:
        return
    word = str(labels[words[0]])
    for row in layout.rows() if not re.fullmatch(r"-?[0-9]+", word) else ():
        if any(row.at(end.place) == word for end in roles.ends):
            found = f"Line {row.line} has {shown(word)} where every other node is a number."
            raise ChoiceNeeded(f"{found} If that is a node's name, choose the format 'edges'.", "format", ["edges"])


def _check_first_row(entries: Entries, layout: Layout) -> None:
    """A header that nothing else gives away has names, or the numbers 0, 1, 2, which no other row joins."""
    first, pair = layout.body[0], [entries.rows[0], entries.columns[0]]
    if len(entries.rows) < 3 or not (is_numbered(first.cells) or not any(map(is_number, first.cells[:2]))):
        return
    recurs = [node in entries.rows[1:] or node in entries.columns[1:] for node in pair]
    is_from_frame = first.cells == ["0", "1", "2"] and layout.table.separator == "," and len(entries.rows) > 10
    if not any(recurs):
        text = f"Read line {first.line}, {first}, as 1 edge that touches no other."
    elif is_from_frame and (not recurs[0] or all("." in cell for cell in layout.every[2].cells[1:])):
        text = f"Read line {first.line}, {first}, as an edge."
    else:
        return
    remedy: dict[str, Any] = {"header": True, "format": "edges"}
    entries.notes.append(Doubt(f"{text} If it is a header, choose that option.", "Use as header", **remedy))


def _check_kinds(entries: Entries, roles: Roles) -> None:
    first, second = roles.ends
    if roles.columns.names:
        are_two = column_names.are_different_kinds(first.name, second.name, isinstance((entries.labels or "")[0], int))
    else:
        are_two = _are_ratings(roles) and not np.any(entries.undirected)
    if not (roles.is_guess or are_two):
        return
    is_source = np.zeros(entries.shape[0], bool)
    is_source[entries.rows] = True
    is_shared = is_source[entries.columns].any()
    if roles.is_guess and not is_shared:
        raise ask_for_columns(roles.columns, f"{first} and {second} share no value, so this may not be an edge table")
    if are_two and is_shared:
        text = (
            f"The ends, {first} and {second}, seem to be two kinds of node, but a value that occurs in both "
            "was taken for one node. Choose the bipartite option to keep them apart."
        )
        entries.notes.append(Doubt(text, "Read as bipartite", bipartite=True))
    elif roles.is_guess and ((entries.rows == entries.columns) & (entries.numbers() != 0)).mean() > 0.5:
        text = f"Most rows have the same value under {first} and {second}, and so give no edge."
        entries.notes.append(Doubt(f"{text} If the nodes are elsewhere, choose the columns."))


def _are_ratings(roles: Roles) -> bool:
    """User, item, one to five stars and a time, as MovieLens and its like come without a header."""
    used = roles.columns.used
    if len(used) != 4 or roles.weight is not used[2]:
        return False
    stars = {2 * value for value in used[2].numbers}
    return len(stars) > 2 and stars <= set(range(1, 11)) and all(map(is_time, used[3].cells))


def _check_first_column(entries: Entries, columns: Columns) -> None:
    """Without a header, the second and third columns may look more like an edge's ends than the first and second."""
    values, labels = entries.values, entries.labels or ()
    if values is None or len(values) < 4 or not isinstance(labels[0], int) or (values[:1000] % 1).any():
        return
    # A sample from the whole length: the top of a sorted list of edges says little.
    step = max(len(values) // 20_000, 1)
    first, second = (np.array([labels[k] for k in ends[::step].tolist()]) for ends in (entries.rows, entries.columns))
    third, gaps = values[::step], np.diff(first)
    if not gaps.any() or (second == third).mean() > 0.02 or (shared := _overlap(second, third)) < 0.5:
        return
    counts_rows, is_clock = bool((np.abs(gaps) == step).all()), np.gcd.reduce(gaps) >= 5 * step * np.gcd.reduce(second)
    is_sorted = (gaps >= 0).all() or ((gaps <= 0).all() and len(gaps) > 10)
    is_apart = (is_sorted or is_clock) and shared > (1 if counts_rows else 3) * _overlap(first, second)
    # Unrelated columns agree by chance now and then, and an edge's two ends never do.
    has_loops = is_sorted and (first == second).sum() > 2 and not (second == third).any() and shared > 0.9
    course = "only rises" if (gaps >= 0).all() else "only falls" if (gaps <= 0).all() else "moves in steps"
    reason = f"The first column {course}, so it could hold times or row numbers"
    # In a path, or a list of children and their parents, the first column counts up too.
    could_be_tree = abs(np.sign(first - second).sum()) == len(first) and np.isin(second, first).any()
    if is_apart and not could_be_tree and (counts_rows or is_clock or first.min() > 2 * max(second.max(), third.max())):
        raise ask_for_columns(columns, reason)
    if is_apart or has_loops:
        text = f"{reason}. If the nodes are in the next two, choose those columns."
        entries.notes.append(Doubt(text, "Join the second and third columns", columns=columns.choices()[1:3]))


def _overlap(first: Array, second: Array) -> float:
    return len(np.intersect1d(first, second)) / len(np.union1d(first, second))
