"""From a tree to a sparsifier."""

from ..trees import TREE_NAMES
from .cooling import heat_share
from .settings import EFFORTS, METHODS, WEIGHTS
from .warmup import is_warm, warm_up

# What the dashboard may use. None of it is public.
__all__ = ["EFFORTS", "METHODS", "TREE_NAMES", "WEIGHTS", "heat_share", "is_warm", "warm_up"]
