"""The bundled graphs, which work offline. sample_graphs/CREDITS.md says where each comes from."""

from collections.abc import Callable
from functools import cache, partial
from importlib.resources import files
from typing import NamedTuple

from ..errors import require_choice
from ..graph import Graph
from ..solving.grid_generator import power_grid
from .reading import read_graph


class Sample(NamedTuple):
    title: str
    description: str
    load: Callable[[], Graph]


def _bundled(name: str) -> Graph:
    with (files("grass_samples") / name).open("rb") as file:
        return read_graph(file)


SAMPLES = {
    "airfoil": Sample(
        "Airfoil",
        "A finite-element mesh round a wing and its flaps: the GRASS paper's own example.",
        partial(_bundled, "airfoil.mtx"),
    ),
    "minnesota": Sample(
        "Minnesota roads",
        "The state's road network: nearly a tree already, and in two components.",
        partial(_bundled, "minnesota.mtx"),
    ),
    "fe-stiffness": Sample(
        "Finite-element matrix",
        "A discontinuous Galerkin diffusion matrix: dense blocks, mixed signs, weights over seven decades.",
        partial(_bundled, "fe-stiffness.mtx.gz"),
    ),
    "karate": Sample(
        "Karate club",
        "Friendships in Zachary's karate club, which later split in two.",
        partial(_bundled, "karate.mtx"),
    ),
    "les-miserables": Sample(
        "Les Misérables",
        "The novel's characters, weighted by the chapters that they share.",
        partial(_bundled, "les-miserables.mtx"),
    ),
    "power-grid": Sample(
        "Power grid",
        "A generated chip's supply network: three layers of rails, with vias, pads and loads.",
        power_grid,
    ),
}


def sample_names() -> list[str]:
    """The names that `sample_graph` takes."""
    return list(SAMPLES)


def sample_graph(name: str) -> Graph:
    """One of the bundled graphs.

    >>> sample_graph("airfoil")
    Graph(4,253 nodes, 12,289 edges)
    """
    return _load(require_choice("The sample's name", name, SAMPLES))


@cache
def _load(name: str) -> Graph:
    return SAMPLES[name].load()
