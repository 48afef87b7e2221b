"""The upload panel: a visitor's own file, and the choices that settle how it is read."""

import hashlib
import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

import grass_core as gc
from grass_core.io.column_names import end_columns
from grass_core.io.messages import ChoiceNeeded
from grass_core.io.reading import table_columns
from grass_core.io.recognition import FORMATS

from .computing import compute
from .hosting import reading_limits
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
ROLES = ("Source", "Target", "Weight")
LARGE_BYTES = 5_000_000


@dataclass
class File:
    name: str
    data: bytes = field(repr=False)
    digest: str

    def __reduce__(self) -> tuple[Any, ...]:
        """The shared cache keys on an argument's pickle, which would otherwise copy the file on every run."""
        return str, (f"{self.digest} {self.name}",)

    def open(self) -> io.BytesIO:
        stream = io.BytesIO(self.data)
        stream.name = self.name
        return stream


@dataclass
class Upload:
    """Kept in the visitor's session, as a widget forgets its file on a page that does not draw it."""

    key: str
    graph: File | None = None
    coordinates: File | None = None
    choices: dict[str, Any] = field(default_factory=dict)
    members: Sequence[str] = ()
    columns: Sequence[str] = ()
    # Part of each widget's key, so that a new file starts with fresh controls.
    serial: int = 0
    was_ambiguous: bool = False

    def wiring(self, name: str) -> dict[str, Any]:
        key = f"{self.key}-{name}-{self.serial}"
        return {"key": key, "on_change": lambda: self.choose(name, st.session_state[key])}

    def choose(self, name: str, value: Any) -> None:
        """Choosing one column fills in the likely ends, and clearing an end clears them all."""
        self.choices[name] = value
        if name in ROLES[:2] and value is None:
            self.choices.update(dict.fromkeys(ROLES))
        elif name in ROLES and value is not None:
            likely = [self.columns[k] for k in end_columns(self.columns) or ()]
            for role in ROLES[:2]:
                free = (column for column in (*likely, *self.columns) if column not in map(self.choices.get, ROLES))
                self.choices[role] = self.choices.get(role) or next(free, None)

    def options(self) -> dict[str, Any]:
        """The keyword arguments of `read_graph` that are not at their defaults."""
        given = {name: value for name, value in self.choices.items() if value or (name == "header" and value is False)}
        source, target, weight = (given.pop(role, None) for role in ROLES)
        if source and target and given.get("format") in (None, "edges"):
            given["columns"] = [source, target, weight] if weight else [source, target]
        return given


def uploaded_name(key: str = "upload") -> str:
    file = _state(key).graph
    return file.name if file else ""


def upload_panel(key: str = "upload", label: str = "Graph file") -> gc.Graph | None:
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
    options, graph = upload.options(), None
    large = len(upload.graph.data) > LARGE_BYTES
    outcome = compute(_read, upload.graph, upload.coordinates, options, doing="Reading the file", large=large)
    if isinstance(outcome, ChoiceNeeded):
        upload.was_ambiguous = True
        upload.members = outcome.choices if outcome.option == "member" else upload.members
        message.warning(literal(outcome), icon=":material/help:")
    elif isinstance(outcome, gc.GraphError):
        message.error(literal(outcome), icon=":material/error:")
    else:
        graph = outcome
        named = {**options, **({"coordinates": upload.coordinates.name} if upload.coordinates else {})}
        arguments = "".join(f", {name}={value!r}" for name, value in named.items())
        visit().recipe.define(
            "graph" if key == "upload" else key, graph, f"gc.read_graph({upload.graph.name!r}{arguments})"
        )
    upload.columns = compute(_columns, upload.graph, options, doing="Reading the file", large=large)
    with st.expander("How to read it", expanded=upload.was_ambiguous):
        _reading_controls(upload)
    return graph


def _state(key: str) -> Upload:
    return st.session_state.setdefault(f"_{key}", Upload(key))


