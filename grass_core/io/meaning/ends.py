"""Which two columns of a table hold an edge's ends, when the user has not said."""

import re
from collections.abc import Iterable
from itertools import combinations

from ...errors import Doubt, GraphError
from ..messages import ChoiceNeeded, listed, shown
from ..options import Options
from ..parsed import column_names
from ..parsed.columns import Column, Columns
from ..parsed.values import is_time, is_year, value_of
from . import value_names

_ARROW = re.compile(r"<?[-=–—]+>?|[→↔:]")


def ask_for_columns(columns: Columns, reason: str) -> ChoiceNeeded:
    advice = f"Choose the columns (source, target, and weight if any) from {listed(columns.choices())}"
    return ChoiceNeeded(f"{reason}. {advice}.", "columns", columns.choices())


def called_weights(columns: Iterable[Column]) -> list[Column]:
    """Those with the best claim by name to be the weight."""
    claims = {column: value_names.weight_claim(column.name) for column in columns}
    best = max(claims.values(), default=0)
    return [column for column, claim in claims.items() if claim == best > 0]


def named_ends(columns: Columns) -> tuple[list[Column], bool]:
    """The two ends of a table with a header, and whether they are a guess."""
    ends = columns.named_ends
    if ends and not _is_interval(columns, *ends):
        _doubt_source(columns, *ends)
        return ends, False
    named = [c for c in columns.used[:50] if c.name and not c.name.startswith("Unnamed:") and c not in ends]
    weights = called_weights(named)
    free = [c for c in named if c not in weights and not c.has_fractions]
    twins = [[a, b] for a, b in combinations(free, 2) if column_names.are_twins(a.name, b.name)]
    thirds = [column for column in free if twins and column.words == [*twins[0][0].words[:-1], "3"]]
    if len(twins) == 1 and any(not third.is_numeric and any(map(third.shares_values, twins[0])) for third in thirds):
        raise ask_for_columns(columns, "A row seems to list several neighbours. Give each pair a row of its own")
    if len(twins) == 1:
        return twins[0], False
    if len(free) == 2 and weights and len(named) == 3:
        return free, free[0].is_numeric != free[1].is_numeric
    text = [column for column in free if not column.is_numeric]
    alike = [[a, b] for a, b in combinations(text, 2) if a.shares_values(b)]
    guesses = (
        free,
        [column for column in free if not _is_time(column)],
        text,
        alike[0] if len(alike) == 1 else [],
        [column for column in free if not value_names.is_bookkeeping(column.name)],
        [column for column in free if column_names.names_nodes(column.name)],
        free[:2] if len(named) == 3 else [],
    )
    if guess := next((pair for pair in guesses if len(pair) == 2), None):
        return guess, True
    raise ask_for_columns(columns, "The header does not say which columns hold an edge's two ends")


def _is_time(column: Column) -> bool:
    return value_names.is_time_or_row(column.name) or (column.holds_times and not column_names.names_nodes(column.name))


def _doubt_source(columns: Columns, source: Column, target: Column) -> None:
    """In drug, target, source the last is where the fact came from."""
    other = columns.every[target.place - 1]
    is_after = source.words == ["source"] and source.place > target.place > 0 and not source.shares_values(target)
    if is_after and other.name and not other.is_numeric and len(set(other.cells)) > len(set(source.cells)):
        _offer_ends(columns, f"Took {source} for a node, though it could name a database.", other, target)


def _offer_ends(columns: Columns, text: str, a: Column, b: Column) -> None:
    advice = f"If the nodes are {a} and {b}, choose those columns."
    columns.notes.append(Doubt(f"{text} {advice}", f"Join {a.name} to {b.name}", columns=[a.name, b.name]))


def _is_interval(columns: Columns, start: Column, end: Column) -> bool:
    """Whether columns such as start and end are times, beside two others that name the nodes."""
    own = {*start.words, *end.words}
    others = [column for column in columns.used[:50] if own.isdisjoint(column.words)]
    if own not in ({"start", "end"}, {"from", "to"}) or len(others) < 2:
        return False
    if start.holds_times and end.holds_times and not (start.is_numeric or end.is_numeric):
        return True
    spans = zip(map(value_of, start.texts), map(value_of, end.texts), strict=True)
    rises = [first <= last for first, last in spans if first is not None and last is not None]
    if 2 * len(rises) < len(start.texts) or not all(rises):
        return False
    are_years = all(map(is_year, start.cells + end.cells))
    for a, b in combinations(others, 2):
        says_nodes = all("node" in c.words or (column_names.names_nodes(c.name) and not c.is_numeric) for c in (a, b))
        # After two columns that chain as an edge's ends do, a pair such as zone1 and zone2 only describes them.
        if start.place < a.place and start.shares_values(end) and not (says_nodes or are_years):
            continue
        are_nodes = column_names.are_twins(a.name, b.name) or all(map(column_names.names_nodes, (a.name, b.name)))
        if are_nodes and "start" in own and a.shares_values(b):
            return True
        are_names = (are_nodes or not (a.is_numeric or b.is_numeric)) and not (a.is_truth or b.is_truth)
        if are_names and (are_years or a.shares_values(b)):
            _offer_ends(columns, f"Took {start} and {end} for the nodes, though they could be times.", a, b)
            break
    return False


def unnamed_ends(columns: Columns, options: Options) -> list[Column]:
    used = columns.used
    if len(used) < 2:
        raise GraphError(f"Line {columns.body[0].line} has only {columns.body[0]}, but an edge has two ends.")
    if len(used) == 2:
        return used
    a, b, c = used[:3]
    if all(map(is_time, a.cells)) and not any(map(is_time, b.cells)):
        if b.shares_values(c) or not a.is_numeric or not c.is_numeric:
            return [b, c]
        if options.format != "edges" and not options.bipartite and a.cells == sorted(a.cells):
            raise ask_for_columns(columns, f"The first column ({shown(a.texts[0])}, ...) could hold nodes or times")
    if all(map(_ARROW.fullmatch, b.cells)):
        return [a, c]
    # Cytoscape's SIF: a node, one of a few kinds of interaction, and a node.
    is_words = len(used) == 3 and not b.is_numeric and (not c.is_numeric or (a.is_numeric and len(set(b.cells)) == 1))
    return [a, c] if is_words and a.shares_values(c) and not (a.shares_values(b) or b.shares_values(c)) else [a, b]
