"""Which column is the weight, when the user has not said."""

import re
from collections.abc import Iterable

from ...errors import Doubt
from ..messages import ChoiceNeeded, listed, shown
from ..options import Options
from ..parsed.columns import Column, Columns, usual_width
from ..parsed.entries import Custom, EdgeList
from ..parsed.values import is_year
from . import value_names
from .ends import ask_for_columns, called_weights

_CODE = re.compile(r"\d{6,}(?<!000)")


def likeliest_weight(edges: EdgeList, ends: list[Column], options: Options) -> Column | None:
    columns = edges.columns
    if columns.names or edges.custom is not Custom.ANY_NUMBERS:
        weight = _named(columns, ends, edges.custom)
    else:
        weight = _unnamed(columns, ends, is_told=options.format == "edges" or edges.has_fixed_ends)
    is_length = weight and value_names.is_length(weight.name) and not options.invert_weights
    if is_length and (others := [c for c in _possible(columns, ends) if not value_names.is_length(c.name)]):
        text = f"Took {weight} for the weight, and ignored {_names(others)}."
        columns.notes.append(_offer(f"{text} Choose the weight if another is the strength of a tie.", others[0]))
    is_unclaimed = weight and (edges.custom is Custom.THIRD or not value_names.weight_claim(weight.name))
    if weight and is_unclaimed and (what := _looks_like(weight, edges.custom is Custom.THIRD)):
        which = "the third value" if edges.custom is Custom.THIRD else weight
        text = f"Took {which} for the weight. If it holds {what}, choose the weight 'none'."
        columns.notes.append(Doubt(text, "Use no weights", weight="none"))
    return weight


def is_description(columns: Columns, column: Column) -> bool:
    """Whether a named column plainly says which, where or when, and not how much."""
    says_so = value_names.is_never_weight(column.name) and (len(column.words) == 1 or column.words[-1] == "id")
    is_time = bool(columns.names) and column.holds_times and not value_names.is_quantity(column.name)
    return says_so or is_time or column in columns.named_axes


def _possible(columns: Columns, ends: list[Column]) -> list[Column]:
    """The named columns of numbers that are not ids, times, positions, p-values or facts about a node."""
    colours = {"r", "g", "b"} if {"r", "g", "b"} <= set(columns.names) else set()
    return [
        column
        for column in columns.used
        if column not in ends
        and column.name not in colours
        and not (value_names.is_bookkeeping(column.name) or value_names.is_never_weight(column.name))
        # Such as source_lat beside source.
        and not any(end.name and set(end.words) < set(column.words) for end in ends)
        and column.is_numeric
        and not (column.is_truth or is_description(columns, column))
    ]


def _named(columns: Columns, ends: list[Column], custom: Custom) -> Column | None:
    free = [column for column in columns.used if column not in ends and (column.cells or not columns.is_complete)]
    # A column called weight is the weight whatever it holds; other names count only above numbers.
    weights = [c for c in free if c.name == "weight"] or [c for c in free if c.name.lower() == "weight"]
    if custom is Custom.ANY_NUMBERS:
        weights = called_weights(c for c in free if c.n_numbers or "weight" in c.words) or _possible(columns, ends)
    elif custom is Custom.KNOWN_NAME:
        weights = weights or called_weights(column for column in free if column.is_numeric)
    if len(weights) > 1:
        reason = f"Any of {_names(weights)} could be the weight"
        if custom is Custom.ANY_NUMBERS:
            raise ChoiceNeeded(f"{reason}. Choose the weight, or 'none'.", "weight", columns.choices(weights))
        columns.notes.append(_offer(f"{reason}: took the first. Choose the weight if it is another.", weights[1]))
    if weights and ("weight" in weights[0].words or weights[0].is_numeric):
        return weights[0]
    numeric = [column for column in free if column.is_numeric and not column.holds_times]
    amounts = [column for column in numeric if value_names.may_be_amount(column.name, column.has_fractions)]
    if weights:
        text = f"Most rows have no number under {weights[0]}, so every edge has weight 1."
        columns.notes.append(Doubt(f"{text} Fill it in, or choose the weight 'none'.", "Use no weights", weight="none"))
    elif unused := [c for c in _possible(columns, ends) or amounts if c.n_numbers == len(c.cells)]:
        text = f"Nothing is called weight, so every edge has weight 1; ignored {_names(unused)}."
        columns.notes.append(_offer(f"{text} Choose the weight to use it, or 'none'.", unused[0]))
    return None


def _unnamed(columns: Columns, ends: list[Column], is_told: bool) -> Column | None:
    width = usual_width(columns.body)
    rest = [column for column in columns.used if ends[1].place < column.place < width]
    if not rest or (ends[0] is not columns.used[0] and len(rest) > 1 and not rest[0].has_fractions):
        return None
    third, is_numbered = rest[0], all(end.is_numeric for end in ends)
    if third.holds_times and third.n_numbers and not is_told:
        raise ask_for_columns(columns, f"The third column ({shown(third.cells[0])}, ...) could hold weights or times")
    if third.n_numbers or (len(columns.body) == 1 and is_numbered):
        return third
    if is_told or (is_numbered and not any(column.is_numeric for column in rest)):
        return None
    found = f"line {columns.body[0].line} has {shown(third.cells[0])} where a weight would be"
    raise ask_for_columns(columns, f"The table seems to have no header (if it has, choose that option), and {found}")


def _looks_like(column: Column, is_third: bool) -> str:
    """A column whose name does not call it a weight may give itself away by its values."""
    cells, values, is_named = column.cells, column.numbers, bool(column.name) and not is_third
    if column.name.lower() in ("p", "q") and all(0 <= value <= 1 for value in values):
        return "p-values"
    if is_third and column.holds_times:
        return "times"
    if is_named and column.is_whole and 0 in values and (max(values) <= 1 or 2 * values.count(0) >= len(values)):
        return "flags or codes, whose zeros have removed edges"
    if column.is_whole and value_names.is_group(column.name):
        return "ids or groups"
    if len(set(cells)) > 1 and all(map(is_year, cells)):
        return "years"
    if len(cells) >= (5 if is_named else 10) and values in ([*range(k, k + len(cells))] for k in (0, 1)):
        return "row numbers"
    are_codes = is_named and len(set(cells)) == len(cells) >= 5 and all(map(_CODE.fullmatch, cells))
    return "ids" if are_codes and len(set(map(len, cells))) == 1 else ""


def _names(columns: Iterable[Column]) -> str:
    return listed(column.name for column in columns)


def _offer(text: str, column: Column) -> Doubt:
    return Doubt(text, f"Weight by {column.name}", weight=column.name)
