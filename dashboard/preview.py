"""The first rows of a table, under the role of each column, which the visitor can change."""

import html
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from grass_core import GraphError
from grass_core.io import Preview, preview

from .browser import ASSETS
from .computing import compute
from .files import File
from .hosting import reading_limits
from .text import literal

ROLES = ("source", "target", "weight", "ignored")
N_ROWS, MAX_COLUMNS = 5, 100


def is_overview() -> bool:
    """Other pages need the room, and show the preview only while something is in doubt."""
    return not st.session_state.get("_path")


def first_rows(file: File, options: dict[str, Any]) -> Preview | None:
    """None unless the file is a table of edges."""
    return compute(_first_rows, file, options, doing="Reading the file", large=file.is_large)


def _first_rows(file: File, options: dict[str, Any]) -> Preview | None:
    return preview(file.open(), N_ROWS, limits=reading_limits(), **options)


def show_preview(
    place: DeltaGenerator,
    table: Preview,
    key: str,
    apply: Callable[[dict[str, Any]], None],
    *,
    is_open: bool,
    is_read: bool = True,
) -> None:
    """Roles that do not yet make a graph wait as a draft, and the graph stays as it was.

    While the file is not read, the roles on show are only a proposal, which a button accepts.
    """
    state, basis = st.session_state, (table.choices, table.rows, table.roles)
    draft = state.get(f"_draft-{key}")
    roles = draft[1] if draft and draft[0] == basis else table.roles

    def change(column: int) -> None:
        new = with_role(roles, column, state[f"role-{key}-{column}"])
        state[f"_draft-{key}"], state[f"_touched-{key}"] = (basis, new), True
        if _complaint(table, new) is None:
            del state[f"_draft-{key}"]
            apply(table.options_for(new))

    place.html(ASSETS / "reading.css")
    is_open = is_open or state.get(f"_touched-{key}", False)
    with place.container(key=f"preview-{key}"), st.expander(_summary(table), is_open):
        with st.container(horizontal=True, gap="xsmall", key=f"roles-{key}"):
            for column, role in enumerate(roles):
                if column < MAX_COLUMNS or role != "ignored":
                    state[f"role-{key}-{column}"] = role
                    with st.container(gap="xsmall"):
                        st.selectbox(
                            f"Role of {literal(_title(table, column))}",
                            ROLES,
                            format_func=str.capitalize,
                            key=f"role-{key}-{column}",
                            on_change=change,
                            args=[column],
                            label_visibility="collapsed",
                        )
                        st.html(_cells(table, column, role))
        if complaint := _complaint(table, roles):
            st.caption(f":material/info: {literal(complaint)}")
        elif not is_read:
            st.button("Read with these roles", key=f"accept-{key}", on_click=apply, args=[table.options_for(roles)])


def with_role(roles: list[str], column: int, role: str) -> list[str]:
    """The column that had this role takes the old one of the column that gets it."""
    new = [roles[column] if old == role != "ignored" else old for old in roles]
    new[column] = role
    return new


def _complaint(table: Preview, roles: list[str]) -> str | None:
    try:
        table.options_for(roles)
    except GraphError as error:
        return str(error)
    return None


def _title(table: Preview, column: int) -> str:
    return "".join((table.names or [])[column : column + 1])[:60] or f"Column {column + 1}"


def _summary(table: Preview) -> str:
    named = {role: f"**{literal(_title(table, k))}**" for k, role in enumerate(table.roles) if role != "ignored"}
    if "source" not in named or "target" not in named:
        return "Choose each column's role"
    return "Columns: " + " · ".join(f"{role} {named.get(role, 'none')}" for role in ROLES[:3])


def _cells(table: Preview, column: int, role: str) -> str:
    rows = "".join(f"<tr><td>{html.escape(row[column][:60]) or '&nbsp;'}</td></tr>" for row in table.rows)
    return f'<table class="cells {role}"><tr><th>{html.escape(_title(table, column))}</th></tr>{rows}</table>'
