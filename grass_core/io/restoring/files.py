"""The user's own table, GraphML or GEXF file."""

from __future__ import annotations

import io
from collections.abc import Mapping
from typing import Any

from ...densify.result import Sparsification
from ...errors import GraphError
from ..listing import listed_edges, preview
from ..reading import open_file, open_table
from ..source import Options
from ..tables import workbook
from .matching import changes
from .tables import restored_table
from .xml_graphs import restored_gexf, restored_graphml

_XML = {"graphml": restored_graphml, "gexf": restored_gexf}
_ONLY_EDGE_LISTS = "Only a table with an edge in each row, GraphML or GEXF can be given back as it came."


def restored_suffix(data: bytes, name: str, **choices: Any) -> str | None:
    """The suffix of what `restored_file` makes of this file, or None if it cannot. A workbook gives CSV."""
    source, format, _ = open_file(_opened(data, name), _options(choices))
    if format.name in _XML:
        return None if choices.get("bipartite") else f".{format.name}"
    if preview(_opened(data, name), 1, **choices) is None:
        return None
    return ".csv" if workbook.recognise(source) else source.suffix or ".txt"


def restored_file(result: Sparsification, data: bytes, name: str, **choices: Any) -> bytes:
    """The file without the edges that the result dropped, and with its fitted weights if it has any.

    `choices` are the options of `read_graph` that made the result's graph of it.
    """
    if restored_suffix(data, name, **choices) is None:
        raise GraphError(_ONLY_EDGE_LISTS)
    listed = listed_edges(_opened(data, name), **choices)
    found = changes(result, listed.graph, listed.pairs, listed.values, choices)
    source, format, options = open_file(_opened(data, name), _options(choices))
    if format.name in _XML:
        return _XML[format.name](source.utf8.lstrip(), listed, found)
    head = preview(_opened(data, name), 1, **choices)
    if head is None or listed.lines is None or len(set(listed.lines)) != len(found.stays):
        raise GraphError(_ONLY_EDGE_LISTS)
    return restored_table(source, open_table(source, options), head, listed, found, options.decimal)


def _opened(data: bytes, name: str) -> io.BytesIO:
    file = io.BytesIO(data)
    file.name = name
    return file


def _options(choices: Mapping[str, Any]) -> Options:
    ignored = ("coordinates", "largest_component")
    return Options(**{name: value for name, value in choices.items() if value is not None and name not in ignored})
