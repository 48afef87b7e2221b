"""The generalised eigenvalues, and the paper's estimates of their ends."""

import math

import numpy as np
import plotly.graph_objects as go

from ..densify.result import Sparsification
from ..maps.colours import CATEGORIES, GRAPH, INK, SPARSIFIER, TREE
from ..spectral.spectrum import Curve, Spectrum
from ..wording import number
from .theme import add_level, log_axis, styled

HOVER = "λ = %{y:,.4~f}<br>rank %{x:,}<extra>%{fullData.name}</extra>"


def spectrum_curves(result: Sparsification, spectrum: Spectrum) -> go.Figure:
    """The eigenvalues of G against the tree and against P in falling order, under the bound from stretch.

    `spectrum` is `generalized_spectrum(result)`.
    """
    figure, ends = go.Figure(), np.array([1, spectrum.dimension])
    figure.add_scatter(
        x=ends,
        y=spectrum.total_stretch / ends,
        name="bound: total stretch ÷ rank",
        mode="lines",
        line={"color": GRAPH, "width": 2, "dash": "dot"},
        hovertemplate=HOVER,
    )
    for name, curve, colour in (
        ("tree", spectrum.tree, TREE),
        ("sparsifier P", spectrum.sparsifier, SPARSIFIER),
    ):
        _add_curve(figure, name, curve, colour)
    if len(spectrum.sparsifier.values) < spectrum.dimension:
        marker = {"color": SPARSIFIER, "size": 10, "symbol": "diamond"}
        place = {"x": [spectrum.dimension], "y": [result.lambda_min]}
        figure.add_scatter(**place, name="λmin of P", mode="markers", marker=marker, hovertemplate=HOVER)
    target = result.settings.sigma**2
    add_level(figure, target, f"σ² = {number(target)}")
    figure.layout.annotations[-1].update(x=0.99, xanchor="right", yanchor="bottom")
    top = math.log10(max(spectrum.total_stretch, target))
    if spectrum.floor:
        # The label keeps off the tree's curve, and below a low line there is no room for it.
        drop = 60 if math.log10(target) > 0.26 * top else -70
        side = "left" if spectrum.floor ** (3 if drop > 0 else 1.3) < spectrum.dimension else "right"
        figure.add_annotation(
            text=f"{spectrum.floor:,} above σ²:<br>the floor",
            **{"x": math.log10(spectrum.floor), "y": math.log10(target), "ax": 0, "ay": drop},
            **{"font": {"color": TREE}, "arrowcolor": TREE, "arrowhead": 2, "xanchor": side},
        )
    figure.update_xaxes(log_axis(0, math.log10(spectrum.dimension), margin=0.03, whole=True))
    figure.update_yaxes(log_axis(0, top))
    return styled(figure, x="rank, from the largest", y="generalised eigenvalue λ", height=440)


def _add_curve(figure: go.Figure, name: str, curve: Curve, colour: str) -> None:
    ranks, counted = np.arange(1, len(curve.values) + 1), curve.counts > len(curve.values)
    style = {
        "name": name,
        "legendgroup": name,
        "line": {"color": colour, "width": 5 if name == "tree" else 3},
    }
    sizes = np.where(ranks <= 30, 9 if name == "tree" else 7, 0)
    marker = {"size": sizes, "opacity": 1, "line": {"width": 0}}
    figure.add_scatter(x=ranks, y=curve.values, mode="lines+markers", marker=marker, hovertemplate=HOVER, **style)
    if counted.any():
        figure.add_scatter(
            x=np.append(ranks[-1], curve.counts[counted]),
            y=np.append(curve.values[-1], curve.levels[counted]),
            mode="lines+markers",
            marker={"symbol": "circle-open", "size": 8},
            hovertemplate="%{x:,} eigenvalues reach %{y:,.4~f}<extra>%{fullData.name}</extra>",
            showlegend=False,
            **{**style, "line": {"color": colour, "width": 2}},
        )


def estimates_by_round(result: Sparsification, spectrum: Spectrum) -> go.Figure:
    """The paper's two estimates after each round, beside λmax by Lanczos and the final λmin."""
    rounds, last, figure = result.rounds, spectrum.estimates, go.Figure()
    series = {
        "λmax": ([*(step.lambda_max for step in rounds), result.lambda_max], SPARSIFIER, "circle"),
        "power iteration": (
            [*(step.power_estimate for step in rounds), last.lambda_max],
            CATEGORIES[0],
            "x-thin",
        ),
        "λmin": ([*[None] * len(rounds), result.lambda_min], INK, "diamond"),
        "degree ratio": (
            [*(step.degree_estimate for step in rounds), last.lambda_min],
            CATEGORIES[1],
            "x-thin",
        ),
    }
    for name, (values, colour, symbol) in series.items():
        estimate = symbol == "x-thin"
        figure.add_scatter(
            y=values,
            name=name,
            mode="markers" if name == "λmin" else "lines+markers",
            line={"color": colour, "width": 1.5 if estimate else 3, "dash": "dot" if estimate else "solid"},
            marker={
                "symbol": symbol,
                "color": colour,
                "size": 8,
                "line": {"color": colour, "width": 2 * estimate},
            },
            hovertemplate="%{y:,.4~f} after round %{x}<extra>%{fullData.name}</extra>",
        )
    highest = rounds[0].lambda_max if rounds else result.lambda_max
    figure.update_xaxes(tickvals=list(range(0, len(rounds) + 1, len(rounds) // 12 + 1)))
    figure.update_yaxes(log_axis(0, math.log10(highest)))
    return styled(figure, x="rounds done", y="eigenvalue")
