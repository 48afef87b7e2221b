"""The steps of a layout. Points are complex numbers, with one row for each of some components of one size."""

from functools import cache

import numpy as np
import scipy.fft
import scipy.sparse as sp
from scipy.sparse.csgraph import dijkstra

from ..arrays import Array, Floats

EXACT_UP_TO = 250
GRID = 128
GRAVITY = 0.35
# How many of 32 x 32 cells the nodes should in effect occupy.
ROOMY_CELLS = 190


def scale_distances(links: sp.csr_array, size: int, pivots: int, rng: np.random.Generator) -> Array:
    """The overall shape, from hop counts to a few far-flung nodes: Brandes and Pich's pivot scaling."""
    firsts = np.arange(0, links.shape[0], size)
    nearest = np.full((len(firsts), size), np.inf)
    squares = np.empty((len(firsts), size, min(pivots, size)))
    for pivot in range(squares.shape[2]):
        hops = dijkstra(links, indices=firsts + nearest.argmax(axis=1), min_only=True).reshape(-1, size)
        squares[:, :, pivot] = hops**2
        nearest = np.minimum(nearest, hops)
    squares -= squares.mean(axis=1, keepdims=True)
    squares -= squares.mean(axis=2, keepdims=True)
    values, vectors = np.linalg.eigh(squares.transpose(0, 2, 1) @ squares)
    plane = squares @ vectors[:, :, -2:] / np.maximum(values[:, None, -2:], 1e-9) ** 0.25
    points = _normalised(plane[:, :, 1] + 1j * plane[:, :, 0])
    # Nodes with the same neighbours coincide, and no force would part them.
    return points + 0.1 * _noise(points.shape, rng) / size**0.5


def relax(links: sp.csr_array, points: Array, steps: int) -> Array:
    """Edges pull, and nodes push in proportion to their degrees, so that hubs get room for followers."""
    degrees = np.diff(links.indptr).reshape(points.shape)
    masses = (degrees + 1) / (degrees + 1).sum(axis=1, keepdims=True)
    push = _push_exactly if points.shape[1] <= EXACT_UP_TO else _push_on_grid
    for limit in np.geomspace(0.3, 0.01, steps):
        pull = (links @ points.reshape(-1, 1).view(float)).view(complex).reshape(points.shape)
        pull -= degrees * points
        # Push just as hard as the edges pull, so that the drawing neither grows nor shrinks.
        strength = -2 * (pull * points.conj()).real.sum(axis=1, keepdims=True)
        outward = (push(points, masses) - GRAVITY * points / 2) / (1 - GRAVITY)
        move = 0.7 * (pull + strength * masses * outward) / (degrees + 1)
        points = _normalised(points + move * limit / np.maximum(np.abs(move), limit))
    return points


def open_up(links: sp.csr_array, points: Array, steps: int, rng: np.random.Generator) -> Array:
    """Let tight communities, which the pull shrinks to dots, swell to a fair share of the page."""
    size = points.shape[1]
    if size <= EXACT_UP_TO:
        return points
    points = points.copy()
    for spots, degrees in zip(points[:, None], np.diff(links.indptr).reshape(points.shape), strict=True):
        for step in range(steps):
            x, y = spots[0].real, spots[0].imag
            counts = np.histogram2d(x - x.min(), y - y.min(), 32, [[0, max(np.ptp(x), np.ptp(y))]] * 2)[0]
            if size**2 / (counts**2).sum() > min(size / 4, ROOMY_CELLS):
                break
            if not step:
                # The nodes of a clique end on one spot, where the grid cannot tell them apart.
                spots += 0.015 * _noise(spots.shape, rng) * (degrees > 8)
            push = _push_on_grid(spots, np.full(spots.shape, 1 / size))
            spots[:] = _normalised(spots + 0.02 * push)
    return points


def _noise(shape: tuple[int, ...], rng: np.random.Generator) -> Array:
    return rng.standard_normal(shape) + 1j * rng.standard_normal(shape)


def _normalised(points: Array) -> Array:
    centred = points - points.mean(axis=1, keepdims=True)
    return centred / np.sqrt((np.abs(centred) ** 2).mean(axis=1, keepdims=True))


def _push_exactly(points: Array, masses: Floats) -> Array:
    apart = points[:, :, None] - points[:, None, :]
    return (apart * (masses[:, None, :] / (apart.real**2 + apart.imag**2 + 1e-4))).sum(axis=2)


def _push_on_grid(points: Array, masses: Floats) -> Array:
    """The same sum as a convolution: spread the masses on a grid, and read the field back from it."""
    pushes = np.empty_like(points)
    for row, (spots, weights) in enumerate(zip(points, masses, strict=True)):
        x, y = spots.real - spots.real.min(), spots.imag - spots.imag.min()
        cell = max(x.max(), y.max()) / (GRID - 1.001)
        (across, column), (up, line) = np.modf(x / cell), np.modf(y / cell)
        corners = (column * GRID + line).astype(np.int64) + np.array([[0], [1], [GRID], [GRID + 1]])
        shares = np.array([(1 - across) * (1 - up), (1 - across) * up, across * (1 - up), across * up])
        density = np.bincount(corners.ravel(), (shares * weights).ravel(), GRID**2).astype(np.float32)
        waves = scipy.fft.fft2(density.reshape(GRID, GRID), (2 * GRID, 2 * GRID))
        field = scipy.fft.ifft2(waves * _field_of_one_mass())[:GRID, :GRID].ravel()
        pushes[row] = (field[corners] * shares).sum(axis=0) / cell
    return pushes


@cache
def _field_of_one_mass() -> Array:
    steps = scipy.fft.fftfreq(2 * GRID, 1 / (2 * GRID))
    apart = steps[:, None] + 1j * steps
    return scipy.fft.fft2(apart / np.maximum(np.abs(apart) ** 2, 1)).astype(np.complex64)
