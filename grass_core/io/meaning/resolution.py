"""From what a reader hands over to entries: the sheet, the kind of table, and then the role of each column."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from ...errors import GraphError
from ...graph import Graph
from ...wording import counted
from ..limits import LimitError
from ..messages import ChoiceNeeded, listed, shown
from ..options import Options
from ..parsed.column_names import end_columns
from ..parsed.entries import EdgeList, Entries, Variables
from ..tables.layout import Layout
from ..tables.table import Sheets, Table
from .arrays import read_array
from .doubts import check_table
from .node_names import names_alike
from .points import nearest_neighbours
from .roles import choose_roles
from .table_kinds import read_table
from .variables import read_variables

Parsed: TypeAlias = Entries | EdgeList | Variables | Sheets | np.ndarray


def resolve(parsed: Parsed, options: Options) -> Entries:
    """The entries that the chosen columns hold, with their signs and diagonal."""
    found = _shaped(parsed, options)
    if isinstance(found, EdgeList):
        return _with_two_sides(_taken(found, options), options)
    if found.form != "points":
        options.refuse("the input is not a table of edges or of points", "columns", "nearest")
    if not (options.is_unweighted or (found.form == "edges" and options.weight in ("weight", found.quantity))):
        options.refuse("the input has no named columns or attributes, so the only choice is 'none'", "weight")
    if options.is_unweighted and found.form == "edges":
        found = replace(found, values=None, quantity="")
    return _with_two_sides(found, options)


def _shaped(parsed: Parsed, options: Options) -> Entries | EdgeList:
    """Settle whether the source is a matrix, points or a list of edges."""
    if isinstance(parsed, dict):
        name = _graph_sheet(parsed, options)
        found = read_table(parsed[name], options)
        if len(parsed) > 1:
            notes = found.notes if isinstance(found, Entries) else found.columns.notes
            notes.insert(0, f"Read the sheet {shown(name)}, of {counted(len(parsed), 'sheet')}.")
        return found
    if isinstance(parsed, Variables):
        return read_variables(parsed.arrays, options)
    if isinstance(parsed, np.ndarray):
        return read_array(parsed, options)
    if isinstance(parsed, Entries) and parsed.form == "mesh" and parsed.coordinates is not None and parsed.shape[0]:
        return nearest_neighbours(parsed.coordinates, options) if options.nearest or not len(parsed.rows) else parsed
    return parsed


def _taken(edges: EdgeList, options: Options) -> Entries:
    options.refuse("the input lists edges, not points", "nearest")
    roles = choose_roles(edges, options)
    entries = edges.take(roles)
    entries.roles, entries.quantity = roles, roles.weight.name if roles.weight else ""
    entries.notes = [*edges.columns.notes, *entries.notes]
    if isinstance(edges.columns, Layout):
        check_table(entries, edges.columns, roles, options, edges.has_fixed_ends)
    elif len(set(map(type, entries.labels or ()))) > 1:
        entries.notes += filter(None, [names_alike(entries.labels or ())])
    return entries


def _with_two_sides(entries: Entries, options: Options) -> Entries:
    """For the bipartite option: a list's sources and its targets as two sets of nodes, as a table has them."""
    if not (options.bipartite and entries.form == "edges" and entries.mirror):
        return entries
    targets, columns = np.unique(entries.columns, return_inverse=True)
    if np.any(entries.undirected) and np.isin(entries.rows, targets).any():
        options.refuse("the graph is undirected and tells its nodes apart already", "bipartite")
    sources = np.union1d(entries.rows, np.setdiff1d(np.arange(entries.shape[0]), targets))
    names = entries.labels or range(entries.shape[0])
    down, across = ([names[k] for k in side.tolist()] for side in (sources, targets))
    rows, shape = np.searchsorted(sources, entries.rows), (len(down), len(across))
    return replace(entries, shape=shape, rows=rows, columns=columns, mirror=0, labels=down, column_labels=across)


def edge_columns(parsed: Parsed | Graph, options: Options) -> EdgeList | None:
    """The source as a list of edges, if it is one or could be. No role is chosen yet."""
    if isinstance(parsed, Graph):
        return None
    try:
        found = _shaped(parsed, options)
    except ChoiceNeeded as question:
        if question.option != "format":
            raise
        found = _shaped(parsed, replace(options, format="edges"))
    return found if isinstance(found, EdgeList) else None


def has_edge_header(table: Table) -> bool:
    return any(end_columns(row.cells) for row in table.head[:30])


def one_sheet(sheets: Sheets, options: Options, likely: Callable[[], list[str]], what: str) -> str:
    """The sheet that `member` names, or the only one, or the only `likely` one."""
    if options.member is not None and options.member not in sheets:
        reason = f"There is no sheet {shown(options.member)}"
        raise ChoiceNeeded(f"{reason}: choose the member from {listed(sheets)}.", "member", list(sheets))
    names = [options.member] if options.member is not None else (len(sheets) > 1 and likely()) or list(sheets)
    if len(names) > 1:
        raise ChoiceNeeded(f"{what} could be on any of the sheets {listed(names)}. Choose the member.", "member", names)
    return names[0]


def _graph_sheet(sheets: Sheets, options: Options) -> str:
    def likely() -> list[str]:
        headed = [name for name, table in sheets.items() if has_edge_header(table)]
        return headed or [name for name, table in sheets.items() if _is_readable(table, options)]

    return one_sheet(sheets, options, likely, "The graph")


def _is_readable(table: Table, options: Options) -> bool:
    try:
        resolve(read_table(table, options), options)
    except GraphError as error:
        return isinstance(error, LimitError)
    return True
