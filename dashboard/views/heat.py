"""/heat: the heat map before and after densification, round by round."""

import time

import streamlit as st

from grass_core import plots
from grass_core.densify.result import Sparsification
from grass_core.plots.heat import heat_after

from .. import address
from ..computing import compute
from ..parts import chart, lead
from ..text import counted, number
from ..view import View
from ..visit import visit
from .shared import no_rounds, why_no_rounds

SECONDS_A_ROUND = 1.0
COMB = "The comb's spine is the bottom row, so neighbours at the tips of its teeth are farthest apart."


def show(view: View) -> None:
    result, last = view.result, len(view.result.rounds)
    if result.tree.all():
        no_rounds(view)
        return
    sentence = st.container()
    after = _player(last) if last else 0
    before, now = compute(peak_heats, result, after, doing="Measuring the heat")
    with sentence:
        lead("A dropped edge is hot where P gives current only a long way round. " + _cooling(view, after, before, now))
    chart(
        plots.heat_maps,
        result,
        after=after,
        alt="Heat maps before and after densification, on one scale",
        caption=COMB if result.tree_name == "hair-comb" else "",
    )
    chart(
        plots.heat_histograms,
        result,
        after=after,
        alt="Histograms of the heat before and after densification",
    )


def peak_heats(result: Sparsification, after: int) -> tuple[float, float]:
    return float(heat_after(result, 0).max()), float(heat_after(result, after).max())


def _cooling(view: View, after: int, before: float, now: float) -> str:
    result = view.result
    if not result.rounds:
        return why_no_rounds(view)
    kappas = [*(step.condition_number for step in result.rounds), result.condition_number]
    if not after:
        return f"With the tree alone, **κ = {number(kappas[0])}**. Play the rounds to watch it cool."
    recovered = int(result.kept_after(after).sum() - result.tree.sum())
    start = f"After {counted(after, 'round')} and **{counted(recovered, 'recovered edge')}**"
    if not now:
        return f"{start}, no edge is left outside P."
    # Heat comes from random vectors, so more digits would be noise.
    factor = float(f"{before / now:.2g}")
    change = f"{number(factor)} times cooler" if factor > 1 else "no cooler yet"
    return (
        f"{start}, the hottest is **{change}**, and κ has gone from {number(kappas[0])} to **{number(kappas[after])}**."
    )


def _player(last: int) -> int:
    playing = st.session_state.get("_playing", False)
    with st.container(horizontal=True, vertical_alignment="bottom", key="player"):
        buttons = st.container(horizontal=True, width="content", gap="xsmall", wrap=False)
        hint = "The right-hand map shows P after this many rounds."
        after = address.slider("after", "Rounds played", 0, last, last, width=420, help=hint)
    if playing and after == last:
        playing = st.session_state["_playing"] = False
    with buttons:
        label, icon = ("Pause", ":material/pause:") if playing else ("Play", ":material/play_arrow:")
        start = 0 if after == last else after
        st.button(label, "play", icon=icon, type="primary", on_click=_go, args=(start, not playing), width=104)
        st.button("Back", icon=":material/chevron_left:", on_click=_go, args=(after - 1,), disabled=not after)
        st.button("Step", icon=":material/chevron_right:", on_click=_go, args=(after + 1,), disabled=after == last)
    if playing:
        visit().then = lambda: _advance(after)
    return after


def _go(after: int, playing: bool = False) -> None:
    st.session_state["_playing"] = playing
    address.choose(after=after)


def _advance(after: int) -> None:
    time.sleep(SECONDS_A_ROUND)
    address.choose(after=after + 1)
    st.rerun()
