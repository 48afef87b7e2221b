"""From a tree to a sparsifier."""

from .settings import EFFORTS, METHODS
from .warmup import is_warm, warm_up

__all__ = ["EFFORTS", "METHODS", "is_warm", "warm_up"]
