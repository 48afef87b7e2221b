"""From a tree to a sparsifier."""

from .settings import EFFORTS, METHODS, WEIGHTS
from .warmup import is_warm, warm_up

__all__ = ["EFFORTS", "METHODS", "WEIGHTS", "is_warm", "warm_up"]
