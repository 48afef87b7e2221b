"""A source's edges as it lists them: to preview a table, and to match a result to the user's own rows."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from ..arrays import Array, Indices
from ..errors import GraphError
from ..graph import Graph
from .columns import EdgeList
from .convert import parse_object
from .meaning import interpret, resolve
from .reading import File, open_file, open_table, read_entries
from .roles import choose_roles
from .source import Options
from .tables.classification import read_table


@dataclass(frozen=True)
class Preview:
    """The first rows of a table of edges. Each column's role is "source", "target", "weight" or "ignored".

    `names` is the header, if there is one, and `choices` has each column as `columns` and `weight` name it.
    """

    names: list[str] | None
    choices: list[str]
    rows: list[list[str]]
    lines: list[int]
    roles: list[str]
    separator: str | None

    def options_for(self, roles: Sequence[str]) -> dict[str, Any]:
        """The keyword arguments of `read_graph` that give the columns these roles."""
        sources, targets, weights = (
            [choice for choice, role in zip(self.choices, roles, strict=True) if role == wanted]
            for wanted in ("source", "target", "weight")
        )
        if len(sources) != 1 or len(targets) != 1 or len(weights) > 1:
            raise GraphError("Choose one source column, one target column, and at most one weight column.")
        return {"columns": [*sources, *targets, *weights], "weight": None}


@dataclass(frozen=True)
class ListedEdges:
    """Row k of the source joins the nodes `pairs[k]` of `graph`, has the signed `values[k]`, and is on `lines[k]`.

    `weight` is the name of the column or attribute that the values came from, and `weight_column` its position.
    """

    graph: Graph
    pairs: Indices
    values: Array
    weight: str | None
    weight_column: int | None
    lines: Sequence[int] | None


def preview(file: File, n_rows: int | None = 8, **choices: Any) -> Preview | None:
    """None unless the file is, or could be, a table of edges. `choices` are the options of `read_graph`."""
    try:
        source, chosen, options = open_file(file, _options(choices))
        if not chosen.is_table or options.nearest is not None or options.format in ("matrix", "points"):
            return None
        table = open_table(source, options)
        try:
            edges = read_table(table, options)
        except GraphError as error:
            if "edges" not in getattr(error, "choices", ()):
                raise
            edges = read_table(table, replace(options, format="edges"))
        if not isinstance(edges, EdgeList):
            return None
        columns = edges.columns
        rows = list(islice(table.rows_from(columns.body[0].line), n_rows))
    except GraphError:
        return None
    every = range(columns.used[-1] + 1)
    roles: dict[int | None, str] = {}
    for attempt in (options, replace(options, weight="none")):
        try:
            found = choose_roles(edges, attempt)
        except GraphError:
            continue
        roles = {found.ends[0]: "source", found.ends[1]: "target", found.weight: "weight"}
        break
    return Preview(
        columns.names and columns.names[: len(every)],
        replace(columns, used=list(every)).choices(),
        [[str(row.at(k)) for k in every] for row in rows],
        [row.line for row in rows],
        [roles.get(k, "ignored") for k in every],
        table.separator,
    )


def weight_choices(file: File, **choices: Any) -> list[str]:
    """The columns or attributes of numbers that `weight` could name."""
    try:
        source, chosen, options = open_file(file, _options(choices))
        edges = chosen.read(source, options)
    except GraphError:
        return []
    if not isinstance(edges, EdgeList):
        return []
    columns = edges.columns
    return [choice for k, choice in zip(columns.used, columns.choices(), strict=True) if columns.is_numeric(k)]


def listed_edges(data: Any, **choices: Any) -> ListedEdges:
    """The edges of a file, or of an object that `as_graph` takes, in its own order. A matrix is refused."""
    options = _options(choices)
    if isinstance(data, str | os.PathLike) or callable(getattr(type(data), "read", None)):
        source, chosen, options = open_file(data, replace(options, needs_lines=True))
        entries = read_entries(source, chosen, options)
    else:
        entries = resolve(parse_object(data, options), options)
    if isinstance(entries, Graph) or entries.form != "edges":
        raise GraphError("The data does not list edges one by one, as a table or a networkx graph does.")
    if options.bipartite and entries.mirror:
        raise GraphError("Read as bipartite, each edge of this data is two, so its edges cannot be matched.")
    roles = entries.roles
    return ListedEdges(
        interpret(entries, options),
        np.column_stack([entries.rows, entries.columns + entries.shape[0] * options.bipartite]).astype(np.int64),
        entries.numbers(),
        (roles.weight_name or None) if roles else None,
        roles.weight if roles else None,
        entries.lines,
    )


def _options(choices: dict[str, Any]) -> Options:
    ignored = ("coordinates", "largest_component")
    return Options(**{name: value for name, value in choices.items() if value is not None and name not in ignored})
