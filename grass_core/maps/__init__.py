"""What a map shows, and the viewer that draws it in a browser.

Each description here has a namesake in `grass_core.plots`, which takes the same arguments and draws it with Plotly.
"""

from collections.abc import Callable

from ..spectral.layout import has_geometry, positions
from . import comparisons, eigenvectors, heat, lessons, ranking, sparsifier, voltages
from .bundle import script, style
from .description import Map
from .frames import answer, headline, heat_options, least_percent, steps_control, target_control
from .parcels import Parcel
from .ranking import ACCEPTED, COOL, OVER_BUDGET, PASSED, verdicts
from .scene import MAX_EDGES, Scene, scene_of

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

# What the dashboard may use. None of it is public.
__all__ = [
    "ACCEPTED",
    "COOL",
    "DESCRIPTIONS",
    "MAX_EDGES",
    "OVER_BUDGET",
    "PASSED",
    "Parcel",
    "Scene",
    "answer",
    "has_geometry",
    "headline",
    "heat_options",
    "least_percent",
    "positions",
    "scene_of",
    "script",
    "steps_control",
    "style",
    "target_control",
    "verdicts",
]
