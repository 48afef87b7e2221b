"""The classes that public functions return, for the annotations of the dashboard."""

from .comparison.inspection import Inspection
from .comparison.methods import MethodComparison
from .densify.records import Ranking
from .solving.netlist import CircuitGraph
from .solving.preconditioners import Run
from .spectral.agreement import Agreement
from .spectral.spectrum import Spectrum

# What the dashboard may use. None of it is public.
__all__ = ["Agreement", "CircuitGraph", "Inspection", "MethodComparison", "Ranking", "Run", "Spectrum"]
