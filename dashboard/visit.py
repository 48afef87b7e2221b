"""What one run of the script gathers on its way down the page."""

from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from .calls import Calls
from .recipe import Recipe
from .view import View


@dataclass
class Visit:
    """`notices` and `progress` are places at the top of the page."""

    notices: DeltaGenerator
    progress: DeltaGenerator
    recipe: Recipe = field(default_factory=Recipe)
    calls: Calls = field(default_factory=Calls)
    # The graph and its sparsifier, on a page that has them.
    view: View | None = None
    # What belongs in the address; None for a control at its default.
    address: dict[str, str | None] = field(default_factory=dict)
    body: Callable[[], None] = lambda: None
    # A place in the sidebar, for what the result suggests.
    advice: DeltaGenerator | None = None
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
        self.calls, self.recipe, self.view, self.body = Calls(), Recipe(), None, lambda: None


def begin() -> Visit:
    notices = st.container(key="notices")
    st.session_state["_visit"] = Visit(notices, st.container(key="progress").empty())
    return visit()


def visit() -> Visit:
    return st.session_state["_visit"] if "_visit" in st.session_state else begin()
