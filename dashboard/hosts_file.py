"""The file named on the command line. Each visitor may have it read another way, without changing it for the rest."""

from typing import Any

import streamlit as st

import grass_core as gc

from . import files
from .computing import compute
from .hosting import HOST, reading_limits
from .preview import first_rows, is_overview, show_preview
from .remedies import show_warnings
from .text import literal
from .visit import visit

KEY = "host"


def hosts_graph(graph: gc.Graph) -> gc.Graph:
    """`graph` is the file as the host had it read."""
    changes: dict[str, Any] = st.session_state.setdefault("_hosts_changes", {})
    file, options, place = HOST.file, files.given(HOST.options | changes), visit().notices
    if file and changes:
        st.button("Read it as at first", key="host-undo", icon=":material/undo:", on_click=changes.clear)
        outcome = compute(files.read, file, options, reading_limits(), doing="Reading the file", large=file.is_large)
        if isinstance(outcome, gc.GraphError):
            place.error(f"{literal(outcome)} This page shows the file as it was first read.", icon=":material/error:")
        else:
            graph = outcome
    has_doubts = show_warnings(place, graph, KEY, changes.update, lambda remedy: bool(file and remedy))
    if file and (has_doubts or is_overview()) and (table := first_rows(file, options)):
        show_preview(place, table, KEY, changes.update, is_open=False)
    options = HOST.options if graph is HOST.graph else options
    files.note_origin(file, options)
    visit().recipe.define("graph", graph, _python(options))
    return graph


def _python(options: dict[str, Any]) -> str:
    if HOST.graph_loader != "sample_graph":
        return f"gc.{HOST.graph_loader}({HOST.graph_name!r}{files.as_python(options)})"
    sample = f"gc.sample_graph({HOST.graph_name!r})"
    meaning = {name: value for name, value in options.items() if name in ("weight", "invert_weights")}
    sample = f"gc.as_graph({sample}{files.as_python(meaning)})" if meaning else sample
    return sample + ".largest_component()" * ("largest_component" in options)
