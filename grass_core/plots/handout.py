"""What the report says of a result, and which other results its slider reaches."""

from collections.abc import Iterator
from dataclasses import dataclass

from plotly.graph_objects import Figure

from ..densify.result import Sparsification
from ..densify.sparsify import sparsify
from ..maps.description import Map
from ..maps.eigenvectors import cut_maps, drawing_pair
from ..maps.frames import target_control
from ..maps.heat import heat_maps
from ..maps.ranking import ranking_map
from ..maps.scene import Json
from ..maps.sparsifier import sparsifier_maps
from ..spectral.agreement import compare_partitions
from ..spectral.drawing import spectral_drawings
from ..wording import counted, number
from .heat import heat_histograms
from .overview import condition_by_round, edges_by_round
from .ranking import ranking_curve

SECTIONS = {
    "sparsifier": "The sparsifier",
    "guarantee": "The guarantee",
    "rounds": "Round by round",
    "ranking": "The first round's ranking",
    "heat": "Heat, before and after",
    "drawing": "Does the shape survive?",
    "cut": "Does the cut survive?",
    "settings": "The settings",
}
# Beyond this, the eigenvectors of G would take far longer than the sparsifier did.
EIGENVECTOR_EDGES = 300_000
# The stops have about this many edges in all, counting a slow setting several times over.
EDGES_IN_ALL = 600_000
FEWEST_STOPS, MOST_STOPS = 3, 40


@dataclass(frozen=True)
class Section:
    text: str
    figures: tuple[Map | Figure, ...] = ()


def stops_of(result: Sparsification) -> tuple[Json, Iterator[tuple[float, Sparsification]]]:
    """The slider, and the result at each of its stops. Those are made one at a time, to spare memory."""
    settings, graph = result.settings.arguments(), result.graph
    control = target_control(graph, settings)
    name, own = control["name"], control["value"]
    is_slow = result.settings.effort == "thorough" or settings.get("weights") == "fitted"
    work = max(graph.n_edges, 1) * (5 if is_slow else 1)
    count = min(max(EDGES_IN_ALL // work, FEWEST_STOPS), MOST_STOPS)
    stops = control["stops"]
    if len(stops) > count:
        # The tightest stops take by far the longest, and low ones differ most from their neighbours.
        stops = [stop for stop in stops if stop >= min(own, 1.5 if count > 6 else 3)] if name == "sigma" else stops
        spaced = (stops[0] * (stops[-1] / stops[0]) ** (at / (count - 2)) for at in range(count - 1))
        stops = sorted({own, *(min(stops, key=lambda stop: abs(stop - wanted)) for wanted in spaced)})
    results = ((stop, result if stop == own else sparsify(graph, **{**settings, name: stop})) for stop in stops)
    return {**control, "stops": stops}, results


def sections_of(result: Sparsification) -> dict[str, Section]:
    story = (
        "The sparsifier P is a spanning tree of the graph G, plus "
        f"{counted(result.n_extra_edges, 'recovered edge')}. The condition number κ measures how "
        "differently the two conduct, and 1 means alike. Click an edge to ask why it was kept or dropped."
    )
    certificate = result.certify()
    aim = "The target κ ≤ σ²" if result.settings.keep is None else f"The bound κ ≤ {number(result.settings.target)}"
    verdict = f"{aim} {'holds' if certificate.holds else 'is not met'}."
    if not result.has_original_weights:
        story += " P's weights are fitted, and a line's width shows them."
    given = {name: value for name, value in result.settings.arguments().items() if value is not None}
    arguments = ", ".join(f"{name}={value!r}" for name, value in given.items())
    sections = {
        "sparsifier": Section(story, (sparsifier_maps(result),)),
        "guarantee": Section(f"{verdict} {certificate.explanation}"),
        "settings": Section(f"import grass_core as gc\n\nresult = gc.sparsify(graph, {arguments})"),
    }
    if result.rounds:
        sections |= _rounds(result)
    if result.graph.n_edges > EIGENVECTOR_EDGES:
        sections["drawing"] = Section(
            f"Drawings and cuts are left out above {EIGENVECTOR_EDGES:,} edges, to save time."
        )
    elif not result.tree.all():
        sections |= _eigenvectors(result)
    return sections


def _rounds(result: Sparsification) -> dict[str, Section]:
    ranking, start = result.ranking(1), number(result.rounds[0].condition_number)
    return {
        "rounds": Section(
            f"Each round ranks the dropped edges and recovers the best. κ starts at {start}.",
            (condition_by_round(result), edges_by_round(result)),
        ),
        "ranking": Section(
            "An edge is recovered if its Joule heat passes the threshold and no hotter edge is similar to it.",
            (ranking_curve(result, ranking), ranking_map(result, ranking)),
        ),
        "heat": Section(
            "A dropped edge is hot where P gives current only a long way round.",
            (heat_maps(result), heat_histograms(result)),
        ),
    }


def _eigenvectors(result: Sparsification) -> dict[str, Section]:
    agreement = compare_partitions(result)
    moved = f"{counted(int(agreement.differs.sum()), 'node')} ({agreement.disagreement:.1%})"
    story = f"Cutting by P's Fiedler vector in place of G's moves {moved} to the other side."
    return {
        "drawing": Section(
            "Each node is placed by the lowest eigenvectors: first those of G, then those of P.",
            (drawing_pair(result, spectral_drawings(result)),),
        ),
        "cut": Section(" ".join([story, *agreement.notes]), (cut_maps(result, agreement),)),
    }
