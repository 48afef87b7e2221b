"""Every figure of the dashboard as one call: a result in, a Plotly figure out."""

from .drawing import drawing_pair
from .heat import heat_histograms, heat_maps
from .overview import condition_by_round, edges_by_round, graph_map, sparsifier_maps
from .partition import cut_maps, fiedler_maps
from .ranking import heat_against_stretch, ranking_curve, ranking_map

__all__ = [
    "condition_by_round",
    "cut_maps",
    "drawing_pair",
    "edges_by_round",
    "fiedler_maps",
    "graph_map",
    "heat_against_stretch",
    "heat_histograms",
    "heat_maps",
    "ranking_curve",
    "ranking_map",
    "sparsifier_maps",
]
