"""What one run of the script gathers on its way down the page."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from .recipe import Recipe


@dataclass
class Visit:
    """`notices` and `progress` are places at the top of the page."""

    notices: DeltaGenerator
    progress: DeltaGenerator
    recipe: Recipe = field(default_factory=Recipe)
    # The cache's key for each value that it handed out, by id; holding the value keeps the id its own.
    keys: dict[int, tuple[Any, Hashable]] = field(default_factory=dict)
    # What belongs in the address; None for a control at its default.
    address: dict[str, str | None] = field(default_factory=dict)
    body: Callable[[], None] = lambda: None
    # Called when the page is complete: how an animation moves on.
    then: Callable[[], None] | None = None
    busy: bool = False

    @property
    def status(self) -> DeltaGenerator:
        self.busy = True
        return self.progress

    def quiet(self) -> None:
        if self.busy:
            self.progress.empty()
            self.busy = False

    def release(self) -> None:
        """An idle visitor must not keep alive what the cache has let go."""
        self.keys.clear()
        self.recipe, self.body = Recipe(), lambda: None


def begin() -> Visit:
    notices = st.container(key="notices")
    st.session_state["_visit"] = Visit(notices, st.container(key="progress").empty())
    return visit()


def visit() -> Visit:
    return st.session_state["_visit"] if "_visit" in st.session_state else begin()
