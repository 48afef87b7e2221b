"""Colour scales: from values to a few shades."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats, Indices
from ..wording import number, power_of_ten

Rgba = tuple[float, float, float, float]

SHADES = 21
HEAT_COLOURS: tuple[Rgba, ...] = (
    (105, 160, 200, 0.7),
    (115, 115, 212, 0.85),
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

    def order(self) -> list[int]:
        """The shades from the dullest, which is drawn first, to the most striking."""
        return sorted(range(SHADES), key=lambda shade: abs(shade - (0 if self.peaks else SHADES // 2)))

    def weight(self, shade: int) -> float:
        """How many times as thick as usual a line of this shade is."""
        return round(1 + 1.6 * (shade / SHADES) ** 2, 2) if self.peaks else 1.6

    def gradient(self) -> list[tuple[float, str]]:
        """Each colour, with how far along the bar it stands."""
        low, high = self.stops[0], self.stops[-1]
        return [((stop - low) / (high - low), css(c)) for stop, c in zip(self.stops, self.colours, strict=True)]

    def ticks(self) -> dict[float, str]:
        """A few round values within `stops`, and how each is written."""
        low, high = self.stops[0], self.stops[-1]
        if self.logarithmic:
            powers = range(math.floor(high), math.ceil(low) - 1, -max(1, math.ceil((high - low) / 5)))
            return {power: power_of_ten(power) if power else "1" for power in powers}
        decade = 10.0 ** math.floor(math.log10((high - low) / 4.5))
        step = next(decade * factor for factor in (1, 2, 5, 10) if (high - low) / (decade * factor) <= 4.5)
        return {at * step: number(at * step) for at in range(math.ceil(low / step), math.floor(high / step) + 1)}


def heat_scale(*heats: Floats, title: str = "Joule heat") -> Scale:
    """One logarithmic scale for all of `heats`.

    Densification cools a graph by many decades, while the hot spots differ by one or two. So the bright
    colours share the top decades, and the dull ones the rest.
    """
    logs = [np.log10(heat[heat > 0]) for heat in heats if (heat > 0).any()] or [np.zeros(1)]
    top = max(float(part.max()) for part in logs)
    span = float(np.clip(top - min(np.quantile(part[:: len(part) // 50_000 + 1], 0.2) for part in logs), 2, 60))
    bright = min(span / 2, 3.0)
    depths = (span, (span + bright) / 2, bright, bright * 0.55, bright * 0.27, 0)
    return Scale(title, tuple(top - depth for depth in depths), HEAT_COLOURS, logarithmic=True)


def decades_scale(title: str, decades: float, top: float = 1) -> Scale:
    """An even logarithmic scale for so many decades below `top`."""
    stops = np.log10(top) + np.linspace(-decades, 0, len(HEAT_COLOURS))
    return Scale(title, tuple(stops), HEAT_COLOURS, logarithmic=True)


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
