"""What /hand says beside the board: the effect of the last move, or the state of the game."""

import math

import streamlit as st

import grass_core as gc
from grass_core import plots
from grass_core.teaching import EDGES, Bridge, Change, Experiment, opponent

from ..computing import compute
from ..parts import chart, lead, metrics
from ..text import counted, literal, number

# Two values of κ this close, as a ratio, are a draw.
DRAW = 1e-6


def edge_name(graph: gc.Graph, edge: int) -> str:
    return " – ".join(str(node if graph.labels is None else graph.labels[node]) for node in graph.edges[edge])


def exploration(now: Experiment) -> None:
    start = compute(gc.similarity, now.graph, now.tree).condition_number
    scores = {"κ now": f"{now.condition_number:.2f}", "κ of the tree": f"{start:.2f}"}
    metrics({**scores, "Edges in P": f"{now.kept.sum()} of {now.graph.n_edges}"}, key="scores")
    if now.bridge:
        _bridge(now, now.bridge)
    elif now.change:
        _change(now, now.change)
    else:
        lead(
            "P starts as a spanning tree, and the dashed edges are dropped. The voltages that P gets most "
            "wrong make some of them hot. Add a cool one, then a hot one, and watch the eigenvalues."
        )
    _spectrum(now)


def game(now: Experiment, tree: str) -> None:
    rival = compute(opponent, now.graph, tree=tree, doing="GRASS is playing")
    placed, yours, theirs = int(now.kept.sum() - now.tree.sum()), now.condition_number, rival.condition_number
    scores = {"Edges placed": f"{placed} of {EDGES}", "Your κ": f"{yours:.2f}", "GRASS's κ": f"{theirs:.2f}"}
    metrics(scores, key="scores")
    if placed < EDGES:
        lead(
            f"Add {EDGES} edges to the tree, and finish with a lower κ than GRASS does. Its edges show when "
            "you are done."
        )
        _spectrum(now)
        return
    floor = f"No {EDGES} edges can bring λmax below {rival.floor:.2f}, the tree's eigenvalue number {EDGES + 1}."
    if math.isclose(yours, theirs, rel_tol=DRAW):
        st.info(f"**A draw.** {floor}", icon=":material/balance:")
    elif yours < theirs:
        st.success(f"**You beat GRASS**, by {_margin(yours, theirs)}. {floor}", icon=":material/trophy:")
    else:
        advice = "Click an edge of yours to take it back, and try it elsewhere."
        st.info(f"**GRASS wins**, by {_margin(theirs, yours)}. {advice}", icon=":material/flag:")
    played = compute(gc.experiment, now.graph, tuple(rival.edges.tolist()), tree=tree, name="grass")
    caption = f"Its best of several tries, at σ = {rival.sigma:g}."
    chart(
        plots.experiment_map,
        played,
        heat=False,
        title="GRASS's edges",
        alt="GRASS's edges",
        key="rival",
        caption=caption,
    )


def _margin(winner: float, loser: float) -> str:
    return f"{100 * (1 - winner / loser):.2g}%"


def _spectrum(now: Experiment) -> None:
    chart(plots.experiment_spectrum, now, alt="The highest eigenvalues, before and after the last move")


def _bridge(now: Experiment, bridge: Bridge) -> None:
    others = int(bridge.crossing.sum()) - 1
    way_out = (
        f"First add another edge across that cut: G has {others} more."
        if others
        else "G has no other edge there, so every sparsifier keeps this one."
    )
    st.warning(
        f"**{literal(edge_name(now.graph, bridge.edge))} is a bridge, so it stays.** It is P's only link to "
        f"{counted(int(bridge.cut_off.sum()), 'node')}. Without it, put 1 V on that side and 0 V on the "
        f"other: G gives off heat and P none, so κ would be infinite. {way_out}",
        icon=":material/link_off:",
    )


def _change(now: Experiment, change: Change) -> None:
    before = float(change.before[0])
    verb, minus, plus = ("Added", "-", "+") if change.added else ("Removed", "+", "-")
    lead(
        f"{verb} **{literal(edge_name(now.graph, change.edge))}**, of heat *h* = "
        f"{number(round(change.heat, 9))} and stretch *s* = {number(change.stretch)}."
    )
    rows = {
        f"First order, $\\lambda(1 {minus} h)$": change.first_order,
        f"Rank one, $\\lambda/(1 {plus} h)$": change.rank_one,
        f"Sherman–Morrison, $\\lambda(1 {minus} \\frac{{h}}{{1 {plus} s}})$": change.sherman_morrison,
        "**Truly**": float(change.after[0]),
    }
    lines = [f"| {name} | {_signed(value)} | {_signed(value - before, '+')} |" for name, value in rows.items()]
    st.markdown("\n".join([f"| λmax was {before:,.2f} | becomes | change |", "|---|--:|--:|", *lines]))
    st.markdown(_why(change))


def _signed(value: float, plus: str = "") -> str:
    return f"{value:{plus}z,.2f}".replace("-", "−")


def _why(change: Change) -> str:
    assumptions = "First order assumes that *s* is tiny, and rank one that *s* = *h*. Sherman–Morrison assumes neither."
    if change.added and change.sherman_morrison < change.before[1]:
        return f"{assumptions} But other voltages took over: λmax cannot pass the old λ₂ = {change.before[1]:,.2f}."
    if not change.added and change.after[0] > 1.05 * change.sherman_morrison:
        return f"{assumptions} But the removal opened up worse voltages than the old ones, which they all follow."
    return assumptions
