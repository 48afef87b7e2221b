"""Every map as a Plotly figure. What each shows is described once, in `grass_core.maps`."""

from collections.abc import Sequence

import plotly.graph_objects as go

from ..comparison.inspection import Inspection
from ..comparison.trees import TreeComparison
from ..densify.records import Ranking
from ..densify.result import Sparsification
from ..graph import Graph
from ..maps import comparisons, eigenvectors, heat, lessons, sparsifier, voltages
from ..maps import ranking as rankings
from ..solving.power_grid import PowerGridAnalysis
from ..solving.response import Response
from ..spectral.agreement import Agreement
from ..spectral.drawing import Drawings
from ..spectral.fidelity import LowPass, WorstCut
from ..teaching.experiment import Experiment
from .canvas import figure_of

Window = Sequence[float] | None


def graph_map(graph: Graph, *, window: Window = None) -> go.Figure:
    """The graph at its coordinates, or in a layout if it has none.

    Here and in every map, `window` is the (left, right, bottom, top) to draw in full detail. Beyond 15,000 edges a
    panel is one picture of all of them, and not lines.
    """
    return figure_of(sparsifier.graph_map(graph), window)


def sparsifier_maps(result: Sparsification, *, window: Window = None) -> go.Figure:
    """G, its spanning tree and P side by side. Recovered edges stand out, and width shows any fitted weights."""
    return figure_of(sparsifier.sparsifier_maps(result), window)


def heat_maps(
    result: Sparsification, *, after: int | None = None, own_scale: bool = False, window: Window = None
) -> go.Figure:
    """The heat of the edges outside the tree, beside that of the edges outside P `after` so many rounds.

    Heat is a share of the tree's hottest edge. The scale is the same for every round, so the cooling shows. With
    `own_scale` the second map has a scale of its own, which shows where heat remains. By default P is the finished
    sparsifier.
    """
    return figure_of(heat.heat_maps(result, after=after, own_scale=own_scale), window)


def ranking_map(
    result: Sparsification, ranking: Ranking, *, ranks: Sequence[int] | None = None, window: Window = None
) -> go.Figure:
    """The round's verdicts on the graph, with the edges from rank `ranks[0]` to `ranks[1]` lit up."""
    return figure_of(rankings.ranking_map(result, ranking, ranks=ranks), window)


def drawing_pair(result: Sparsification, drawings: Drawings, *, window: Window = None) -> go.Figure:
    """The two drawings of `spectral_drawings(result)` side by side.

    With three eigenvectors they can be turned by hand. If the graph has too many edges for lines, they are
    seen from a fixed angle instead.
    """
    return figure_of(eigenvectors.drawing_pair(result, drawings), window)


def cut_maps(result: Sparsification, agreement: Agreement, *, window: Window = None) -> go.Figure:
    """The parts found from G and from P, both drawn on G, with the nodes that change part marked.

    `agreement` is `compare_partitions(result)`.
    """
    return figure_of(eigenvectors.cut_maps(result, agreement), window)


def fiedler_maps(result: Sparsification, agreement: Agreement, *, window: Window = None) -> go.Figure:
    """The unit Fiedler vectors of G and of P on one scale, and the size of their difference."""
    return figure_of(eigenvectors.fiedler_maps(result, agreement), window)


def eigenvector_maps(result: Sparsification, low: LowPass, index: int = 0, *, window: Window = None) -> go.Figure:
    """One low eigenvector of G and of P on one scale. Index 0 is the first that is not constant."""
    return figure_of(eigenvectors.eigenvector_maps(result, low, index), window)


def worst_cut_maps(result: Sparsification, cut: WorstCut) -> go.Figure:
    """Where the cut from `worst_cut(result)` lies in G, and a closer look at which of its edges P keeps."""
    return figure_of(eigenvectors.worst_cut_maps(result, cut))


def response_maps(result: Sparsification, response: Response, *, window: Window = None) -> go.Figure:
    """The voltages from `unit_response(result, node)` in G and in the scaled P, and their difference."""
    return figure_of(voltages.response_maps(result, response), window)


def voltage_drop_map(analysis: PowerGridAnalysis, *, window: Window = None) -> go.Figure:
    """How far each node of a power grid is from its supply, with a panel for each supply voltage."""
    return figure_of(voltages.voltage_drop_map(analysis), window)


def tree_maps(comparison: TreeComparison, *, window: Window = None) -> go.Figure:
    """The trees of `compare_trees(result)`, each with its own λmax."""
    figure = figure_of(comparisons.tree_maps(comparison), window)
    for title in figure.layout.annotations:  # Four or five panels leave no room for a long line.
        title.update(text=title.text.replace(" · ", "<br>"), font_size=14)
    return figure.update_layout(margin_t=48)


def settings_maps(first: Sparsification, second: Sparsification, *, window: Window = None) -> go.Figure:
    """Two sparsifiers of one graph, as A and B."""
    return figure_of(comparisons.settings_maps(first, second), window)


def inspection_maps(inspection: Inspection, *, window: Window = None) -> go.Figure:
    """G beside the sparsifier of `inspect_sparsifier(graph, other)`, with whatever is amiss marked."""
    return figure_of(comparisons.inspection_maps(inspection), window)


def experiment_map(experiment: Experiment, *, heat: bool = True, names: bool = False, title: str = "") -> go.Figure:
    """P, the dropped edges dashed and coloured by `heat`, any `names` of nodes, and a refused bridge."""
    return figure_of(lessons.experiment_map(experiment, heat=heat, names=names, title=title))
