"""Colour scales: from values to a few shades, and the bar that explains them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats, Indices
from .theme import FONT_SIZE, power_of_ten

Rgba = tuple[float, float, float, float]

SHADES = 21
HEAT_COLOURS: tuple[Rgba, ...] = (
    (125, 165, 190, 0.5),
    (120, 118, 210, 0.75),
    (165, 75, 195, 0.95),
    (220, 55, 115, 1),
    (247, 105, 35, 1),
    (255, 184, 20, 1),
)
SIGNED_COLOURS: tuple[Rgba, ...] = (
    (118, 72, 214, 1),
    (158, 128, 220, 1),
    (170, 170, 178, 0.8),
    (222, 182, 84, 1),
    (212, 142, 0, 1),
)


@dataclass(frozen=True)
class Scale:
    """`colours` stand at `stops`, which are powers of ten if the scale is logarithmic."""

    title: str
    stops: tuple[float, ...]
    colours: tuple[Rgba, ...]
    logarithmic: bool = False
    # Whether the largest values matter most, and so are drawn on top and win a shared pixel.
    peaks: bool = True

    def shades(self, values: Floats) -> Indices:
        """The shade of each value, from 0 to `SHADES` - 1."""
        if self.logarithmic:
            values = np.log10(np.maximum(values, np.finfo(float).tiny))
        levels = np.linspace(0, SHADES - 1, len(self.stops))
        return np.rint(np.interp(np.nan_to_num(values), self.stops, levels)).astype(np.int64)

    def palette(self) -> Floats:
        """Red, green, blue and opacity of each shade."""
        at = np.linspace(0, len(self.colours) - 1, SHADES)
        channels = np.array(self.colours).T
        return np.column_stack([np.interp(at, np.arange(len(self.colours)), c) for c in channels])

    def bar(self, x: float = 0.5, length: float = 0.6) -> dict[str, Any]:
        """An empty trace that carries the colour bar."""
        low, high = self.stops[0], self.stops[-1]
        # Plotly lifts a title by its font's size, which under a flat map leaves it lying on the bar.
        title = f'<span style="font-size:{FONT_SIZE}px">{self.title}</span>'
        bar: dict[str, Any] = {
            "orientation": "h",
            **{"x": x, "len": length, "y": 0, "yref": "container", "yanchor": "bottom", "ypad": 2},
            **{"thickness": 10, "outlinewidth": 0, "tickangle": 0, "tickfont": {"size": FONT_SIZE - 1}},
            "title": {"text": title, "side": "top", "font": {"size": FONT_SIZE + 6}},
            **{"exponentformat": "power", "nticks": 5},
        }
        if self.logarithmic:
            powers = range(math.floor(high), math.ceil(low) - 1, -max(1, math.ceil((high - low) / 6)))
            bar.update(tickvals=list(powers), ticktext=[power_of_ten(power) for power in powers])
        colours = [[(stop - low) / (high - low), css(c)] for stop, c in zip(self.stops, self.colours, strict=True)]
        marker = {"color": [low], "cmin": low, "cmax": high, "colorscale": colours, "colorbar": bar}
        empty = {"x": [None], "y": [None], "hoverinfo": "skip", "showlegend": False}
        return {"type": "scatter", "mode": "markers", "marker": marker, **empty}


def heat_scale(*heats: Floats, title: str = "Joule heat") -> Scale:
    """One logarithmic scale for all of `heats`.

    Densification cools a graph by many decades, while the hot spots differ by one or two. So the bright
    colours share the top decades, and the dull ones the rest.
    """
    logs = [np.log10(heat[heat > 0]) for heat in heats if (heat > 0).any()] or [np.zeros(1)]
    top = max(float(part.max()) for part in logs)
    span = float(np.clip(top - min(np.quantile(part, 0.2) for part in logs), 2, 30))
    bright = min(span / 2, 3.0)
    depths = (span, (span + bright) / 2, bright, bright * 0.55, bright * 0.27, 0)
    return Scale(title, tuple(top - depth for depth in depths), HEAT_COLOURS, logarithmic=True)


def signed_scale(*values: Floats, title: str = "value") -> Scale:
    """A scale with zero in the middle, for eigenvectors and voltages."""
    limit = _largest(values)
    # A vector that is large on a few nodes only should still show its sign on the rest.
    typical = float(np.clip(np.nanmedian(np.abs(values[0])), 0.02 * limit, 0.3 * limit))
    return Scale(title, (-limit, -typical, 0.0, typical, limit), SIGNED_COLOURS, peaks=False)


def magnitude_scale(*values: Floats, title: str = "value") -> Scale:
    """A linear scale from zero up, for errors and voltage drops."""
    return Scale(title, tuple(np.linspace(0, _largest(values), len(HEAT_COLOURS))), HEAT_COLOURS)


def css(colour: Any) -> str:
    red, green, blue, opacity = colour
    return f"rgba({red:.0f},{green:.0f},{blue:.0f},{opacity:.2f})"


def _largest(values: tuple[Floats, ...]) -> float:
    return max(float(np.abs(part[np.isfinite(part)]).max(initial=0)) for part in values) or 1.0
