"""The report: a page of HTML that carries its own script, style and figures."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from html import escape
from importlib.resources import files

import plotly.graph_objects as go
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from ..densify.result import Sparsification
from ..spectral.agreement import compare_partitions
from ..spectral.drawing import spectral_drawings
from ..version import __version__
from .display import graph_facts, result_facts
from .drawing import drawing_pair
from .heat import heat_histograms, heat_maps
from .overview import condition_by_round, edges_by_round, sparsifier_maps
from .panels import stacked
from .partition import cut_maps
from .ranking import ranking_curve, ranking_map
from .theme import counted, number

# Beyond this, the eigenvectors of G would take far longer than the sparsifier did.
EIGENVECTOR_EDGES = 300_000
# The browser itself then refuses any request.
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"


def report_html(result: Sparsification, title: str) -> str:
    title, assets = escape(str(title)), files(__package__)
    sections = "\n".join(f"<h2>{heading}</h2>\n{body}" for heading, body in _sections(result))
    return f"""<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<link rel="icon" href="data:,">
<title>{title} · GRASS report</title>
<style>{assets.joinpath("report.css").read_text(encoding="utf-8")}</style>
</head>
<body>
<h1>{title}, sparsified</h1>
{_facts(result_facts(result))}
<noscript><p>The figures need JavaScript.</p></noscript>
{sections}
<footer>Made by GRASS Explorer {__version__}, after Zhuo Feng's GRASS. Figures by Plotly.</footer>
<script>{get_plotlyjs()}</script>
<script>{assets.joinpath("report.js").read_text(encoding="utf-8")}</script>
</body>
</html>
"""


def _sections(result: Sparsification) -> Iterator[tuple[str, str]]:
    graph = result.graph
    story = (
        "The sparsifier P is a spanning tree of the graph G, plus "
        f"{counted(result.n_extra_edges, 'recovered edge')}. The condition number κ measures how "
        "differently the two conduct, and 1 means alike."
    )
    yield "The sparsifier", _text(story) + _figures(sparsifier_maps(result))
    certificate = result.certify()
    verdict = "The target κ ≤ σ² holds." if certificate.holds else "The target κ ≤ σ² is not met."
    yield "The guarantee", _text(f"{verdict} {certificate.explanation}")
    if result.rounds:
        yield from _rounds(result)
    if graph.n_edges > EIGENVECTOR_EDGES:
        yield (
            "Drawings and cuts",
            _text(f"These are left out above {EIGENVECTOR_EDGES:,} edges, to save time."),
        )
    elif result.kept.sum() < graph.n_edges:
        yield from _eigenvectors(result)
    yield "The graph", _facts(graph_facts(graph)) + _list(graph.notes)
    arguments = ", ".join(f"{name}={value!r}" for name, value in asdict(result.settings).items())
    code = f"import grass_core as gc\n\nresult = gc.sparsify(graph, {arguments})"
    yield "The settings", f"<pre>{escape(code)}</pre>"


def _rounds(result: Sparsification) -> Iterator[tuple[str, str]]:
    story = (
        "Each round ranks the dropped edges and recovers the best. κ starts at "
        f"{number(result.rounds[0].condition_number)}."
    )
    yield "Round by round", _text(story) + _figures(condition_by_round(result), edges_by_round(result))
    ranking = result.ranking(1)
    story = "An edge is recovered if its Joule heat passes the threshold and no hotter edge is similar to it."
    yield (
        "The first round's ranking",
        _text(story) + _figures(ranking_curve(result, ranking), ranking_map(result, ranking)),
    )
    story = "A dropped edge is hot where P gives current only a long way round. Both maps share one scale."
    yield (
        "Heat, before and after",
        _text(story) + _figures(heat_maps(result)) + _figures(heat_histograms(result)),
    )


def _eigenvectors(result: Sparsification) -> Iterator[tuple[str, str]]:
    story = "Each node is placed by the lowest eigenvectors: first those of G, then those of P."
    yield "Does the shape survive?", _text(story) + _figures(drawing_pair(result, spectral_drawings(result)))
    agreement = compare_partitions(result)
    story = (
        "Cutting by P's Fiedler vector in place of G's moves "
        f"{counted(int(agreement.differs.sum()), 'node')} ({agreement.disagreement:.1%}) to the other side."
    )
    yield (
        "Does the cut survive?",
        _text(" ".join([story, *agreement.notes])) + _figures(cut_maps(result, agreement)),
    )


def _figures(*figures: go.Figure) -> str:
    """Side by side where there is room. Each carries the changes that stack its panels on a phone."""
    parts = []
    for figure in figures:
        wide, narrow = figure.to_plotly_json(), stacked(figure).to_plotly_json()
        changed = {
            name: part
            for name, part in narrow["layout"].items()
            if to_json_plotly(part) != to_json_plotly(wide["layout"].get(name))
        }
        # Plotly's encoder writes "<" as an escape, so no label can end the script.
        text = to_json_plotly({**wide, "narrow": changed})
        parts.append(f'<figure><script type="application/json">{text}</script></figure>')
    return f'<div class="row">{"".join(parts)}</div>'


def _text(words: str) -> str:
    return f"<p>{escape(words)}</p>"


def _list(items: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(item)}</li>" for item in items) + "</ul>"


def _facts(facts: Mapping[str, str]) -> str:
    return (
        "<dl>"
        + "".join(f"<div><dt>{name}</dt><dd>{escape(value)}</dd></div>" for name, value in facts.items())
        + "</dl>"
    )
