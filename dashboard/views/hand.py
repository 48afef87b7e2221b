"""/hand: add and remove edges yourself, then try to beat GRASS with ten."""

from collections.abc import Callable
from typing import Any

import streamlit as st

import grass_core as gc
from grass_core import plots
from grass_core.teaching import EDGES, Experiment

from .. import address
from ..browser import is_narrow
from ..computing import compute
from ..lessons import style
from ..parts import chart
from . import hand_reports as reports

BOARDS = {"mesh": "Mesh", "comb": "Hair-comb", "weighted": "Weighted mesh", "karate": "Karate club"}
MODES = {"explore": "Explore", "game": "Beat GRASS"}
SHAPE, MAX_MOVES = (7, 10), 400

Moves = tuple[int, ...]


def show() -> None:
    style.prepare()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", key="hand-top"):
        st.title("By hand", anchor=False, width="content")
        buttons: dict[str, Any] = {"widget": "segmented_control", "label_visibility": "collapsed"}
        playing = address.choice("activity", "Mode", MODES, **buttons) == "game"
        compact: dict[str, Any] = {**buttons, "widget": "selectbox", "width": 170} if is_narrow() else buttons
        board = address.choice("board", "Graph", BOARDS, **compact)
        heat = address.toggle("hints", "Show the heat", True)
    graph, tree = _graph(board), "hair-comb" if board == "comb" else "auto"
    start = compute(gc.experiment, graph, tree=tree)
    # Each board and mode keeps its own moves, so that a look at another loses nothing.
    key = f"{board}_{'game' if playing else 'moves'}"
    moves = address.value(key, (), lambda text: _parse(text, start, playing))
    now = compute(gc.experiment, graph, moves, tree=tree, name="experiment")

    def switch(edge: int) -> None:
        tried = (*now.moves, edge)
        objection = _objection(start, tried, playing)
        st.session_state["_objection"] = objection
        if not objection:
            address.choose(**{key: tried})

    left, right = st.columns([6, 5], gap="small" if is_narrow() else "large")
    with left:
        _board(now, heat, switch)
        _buttons(now, heat, key, moves, switch)
    with right:
        if objection := st.session_state.pop("_objection", ""):
            st.warning(objection, icon=":material/block:")
        if playing:
            reports.game(now, tree)
        else:
            reports.exploration(now)


def _graph(board: str) -> gc.Graph:
    if board == "karate":
        return compute(gc.sample_graph, "karate", name="graph")
    return compute(gc.mesh_2d, *SHAPE, weights="random" if board == "weighted" else "uniform", name="graph")


def _parse(text: str, start: Experiment, playing: bool) -> Moves:
    moves = tuple(map(int, text.split(","))) if text else ()
    if not all(0 <= move < start.graph.n_edges for move in moves) or _objection(start, moves, playing):
        raise ValueError(text)
    return moves


def _objection(start: Experiment, moves: Moves, playing: bool) -> str:
    if len(moves) > MAX_MOVES:
        return f"An address holds {MAX_MOVES} moves at most. Undo some, or reset."
    if playing and any(start.tree[move] for move in moves):
        return "In the game the tree stays as it is, for you and for GRASS. Pick a dropped edge."
    if playing and sum(moves.count(move) % 2 for move in set(moves)) > EDGES:
        return f"All {EDGES} edges are placed. Click one of yours to take it back."
    return ""


def _board(now: Experiment, heat: bool, switch: Callable[[int], None]) -> None:
    def clicked(*ends: int) -> None:
        if list(ends) in (edges := now.graph.edges.tolist()):
            switch(edges.index(list(ends)))

    alt = "The sparsifier, and the heat of the edges outside it. The list below switches an edge without a mouse."
    title = "Click an edge to add or remove it"
    chart(
        plots.experiment_map,
        now,
        heat=heat,
        names=not is_narrow(),
        title=title,
        alt=alt,
        key="board",
        on_edge=clicked,
    )


def _buttons(now: Experiment, heat: bool, key: str, moves: Moves, switch: Callable[[int], None]) -> None:
    def picked() -> None:
        edge, st.session_state["edge"] = st.session_state["edge"], None
        if edge is not None:
            switch(edge)

    edges = sorted(range(now.graph.n_edges), key=lambda edge: (now.kept[edge], -heat * now.heat[edge]))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        st.selectbox(
            "Add or remove an edge",
            edges,
            None,
            lambda edge: f"{'Remove' if now.kept[edge] else 'Add'} {reports.edge_name(now.graph, edge)}",
            key="edge",
            on_change=picked,
            placeholder="Or choose one" + ", hottest first" * (heat and not is_narrow()),
            label_visibility="collapsed",
        )
        for label, icon, remaining in (("Undo", "undo", moves[:-1]), ("Reset", "restart_alt", ())):
            st.button(
                label,
                icon=f":material/{icon}:",
                on_click=address.choose,
                kwargs={key: remaining},
                disabled=not moves,
            )
