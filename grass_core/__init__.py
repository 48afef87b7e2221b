"""Spectral graph sparsification, after Zhuo Feng's GRASS.

The names in `__all__`, here and in `grass_core.plots`, are the public interface. Every other module is internal.
"""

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
from .io.writing import write_graph
from .version import __version__

__all__ = [
    "Graph",
    "GraphError",
    "Limits",
    "Sparsification",
    "__version__",
    "as_graph",
    "edge_table",
    "joule_heat",
    "knn_graph",
    "mesh_2d",
    "mesh_3d",
    "random_graph",
    "read_graph",
    "sample_graph",
    "sample_names",
    "similarity",
    "social_graph",
    "spanning_tree",
    "sparsify",
    "stretch",
    "write_graph",
]
