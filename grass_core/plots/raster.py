"""Draw any number of segments into one small picture."""

import base64
import io
import math

import numpy as np
from PIL import Image

from ..arrays import Floats, Indices
from ..compiled import kernel

OPACITIES = 12


def picture(
    pixels: Floats,
    pairs: Indices,
    size: tuple[int, int],
    palette: Floats,
    *,
    gain: float,
    shades: Indices | None = None,
    peaks: bool = True,
) -> str:
    """A PNG data address of the segments between `pairs` of `pixels`.

    A pixel is the more opaque the more line crosses it. Its colour is the `palette` row of the highest
    shade there if `peaks`, and otherwise of the mean.
    """
    width, height = size
    ink, total, highest = np.zeros((3, height + 1, width + 1), np.float32)
    levels = np.zeros(len(pairs)) if shades is None else shades.astype(np.float64)
    _trace(np.array(pixels, np.float64, order="C"), np.array(pairs, np.int64), levels, ink, total, highest)
    shade = highest if peaks else np.rint(total / np.maximum(ink, 1e-9))
    opacity = np.rint((1 - (1 + gain * ink) ** -2) * (OPACITIES - 1))
    image = Image.fromarray((shade * OPACITIES + opacity).astype(np.uint8)[:height, :width])
    colours = np.repeat(palette, OPACITIES, axis=0)
    colours[:, 3] *= np.tile(np.linspace(0, 255, OPACITIES), len(palette))
    image.putpalette(np.rint(colours).astype(np.uint8).tobytes(), "RGBA")
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=2)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()


@kernel
def _trace(pixels: Floats, pairs: Indices, levels: Floats, ink: Floats, total: Floats, highest: Floats) -> None:
    """Walk along each segment, sharing its length among the four nearest pixels."""
    bottom, right = ink.shape[0] - 1, ink.shape[1] - 1
    for edge in range(len(pairs)):
        x, y = pixels[pairs[edge, 0], 0], pixels[pairs[edge, 0], 1]
        dx, dy = pixels[pairs[edge, 1], 0] - x, pixels[pairs[edge, 1], 1] - y
        # Clip first: zoomed far in, a segment can be millions of pixels long.
        start, stop = 0.0, 1.0
        for origin, change, limit in ((x, dx, right), (y, dy, bottom)):
            if change != 0:
                near, far = -origin / change, (limit - origin) / change
                start, stop = max(start, min(near, far)), min(stop, max(near, far))
        if stop <= start:
            continue
        length = math.sqrt(dx * dx + dy * dy) * (stop - start)
        steps = int(length) + 1
        amount = max(length, 0.3) / steps
        for step in range(steps):
            along = start + (stop - start) * (step + 0.5) / steps
            across, down = x + along * dx, y + along * dy
            if not (0 <= across < right and 0 <= down < bottom):
                continue
            for corner in range(4):
                column, row = int(across) + corner % 2, int(down) + corner // 2
                share = amount * (1 - abs(across - column)) * (1 - abs(down - row))
                ink[row, column] += share
                total[row, column] += share * levels[edge]
                highest[row, column] = max(highest[row, column], levels[edge])
