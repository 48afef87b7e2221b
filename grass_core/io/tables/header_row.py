"""The top of a table: any title above it, and whether its first row is a header."""

import re
from itertools import combinations, pairwise

from ..options import Options
from ..parsed import column_names
from ..parsed.columns import Row, usual_width
from ..parsed.values import is_number, value_of
from .table import Table

_MAX_TITLE_ROWS = 30


def find_top(table: Table, options: Options) -> tuple[int, bool]:
    """The index in `table.head` of the first row below any title, and whether that row is a header."""
    head = table.head
    width = usual_width(head[::-1])
    if options.header and head[0].width == width == 2 and not head[0].at(0):
        return 0, True  # No title: pandas and R leave the heading of an index empty.
    for k, row in enumerate(head[:_MAX_TITLE_ROWS] if options.header is not False else ()):
        below = head[k + 1 :]
        # Split at blanks, a title such as "Flights from A to B" would pass for a header.
        fits = table.separator is not None or row.width in (width - 1, width) or not below
        if _has_wanted(row.cells, options) or (fits and (below or k == 0) and _names_ends(row, below)):
            return k, True
        if row.width == width and sum(map(is_number, row.cells)) > 1:
            break
    top = int(options.header is not False and _counts_rows(table))
    if top:
        return top, False if options.header is None else options.header
    while top < min(len(head) - 1, _MAX_TITLE_ROWS) and _is_title(head[top], head[top + 1 :], width, table):
        top += 1
    return top, _is_header(head[top], head[top + 1 :]) if options.header is None else options.header


def _counts_rows(table: Table) -> bool:
    """A first line with only the order of a square matrix, as PHYLIP's distance files have."""
    first, *rest = table.head
    size = int(first.at(0)) if first.width == 1 and re.fullmatch("[0-9]{1,9}", first.at(0)) else 0
    if size < 3 or not rest or (table.is_short and len(rest) != size):
        return False
    is_named = not any(is_number(row.at(0)) for row in rest)
    widths = [row.width - is_named for row in rest]
    is_triangle = is_named and widths in ([*range(len(rest))], [*range(1, len(rest) + 1)])
    return is_triangle or (
        set(widths) == {size} and (is_named or size > 3 or _is_hollow_and_symmetric([row.cells for row in rest]))
    )


def commented_header(table: Table, width: int, options: Options) -> list[str] | None:
    """Column names in the last comment, as SNAP and numpy.savetxt write them."""
    cells = table.comments[-1].cells if table.comments else []
    for names in (cells, " ".join(cells).replace(",", " ").split()):
        if len(names) == width and (_is_known(names) or _has_wanted(names, options)):
            return names
    return None


def lacks_corner(names: list[str], body: list[Row], is_from_r: bool = False) -> bool:
    """Whether the rows start with a name or a row number that has no heading, as R writes them."""
    if len(names) != usual_width(body) - 1:
        return False
    firsts = [row.at(0) for row in body]
    counts_up = all(map(str.isdigit, firsts)) and all((len(a), a) < (len(b), b) for a, b in pairwise(firsts))
    return set(firsts) <= set(names) or (counts_up and (len(names) > 2 or is_from_r or not is_number(body[0].at(2))))


def is_numbered(cells: list[str]) -> bool:
    """Whether the cells count up, as the headings that pandas gives to columns without names."""
    return cells in ([str(k) for k in range(first, first + len(cells))] for first in (0, 1))


def _is_known(cells: list[str]) -> bool:
    return bool(column_names.end_columns(cells) or column_names.axis_columns(cells))


def _has_wanted(cells: list[str], options: Options) -> bool:
    named = [name for name in options.columns or () if isinstance(name, str) and not name.isdigit()]
    return bool(named) and {name.strip().casefold() for name in named} <= {cell.casefold() for cell in cells}


def _names_ends(row: Row, below: list[Row]) -> bool:
    """A header of an edge table, and not an edge between nodes that happen to be called u and v."""
    ends = column_names.end_columns(row.cells)
    if not ends:
        return False
    names = {row.at(k) for k in ends}
    if any(is_number(cell) and (not below or is_number(below[0].at(k))) for k, cell in enumerate(row.cells)):
        return False
    nodes = {other.at(k) for other in below if other.cells != row.cells for k in ends}
    recur = bool(names & nodes) or _continues_below(row.at(ends[0]), nodes)
    is_plain = {name.lower() for name in names} in ({"source", "target"}, {"from", "to"})
    return is_plain or not recur or _heads_numbers(row, below)


