"""What Jupyter shows for a graph or a result: a picture and a few facts, with no script."""

import base64
import html
from collections.abc import Mapping, Sequence

import numpy as np
from PIL import ImageColor

from ..arrays import Floats, Indices
from ..densify.result import Sparsification
from ..errors import Doubt
from ..graph import Graph
from ..maps.colours import GRAPH, RECOVERED, TREE
from ..maps.framing import framing
from ..spectral.layout import has_geometry, positions
from ..wording import counted, number
from .raster import picture

SIDE = 300
MAX_LINES = 2_000
# Merely naming a graph in a cell must not start long work.
MAX_DRAWN_EDGES, MAX_LAID_OUT_EDGES = 2_500_000, 20_000
MAX_NOTES = 6
LEFT = 'style="text-align:left"'


def graph_html(graph: Graph) -> str:
    layers = [(graph.edges, GRAPH, 1.0)]
    return _card("Graph", _thumbnail(graph, layers, "The graph"), graph_facts(graph), graph.notes)


def result_html(result: Sparsification) -> str:
    edges = result.graph.edges
    layers = [(edges[result.tree], TREE, 1.0), (edges[result.kept & ~result.tree], RECOVERED, 1.8)]
    thumbnail = _thumbnail(result.graph, layers, "The sparsifier: its tree in blue, recovered edges in orange")
    return _card("Sparsification", thumbnail, result_facts(result), result.graph.warnings)


def graph_facts(graph: Graph) -> dict[str, str]:
    facts = {
        "Nodes": f"{graph.n_nodes:,}",
        "Edges": f"{graph.n_edges:,}",
        "Components": f"{graph.n_components:,}",
    }
    if graph.n_edges:
        low, high = number(graph.weights.min()), number(graph.weights.max())
        facts["Weights"] = f"all {low}" if low == high else f"{low} to {high}"
    if graph.labels is not None:
        first = ", ".join(str(label)[:24] for label in graph.labels[:3])
        facts["Labels"] = first + ", …" * (graph.n_nodes > 3)
    return facts


def result_facts(result: Sparsification) -> dict[str, str]:
    graph, kept = result.graph, int(result.kept.sum())
    verdict = f"{'≤' if result.converged else 'misses'} σ² = {number(result.settings.target)}"
    return {
        "Edges kept": f"{kept:,} of {graph.n_edges:,}",
        "Edges per node": f"{kept / graph.n_nodes:.3f}",
        "Condition number κ": f"{number(result.condition_number)} {verdict}",
        "Recovered": f"{counted(result.n_extra_edges, 'edge')} in {counted(len(result.rounds), 'round')}",
        "Tree": result.tree_name,
        "Time": f"{result.seconds:.2g} s" if result.seconds < 10 else f"{result.seconds:,.0f} s",
    }


def _card(title: str, thumbnail: str, facts: Mapping[str, str], notes: Sequence[str]) -> str:
    rows = "".join(
        f"<tr><th {LEFT}>{name}</th><td {LEFT}>{html.escape(value)}</td></tr>" for name, value in facts.items()
    )
    warnings = "".join(_warning(note) for note in notes if isinstance(note, Doubt))
    notes = [note for note in notes if not isinstance(note, Doubt)]
    more = [f"… and {len(notes) - MAX_NOTES} more in .notes"] * (len(notes) > MAX_NOTES)
    lines = "".join(
        f'<div style="font-size:0.9em;opacity:0.8">{html.escape(note)}</div>' for note in (*notes[:MAX_NOTES], *more)
    )
    # The classes keep MathJax from reading a label between dollar signs as a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" '
        'style="display:flex;flex-wrap:wrap;gap:20px;align-items:center">'
        f'{thumbnail}<div style="max-width:32em"><b>{title}</b>'
        f'<table style="margin:4px 0">{rows}</table>{warnings}{lines}</div></div>'
    )


def _warning(doubt: Doubt) -> str:
    arguments = ", ".join(f"{name}={value!r}" for name, value in doubt.remedy.items())
    remedy = f" Read it again with <code>{html.escape(arguments)}</code>." * bool(arguments)
    style = "margin:6px 0;padding:4px 8px;border-left:3px solid #d08700;background:rgba(208,135,0,0.12)"
    return f'<div style="{style}"><b>Warning:</b> {html.escape(doubt)}{remedy}</div>'


def _thumbnail(graph: Graph, layers: list[tuple[Indices, str, float]], alt: str) -> str:
    """Each layer is pairs of nodes, a colour and a thickness."""
    if graph.n_edges + graph.n_nodes / 4 > (MAX_DRAWN_EDGES if has_geometry(graph) else MAX_LAID_OUT_EDGES):
        return '<div style="opacity:0.7;width:12em">Too large for a quick picture: see grass_core.plots.</div>'
    points = positions(graph)
    left, right, bottom, top = framing(points)
    zoom = SIDE / max(right - left, top - bottom)
    width, height = round((right - left) * zoom), round((top - bottom) * zoom)
    pixels = (points - [left, top]) * [zoom, -zoom]
    if max(graph.n_edges, graph.n_nodes) <= MAX_LINES:
        thickness = min(2.0, 5 * max(graph.n_edges, 1) ** -0.25)
        parts = [_path(pixels[pairs], colour, thickness * weight) for pairs, colour, weight in layers]
        dotted = np.flatnonzero((graph.degrees() == 0) | (graph.n_nodes <= 150))
        parts.append(_path(pixels[np.column_stack([dotted, dotted])], GRAPH, 3 * thickness))
    else:
        lengths = np.hypot(*np.diff(pixels[graph.edges[:: graph.n_edges // 5000 + 1]], axis=1)[:, 0].T)
        crowding = float(lengths.mean()) * graph.n_edges / (2 * width * height) if len(lengths) else 0.0
        parts = []
        for pairs, colour, weight in layers:
            palette = np.array([(*ImageColor.getrgb(colour)[:3], 1)], float)
            gain = weight**2 / max(3 * crowding, 0.5)
            source = picture(2 * pixels, pairs, (2 * width, 2 * height), palette, gain=gain)
            parts.append(f'<image href="{source}" width="{width}" height="{height}"/>')
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">{"".join(parts)}</svg>'
    # An image survives in a notebook that is not trusted, where inline SVG is removed.
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
    return f'<img src="{source}" width="{width}" height="{height}" alt="{alt}">'


def _path(segments: Floats, colour: str, width: float) -> str:
    steps = "M%.1f,%.1fL%.1f,%.1f" * len(segments) % tuple(segments.ravel().tolist())
    return f'<path d="{steps}" stroke="{colour}" stroke-width="{width:.2f}" stroke-linecap="round"/>'
