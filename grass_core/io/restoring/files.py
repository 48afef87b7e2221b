"""The user's own table, GraphML or GEXF file."""

import io
from dataclasses import replace
from typing import Any

from ...densify.result import Sparsification
from ...errors import GraphError
from ...graph import Graph
from ..meaning import edge_columns, resolve
from ..options import Options
from ..reading import Opened, open_file
from ..tables import workbook
from ..tables.layout import Layout
from .matching import changes
from .tables import restored_table
from .xml_graphs import restored_gexf, restored_graphml

_XML = {"graphml": restored_graphml, "gexf": restored_gexf}


def restored_suffix(data: bytes, name: str, **choices: Any) -> str | None:
    """The suffix of what `restored_file` makes of this file, or None if it cannot. A workbook gives CSV."""
    source, format, options = opened = _open(data, name, choices)
    if format.name in _XML:
        return f".{format.name}"
    if not (format.is_table and isinstance(sheets := opened.parse(), dict) and edge_columns(sheets, options)):
        return None
    return ".csv" if workbook.recognise(source) else source.suffix or ".txt"


def restored_file(result: Sparsification, data: bytes, name: str, **choices: Any) -> bytes:
    """The file without the edges that the result dropped, and with its fitted weights if it has any.

    `choices` are the options of `read_graph` that made the result's graph of it.
    """
    source, format, options = opened = _open(data, name, choices)
    if not isinstance(parsed := opened.parse(), Graph):
        entries = resolve(parsed, options)
        if format.name in _XML:
            return _XML[format.name](source.utf8.lstrip(), entries, changes(result, entries, options))
        layout = entries.roles and entries.roles.columns
        if isinstance(layout, Layout) and len(set(entries.lines or ())) == len(entries.rows):
            return restored_table(source, layout, entries, changes(result, entries, options), options.decimal)
    raise GraphError("Only a table with an edge in each row, GraphML or GEXF can be given back as it came.")


def _open(data: bytes, name: str, choices: dict[str, Any]) -> Opened:
    file = io.BytesIO(data)
    file.name = name
    return open_file(file, replace(Options.given(choices), needs_lines=True))
