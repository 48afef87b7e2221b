"""/ranking: how a round orders the edges by heat, and which it takes."""

import math

import numpy as np
import pandas as pd
import streamlit as st

from grass_core import Sparsification, plots
from grass_core.io import node_names
from grass_core.maps import ACCEPTED, COOL, OVER_BUDGET, PASSED, verdicts
from grass_core.results import Ranking

from .. import address
from ..computing import compute
from ..parts import chart, lead, table
from ..text import counted
from ..view import View
from .shared import no_rounds

TABLE_ROWS = 200


def show(view: View) -> None:
    result = view.result
    if not result.rounds:
        no_rounds(view)
        return
    sentence = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        hint = "Each round ranks the edges still outside P afresh."
        step = address.slider("round", "Round", 1, len(result.rounds), 1, width=420, help=hint)
        ranking = compute(result.ranking, step, doing=f"Replaying round {step}", name="ranking")
        ranks = address.value("ranks", None, _parse_ranks)
        if ranks:
            st.button("Clear selection", on_click=address.choose, kwargs={"ranks": None}, icon=":material/close:")
    counts = {name: int(mask.sum()) for name, mask in verdicts(ranking).items()}
    unpaid = f" The budget has no room for the other **{counts[OVER_BUDGET]:,}**." if OVER_BUDGET in counts else ""
    is_net = result.rounds[step - 1].has_fitted_weights
    heat = "their heat at the top of the spectrum, less that at the bottom" if is_net else "Joule heat"
    with sentence:
        lead(
            f"Round {step} ranks the **{counted(len(ranking.edges), 'edge')}** outside P by {heat}. "
            f"It accepts **{counts[ACCEPTED]:,}**, passes over **{counts[PASSED]:,}** that would repair "
            f"the same weakness as a hotter edge, and leaves **{counts[COOL]:,}** as too cool.{unpaid}"
        )
    left, right = st.columns(2, gap="medium")
    with left:
        chart(
            plots.ranking_curve,
            result,
            ranking,
            alt="Normalised Joule heat of the edges in falling order, with the threshold",
            caption="Drag across the curve to light those edges up on the graph.",
            on_box=_select_range,
        )
    with right:
        chart(plots.ranking_map, result, ranking, ranks=ranks, alt="The accepted and similar edges on the graph")
    left, right = st.columns(2, gap="medium")
    with left:
        st.header("Heat against stretch", anchor=False)
        chart(
            plots.heat_against_stretch,
            result,
            ranking,
            alt="Each edge's heat against its stretch",
            caption="Stretch is an edge's weight times the resistance of its detour through the tree.",
        )
    with right:
        st.header("The hottest edges", anchor=False)
        table(
            compute(hottest, result, ranking),
            "hottest-edges",
            alt="The hottest edges. Select a row to light its edge up on the graph",
            column_config={name: st.column_config.NumberColumn(format="%.3g") for name in ("heat", "stretch")},
            on_select=_select_row,
            selection_mode="single-row",
            height=385 if len(ranking.edges) > 10 else "content",
        )


def hottest(result: Sparsification, ranking: Ranking) -> pd.DataFrame:
    edges = ranking.edges[:TABLE_ROWS]
    ends = node_names(result.graph)[result.graph.edges[edges].T]
    masks = verdicts(ranking)
    return pd.DataFrame(
        {
            "rank": np.arange(1, len(edges) + 1),
            "from": ends[0],
            "to": ends[1],
            "heat": ranking.heat[:TABLE_ROWS],
            "stretch": result.stretch[edges],
            "verdict": np.select([mask[:TABLE_ROWS] for mask in masks.values()], list(masks), COOL),
        }
    )


def _parse_ranks(text: str) -> tuple[int, int]:
    first, last = map(int, text.split(","))
    if not 1 <= first <= last:
        raise ValueError(text)
    return first, last


def _select_range(box: tuple[float, float] | None) -> None:
    first, last = (max(1, math.ceil(box[0])), math.floor(box[1])) if box else (1, 0)
    address.choose(ranks=(first, last) if first <= last else None)


def _select_row() -> None:
    rows = st.session_state["table-hottest-edges"]["selection"]["rows"]
    address.choose(ranks=(rows[0] + 1, rows[0] + 1) if rows else None)
