"""What whoever runs the server decides. Visitors can change none of it."""

import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from grass_core import Graph, GraphError, Limits, sample_names
from grass_core.io import environment_integer

from .files import File

_RELIED_ON = {
    "client.showErrorDetails": (("none", "type"), "visitors may see tracebacks"),
    "browser.gatherUsageStats": (("false",), "pages may send usage statistics"),
}


@dataclass
class Host:
    max_nodes: int
    max_edges: int
    cache_megabytes: int
    # The graph named on the command line, what visitors know it as, and the function that loads it.
    graph: Graph | None = None
    graph_name: str = ""
    graph_loader: str = "read_graph"
    # How it was read, and from what, if that can be read again.
    options: dict[str, Any] = field(default_factory=dict)
    file: File | None = None


HOST = Host(
    max_nodes=environment_integer("GRASS_EXPLORER_MAX_NODES", 4_000_000),
    max_edges=environment_integer("GRASS_EXPLORER_MAX_EDGES", 20_000_000),
    cache_megabytes=environment_integer("GRASS_EXPLORER_CACHE_MB", 2_000),
)


def require_size(n_nodes: int, n_edges: int) -> None:
    """Refuse a graph above the host's cap."""
    for count, limit, noun in ((n_nodes, HOST.max_nodes, "nodes"), (n_edges, HOST.max_edges, "edges")):
        if count > limit:
            raise GraphError(
                f"This graph has {count:,} {noun}, and this server takes at most {limit:,}. "
                f"Choose a smaller one, or run your own with a higher GRASS_EXPLORER_MAX_{noun.upper()}."
            )


def reading_limits() -> Limits:
    """Limits that refuse an oversized file unread. A matrix lists each edge twice, and its diagonal."""
    entries = min(Limits().max_entries, 2 * HOST.max_edges + HOST.max_nodes)
    return Limits(max_nodes=HOST.max_nodes, max_entries=entries)


def open_with(graph: Graph, name: str, options: dict[str, Any], content: tuple[bytes, str] | None) -> None:
    """Make the host's own graph the first that every visitor sees."""
    require_size(graph.n_nodes, graph.n_edges)
    HOST.graph, HOST.graph_name = graph, name
    HOST.options, HOST.file = dict(options), File.of(content[1], content[0]) if content else None
    if "coordinates" in options:
        path = Path(options["coordinates"]).expanduser()
        HOST.options["coordinates"] = File.of(path.name, path.read_bytes())
    if Path(name).exists():
        HOST.graph_name = Path(name).name  # The host's folders are none of a visitor's business.
    elif name != "-":
        HOST.graph_loader = "sample_graph" if name in sample_names() else "fetch_suitesparse"


def settings_not_in_force() -> list[str]:
    """A sentence for each promise to the host that Streamlit's settings, as they now stand, do not keep."""
    complaints = []
    for name, (accepted, consequence) in _RELIED_ON.items():
        try:
            value = st.get_option(name)
        except Exception:  # Streamlit has used more than one class for an unknown name.
            complaints.append(f"This version of Streamlit has no setting {name}, so {consequence}.")
        else:
            if str(value).lower() not in accepted:
                complaints.append(f"Streamlit's {name} is {value}, so {consequence}. Set it to {accepted[0]}.")
    return complaints


@asynccontextmanager
async def checking_settings(_: object) -> AsyncIterator[None]:
    """The settings come from a file that Streamlit must find beside the script, and others can outrank it."""
    for complaint in settings_not_in_force():
        print(f"grass-explorer: warning: {complaint}", file=sys.stderr, flush=True)
    yield
