"""What a file offers to choose from, before it is read: a table's first rows, and the possible weights."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from ..errors import GraphError
from .meaning import choose_roles, edge_columns
from .options import Options
from .reading import open_file
from .tables.layout import Layout
from .unpacking.loading import File


@dataclass(frozen=True)
class Preview:
    """The first rows of a table of edges. Each column's role is "source", "target", "weight" or "ignored".

    `names` is the header, if there is one, and `choices` has each column as `columns` and `weight` name it.
    """

    names: list[str] | None
    choices: list[str]
    rows: list[list[str]]
    roles: list[str]

    def options_for(self, roles: Sequence[str]) -> dict[str, Any]:
        """The keyword arguments of `read_graph` that give the columns these roles."""
        sources, targets, weights = (
            [choice for choice, role in zip(self.choices, roles, strict=True) if role == wanted]
            for wanted in ("source", "target", "weight")
        )
        if len(sources) != 1 or len(targets) != 1 or len(weights) > 1:
            raise GraphError("Choose one source column, one target column, and at most one weight column.")
        return {"columns": [*sources, *targets, *weights], "weight": None}


def preview(file: File, n_rows: int = 8, **choices: Any) -> Preview | None:
    """None unless the file is, or could be, a table of edges. `choices` are the options of `read_graph`."""
    try:
        opened = open_file(file, Options.given(choices))
        options = opened.options
        if not opened.format.is_table or options.nearest is not None or options.format in ("matrix", "points"):
            return None
        edges = edge_columns(opened.parse(), options)
        if not edges or not isinstance(layout := edges.columns, Layout):
            return None
    except GraphError:
        return None
    named = {}
    # If only the weight is in question, the ends can still be shown.
    for attempt in (options, replace(options, weight="none")):
        with suppress(GraphError):
            found = choose_roles(edges, attempt)
            named = {found.ends[0]: "source", found.ends[1]: "target", found.weight: "weight"}
            break
    rows = [[str(row.at(column.place)) for column in layout.every] for row in layout.body[:n_rows]]
    roles = [named.get(column, "ignored") for column in layout.every]
    return Preview(layout.names or None, layout.choices(layout.every), rows, roles)


def weight_choices(file: File, **choices: Any) -> list[str]:
    """The columns or attributes of numbers that `weight` could name."""
    with suppress(GraphError):
        opened = open_file(file, Options.given(choices))
        if edges := edge_columns(opened.parse(), opened.options):
            columns = edges.columns
            return [name for column, name in zip(columns.used, columns.choices(), strict=True) if column.is_numeric]
    return []


def is_table(file: File, **choices: Any) -> bool:
    with suppress(GraphError):
        return open_file(file, Options.given(choices)).format.is_table
    return False
