"""Spectral graph sparsification, after Zhuo Feng's GRASS.

The names in `__all__`, here and in `grass_core.plots`, are the public interface. Every other module is internal.
"""

from .errors import GraphError
from .generators import knn_graph, mesh_2d, mesh_3d, random_graph, social_graph
from .graph import Graph
from .version import __version__

__all__ = [
    "Graph",
    "GraphError",
    "__version__",
    "knn_graph",
    "mesh_2d",
    "mesh_3d",
    "random_graph",
    "social_graph",
]
