"""Tables for spreadsheets."""

from __future__ import annotations

import csv
import re
from typing import TYPE_CHECKING, Any

import numpy as np

from ..graph import node_names

if TYPE_CHECKING:
    import pandas

    from ..densify.result import Sparsification

# Text that a spreadsheet would run. Leading apostrophes count too, so that the escape can be undone.
_FORMULA = re.compile(r"'*[\s]*[=+\-@＝＋－＠]|'*[\t\r]")


def escaped(cell: Any) -> Any:
    """Text that starts like a formula, behind the apostrophe that makes a spreadsheet leave it alone."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_bytes(frame: pandas.DataFrame, quote_text: bool = False) -> bytes:
    """UTF-8 CSV at full precision, without the index, and safe to open in a spreadsheet."""
    safe = frame.set_axis(range(frame.shape[1]), axis=1)
    for column in safe.columns:
        if safe[column].dtype.kind not in "biufcmM":
            safe[column] = safe[column].astype(object).map(escaped)
    # With this line ending, a cell that holds either character is quoted.
    text = safe.to_csv(
        index=False,
        header=[escaped(str(name)) for name in frame.columns],
        lineterminator="\r\n",
        quoting=csv.QUOTE_NONNUMERIC if quote_text else csv.QUOTE_MINIMAL,
    )
    # Without a byte-order mark, Excel would read accented names in the local code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def edge_table(result: Sparsification) -> pandas.DataFrame:
    """One row for each edge of the graph, in the order of `graph.edges`.

    `status` is tree, recovered or dropped, and `round` is 0, the round of recovery, or -1. `stretch` is
    against the tree. `heat_before` and `heat_after` are the Joule heat against the tree and against the
    sparsifier, on one scale, and 0 for an edge inside it. `weight` is the graph's; after `weights="fitted"` a
    last column, `fitted_weight`, has the sparsifier's, and 0 for a dropped edge.
    """
    import pandas

    graph, rounds = result.graph, result.recovered_in
    names = node_names(graph)
    return pandas.DataFrame(
        {
            "source": names[graph.edges[:, 0]],
            "target": names[graph.edges[:, 1]],
            "weight": graph.weights,
            "status": pandas.Categorical.from_codes(np.sign(rounds) + 1, ["dropped", "tree", "recovered"]),
            "round": rounds,
            "stretch": result.stretch,
            "heat_before": result.heat(after=0),
            "heat_after": result.heat(after=len(result.rounds)),
            **({"fitted_weight": result.edge_weights} if result.settings.weights == "fitted" else {}),
        }
    )
