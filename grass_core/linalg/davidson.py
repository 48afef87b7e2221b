"""The block Davidson method, for the lowest eigenpairs of a symmetric operator.

A block finds every copy of a repeated eigenvalue, which ARPACK's single vector does not promise, and an
orthonormal basis cannot break down as the Gram matrices of LOBPCG can. Vectors are rows here.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh

from ..arrays import Floats

Operator = Callable[[Floats], Floats]
ROUNDING = 1e-13


def davidson(
    apply: Operator,
    start: Floats,
    project: Operator,
    *,
    precondition: Operator | None = None,
    tolerance: float,
    max_steps: int,
    spare: int = 0,
    noise: float = 0,
) -> tuple[Floats, Floats, bool]:
    """As many of the lowest eigenpairs as `start` has rows, within the range of `project`.

    Without a preconditioner this is block Lanczos with restarts. With one, which approximates the inverse of
    a positive operator, it is inverse iteration with the best combination of the recent iterates. The last
    `spare` pairs only show whether an eigenvalue repeats: unless it does, half the digits will do. `noise` is
    the rounding of the operator itself, below which no residual can fall. Returns the values, the vectors,
    and whether every relative residual is within the tolerance.
    """
    count, length = start.shape
    capacity = max(5 * count, 16)
    basis, images = np.empty((capacity, length)), np.empty((capacity, length))
    small = np.zeros((capacity, capacity))
    size, fresh, earlier = 0, start, np.zeros((0, 0))
    values, vectors = np.empty(0), np.empty((0, length))
    for _ in range(max_steps):
        fresh = _orthonormal(fresh, basis[:size], project)
        if not len(fresh):  # The basis spans all that rounding lets it reach.
            return values, vectors, size > 0
        new = slice(size, size + len(fresh))
        size = new.stop
        basis[new], images[new] = fresh, project(apply(fresh))
        small[new, :size] = images[new] @ basis[:size].T
        ritz_values, rotation = eigh(small[:size, :size], lower=True, driver="ev")
        values, wanted = ritz_values[:count], rotation[:, :count].T
        vectors = wanted @ basis[:size]
        residuals = wanted @ images[:size] - values[:, None] * vectors
        allowed = tolerances(values, tolerance, len(values) - count + spare) * np.abs(values)
        rough = _lengths(residuals) > allowed + noise + ROUNDING * np.abs(ritz_values).max()
        if not rough.any():
            return values, vectors, True
        fresh = residuals[rough] if precondition is None else precondition(residuals[rough])
        if size + len(fresh) > capacity:
            # Keeping the previous step's vectors too preserves the pace of conjugate gradients.
            padded = np.pad(earlier, ((0, 0), (0, size - earlier.shape[1])))
            kept = np.linalg.qr(np.hstack([rotation[:, : capacity * 2 // 5], padded.T]))[0]
            reduced = kept.T @ (rotation * ritz_values) @ rotation.T @ kept
            old, size = size, kept.shape[1]
            basis[:size], images[:size] = kept.T @ basis[:old], kept.T @ images[:old]
            small[:size, :size], wanted = reduced, wanted @ kept
        earlier = wanted
    return values, vectors, False


def tolerances(values: Floats, tolerance: float, spare: int) -> Floats:
    """For each of the rising values: half the digits for a spare one, unless it may repeat the last that is wanted."""
    last = values[: max(len(values) - spare, 1)][-1]
    return np.where(values <= last + 1e-3 * abs(last), tolerance, np.sqrt(tolerance))


def _lengths(rows: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->i", rows, rows))


def _orthonormal(rows: Floats, basis: Floats, project: Operator) -> Floats:
    """An orthonormal basis for what `rows` add to `basis`."""
    for _ in range(3):
        lengths = _lengths(rows)
        usable = np.isfinite(lengths) & (lengths > 0)
        rows = project(rows[usable] / lengths[usable, None])
        rows -= (rows @ basis.T) @ basis
        squares, axes = np.linalg.eigh(rows @ rows.T)
        independent = squares > max(1e-14 * squares.max(initial=0), 1e-26)
        rows = (axes[:, independent] / np.sqrt(squares[independent])).T @ rows
        if squares.min(initial=1) > 0.05:  # Little cancelled, so another pass would change nothing.
            break
    return rows
