"""Tables with an edge on each row."""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from ...arrays import Floats, Indices
from ...errors import GraphError
from ..entries import Entries
from ..messages import ChoiceNeeded, counted, listed, shown
from ..numbers import as_numpy
from ..source import Options
from . import headers
from .layout import Layout
from .nodes import number_nodes
from .table import Row, Table
from .values import is_number, numbers, value_of


@dataclass
class Roles:
    """Which column is which. `is_guess` when the header names neither end in a way that we know."""

    ends: tuple[int, int]
    weight: int | None
    is_guess: bool = False


def read_edges(table: Table, layout: Layout, options: Options) -> Entries:
    size_line = _take_size_line(table, layout)
    roles = find_roles(layout, options, is_konect=bool(_konect_kind(table)))
    names = layout.names or []
    order = [names.index(name) for name in ("source_index", "target_index") if name in names]
    wanted = [*roles.ends, *(order if len(order) == 2 else [])]
    notes: list[str] = []
    columns, weights = _bulk(table, layout, wanted, roles, options) or _careful(
        table, layout, wanted, roles, options, notes
    )
    options.limits.check_size(0, len(columns[0]))
    if options.bipartite or _konect_kind(table) == "bip":
        ((rows,), labels), ((across,), others) = number_nodes(columns[:1]), number_nodes(columns[1:2])
        entries = Entries((len(labels), len(others)), rows, across, weights, 0, labels, others, notes=notes)
        return entries if options.bipartite else entries.as_bipartite()
    ends, labels = number_nodes(columns[:2])
    if len(columns) == 4:
        ends, labels = _in_stated_order(ends, labels, number_nodes(columns[2:])[0])
    entries = Entries((len(labels),) * 2, ends[0], ends[1], weights, mirror=1, labels=labels, notes=notes)
    check_guess(entries, layout, roles)
    _compare_with_declared(table, size_line, entries)
    return entries


def find_roles(layout: Layout, options: Options, is_konect: bool = False) -> Roles:
    if options.columns is not None:
        chosen = [layout.find(column) for column in options.columns]
        if len(chosen) not in (2, 3) or len(set(chosen)) < len(chosen):
            raise _choose_columns(layout, "An edge needs two or three different columns")
        roles = Roles((chosen[0], chosen[1]), chosen[2] if len(chosen) == 3 else None)
    else:
        roles = _named_roles(layout, layout.names) if layout.names else _unnamed_roles(layout, is_konect)
    others = [k for k in layout.used if k not in (*roles.ends, roles.weight)]
    others = [
        k for k in others if not layout.names or layout.names[k] not in ("source_index", "target_index")
    ]
    note = "Read an edge on each row, from {} to {}".format(*map(layout.title, roles.ends))
    note += ", with weight 1." if roles.weight is None else f", weighted by {layout.title(roles.weight)}."
    if others:
        note += (
            f" Ignored {counted(len(others), 'other column')}: {', '.join(map(layout.title, others[:6]))}."
        )
    if roles.weight is not None and layout.names and headers.is_length(layout.names[roles.weight]):
        note += " The weights are as given: invert them if a long edge should be a weak one."
    layout.notes.append(note)
    return roles


def check_guess(entries: Entries, layout: Layout, roles: Roles) -> None:
    """Any table has two columns. Only those of an edge table name the same things."""
    if roles.is_guess:
        is_source = np.zeros(entries.shape[0], bool)
        is_source[entries.rows] = True
        if not is_source[entries.columns].any():
            raise _choose_columns(
                layout,
                "{} and {} share no value, so this may not be an edge table".format(
                    *map(layout.title, roles.ends)
                ),
            )


def _choose_columns(layout: Layout, reason: str) -> ChoiceNeeded:
    return ChoiceNeeded(
        f"{reason}. Choose the columns (source, target, and weight if any) from {listed(layout.choices())}.",
        "columns",
        layout.choices(),
    )


