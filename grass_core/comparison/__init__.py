"""GRASS beside other ways to choose edges, and beside itself under other settings."""

from .baselines import SAMPLING, SCORES
from .methods import FITTED, TITLES, method_of

# What the dashboard may use. None of it is public.
__all__ = ["FITTED", "SAMPLING", "SCORES", "TITLES", "method_of"]
