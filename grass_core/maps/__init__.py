"""What a map shows, and the viewer that draws it in a browser.

Each description here has a namesake in `grass_core.plots`, which takes the same arguments and draws it with Plotly.
"""

from collections.abc import Callable

from . import comparisons, eigenvectors, heat, lessons, ranking, sparsifier, voltages
from .description import Map

_ALL: tuple[Callable[..., Map | None], ...] = (
    comparisons.inspection_maps,
    comparisons.settings_maps,
    comparisons.tree_maps,
    eigenvectors.cut_maps,
    eigenvectors.drawing_pair,
    eigenvectors.eigenvector_maps,
    eigenvectors.fiedler_maps,
    eigenvectors.worst_cut_maps,
    heat.heat_maps,
    lessons.experiment_map,
    lessons.lesson_figure,
    ranking.ranking_map,
    sparsifier.graph_map,
    sparsifier.sparsifier_maps,
    voltages.response_maps,
    voltages.voltage_drop_map,
)
DESCRIPTIONS = {describe.__name__: describe for describe in _ALL}