def _continues_below(name: str, nodes: set[str]) -> bool:
    """person1 and person2 are headings, unless person3 turns up below."""
    stem = name.rstrip("0123456789")
    return stem != name and any(node != stem and node.rstrip("0123456789") == stem for node in nodes)


def _heads_numbers(row: Row, below: list[Row]) -> bool:
    """Whether some column has a word at its head and numbers beneath."""
    return any(
        cell and not is_number(cell) and 2 * sum(is_number(other.at(k)) for other in below) >= len(below)
        for k, cell in enumerate(row.cells[:50])
    )


def _is_title(row: Row, below: list[Row], width: int, table: Table) -> bool:
    filled = [cell for cell in row.cells if cell]
    if all(map(is_number, filled)) or (len(filled) > 1 and all(map(is_number, filled[:2]))):
        return False
    if table.separator is not None and len(filled) == 1:
        return width > 1
    names_rows = 2 * sum(other.at(0) in filled for other in below) > len(below) > 1 and not row.at(0)
    if (
        row.width == width
        or names_rows
        or _is_known(row.cells)
        or lacks_corner(row.cells, below, table.quotes_first_cells)
    ):
        return False
    # A row of another width is a title only above numbers, and if it is no edge with a space in a name.
    nodes = {other.at(k) for other in below for k in (0, 1)}
    last = below[-1]
    is_spaced_edge = is_number(filled[-1]) and not is_number(last.at(0)) and row.width > width
    if row.at(0) in nodes or (table.separator is None and is_spaced_edge):
        return False
    heads_matrix = row.width == width - 1 and width > 3 and _is_header(row, below)
    return is_number(last.at(last.width - 1)) and not heads_matrix


def _is_header(row: Row, below: list[Row]) -> bool:
    cells = row.cells[: row.width]
    if not below:
        return _is_known(cells) or (len(cells) > 2 and not cells[0])
    margin = min(next(k for k, cell in enumerate(other.cells) if cell) for other in [row, *below])
    firsts = [other.at(margin) for other in below]
    if (
        len(cells) > margin + 1
        and not cells[margin]
        and all(firsts)
        and all(row.cells[margin + 1 : usual_width(below)])
    ):
        return True
    if is_numbered(cells):
        grid = [other.cells for other in below]
        is_square = len(below) == len(cells) and (len(cells) > 3 or _is_hollow_and_symmetric(grid))
        # In a frame of floats the nodes are written 3.0, and the header is not.
        return is_square or not any(map(is_number, firsts)) or all(first.endswith(".0") for first in firsts)
    if is_number(row.at(margin)) or (not row.at(margin) and any(map(is_number, cells))):
        return False
    if _heads_matrix(cells, below, margin):
        return True
    # Files that were joined repeat their header.
    nodes = {other.at(k) for other in below if other.cells != row.cells for k in (margin, margin + 1)} - {""}
    if any(map(is_number, cells)) or nodes & set(cells[margin : margin + 2]):
        return False
    has_twins = any(column_names.are_twins(a, b) for a, b in combinations(cells[:20], 2))
    if sum(map(column_names.is_heading, cells[margin : margin + 3])) > 1 and any(len(node) > 1 for node in nodes):
        return True
    return _heads_numbers(row, below) or (has_twins and not _continues_below(row.at(margin), nodes))


def _is_hollow_and_symmetric(grid: list[list[str]]) -> bool:
    is_symmetric = grid == [list(column) for column in zip(*grid, strict=False)]
    return is_symmetric and all(value_of(cells[k]) == 0 for k, cells in enumerate(grid))


def _heads_matrix(cells: list[str], below: list[Row], margin: int) -> bool:
    firsts = [other.at(margin) for other in below]
    if len(below) < 2 or len(set(firsts)) < len(firsts) or not set(firsts) <= set(cells):
        return False
    return all(cell in ("", "-") or is_number(cell) for other in below[:20] for cell in other.cells[margin + 1 :])
