"""The mathematics of the lessons and of experiments by hand: small graphs, solved exactly."""

from .experiment import Bridge, Change, Experiment
from .game import EDGES, opponent

# What the dashboard may use. None of it is public.
__all__ = ["EDGES", "Bridge", "Change", "Experiment", "opponent"]
