"""Spectral graph sparsification, after Zhuo Feng's GRASS.

The names in `__all__`, here and in `grass_core.plots`, are the public interface. Every other module is internal.
"""

from .applications.agreement import compare_partitions
from .applications.drawing import spectral_drawings
from .applications.fidelity import compare_eigenvectors, worst_cut
from .applications.partitioning import Partition, partition
from .applications.power_grid import PowerGridAnalysis, analyze_power_grid
from .applications.preconditioners import compare_preconditioners
from .applications.response import unit_response
from .applications.solving import Solution, Solver, solve
from .applications.spectrum import generalized_spectrum
from .densify.measures import joule_heat, similarity, spanning_tree, stretch
from .densify.result import Sparsification
from .densify.sparsify import sparsify
from .errors import GraphError
from .generators import knn_graph, mesh_2d, mesh_3d, random_graph, social_graph
from .graph import Graph
from .io.convert import as_graph
from .io.export import edge_table
from .io.limits import Limits
from .io.reading import read_graph
from .io.samples import sample_graph, sample_names
from .io.suitesparse import fetch_suitesparse
from .io.writing import write_graph
from .version import __version__

__all__ = [
    "Graph",
    "GraphError",
    "Limits",
    "Partition",
    "PowerGridAnalysis",
    "Solution",
    "Solver",
    "Sparsification",
    "__version__",
    "analyze_power_grid",
    "as_graph",
    "compare_eigenvectors",
    "compare_partitions",
    "compare_preconditioners",
    "edge_table",
    "fetch_suitesparse",
    "generalized_spectrum",
    "joule_heat",
    "knn_graph",
    "mesh_2d",
    "mesh_3d",
    "partition",
    "random_graph",
    "read_graph",
    "sample_graph",
    "sample_names",
    "similarity",
    "social_graph",
    "solve",
    "spanning_tree",
    "sparsify",
    "spectral_drawings",
    "stretch",
    "unit_response",
    "worst_cut",
    "write_graph",
]
