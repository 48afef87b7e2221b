"""The upload panel: a visitor's own file, and the choices that settle how it is read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

import grass_core as gc
from grass_core.io import FORMATS, ChoiceNeeded, is_table, weight_choices

from . import files
from .computing import compute
from .files import File
from .hosting import reading_limits
from .preview import first_rows, is_overview, show_preview
from .remedies import show_warnings
from .text import literal
from .visit import visit

FORMAT_TITLES = {known.name: known.title for known in FORMATS if known.name != "table"}
ENCODINGS = (
    "utf-8",
    "utf-16",
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "mac-roman",
    "gb18030",
    "shift-jis",
    "euc-kr",
)
SIDEBAR = "upload"


@dataclass
class Upload:
    """Kept in the visitor's session, as a widget forgets its file on a page that does not draw it."""

    key: str
    graph: File | None = None
    coordinates: File | None = None
    choices: dict[str, Any] = field(default_factory=dict)
    members: Sequence[str] = ()
    # Part of each widget's key, so that a new file starts with fresh controls.
    serial: int = 0
    was_ambiguous: bool = False

    def wiring(self, name: str) -> dict[str, Any]:
        key = f"{self.key}-{name}-{self.serial}"
        return {"key": key, "on_change": lambda: self.choose(name, st.session_state[key])}

    def choose(self, name: str, value: Any) -> None:
        """Roles belong to one reading of the table, so they go when another is chosen."""
        if name in ("format", "member", "header", "encoding", "nearest"):
            self.choices.pop("columns", None)
        self.choices[name] = value

    def options(self) -> dict[str, Any]:
        return files.given({**self.choices, "coordinates": self.coordinates})


def uploaded_name(key: str = SIDEBAR) -> str:
    file = _state(key).graph
    return file.name if file else ""


def invitation() -> str:
    """What the page says while the sidebar has no graph."""
    if name := uploaded_name():
        return f"**{literal(name)}** is not read yet: the sidebar says why."
    return "Upload a graph in the sidebar. Two names on each line are enough, with or without a weight."


def upload_panel(key: str = SIDEBAR, label: str = "Graph file") -> gc.Graph | None:
    """Draw the controls. None until the visitor's file has been read."""
    upload = _state(key)
    _uploader(
        upload,
        "graph",
        label,
        "Matrix Market, MATLAB, edge list, CSV, Excel, METIS, GraphML, a mesh and more; compressed or not.",
    )
    if upload.graph is None:
        st.caption("A matrix, an edge list, a spreadsheet, a network file or a mesh. Only you see it.")
        return None
    message = st.empty()
    place = visit().notices if key == SIDEBAR else st.container()
    file, options, graph, has_doubts = upload.graph, upload.options(), None, True
    outcome = compute(files.read, file, options, reading_limits(), doing="Reading the file", large=file.is_large)
    if isinstance(outcome, ChoiceNeeded):
        upload.was_ambiguous = True
        upload.members = outcome.choices if outcome.option == "member" else upload.members
        message.warning(literal(outcome), icon=":material/help:")
    elif isinstance(outcome, gc.GraphError):
        message.error(literal(outcome), icon=":material/error:")
    else:
        graph = outcome
        has_doubts = show_warnings(place, graph, key, upload.choices.update)
        python = f"gc.read_graph({file.name!r}{files.as_python(options)})"
        visit().recipe.define("graph" if key == SIDEBAR else key, graph, python)
        if key == SIDEBAR:
            files.note_origin(file, options)
    table, attributes = first_rows(file, options), []
    if table and (has_doubts or key != SIDEBAR or is_overview()):
        show_preview(
            place, table, f"{key}-{upload.serial}", upload.choices.update, is_open=has_doubts, is_read=graph is not None
        )
    # Finding the attributes takes a second reading, which a large file gets only if its weights are in question.
    if not table and (has_doubts or "weight" in options or not file.is_large):
        attributes = compute(_attributes, file, options.get("member"), doing="Reading the file", large=file.is_large)
    has_cells = bool(table) or compute(_is_table, file, options.get("format"), options.get("member"))
    with st.expander("How to read it", expanded=upload.was_ambiguous):
        _reading_controls(upload, has_cells, None if table else attributes)
    return graph


