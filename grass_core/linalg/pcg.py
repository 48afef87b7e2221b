"""Preconditioned conjugate gradients, for several right-hand sides at once."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats
from ..compiled import kernel

Operator = Callable[[Floats], Floats]
# What a singular matrix cannot match stays in the residual for ever, but not in its energy r' M r.
EXHAUSTED = 1e-26


def pcg(
    multiply: Operator,
    b: Floats,
    precondition: Operator,
    *,
    rtol: float,
    max_iterations: int,
    restart: int | None = None,
) -> tuple[Floats, Floats]:
    """Solve A x = b until |b - A x| <= rtol |b| in every column, or until rounding prevents progress.

    Both operators take blocks of shape (n, k). Returns x, and the worst column's relative residual before the
    first step and after each. The last of these is recomputed from x, because the recurrence drifts.
    So is the residual after every `restart` steps, and the run ends there unless it has halved.
    """
    target = np.ascontiguousarray(b.reshape(len(b), -1), dtype=np.float64)
    # Columns of unit length: squares neither overflow nor vanish, and residuals are relative already.
    lengths = column_lengths(target)
    target = target / np.where(lengths > 0, lengths, 1)
    x, residual = np.zeros_like(target), target.copy()
    history = [float(lengths.any())]
    while history[-1] > rtol and len(history) <= max_iterations:
        before, earlier, left = history[-1], x.copy(), max_iterations + 1 - len(history)
        steps = _descend(multiply, precondition, x, residual, rtol, min(left, restart or left))
        if not steps:
            break
        residual = np.ascontiguousarray(target - multiply(x))
        true = float(column_lengths(residual).max())
        if true > 2 * steps[-1]:  # The recurrence went on falling below what x attains.
            steps = [max(step, true) for step in steps]
        if len(steps) < left and not true <= before:  # Rounding has led it astray.
            x, true = earlier, before
        history += [*steps[:-1], true]
        if not true < before / 2:
            break
    return (x * lengths).reshape(b.shape), np.array(history)


def column_lengths(block: Floats) -> Floats:
    """The Euclidean length of each column, safe from overflow."""
    largest = np.abs(block).max(axis=0)
    scaled = np.ascontiguousarray(block / np.where(largest > 0, largest, 1))
    return largest * np.sqrt(_dots(scaled, scaled))


def _descend(
    multiply: Operator, precondition: Operator, x: Floats, residual: Floats, rtol: float, limit: int
) -> list[float]:
    """One run of the recurrence, which updates `x` and `residual` in place."""
    direction = np.zeros_like(x)
    previous: Floats = np.zeros(x.shape[1])
    active = np.sqrt(_dots(residual, residual)) > rtol
    history: list[float] = []
    while len(history) < limit:
        correction = np.ascontiguousarray(precondition(residual))
        energy = _dots(residual, correction)
        if not history:
            spent = EXHAUSTED * np.abs(energy)
        active &= np.abs(energy) > spent
        _turn(direction, correction, _ratio(energy, previous))
        image = np.ascontiguousarray(multiply(direction))
        step = _ratio(energy, _dots(direction, image)) * active
        if not step.any():
            break
        lengths = np.sqrt(_advance(x, residual, direction, image, step))
        history.append(float(lengths.max()))
        active, previous = (lengths > rtol) & (step != 0), energy
        if not active.any():
            break
    return history


def _ratio(top: Floats, bottom: Floats) -> Floats:
    """Zero for a column that has finished or broken down."""
    usable = np.isfinite(top) & np.isfinite(bottom) & (bottom != 0)
    return np.divide(top, bottom, out=np.zeros_like(top), where=usable)


@kernel
def _dots(first: Floats, second: Floats) -> Floats:
    sums = np.zeros(first.shape[1])
    for column in range(first.shape[1]):
        total = 0.0
        for row in range(first.shape[0]):
            total += first[row, column] * second[row, column]
        sums[column] = total
    return sums


@kernel
def _turn(direction: Floats, correction: Floats, carried: Floats) -> None:
    for row in range(direction.shape[0]):
        for column in range(direction.shape[1]):
            direction[row, column] = correction[row, column] + carried[column] * direction[row, column]


@kernel
def _advance(x: Floats, residual: Floats, direction: Floats, image: Floats, step: Floats) -> Floats:
    """Take the step, and return the squared lengths of the residuals."""
    squares = np.zeros(x.shape[1])
    if x.shape[1] == 1:  # A sum kept in a register, not in memory, is twice as quick.
        total, length = 0.0, step[0]
        for row in range(x.shape[0]):
            x[row, 0] += length * direction[row, 0]
            residual[row, 0] -= length * image[row, 0]
            total += residual[row, 0] ** 2
        return squares + total
    for row in range(x.shape[0]):
        for column in range(x.shape[1]):
            x[row, column] += step[column] * direction[row, column]
            residual[row, column] -= step[column] * image[row, column]
            squares[column] += residual[row, column] ** 2
    return squares