def _named_roles(layout: Layout, names: list[str]) -> Roles:
    ends, is_guess = headers.end_columns(names), False
    if ends is None:
        free = [k for k in layout.used if names[k] and not names[k].startswith("Unnamed:")]
        twins = [
            pair for pair in combinations(free[:50], 2) if headers.are_twins(names[pair[0]], names[pair[1]])
        ]
        rest = [k for k in free if k not in headers.weight_columns(names, free)]
        text = [k for k in rest if not layout.is_numeric(k)]
        whole = [k for k in rest if layout.is_whole(k)]
        unkept = [k for k in whole if not headers.is_bookkeeping(names[k])]
        candidates = [
            twins[0] if len(twins) == 1 else (),
            rest,
            text,
            whole,
            unkept,
            whole[:2] * (len(free) == 3),
        ]
        pair = next((pair for pair in candidates if len(pair) == 2), None)
        if pair is None or any(layout.is_numeric(k) and not layout.is_whole(k) for k in pair):
            raise _choose_columns(layout, "The header does not say which columns hold an edge's two ends")
        ends, is_guess = (
            (pair[0], pair[1]),
            not twins
            and rest == free
            or layout.is_numeric(pair[0]) != layout.is_numeric(pair[1])
            or not twins
            and len(rest) > 2,
        )
    free = [k for k in layout.used if k not in ends and layout.cells(k)]
    # A column called weight is the weight whatever it holds; other names count only above numbers.
    plausible = [k for k in free if layout.is_numeric(k) or headers.words(names[k]) == ["weight"]]
    weights = headers.weight_columns(names, plausible) or [
        k for k in plausible if not headers.is_bookkeeping(names[k])
    ]
    if len(weights) > 1:
        raise _choose_columns(layout, f"Any of {listed(names[k] for k in weights)} could be the weight")
    return Roles(ends, weights[0] if weights else None, is_guess)


def _unnamed_roles(layout: Layout, is_konect: bool) -> Roles:
    used, body = layout.used, layout.body
    if len(used) < 2:
        raise GraphError(
            f"Line {body[0].line} has only {shown(body[0].at(used[0]))}, but an edge has two ends."
        )
    usual = Counter(row.width for row in body).most_common(1)[0][0]
    ends, rest = (
        (used[0], used[1]),
        [k for k in used[2:] if k < usual or usual <= used[1] + 1 and k == used[2] and layout.is_numeric(k)],
    )
    if not rest:
        return Roles(ends, None)
    kinds = [layout.is_numeric(k) for k in (*ends, rest[0])]
    if kinds == [True, False, False] and len(rest) == 1:
        raise _choose_columns(
            layout, "The table has no header, and starts with numbers before two columns of names"
        )
    cells = layout.cells(rest[0])
    if not any(map(is_number, cells)) and not (len(body) == 1 and len(rest) == 1):
        if not (kinds[0] and kinds[1]) or any(map(layout.is_numeric, rest)):
            raise _choose_columns(
                layout,
                f"The table has no header, and line {body[0].line} has {shown(cells[0])} where a weight would be",
            )
        return Roles(ends, None)
    # Seconds since 1970, as in lists of messages.
    if (
        not is_konect
        and len(set(cells)) > 1
        and all(re.fullmatch(r"([6-9]|1[0-9])[0-9]{8}", cell) for cell in cells)
    ):
        if not all(cell.endswith("00000") for cell in cells):
            raise _choose_columns(
                layout, f"The third column ({shown(cells[0])}, ...) could hold weights or times"
            )
    return Roles(ends, rest[0])


def _konect_kind(table: Table) -> str:
    found = re.match(r"\s*(sym|asym|bip)\b", " ".join(table.comments[0].cells)) if table.comments else None
    return found[1] if found else ""


def _take_size_line(table: Table, layout: Layout) -> Row | None:
    """Drop a first line that gives the numbers of nodes and edges."""
    first, *rest = layout.body
    cells = first.cells[: first.width]
    if (
        layout.names
        or not rest
        or len(cells) > 2
        or not all(re.fullmatch(r"[0-9]{1,18}", cell) for cell in cells)
    ):
        return None
    if len(cells) == 1:
        is_size = all(row.width > 1 for row in rest)
    else:
        nodes = [value_of(row.at(k)) for row in rest for k in (0, 1)]
        if any(node is None or not node <= int(cells[0]) for node in nodes):
            return None
        is_size = all(row.width > 2 for row in rest)
        # Otherwise it reads as an edge too, so the count has to be right and too large to be chance.
        if not is_size and (int(cells[1]) > int(cells[0]) or int(cells[1]) > 4):
            is_size = sum(
                1 for _ in zip(table.rows_from(rest[0].line), range(int(cells[1]) + 1), strict=False)
            ) == int(cells[1])
    if not is_size:
        return None
    layout.body = rest
    layout.notes.append(f"Read line {first.line} as the size of the graph, not as an edge.")
    return first


def _compare_with_declared(table: Table, size_line: Row | None, entries: Entries) -> None:
    found, n_nodes = len(entries.rows), entries.shape[0]
    if size_line and size_line.width == 2:
        nodes, edges = map(int, size_line.cells[:2])
        if found < edges:
            raise GraphError(
                f"Line {size_line.line} declares {edges:,} edges, but {found:,} follow. The file may be cut short."
            )
        if nodes > n_nodes:
            entries.notes.append(f"Left out {counted(nodes - n_nodes, 'declared node')} that no edge names.")
    remarks = " ".join(cell for row in table.comments for cell in row.cells)
    snap = re.search(r"Nodes: ?\d+ Edges: ?(\d{1,18})", remarks)
    declared = snap or re.match(r"\s*(?:a?sym|bip) \w+ (\d{1,18}) \d+ \d+", remarks)
    if declared and found < int(declared[1]):
        entries.notes.append(
            f"The comments speak of {int(declared[1]):,} edges, but the file lists {found:,}: it may be cut short."
        )


