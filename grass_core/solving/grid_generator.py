"""A made-up on-chip power grid."""

import numpy as np

from ..arrays import Floats
from ..errors import require_integer
from .netlist import CircuitGraph, Elements, Netlist

SUPPLY = 1.8
PITCH = 10
RAIL_OHMS, VIA_OHMS, PAD_OHMS = 0.8, 0.05, 0.02
PAD_SPACING = 16
MEAN_LOAD = 2e-3


def power_grid(side: int = 48, *, layers: int = 3, seed: int = 0) -> CircuitGraph:
    """Layers of rails that cross, each sparser and thicker than the one below, joined by vias.

    Supply pads feed the top layer. Loads, with a few busy blocks, draw on the `side` × `side` nodes of the
    bottom one.
    """
    side, layers = require_integer("side", side, 2, 4000), require_integer("layers", layers, 2, 8)
    rng = np.random.default_rng(require_integer("seed", seed, 0))
    names: list[str] = []
    wires, below = [], np.empty((0, 0), np.int64)
    for layer in range(layers):
        # Its nodes are where it crosses the rails below, which include the places of the rails above.
        rails, stops = (_every(2 ** max(level, 0), side) for level in (layer, layer - 1))
        own = len(names) + np.arange(len(rails) * len(stops)).reshape(len(rails), len(stops))
        along, across = np.meshgrid(stops, rails)
        x, y = (across, along) if layer % 2 else (along, across)
        spots = PITCH * np.column_stack([x.ravel(), y.ravel()]) + 2 * layer
        names += [f"n{layer + 1}_{left}_{up}" for left, up in spots.tolist()]
        wires.append((own[:, :-1], own[:, 1:], RAIL_OHMS / 3**layer * np.diff(along)))
        nodes = np.full((side, side), -1)
        nodes[y, x] = own
        if layer:
            wires.append((below[y, x], own, np.full(own.shape, VIA_OHMS)))
        below = nodes
    fed = own[np.ix_(*(_evenly(count, max(side // PAD_SPACING, 1)) for count in own.shape))].ravel()
    pads = len(names) + np.arange(len(fed))
    names += [f"pad_{names[node]}" for node in fed.tolist()]
    wires.append((fed, pads, np.full(len(fed), PAD_OHMS)))
    first, second, ohms = (np.concatenate([part.ravel() for part in parts]) for parts in zip(*wires, strict=True))
    return CircuitGraph(
        Netlist(
            names,
            Elements(np.column_stack([first, second]), ohms * rng.uniform(0.8, 1.2, len(ohms))),
            _to_ground(np.arange(side * side), _loads(side, rng)),
            _to_ground(pads, np.full(len(pads), SUPPLY)),
            [f"V{number}" for number in range(len(pads))],
        )
    )


def _every(step: int, side: int) -> np.ndarray:
    return np.union1d(np.arange(0, side, step), side - 1)


def _evenly(count: int, picks: int) -> np.ndarray:
    return np.unique(((np.arange(picks) + 0.5) * count / picks).astype(np.int64))


def _loads(side: int, rng: np.random.Generator) -> Floats:
    activity = rng.uniform(0.5, 1.5, (side, side))
    for _ in range(5):
        (row, column), (height, width) = rng.uniform(0, 0.8 * side, 2), rng.uniform(0.1, 0.25, 2) * side
        activity[int(row) : int(row + height), int(column) : int(column + width)] += rng.uniform(2, 6)
    return (MEAN_LOAD * activity / activity.mean()).ravel()


def _to_ground(nodes: np.ndarray, values: Floats) -> Elements:
    return Elements(np.column_stack([nodes, np.full(len(nodes), -1)]), values)
