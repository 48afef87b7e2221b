"""Which columns hold an edge's source, target and weight: one set of rules for every kind of source."""

import re
from itertools import combinations

from ...errors import Doubt, GraphError
from ...wording import counted
from .. import column_names
from ..column_names import ORDER_COLUMNS, words
from ..columns import Columns, Custom, EdgeList, usual_width
from ..entries import Roles
from ..messages import ChoiceNeeded, listed, shown
from ..source import Options
from ..values import is_number, is_time, value_of

_YEAR = re.compile(r"19\d\d|20[0-3]\d")
_CODE = re.compile(r"\d{6,}(?<!000)")
_ARROW = re.compile(r"<?[-=–—]+>?|[→↔:]")


def choose_roles(edges: EdgeList, options: Options) -> Roles:
    """The roles that the user gave, and the likeliest for the rest. What was chosen is added to the notes."""
    columns, weight, is_guess = edges.columns, None, False
    if options.columns is not None:
        chosen = [columns.find(column) for column in options.columns]
        if len(chosen) not in (2, 3) or len(set(chosen)) < len(chosen):
            raise ask_for_columns(columns, "An edge needs two or three different columns")
        ends, weight = (chosen[0], chosen[1]), chosen[2] if len(chosen) == 3 else None
    elif edges.ends:
        ends = edges.ends
    elif columns.names:
        ends, is_guess = _named_ends(columns, columns.names)
    else:
        ends = _unnamed_ends(columns, options)
    if options.weight is not None:
        weight = _asked_weight(columns, ends, weight, options)
    elif options.columns is None and columns.names:
        weight = _named_weight(columns, columns.names, ends, edges.custom)
        if weight is not None and column_names.is_length(columns.names[weight]) and not options.invert_weights:
            _offer_strength(columns, columns.names, ends, weight)
    elif options.columns is None:
        weight = _unnamed_weight(columns, ends, is_told=options.format == "edges" or bool(edges.ends))
    if weight is not None and options.weight is None and options.columns is None:
        _doubt_weight(columns, weight)
    roles = Roles(ends, weight, columns.names, is_guess and options.format != "edges" and not options.bipartite)
    if edges.custom is Custom.ANY_NUMBERS:
        columns.notes.append(_described(columns, roles))
    elif weight is not None and roles.weight_name.lower() != "weight":
        columns.notes.append(f"Took the weights from the attribute {columns.title(weight)}.")
    return roles


def ask_for_columns(columns: Columns, reason: str) -> ChoiceNeeded:
    choices = columns.choices()
    return ChoiceNeeded(
        f"{reason}. Choose the columns (source, target, and weight if any) from {listed(choices)}.", "columns", choices
    )


def possible_weights(columns: Columns, ends: tuple[int, int]) -> list[int]:
    """The named columns of numbers that are not ids, times, positions, p-values or facts about a node."""
    names = columns.names or []
    # Such as source_lat beside source.
    stems = [set(words(names[k])) for k in ends if names and names[k]]
    return [
        k
        for k in columns.used
        if names
        and k not in ends
        and not (column_names.is_bookkeeping(names[k]) or column_names.is_never_weight(names[k]))
        and not any(stem < set(words(names[k])) for stem in stems)
        and columns.is_numeric(k)
        and not (columns.is_truth(k) or is_description(columns, k))
    ]


def is_description(columns: Columns, k: int) -> bool:
    """Whether a named column plainly says which, where or when, and not how much."""
    if not columns.names:
        return False
    parts = words(columns.names[k])
    says_so = column_names.is_never_weight(columns.names[k]) and (len(parts) == 1 or parts[-1] == "id")
    return says_so or k in column_names.axis_columns(columns.names) or _holds_times(columns, k)


def _described(columns: Columns, roles: Roles) -> str:
    names = columns.names
    others = [
        k for k in columns.used if k not in (*roles.ends, roles.weight) and not (names and names[k] in ORDER_COLUMNS)
    ]
    note = "Read an edge on each row, from {} to {}".format(*map(columns.title, roles.ends))
    note += ", with weight 1." if roles.weight is None else f", weighted by {columns.title(roles.weight)}."
    if others:
        note += f" Ignored {counted(len(others), 'other column')}: {', '.join(map(columns.title, others[:6]))}."
    return note


def _holds_times(columns: Columns, k: int) -> bool:
    cells = columns.cells(k)
    return all(map(is_time, cells)) and len(set(cells)) > 1 and not all(c.endswith("00000") for c in cells)


def _holds_fractions(columns: Columns, k: int) -> bool:
    return columns.is_numeric(k) and any((value_of(cell) or 0) % 1 > 0 for cell in columns.cells(k))


def _share_values(columns: Columns, a: int, b: int) -> bool:
    return not set(columns.cells(a)).isdisjoint(columns.cells(b))


