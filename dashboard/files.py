"""A graph's file, the visitor's or the host's: reading it, and remembering it for the download that gives it back."""

import hashlib
import io
from dataclasses import dataclass, field
from typing import Any, Self

import streamlit as st

import grass_core as gc
from grass_core.io import ChoiceNeeded

LARGE_BYTES = 5_000_000
_ORIGIN = "_origin"


@dataclass
class File:
    name: str
    data: bytes = field(repr=False)
    digest: str

    @classmethod
    def of(cls, name: str, data: bytes) -> Self:
        return cls(name, data, hashlib.sha256(data).hexdigest())

    def __reduce__(self) -> tuple[Any, ...]:
        """The shared cache keys on an argument's pickle, which would otherwise copy the file on every run."""
        return str, (f"{self.digest} {self.name}",)

    @property
    def is_large(self) -> bool:
        return len(self.data) > LARGE_BYTES

    def open(self) -> io.BytesIO:
        stream = io.BytesIO(self.data)
        stream.name = self.name
        return stream


def read(file: File, options: dict[str, Any], limits: gc.Limits) -> gc.Graph | gc.GraphError:
    """A refusal is returned, so that it too is cached."""
    opened: dict[str, Any] = {name: part.open() if isinstance(part, File) else part for name, part in options.items()}
    try:
        return gc.read_graph(file.open(), limits=limits, **opened)
    except ChoiceNeeded as error:
        return ChoiceNeeded(str(error), error.option, error.choices)
    except gc.GraphError as error:
        return gc.GraphError(str(error))


def given(choices: dict[str, Any]) -> dict[str, Any]:
    """Those keyword arguments of `read_graph` that are not at their defaults."""
    return {
        name: value for name, value in choices.items() if value is not None and (value is not False or name == "header")
    }


def as_python(options: dict[str, Any]) -> str:
    return "".join(f", {name}={part.name if isinstance(part, File) else part!r}" for name, part in options.items())


def note_origin(file: File | None, options: dict[str, Any] | None = None) -> None:
    st.session_state[_ORIGIN] = file and (file, options or {})


def origin() -> tuple[File, dict[str, Any]] | None:
    """The file that the sidebar's graph came from, and how it was read."""
    return st.session_state.get(_ORIGIN)