def _bulk(
    table: Table, layout: Layout, wanted: list[int], roles: Roles, options: Options
) -> tuple[list[Any], Floats | None] | None:
    """The quick way, for a table with nothing unusual in it. None leaves the table to `_careful`."""
    import pyarrow as pa
    import pyarrow.compute as pc

    first = layout.body[0]
    is_plain = (
        options.decimal != "," and max(*wanted, roles.weight or 0) < len(first.cells) <= layout.used[-1] + 2
    )
    columns = table.bulk(first.line, len(first.cells)) if is_plain else None
    if not columns:
        return None
    ends = [columns[k] for k in wanted]
    if table.separator is not None:
        ends = [pc.utf8_trim_whitespace(column) for column in ends]
    if any(pc.min(pc.binary_length(column)).as_py() == 0 for column in ends):
        return None
    if layout.names and pc.any(pc.equal(ends[0], layout.names[wanted[0]])).as_py():
        return None
    if roles.weight is None:
        return ends, None
    cells = columns[roles.weight]
    try:
        weights = as_numpy(
            pc.cast(
                pc.ascii_trim_whitespace(cells)
                if " " in first.at(roles.weight) or table.separator
                else cells,
                pa.float64(),
            )
        )
    except pa.ArrowInvalid:
        return None
    return (ends, weights) if np.isfinite(weights).all() else None


def _careful(
    table: Table, layout: Layout, wanted: list[int], roles: Roles, options: Options, notes: list[str]
) -> tuple[list[Any], Floats | None]:
    import pyarrow as pa

    names = layout.names
    widest = len(names) if names else Counter(row.width for row in layout.body).most_common(1)[0][0]
    if names and not names[-1]:
        widest = max(k + 1 for k, name in enumerate(names) if name or k in (*wanted, roles.weight))
    widest = max(widest, *(k + 1 for k in (*wanted, roles.weight or 0)))
    # Beyond a last column of free text, a stray separator shifts nothing that we read.
    is_open_ended = (
        bool(_konect_kind(table))
        or widest > max(*wanted, roles.weight or 0) + 1
        and table.separator is not None
    )
    columns: list[list[str]] = [[] for _ in wanted]
    cells, lines, alone, repeats = [], [], 0, 0
    for row in table.rows_from(layout.body[0].line):
        ends = [row.at(k) for k in wanted]
        weight = "1" if roles.weight is None else row.at(roles.weight)
        if (
            names
            and all(end == names[k] for end, k in zip(ends, wanted, strict=True))
            and not is_number(weight if roles.weight is not None else "")
        ):
            repeats += 1
            continue
        if len(row.cells) > widest and row.width > widest and not is_open_ended:
            raise GraphError(
                f"Line {row.line} has {row.width} cells where the table has {widest}: {shown(' '.join(row.cells))}. "
                "Quote names and numbers that hold the separator; for rows of neighbours, choose the format 'adjlist'."
            )
        if not all(ends):
            if not (ends[0] and row.n_filled == 1 and len(row.cells) >= widest and len(wanted) == 2):
                raise GraphError(
                    f"Line {row.line} has {shown(' '.join(row.cells).strip())}, but an edge needs both of its ends."
                )
            ends[1], weight = ends[0], "0"
            alone += 1
        for column, end in zip(columns, ends, strict=True):
            column.append(end)
        cells.append(weight)
        lines.append(row.line)
    if not lines:
        raise GraphError("The table has no nodes: it holds only its header.")
    if alone:
        notes.append(
            f"Read {counted(alone, 'row')} with a source and nothing else as a node without an edge."
        )
    if repeats:
        notes.append(f"Passed over {counted(repeats, 'repeat')} of the header.")
    weights = None if roles.weight is None else numbers(cells, lines, options.decimal, table.separator, notes)
    return [pa.chunked_array([pa.array(column, pa.string())]) for column in columns], weights


def _in_stated_order(
    ends: list[Indices], labels: list[Hashable], stated: list[Indices]
) -> tuple[list[Indices], list[Hashable]]:
    """Renumber by the index columns that our own CSV files add when sorting the names would not do."""
    place = np.zeros(len(labels), np.int64)
    place[np.concatenate(ends)] = np.concatenate(stated)
    order = np.argsort(place, kind="stable")
    rank = np.argsort(order)
    return [rank[column] for column in ends], [labels[k] for k in order.tolist()]
