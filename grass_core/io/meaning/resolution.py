"""From what a reader hands over to entries: the sheet, the kind of table, and then the role of each column."""

from dataclasses import replace

from ...errors import GraphError
from ...wording import counted
from ..columns import EdgeList, Parsed
from ..entries import Entries
from ..limits import LimitError
from ..messages import ChoiceNeeded, listed, shown
from ..source import Options
from ..tables.table import Sheets, Table
from .doubts import check_ends
from .node_names import names_alike
from .roles import choose_roles
from .table_kinds import has_edge_header, named_sheet, read_table


def resolve(parsed: Parsed | Sheets, options: Options) -> Entries:
    """The entries that the chosen columns hold, with their signs and diagonal."""
    if isinstance(parsed, dict):
        table = graph_sheet(parsed, options)
        entries = resolve(read_table(table, options), options)
        if len(parsed) > 1:
            name = next(name for name, other in parsed.items() if other is table)
            entries.notes.insert(0, f"Read the sheet {shown(name)}, of {counted(len(parsed), 'sheet')}.")
        return entries
    if isinstance(parsed, EdgeList):
        roles = choose_roles(parsed, options)
        entries = parsed.take(roles)
        entries.roles, entries.quantity = roles, roles.weight_name
        entries.notes = [*parsed.notes, *entries.notes]
        options.refuse("the input lists edges, not points", "nearest")
        if parsed.ends is None:
            check_ends(entries, parsed.columns, options)
        elif len(set(map(type, entries.labels or ()))) > 1:
            entries.notes += filter(None, [names_alike(entries.labels or ())])
        return entries
    if parsed.form != "points":
        options.refuse("the input is not a table of edges or of points", "columns", "nearest")
    if not (options.is_unweighted or (parsed.form == "edges" and options.weight in ("weight", parsed.quantity))):
        options.refuse("the input has no named columns or attributes, so the only choice is 'none'", "weight")
    if options.is_unweighted and parsed.form == "edges":
        return replace(parsed, values=None, quantity="")
    return parsed


def edge_columns(parsed: Parsed | Sheets, options: Options) -> EdgeList | None:
    """The source as a list of edges, if it is one or could be. No role is chosen yet."""
    if isinstance(parsed, dict):
        table = graph_sheet(parsed, options)
        try:
            parsed = read_table(table, options)
        except ChoiceNeeded as question:
            if "edges" not in question.choices:
                raise
            parsed = read_table(table, replace(options, format="edges"))
    return parsed if isinstance(parsed, EdgeList) else None


def graph_sheet(sheets: Sheets, options: Options) -> Table:
    """The sheet asked for; or the one with the header of an edge table; or the one that can be read at all."""
    if table := named_sheet(sheets, options):
        return table
    names = [name for name, table in sheets.items() if has_edge_header(table)]
    names = names or [name for name, table in sheets.items() if _is_readable(table, options)] or list(sheets)
    if len(names) > 1:
        reason = f"The graph could be on any of the sheets {listed(names)}"
        raise ChoiceNeeded(f"{reason}. Choose the member.", "member", names)
    return sheets[names[0]]


def _is_readable(table: Table, options: Options) -> bool:
    try:
        resolve(read_table(table, options), options)
    except GraphError as error:
        return isinstance(error, LimitError)
    return True