def _read(file: File, coordinates: File | None, options: dict[str, Any]) -> gc.Graph | gc.GraphError:
    """A refusal is returned, so that it too is cached."""
    try:
        positions = coordinates.open() if coordinates else None
        return gc.read_graph(file.open(), coordinates=positions, limits=reading_limits(), **options)
    except ChoiceNeeded as error:
        return ChoiceNeeded(str(error), error.option, error.choices)
    except gc.GraphError as error:
        return gc.GraphError(str(error))


def _columns(file: File, options: dict[str, Any]) -> list[str]:
    wanted = {name: options.get(name) for name in ("format", "header", "member", "encoding")}
    return table_columns(file.open(), limits=reading_limits(), **wanted)


def _uploader(upload: Upload, part: str, label: str, hint: str) -> None:
    key = f"{upload.key}-{part}" + f"-{upload.serial}" * (part != "graph")

    def keep(arrived: Any) -> None:
        if part == "graph":
            vars(upload).update(vars(Upload(upload.key, serial=upload.serial + 1)))
        data = arrived.getvalue() if arrived else b""
        setattr(upload, part, arrived and File(arrived.name, data, hashlib.sha256(data).hexdigest()))

    shown = st.file_uploader(label, key=key, help=hint, on_change=lambda: keep(st.session_state[key]))
    if shown is None and (kept := getattr(upload, part)):
        st.button(
            f"Remove {literal(kept.name)}",
            key=f"{key}-remove",
            icon=":material/close:",
            on_click=keep,
            args=[None],
        )


def _reading_controls(upload: Upload) -> None:
    def select(name: str, label: str, titles: dict[Any, str], hint: str, empty: str = "Automatic") -> None:
        values, current = list(titles), upload.choices.get(name)
        if current not in titles:
            upload.choices.pop(name, None)
        wiring = upload.wiring(name)
        # An index of None is what lets a visitor clear the box, so the value goes through the session.
        st.session_state[wiring["key"]] = upload.choices.get(name)
        st.selectbox(label, values, None, titles.__getitem__, placeholder=empty, help=hint, **wiring)

    def toggle(name: str, label: str, hint: str) -> None:
        st.toggle(label, bool(upload.choices.get(name)), help=hint, **upload.wiring(name))

    select("format", "Format", FORMAT_TITLES, "Needed only where the content could mean several things.")
    if upload.members:
        hint = "The file in the archive, the variable or the sheet."
        select("member", "Member", {name: name for name in upload.members}, hint, "Choose one")
    format, columns = upload.choices.get("format"), upload.columns
    if columns and format in (None, "edges"):
        titles = {name: f"Column {int(name) + 1}" if name == str(k) else name for k, name in enumerate(columns)}
        for role in ROLES:
            empty = "None: each is 1" if role == "Weight" and "columns" in upload.options() else "Automatic"
            select(role, f"{role} column", titles, "Left empty, all three are found from the table.", empty)
    if columns or format in ("edges", "matrix", "points"):
        select("header", "First row", {True: "Column names", False: "Data"}, "Whether the table has a header.")
        select(
            "decimal",
            "Decimal mark",
            {".": "Point: 1,234.5", ",": "Comma: 1.234,5"},
            "For numbers such as 1,234.",
        )
        select("encoding", "Encoding", {name: name for name in ENCODINGS}, "Try another if names look garbled.")
    wiring = upload.wiring("nearest")
    if columns or format in ("points", "ply", "npz", "mat") or upload.choices.get("nearest"):
        st.session_state[wiring["key"]] = upload.choices.get("nearest")
        hint = "Read the rows as points, and join each to this many neighbours."
        st.number_input("Nearest neighbours", 1, 200, None, placeholder="For points: 10", help=hint, **wiring)
    toggle("largest_component", "Largest component only", "Leave out the smaller pieces and isolated nodes.")
    toggle("invert_weights", "Invert the weights", "For lengths: a long edge should be a weak one.")
    toggle("bipartite", "Bipartite", "Rows and columns, or sources and targets, are two sets of nodes.")
    _uploader(
        upload,
        "coordinates",
        "Coordinates file",
        "Two or three numbers for each node, in order or after its name.",
    )
