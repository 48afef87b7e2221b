"""Traces that name the node or edge under the pointer."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..arrays import Floats, Indices
from ..graph import Graph
from .theme import plain


def naming(graph: Graph, nodes: Indices, note: str = "", values: Mapping[str, Floats] | None = None) -> dict:
    """The hover of a trace with one point for each row of `nodes`: one column for nodes, two for edges."""
    columns = [*nodes.T, *(values or {}).values()]
    data = np.column_stack(columns)
    trace: dict[str, Any] = {"customdata": data.astype(np.float32) if _fits_single(data) else data}
    if graph.labels is None:
        name = " – ".join(f"%{{customdata[{column}]:d}}" for column in range(nodes.shape[1]))
    else:
        labels = {node: plain(graph.labels[node]) for node in np.unique(nodes).tolist()}
        trace["hovertext"] = np.array([" – ".join(map(labels.__getitem__, row)) for row in nodes.tolist()])
        name = "%{hovertext}"
    lines = [f"<b>{'node' if nodes.shape[1] == 1 else 'edge'} {name}</b>", *filter(None, [note])]
    lines += [f"{title} %{{customdata[{nodes.shape[1] + at}]:.3g}}" for at, title in enumerate(values or {})]
    return {**trace, "hovertemplate": "<br>".join(lines) + "<extra></extra>"}


def compact(values: Floats) -> Floats:
    """Coordinates in single precision, unless that would visibly move them."""
    if len(values) and _fits_single(values) and np.abs(values).max() < 1e3 * np.ptp(values):
        return values.astype(np.float32)
    return values


def _fits_single(data: Floats) -> bool:
    """Whether 32-bit floats keep whole numbers exact and small ones above zero."""
    sizes = np.abs(data[data != 0])
    return data.dtype.kind == "f" and bool(((sizes > 1e-36) & (sizes < 2**24)).all())
