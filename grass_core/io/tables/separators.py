"""Which character separates a table's cells. None stands for any run of blanks."""

import csv
import re
from functools import cache

from ..parsed.column_names import end_columns
from ..parsed.numbers import to_number

COMMENT_MARKS = ("#", "%", "//")
_MARKS = ("\t", ";", ",", "|")
# A quoted name, a tuple as networkx prints it, or a word.
_TOKEN = re.compile(r"""\"((?:[^"]|"")*)"(?!\S)|(\([^()]*\)(?!\S)|\S+)""")
_TUPLE_ROW = re.compile(r"\([^()]*\)\s+\([^()]*\)(\s+[-+.\deE]+)?")
_DECIMAL_COMMA_ROW = re.compile(r"[^\s,]+\s+[^\s,]+\s+-?\d+(,\d+([eE][-+]?\d+)?)?")


def split_cells(line: str, separator: str | None) -> list[str]:
    if separator is not None:
        try:
            return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
        except csv.Error:
            return [line]
    if '"' in line or "(" in line:
        tokens = [bare or quoted.replace('""', '"') for quoted, bare in _TOKEN.findall(line)]
    else:
        tokens = line.split()
    if "#" in line or "%" in line:
        return tokens[: next((k for k in range(2, len(tokens)) if tokens[k].startswith(COMMENT_MARKS)), None)]
    return tokens


def find_separator(lines: list[str], suffix: str) -> str | None:
    """The one under which a header appears, or else the first that splits most lines."""
    if lines and all(_TUPLE_ROW.fullmatch(line.strip()) for line in lines):
        return None
    marks = [mark for mark in _MARKS if any(mark in line for line in lines)]
    split = cache(lambda mark: [split_cells(line, mark) for line in lines])
    if headed := next((mark for mark in marks if _has_header(split(mark))), None):
        return headed
    if not marks or _is_spaced(lines, split(None), split("\t"), suffix):
        return None
    usual = [mark for mark in marks if 2 * sum(len(cells) > 1 for cells in split(mark)) > len(lines)]
    # Titles may outnumber the rows of a small table, but they are at the top.
    return next(iter(usual or [mark for mark in marks if all(len(cells) > 1 for cells in split(mark)[-2:])]), None)


def _has_header(rows: list[list[str]]) -> bool:
    return any(
        end_columns(cells) and any(len(below) >= len(cells) for below in rows[k + 1 :] or [cells])
        for k, cells in enumerate(rows[:30])
    )


def _is_spaced(lines: list[str], at_blanks: list[list[str]], at_tabs: list[list[str]], suffix: str) -> bool:
    """Whether blanks separate the cells, although the lines hold tabs or commas too."""
    # The first line may be a title or a header.
    body = slice(len(lines) > 1, None)
    is_regular = len({len(cells) for cells in at_blanks[body]}) == 1 and len(at_blanks[-1]) > 1
    if all(to_number(token) is not None for cells in at_blanks[body] for token in cells):
        is_cleanly_tabbed = all(len(cells) > 1 and " " not in "".join(cells) for cells in at_tabs[body])
        has_gaps = any("" in cells[:-1] for cells in at_tabs[body])
        is_gappy_matrix = all(len(cells) == len(lines) for cells in at_tabs)
        if is_cleanly_tabbed:
            return is_regular and has_gaps and not is_gappy_matrix
        return is_regular or not any("," in line for line in lines)
    if not is_regular:
        return False
    is_aligned = len({len(cells) for cells in at_tabs}) > 1 and any("\t\t" in line for line in lines)
    has_decimal_commas = suffix != ".csv" and all(_DECIMAL_COMMA_ROW.fullmatch(line.strip()) for line in lines[body])
    is_tuples = all(line.lstrip().startswith("(") and line.rstrip().endswith(")") for line in lines)
    return is_aligned or is_tuples or (has_decimal_commas and "\t" not in lines[-1] and len(at_blanks[0]) == 3)
