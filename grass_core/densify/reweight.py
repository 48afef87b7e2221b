"""Better weights for the same edges."""

from dataclasses import dataclass

from ..graph import Graph
from .measures import Similarity


@dataclass(frozen=True)
class Reweighting(Similarity):
    """The re-weighted sparsifier, with both ends of its spectrum measured."""

    sparsifier: Graph
