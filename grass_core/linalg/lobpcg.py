"""LOBPCG on one SIMD block of vectors, for the lowest eigenpairs of a Laplacian.

A sweep or a solve costs little more for WIDTH vectors than for two. Those that are not wanted hasten those that are,
and they show when an eigenvalue is repeated or close to the next.

Reference: Knyazev, "Toward the optimal preconditioned eigensolver", 2001.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh

from ..arrays import Floats, Indices
from ..compiled import kernel
from .pcg import aligned_zeros, column_dots
from .simd import WIDTH, load, store
from .symmetric import SymmetricMatrix

# The small problem is solved through its Gram matrices, which square the rounding. So directions this close to
# dependent are left out, and eigenvalues this many times below the block's highest cannot be resolved.
DEPENDENT, RESOLVED = 1e-10, 1e-6


def lobpcg(
    laplacian: SymmetricMatrix,
    mass: Floats,
    components: Indices,
    precondition: Callable[[Floats, Floats], object],
    start: Floats,
    *,
    allowed: Callable[[Floats], Floats],
    max_steps: int,
    other: SymmetricMatrix | None = None,
) -> tuple[Floats, Floats, bool] | None:
    """The lowest WIDTH non-zero pairs of L u = λ diag(mass) u, and whether they converged. None if they cannot.

    `precondition(r, out)` approximates L⁺ r. Then r' L⁺ r / λ is about the squared relative error in energy, and
    `allowed(values)` gives its largest root for each pair. `start` is overwritten. With `other`, the Laplacian of
    a graph with the same components, the problem is L u = λ L_other u, and `mass` must be all ones.
    """
    fresh, (x, earlier, work) = start, (aligned_zeros(start.shape) for _ in range(3))
    shares = 1 / np.bincount(components, mass)
    # In the basis (x, earlier, fresh). Only the products with `fresh` need a pass over the nodes.
    stiffness, gram = np.zeros((2, 3 * WIDTH, 3 * WIDTH))
    values: Floats = np.ones(WIDTH)
    converged = False
    weighed = None if other is None else aligned_zeros(start.shape)

    def weigh(block: Floats) -> Floats:
        return block if other is None or weighed is None else other.multiply(block, weighed)

    _centre(mass, components, shares, fresh)
    for _ in range(2):  # Rough vectors would give shifts far too high.
        scale = 1 / mass.max() / np.abs(fresh[:: max(len(fresh) // 1000, 1)]).max(initial=1e-150)
        precondition(np.multiply(weigh(fresh), (scale * mass)[:, None], out=work), fresh)
        _centre(mass, components, shares, fresh)
    for _ in range(max_steps):
        laplacian.multiply(fresh, work)
        for small, new in zip((stiffness, gram), _products(x, earlier, fresh, work, weigh(fresh), mass), strict=True):
            small[:, -WIDTH:], small[-WIDTH:] = new, new.T
        ritz = _rayleigh_ritz(stiffness, gram)
        if ritz is None:
            return None
        values, mix = ritz
        _combine(x, earlier, fresh, mix)
        change = np.hstack([mix, np.vstack([np.zeros((WIDTH, WIDTH)), mix[WIDTH:]])])
        for small in (stiffness, gram):
            small[:-WIDTH, :-WIDTH] = change.T @ small @ change
        _subtract_scaled(laplacian.multiply(x, work), weigh(x), mass, values)
        precondition(work, fresh)
        _centre(mass, components, shares, fresh)
        if converged := bool((np.abs(column_dots(work, fresh)) <= allowed(values) ** 2 * values).all()):
            break
    return values, x, converged


def _rayleigh_ritz(stiffness: Floats, gram: Floats) -> tuple[Floats, Floats] | None:
    """The lowest WIDTH values, and their vectors' coefficients in columns."""
    if not (np.isfinite(stiffness).all() and np.isfinite(gram).all()):
        return None
    squares = gram.diagonal()
    scale = np.divide(1, np.sqrt(np.abs(squares)), out=np.zeros(len(gram)), where=squares > 0)
    spreads, axes = eigh(gram * scale * scale[:, None])
    independent = spreads > DEPENDENT * spreads[-1]
    if np.count_nonzero(independent) < WIDTH:
        return None
    basis = scale[:, None] * axes[:, independent] / np.sqrt(spreads[independent])
    values, rotation = eigh(basis.T @ stiffness @ basis)
    if not values[0] > RESOLVED * values[WIDTH - 1]:
        return None
    return values[:WIDTH], np.ascontiguousarray(basis @ rotation[:, :WIDTH])


@kernel
def _centre(mass: Floats, components: Indices, shares: Floats, block: Floats) -> None:
    """Subtract each component's weighted mean. `shares` is one over its mass."""
    sums = np.zeros((len(shares), WIDTH))
    for node in range(len(mass)):
        store(sums, components[node], load(sums, components[node]) + load(block, node) * mass[node])
    for node in range(len(mass)):
        store(block, node, load(block, node) - load(sums, components[node]) * shares[components[node]])


@kernel
def _products(
    x: Floats, earlier: Floats, fresh: Floats, image: Floats, other: Floats, mass: Floats
) -> tuple[Floats, Floats]:
    """The basis, transposed, times `image` and times diag(mass) `other`."""
    stiffness, gram = np.zeros((3 * WIDTH, WIDTH)), np.zeros((3 * WIDTH, WIDTH))
    for low in range(0, len(mass), 64):  # Sums stay in registers over a piece that stays in the cache.
        for column in range(WIDTH):
            a, b, c = load(stiffness, column), load(stiffness, WIDTH + column), load(stiffness, 2 * WIDTH + column)
            d, e, f = load(gram, column), load(gram, WIDTH + column), load(gram, 2 * WIDTH + column)
            for node in range(np.uint64(low), np.uint64(min(low + 64, len(mass)))):
                mapped, weighted = load(image, node), load(other, node) * mass[node]
                first, second, third = x[node, column], earlier[node, column], fresh[node, column]
                a, b, c = a + mapped * first, b + mapped * second, c + mapped * third
                d, e, f = d + weighted * first, e + weighted * second, f + weighted * third
            store(stiffness, column, a)
            store(stiffness, WIDTH + column, b)
            store(stiffness, 2 * WIDTH + column, c)
            store(gram, column, d)
            store(gram, WIDTH + column, e)
            store(gram, 2 * WIDTH + column, f)
    return stiffness, gram


@kernel
def _combine(x: Floats, earlier: Floats, fresh: Floats, mix: Floats) -> None:
    """The new vectors into `x`, and the step that led to them into `earlier`."""
    for node in range(len(x)):
        kept = load(mix, 0) * x[node, 0]
        step = load(mix, WIDTH) * earlier[node, 0] + load(mix, 2 * WIDTH) * fresh[node, 0]
        for column in range(1, WIDTH):
            kept = kept + load(mix, column) * x[node, column]
            step = step + (
                load(mix, WIDTH + column) * earlier[node, column] + load(mix, 2 * WIDTH + column) * fresh[node, column]
            )
        store(earlier, node, step)
        store(x, node, kept + step)


@kernel
def _subtract_scaled(image: Floats, x: Floats, mass: Floats, values: Floats) -> None:
    for node in range(len(mass)):
        for column in range(WIDTH):
            image[node, column] -= mass[node] * values[column] * x[node, column]
