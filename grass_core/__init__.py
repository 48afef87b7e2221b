"""Spectral graph sparsification, after Zhuo Feng's GRASS.

The names in `__all__`, here and in `grass_core.plots`, are the public interface. Every other module is internal.
"""

from .comparison.baselines import baseline
from .comparison.inspection import inspect_sparsifier
from .comparison.methods import compare_methods
from .comparison.scaling import time_against_size
from .comparison.trees import compare_trees
from .densify.measures import joule_heat, similarity, spanning_tree, stretch
from .densify.result import Sparsification
from .densify.sparsify import sparsify
from .errors import GraphError
from .generators import cluster_graph, knn_graph, mesh_2d, mesh_3d, random_graph, social_graph
from .graph import Graph
from .io.convert import as_graph
from .io.export import edge_table
from .io.limits import Limits
from .io.reading import read_graph
from .io.samples import sample_graph, sample_names
from .io.suitesparse import fetch_suitesparse
from .io.writing import write_graph
from .notebook import explore
from .report import write_report
from .solving.power_grid import PowerGridAnalysis, analyze_power_grid
from .solving.preconditioners import compare_preconditioners
from .solving.resistance import effective_resistance
from .solving.response import unit_response
from .solving.solver import Solution, Solver, solve
from .spectral.agreement import compare_partitions
from .spectral.drawing import spectral_drawings
from .spectral.fidelity import compare_eigenvectors, worst_cut
from .spectral.partitioning import Partition, partition
from .spectral.spectrum import generalized_spectrum
from .teaching.experiment import experiment
from .teaching.lessons import lesson_example
from .version import __version__
from .wiring import wire

wire()
del wire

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
    "baseline",
    "cluster_graph",
    "compare_eigenvectors",
    "compare_methods",
    "compare_partitions",
    "compare_preconditioners",
    "compare_trees",
    "edge_table",
    "effective_resistance",
    "experiment",
    "explore",
    "fetch_suitesparse",
    "generalized_spectrum",
    "inspect_sparsifier",
    "joule_heat",
    "knn_graph",
    "lesson_example",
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
    "time_against_size",
    "unit_response",
    "worst_cut",
    "write_graph",
    "write_report",
]
