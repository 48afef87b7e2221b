"""The part of the plane that a map shows."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..errors import GraphError

# Left, right, bottom, top.
Window = tuple[float, float, float, float]


def framing(points: Floats, window: Sequence[float] | None = None) -> Window:
    """`window`, or a box round all the points; widened until it is not a sliver."""
    if window is None:
        low, high = bounds(points)
        span = (high - low) * (1.05 if len(points) > 300 else 1.16)
    else:
        box = np.asarray(window, dtype=float)
        if box.shape != (4,) or not np.isfinite(box).all():
            raise GraphError(f"A window is four numbers (left, right, bottom, top), not {window!r}.")
        low, high = np.sort(box.reshape(2, 2)).T
        span = high - low
    centre = (low + high) / 2
    half = np.maximum(span, span[::-1] * [0.6, 0.3]) / 2 if span.max() > 0 else np.ones(2)
    (left, bottom), (right, top) = (centre - half).tolist(), (centre + half).tolist()
    return left, right, bottom, top


def bounds(points: Floats) -> tuple[Floats, Floats]:
    """The least and greatest of each coordinate. NumPy finds them many times sooner column by column."""
    return np.array([axis.min() for axis in points.T]), np.array([axis.max() for axis in points.T])
