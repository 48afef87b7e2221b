"""Every figure of the dashboard as one call: a result in, a Plotly figure out."""

from .compare import method_bars, method_curves, scaling_curves, settings_curves, tree_bars
from .compare_maps import inspection_maps, settings_maps, tree_maps
from .drawing import drawing_pair
from .experiment import experiment_map, experiment_spectrum
from .fidelity import eigenvector_maps, eigenvector_overlap, low_eigenvalues, worst_cut_maps
from .heat import heat_histograms, heat_maps
from .lessons import lesson_figure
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
