"""Every figure of the dashboard as one call: a result in, a Plotly figure out."""

from .compare import method_bars, method_curves, scaling_curves, settings_curves, tree_bars
from .experiment import experiment_spectrum
from .fidelity import eigenvector_overlap, low_eigenvalues
from .heat import heat_histograms
from .lessons import lesson_figure
from .map_figures import (
    cut_maps,
    drawing_pair,
    eigenvector_maps,
    experiment_map,
    fiedler_maps,
    graph_map,
    heat_maps,
    inspection_maps,
    ranking_map,
    response_maps,
    settings_maps,
    sparsifier_maps,
    tree_maps,
    voltage_drop_map,
    worst_cut_maps,
)
from .overview import condition_by_round, edges_by_round
from .ranking import heat_against_stretch, ranking_curve
from .solver import factor_sizes, residual_curves, response_by_distance
from .spectrum import estimates_by_round, spectrum_curves

__all__ = [
    "condition_by_round",
    "cut_maps",
    "drawing_pair",
    "edges_by_round",
    "eigenvector_maps",
    "eigenvector_overlap",
    "estimates_by_round",
    "experiment_map",
    "experiment_spectrum",
    "factor_sizes",
    "fiedler_maps",
    "graph_map",
    "heat_against_stretch",
    "heat_histograms",
    "heat_maps",
    "inspection_maps",
    "lesson_figure",
    "low_eigenvalues",
    "method_bars",
    "method_curves",
    "ranking_curve",
    "ranking_map",
    "residual_curves",
    "response_by_distance",
    "response_maps",
    "scaling_curves",
    "settings_curves",
    "settings_maps",
    "sparsifier_maps",
    "spectrum_curves",
    "tree_bars",
    "tree_maps",
    "voltage_drop_map",
    "worst_cut_maps",
]
