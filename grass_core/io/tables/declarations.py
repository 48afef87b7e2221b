"""What an edge list says about itself: SNAP's and KONECT's comments, and a first line of sizes."""

import re
from itertools import islice

from ...errors import Doubt, GraphError
from ...wording import counted
from ..parsed.entries import Entries
from ..parsed.values import value_of
from .layout import Layout
from .table import Table

_SNAP = re.compile(r"Nodes: ?\d+ Edges: ?(\d{1,18})")
_KONECT = re.compile(r"\A(?:a?sym|bip) \w+ (\d{1,18}) \d+ \d+")


def _remarks(table: Table) -> str:
    return " ".join(word for row in table.comments for cell in row.cells for word in cell.split())


def konect_kind(table: Table) -> str:
    """sym, asym or bip; empty for a file that is not KONECT's."""
    found = re.match(r"(sym|asym|bip)\b", _remarks(table))
    return found[1] if found else ""


def has_size_line(layout: Layout) -> bool:
    """Whether the first line gives the number of nodes, and perhaps of edges."""
    first, *rest = layout.body
    cells = first.cells[: first.width]
    if layout.names or not rest or len(cells) > 2 or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells):
        return False
    if len(cells) == 1:
        return all(row.width > 1 for row in rest)
    n_nodes, n_edges = map(int, cells)
    if not all((end := value_of(row.at(k))) is not None and end <= n_nodes for row in rest for k in (0, 1)):
        return False
    if all(row.width > 2 for row in rest):
        return True
    # The line reads as an edge too, so its count has to be right, and too large to be so by chance.
    return n_edges > min(n_nodes, 4) and sum(1 for _ in islice(layout.rows(), 1, n_edges + 2)) == n_edges


def compare_with_declared(layout: Layout, entries: Entries) -> None:
    table, size_line, found = layout.table, layout.size_line, len(entries.rows)
    if size_line and size_line.width == 2:
        n_nodes, n_edges = map(int, size_line.cells[:2])
        if found < n_edges:
            raise GraphError(
                f"Line {size_line.line} declares {n_edges:,} edges, but {found:,} follow. The file may be cut short."
            )
        if n_nodes > entries.shape[0]:
            entries.notes.append(f"Left out {counted(n_nodes - entries.shape[0], 'declared node')} that no edge names.")
    # People keep these comments when they cut a sample from a file, so a shortfall is no reason to refuse.
    declared = _SNAP.search(_remarks(table)) or _KONECT.search(_remarks(table))
    if declared and found < int(declared[1]):
        text = f"The comments speak of {int(declared[1]):,} edges, but the file lists {found:,}: it may be cut short."
        entries.notes.append(Doubt(f"{text} If so, fetch it again."))


def recounted(layout: Layout, lines: dict[int, str], n_edges: int) -> dict[int, str]:
    """The lines that declare the number of edges, with this number in its place."""
    patterns = {row.line: r"(Edges: ?)\d+" for row in layout.table.comments}
    if konect_kind(layout.table):
        patterns = dict.fromkeys(patterns, r"^(%\s*)\d+(?=\s+\d+\s+\d+\s*$)")
    if layout.size_line:
        patterns[layout.size_line.line] = r"^(\D*\d+\D+)\d+"
    return {k: re.sub(pattern, rf"\g<1>{n_edges}", lines[k]) for k, pattern in patterns.items() if k in lines}


def says_undirected(layout: Layout) -> bool:
    """As KONECT's first comment does, or the column Type of Gephi's edge table."""
    types = [{cell.lower() for cell in column.cells} for column in layout.used if column.name.lower() == "type"]
    return konect_kind(layout.table) == "sym" or {"undirected"} in types