def _named_ends(columns: Columns, names: list[str]) -> tuple[tuple[int, int], bool]:
    """The two ends, and whether they are a guess."""
    ends = column_names.end_columns(names)
    if ends and not _is_interval(columns, names, ends):
        return ends, False
    named = [k for k in columns.used[:50] if names[k] and not names[k].startswith("Unnamed:") and k not in (ends or ())]
    weights = column_names.weight_columns(names, named)
    free = [k for k in named if k not in weights and not _holds_fractions(columns, k)]
    twins = [(a, b) for a, b in combinations(free, 2) if column_names.are_twins(names[a], names[b])]
    if len(twins) == 1:
        return twins[0], False
    if len(free) == 2 and weights and len(named) == 3:
        return (free[0], free[1]), columns.is_numeric(free[0]) != columns.is_numeric(free[1])
    text = [k for k in free if not columns.is_numeric(k)]
    alike = [(a, b) for a, b in combinations(text, 2) if _share_values(columns, a, b)]
    counts = [k for k in free if not column_names.is_bookkeeping(names[k])]
    kinds = [k for k in free if column_names.names_nodes(names[k])]
    timeless = [k for k in free if not column_names.is_time_or_row(names[k]) and not _holds_times(columns, k)]
    untimed = timeless if len(free) > 2 else []
    for pair in (
        free,
        untimed,
        text,
        alike[0] if len(alike) == 1 else (),
        counts,
        kinds,
        free[: 2 * (len(named) == 3)],
    ):
        if len(pair) == 2:
            return (pair[0], pair[1]), True
    raise ask_for_columns(columns, "The header does not say which columns hold an edge's two ends")


def _is_interval(columns: Columns, names: list[str], ends: tuple[int, int]) -> bool:
    """Whether columns such as start and end are times, beside two others that name the nodes."""
    own = {word for k in ends for word in words(names[k])}
    if own not in ({"start", "end"}, {"from", "to"}):
        return False
    others = [k for k in columns.used[:50] if k not in ends and own.isdisjoint(words(names[k]))]
    if len(others) > 1 and all(_holds_times(columns, k) for k in ends) and not any(map(columns.is_numeric, ends)):
        return True
    spans = [(value_of(row.at(ends[0])), value_of(row.at(ends[1]))) for row in columns.body]
    rises = [start <= end for start, end in spans if start is not None and end is not None]
    if 2 * len(rises) < len(spans) or not all(rises):
        return False
    for a, b in combinations(others, 2):
        if column_names.are_twins(names[a], names[b]) or all(column_names.names_nodes(names[k]) for k in (a, b)):
            if "start" in own and _share_values(columns, a, b):
                return True
        elif columns.is_numeric(a) or columns.is_numeric(b):
            continue
        if _share_values(columns, a, b) and not (columns.is_truth(a) or columns.is_truth(b)):
            first, second = map(columns.title, ends)
            columns.notes.append(
                Doubt(
                    f"Took {first} and {second} for the nodes, though they could be times. If the nodes are "
                    f"{columns.title(a)} and {columns.title(b)}, choose those columns.",
                    f"Join {names[a]} to {names[b]}",
                    columns=[names[a], names[b]],
                )
            )
            break
    return False


def _unnamed_ends(columns: Columns, options: Options) -> tuple[int, int]:
    used, first = columns.used, columns.body[0]
    if len(used) < 2:
        raise GraphError(f"Line {first.line} has only {first}, but an edge has two ends.")
    if len(used) == 2:
        return used[0], used[1]
    a, b, c = used[:3]
    if all(map(is_time, columns.cells(a))) and not any(map(is_time, columns.cells(b))):
        if _share_values(columns, b, c) or not columns.is_numeric(a) or not columns.is_numeric(c):
            return b, c
        if options.format != "edges" and not options.bipartite and columns.cells(a) == sorted(columns.cells(a)):
            raise ask_for_columns(columns, f"The first column ({shown(first.at(a))}, ...) could hold nodes or times")
    if all(map(_ARROW.fullmatch, columns.cells(b))):
        return a, c
    # Cytoscape's SIF: a node, one of a few kinds of interaction, and a node.
    is_numbered = columns.is_numeric(a) and len(set(columns.cells(b))) == 1
    is_words = len(used) == 3 and not columns.is_numeric(b) and (is_numbered or not columns.is_numeric(c))
    if is_words and _share_values(columns, a, c) and not (_share_values(columns, a, b) or _share_values(columns, b, c)):
        return a, c
    return used[0], used[1]