def _state(key: str) -> Upload:
    return st.session_state.setdefault(f"_{key}", Upload(key))


def _attributes(file: File, member: str | None) -> list[str]:
    return weight_choices(file.open(), member=member, limits=reading_limits())


def _is_table(file: File, format: str | None, member: str | None) -> bool:
    return is_table(file.open(), format=format, member=member, limits=reading_limits())


def _uploader(upload: Upload, part: str, label: str, hint: str) -> None:
    key = f"{upload.key}-{part}" + f"-{upload.serial}" * (part != "graph")

    def keep(arrived: Any) -> None:
        if part == "graph":
            vars(upload).update(vars(Upload(upload.key, serial=upload.serial + 1)))
        data = arrived.getvalue() if arrived else b""
        setattr(upload, part, arrived and File.of(arrived.name, data))

    shown = st.file_uploader(label, key=key, help=hint, on_change=lambda: keep(st.session_state[key]))
    if shown is None and (kept := getattr(upload, part)):
        st.button(
            f"Remove {literal(kept.name)}",
            key=f"{key}-remove",
            icon=":material/close:",
            on_click=keep,
            args=[None],
        )


def _reading_controls(upload: Upload, has_cells: bool, attributes: list[str] | None) -> None:
    """`attributes` could be the weight. It is None for a table of edges, whose preview has that choice."""

    def select(name: str, label: str, titles: dict[Any, str], hint: str, empty: str = "Automatic") -> None:
        if (current := upload.choices.get(name)) is not None:
            titles.setdefault(current, str(current))  # A remedy may have chosen what is not on the list.
        values = list(titles)
        wiring = upload.wiring(name)
        # An index of None is what lets a visitor clear the box, so the value goes through the session.
        st.session_state[wiring["key"]] = upload.choices.get(name)
        st.selectbox(label, values, None, titles.__getitem__, placeholder=empty, help=hint, **wiring)

    def toggle(name: str, label: str, hint: str) -> None:
        wiring = upload.wiring(name)
        st.session_state[wiring["key"]] = bool(upload.choices.get(name))
        st.toggle(label, help=hint, **wiring)

    select("format", "Format", dict(FORMAT_TITLES), "Needed only where the content could mean several things.")
    if upload.members:
        hint = "The file in the archive, the variable or the sheet."
        select("member", "Member", {name: name for name in upload.members}, hint, "Choose one")
    format = upload.choices.get("format")
    if attributes is not None or upload.choices.get("weight") is not None:
        titles = {**{name: name for name in attributes or ()}, "none": "None: each is 1"}
        select("weight", "Weight", titles, "The attribute that says how strongly an edge joins its ends.")
    if has_cells or any(upload.choices.get(name) is not None for name in ("header", "decimal")):
        select("header", "First row", {True: "Column names", False: "Data"}, "Whether the table has a header.")
        select(
            "decimal",
            "Decimal mark",
            {".": "Point: 1,234.5", ",": "Comma: 1.234,5"},
            "For numbers such as 1,234.",
        )
    select("encoding", "Encoding", {name: name for name in ENCODINGS}, "Try another if names look garbled.")
    wiring = upload.wiring("nearest")
    if has_cells or format in ("points", "ply", "npz", "mat") or upload.choices.get("nearest"):
        st.session_state[wiring["key"]] = upload.choices.get("nearest")
        hint = "Read the rows as points, and join each to this many neighbours."
        st.number_input("Nearest neighbours", 1, 200, None, placeholder="For points: 10", help=hint, **wiring)
    negatives = {"drop": "Leave them out", "magnitude": "Take their size"}
    select("negative", "Negative values", negatives, "A Laplacian's are all negative, and need no choice.")
    directions = {"sum": "Add the weights", "larger": "Take the larger"}
    select("directions", "Pairs listed both ways", directions, "Add them if each row counts, as in a log of meetings.")
    toggle("largest_component", "Largest component only", "Leave out the smaller pieces and isolated nodes.")
    toggle("invert_weights", "Invert the weights", "For lengths: a long edge should be a weak one.")
    toggle("bipartite", "Bipartite", "Rows and columns, or sources and targets, are two sets of nodes.")
    _uploader(
        upload,
        "coordinates",
        "Coordinates file",
        "Two or three numbers for each node, in order or after its name.",
    )
