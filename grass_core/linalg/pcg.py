"""Preconditioned conjugate gradients, for several right-hand sides at once."""

import math
from collections.abc import Callable

import numpy as np

from ..arrays import Floats
from ..compiled import kernel

Operator = Callable[[Floats], Floats]
# What a singular matrix cannot match stays in the residual for ever, but not in its energy r' M r.
EXHAUSTED = 1e-26
# The kernels run through so many rows as one flat vector, which compiles to SIMD for any number of columns.
TILE = 64


def pcg(
    multiply: Operator,
    b: Floats,
    precondition: Operator,
    *,
    rtol: float,
    max_iterations: int,
    restart: int | None = None,
    x: Floats | None = None,
    too_slow: Callable[[list[float]], bool] | None = None,
    exact: Operator | None = None,
    solvable: Operator = lambda residual: residual,
) -> tuple[Floats, Floats]:
    """Solve A x = b until |b - A x| <= rtol |b| in every column, or until rounding prevents progress.

    The operators take blocks of shape (n, k), and may both answer in one and the same array. Returns x, and the
    worst column's relative residual before the first step and after each. The last of these is recomputed from
    x, because the recurrence drifts. So is the residual after every `restart` steps, and the run ends there unless
    it has halved. It also ends once `too_slow` says so of the residuals.

    A given `x`, in Fortran order, is the start and is overwritten.
    `exact` takes the place of `multiply` for those recomputed residuals, and may first move x along the null space.
    `solvable` takes from a residual what no x can match.
    """
    target = b.reshape(len(b), -1)
    residual = aligned_zeros(target.shape)
    residual[:] = target
    lengths = column_lengths(residual)
    # Columns of about unit length, so that squares neither overflow nor vanish. A power of two rounds nothing.
    mantissas, exponents = np.frexp(np.where(lengths > 0, lengths, 1))
    scales = np.ldexp(1.0, -exponents.clip(-1000, 1000))
    lengths = np.ldexp(mantissas, exponents) * scales

    def true_residual(x: Floats, out: Floats) -> float:
        np.multiply(target, scales, out=out)
        out -= exact(x) if exact else multiply(np.ascontiguousarray(x))
        return float((np.sqrt(column_dots(out, out)) / lengths).max())

    residual *= scales
    x = np.zeros(target.shape, order="F") if x is None else x.reshape(target.shape)
    x *= scales
    history = [true_residual(x, residual) if x.any() else float(residual.any())]
    while history[-1] > rtol and len(history) <= max_iterations:
        before, left = history[-1], max_iterations + 1 - len(history)
        earlier = x.copy() if x.any() else 0.0
        limit = min(left, restart or left)
        steps = _descend(multiply, precondition, x, solvable(residual), lengths, rtol, limit, too_slow)
        if not steps:
            break
        true = true_residual(x, residual)
        if true > 2 * steps[-1]:  # The recurrence went on falling below what x attains.
            steps = [max(step, true) for step in steps]
        if len(steps) < left and not true <= before:  # Rounding has led it astray.
            x[:], true = earlier, before
        history += [*steps[:-1], true]
        if not true < before / 2 or too_slow:
            break
    x /= scales
    return x.reshape(b.shape), np.array(history)


def aligned_zeros(shape: tuple[int, ...]) -> Floats:
    """Starting on a cache line. NumPy's arrays do not, so that each SIMD row of theirs straddles two."""
    count = math.prod(shape)
    spare = np.zeros(count + 8)
    first = -spare.ctypes.data % 64 // 8
    return spare[first : first + count].reshape(shape)


def column_lengths(block: Floats) -> Floats:
    """The Euclidean length of each column, safe from overflow."""
    block = np.require(block, np.float64, ["C", "W"])
    squares = column_dots(block, block)
    if ((squares > 1e-200) & (squares < 1e200)).all():
        return np.sqrt(squares)
    largest = np.abs(block).max(axis=0)
    scaled = block / np.where(largest > 0, largest, 1)
    return largest * np.sqrt(column_dots(scaled, scaled))


def _descend(
    multiply: Operator,
    precondition: Operator,
    x: Floats,
    residual: Floats,
    lengths: Floats,
    rtol: float,
    limit: int,
    too_slow: Callable[[list[float]], bool] | None,
) -> list[float]:
    """One run of the recurrence, which updates `x` and `residual` in place."""
    direction = aligned_zeros(x.shape)
    previous: Floats = np.zeros(x.shape[1])
    active = np.sqrt(column_dots(residual, residual)) > rtol * lengths
    history: list[float] = []
    while len(history) < limit:
        correction = np.ascontiguousarray(precondition(residual))
        energy = column_dots(residual, correction)
        if not history:
            spent = EXHAUSTED * np.abs(energy)
        active &= np.abs(energy) > spent
        _turn(direction, correction, _ratio(energy, previous))
        image = np.ascontiguousarray(multiply(direction))
        step = _ratio(energy, column_dots(direction, image)) * active
        if not step.any():
            break
        left = np.sqrt(_advance(x.T, residual, direction, image, step)) / lengths
        history.append(float(left.max()))
        active, previous = (left > rtol) & (step != 0), energy
        if not active.any() or (too_slow and too_slow(history)):
            break
    return history


def _ratio(top: Floats, bottom: Floats) -> Floats:
    """Zero for a column that has finished or broken down."""
    usable = np.isfinite(top) & np.isfinite(bottom) & (bottom != 0)
    return np.divide(top, bottom, out=np.zeros_like(top), where=usable)


@kernel
def _tiled(values: Floats) -> Floats:
    tile = np.empty(TILE * len(values))
    for index in range(len(tile)):
        tile[index] = values[index % len(values)]
    return tile


@kernel
def _folded(tile: Floats) -> Floats:
    sums = np.zeros(len(tile) // TILE)
    for index in range(len(tile)):
        sums[index % len(sums)] += tile[index]
    return sums


@kernel
def column_dots(first: Floats, second: Floats) -> Floats:
    sums = np.zeros(TILE * first.shape[1])
    for low in range(0, len(first), TILE):
        left, right = first[low : low + TILE].ravel(), second[low : low + TILE].ravel()
        for index in range(len(left)):
            sums[index] += left[index] * right[index]
    return _folded(sums)


@kernel
def _turn(direction: Floats, correction: Floats, carried: Floats) -> None:
    tile = _tiled(carried)
    for low in range(0, len(direction), TILE):
        old, new = direction[low : low + TILE].ravel(), correction[low : low + TILE].ravel()
        for index in range(len(old)):
            old[index] = new[index] + tile[index] * old[index]


@kernel
def _advance(x: Floats, residual: Floats, direction: Floats, image: Floats, step: Floats) -> Floats:
    """Take the step, and return the squared lengths of the residuals. `x` is transposed."""
    tile, squares = _tiled(step), np.zeros(TILE * len(step))
    for low in range(0, len(residual), TILE):
        for column in range(len(step)):
            moved, along, length = x[column, low : low + TILE], direction[low : low + TILE], step[column]
            for row in range(len(moved)):
                moved[row] += length * along[row, column]
        left, change = residual[low : low + TILE].ravel(), image[low : low + TILE].ravel()
        for index in range(len(left)):
            left[index] -= tile[index] * change[index]
            squares[index] += left[index] * left[index]
    return _folded(squares)