def _asked_weight(columns: Columns, ends: tuple[int, int], third: int | None, options: Options) -> int | None:
    assert options.weight is not None
    weight = None if options.is_unweighted else columns.find(options.weight, "weight")
    if weight in ends:
        raise GraphError(f"The weight cannot be {columns.title(weight)}, which holds an end of each edge.")
    if third not in (None, weight):
        raise GraphError("The columns and the weight option name different weights. Give one of them.")
    return weight


def _named_weight(columns: Columns, names: list[str], ends: tuple[int, int], custom: Custom) -> int | None:
    free = [k for k in columns.used if k not in ends and (columns.cells(k) or not columns.is_complete)]
    # A column called weight is the weight whatever it holds; other names count only above numbers.
    called = [k for k in free if names[k] == "weight"] or [k for k in free if names[k].lower() == "weight"]
    if custom is Custom.ANY_NUMBERS:
        numeric = [k for k in free if any(map(is_number, columns.cells(k))) or "weight" in words(names[k])]
        weights = column_names.weight_columns(names, numeric) or possible_weights(columns, ends)
    elif custom is Custom.KNOWN_NAME:
        weights = called or column_names.weight_columns(names, [k for k in free if columns.is_numeric(k)])
    else:
        weights = called
    if len(weights) > 1:
        reason = f"Any of {listed(names[k] for k in weights)} could be the weight"
        if custom is Custom.ANY_NUMBERS:
            raise ChoiceNeeded(f"{reason}. Choose the weight, or 'none'.", "weight", [names[k] for k in weights])
        columns.notes.append(
            _offer(f"{reason}: took the first. Choose the weight if it is another.", names[weights[1]])
        )
    if weights and "weight" not in words(names[weights[0]]) and not columns.is_numeric(weights[0]):
        text = f"Most rows have no number under {columns.title(weights[0])}, so every edge has weight 1."
        columns.notes.append(Doubt(f"{text} Fill it in, or choose the weight 'none'.", "Use no weights", weight="none"))
        return None
    if weights:
        return weights[0]
    timed = [k for k in free if column_names.is_length(names[k]) or column_names.is_rate(names[k])]
    if unused := [names[k] for k in possible_weights(columns, ends) or filter(columns.is_numeric, timed)]:
        text = f"Nothing is called weight, so every edge has weight 1; ignored {listed(unused)}."
        columns.notes.append(_offer(f"{text} Choose the weight to use it, or 'none'.", unused[0]))
    return None


def _doubt_weight(columns: Columns, weight: int) -> None:
    """A column whose name does not call it a weight may give itself away by its values."""
    name, cells = columns.names[weight] if columns.names else "", columns.cells(weight)
    values, are_distinct = [value_of(cell) or 0 for cell in cells], len(set(cells)) == len(cells)
    if column_names.weight_columns([name], [0]):
        return
    if name.lower() in ("p", "q") and all(0 <= value <= 1 for value in values):
        what = "p-values"
    elif len(set(cells)) > 1 and all(map(_YEAR.fullmatch, cells)):
        what = "years"
    elif len(cells) >= (5 if name else 10) and values in ([*range(k, k + len(cells))] for k in (0, 1)):
        what = "row numbers"
    elif len(cells) >= 5 and are_distinct and len(set(map(len, cells))) == 1 and all(map(_CODE.fullmatch, cells)):
        what = "ids"
    else:
        return
    text = f"Took {columns.title(weight)} for the weight. If it holds {what}, choose the weight 'none'."
    columns.notes.append(Doubt(text, "Use no weights", weight="none"))


def _offer_strength(columns: Columns, names: list[str], ends: tuple[int, int], length: int) -> None:
    if others := [names[k] for k in possible_weights(columns, ends) if not column_names.is_length(names[k])]:
        text = f"Took {columns.title(length)} for the weight, and ignored {listed(others)}."
        columns.notes.append(_offer(f"{text} Choose the weight if another is the strength of a tie.", others[0]))


def _offer(text: str, name: str) -> Doubt:
    return Doubt(text, f"Weight by {name}", weight=name)


def _unnamed_weight(columns: Columns, ends: tuple[int, int], is_told: bool) -> int | None:
    rest = [k for k in columns.used if ends[1] < k < usual_width(columns.body)]
    if not rest or (ends[0] != columns.used[0] and len(rest) > 1):
        return None
    cells = columns.cells(rest[0])
    is_numbered = all(map(columns.is_numeric, ends))
    if any(map(is_number, cells)) or (len(columns.body) == 1 and is_numbered):
        if _holds_times(columns, rest[0]) and not is_told:
            raise ask_for_columns(columns, f"The third column ({shown(cells[0])}, ...) could hold weights or times")
        return rest[0]
    if is_told or (is_numbered and not any(map(columns.is_numeric, rest))):
        return None
    line = columns.body[0].line
    raise ask_for_columns(
        columns, f"The table has no header, and line {line} has {shown(cells[0])} where a weight would be"
    )
