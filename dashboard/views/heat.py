"""/heat: the heat map before and after densification, round by round."""

from grass_core import Sparsification, plots
from grass_core.densify import heat_share

from .. import address
from ..computing import compute
from ..parts import chart, lead
from ..text import counted, number
from ..view import View
from .shared import no_rounds, why_no_rounds

COMB = "The comb's spine is the bottom row, so neighbours at the tips of its teeth are farthest apart."


def show(view: View) -> None:
    result, last = view.result, len(view.result.rounds)
    if result.tree.all():
        no_rounds(view)
        return
    # The map has the controls for these two. No round means the last, whichever that is at another σ.
    chosen = address.value("after", None, int, lambda after: 0 <= after <= last)
    after = last if chosen is None else chosen
    own_scale = address.value("own", False, address.truth)
    share = compute(peak_share, result, after, doing="Measuring the heat")
    lead("A dropped edge is hot where P gives current only a long way round. " + _cooling(view, after, share))
    chart(
        plots.heat_maps,
        result,
        after=None if after == last else after,
        own_scale=own_scale,
        alt="Heat maps before and after densification",
        caption=COMB if result.tree_name == "hair-comb" else "",
    )
    chart(plots.heat_histograms, result, after=after, alt="Histograms of the heat before and after densification")


def peak_share(result: Sparsification, after: int) -> float:
    return float(heat_share(result, after).max())


def _cooling(view: View, after: int, now: float) -> str:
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
    factor = float(f"{1 / now:.2g}")
    change = f"{number(factor)} times cooler" if factor > 1 else "no cooler yet"
    return (
        f"{start}, the hottest is **{change}**, and κ has gone from {number(kappas[0])} to **{number(kappas[after])}**."
    )
