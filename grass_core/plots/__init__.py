"""Every figure of the dashboard as one call: a result in, a Plotly figure out."""

from .drawing import drawing_pair
from .fidelity import eigenvector_maps, eigenvector_overlap, low_eigenvalues, worst_cut_maps
from .heat import heat_histograms, heat_maps
from .overview import condition_by_round, edges_by_round, graph_map, sparsifier_maps
from .partition import cut_maps, fiedler_maps
from .ranking import heat_against_stretch, ranking_curve, ranking_map
from .solver import factor_sizes, residual_curves, response_by_distance, response_maps, voltage_drop_map
from .spectrum import estimates_by_round, spectrum_curves

__all__ = [
    "condition_by_round",
    "cut_maps",
    "drawing_pair",
    "edges_by_round",
    "eigenvector_maps",
    "eigenvector_overlap",
    "estimates_by_round",
    "factor_sizes",
    "fiedler_maps",
    "graph_map",
    "heat_against_stretch",
    "heat_histograms",
    "heat_maps",
    "low_eigenvalues",
    "ranking_curve",
    "ranking_map",
    "residual_curves",
    "response_by_distance",
    "response_maps",
    "sparsifier_maps",
    "spectrum_curves",
    "voltage_drop_map",
    "worst_cut_maps",
]
