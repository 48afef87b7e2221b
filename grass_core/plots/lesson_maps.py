"""The lessons' figures that are maps of a mesh."""

import numpy as np
import plotly.graph_objects as go

from ..spectral.layout import positions
from ..teaching.foundations import Circuit, Combs, Detour, Wave
from ..teaching.method import GLOW, Filtering, PowerSteps
from .canvas import Canvas
from .clicks import add_targets
from .scales import HEAT_COLOURS, SIGNED_COLOURS, Scale, magnitude_scale
from .theme import DROPPED, HIGHLIGHT, INK, RECOVERED, SIMILAR, TREE, number


def decades_scale(title: str, decades: float, top: float = 1) -> Scale:
    stops = np.log10(top) + np.linspace(-decades, 0, len(HEAT_COLOURS))
    return Scale(title, tuple(stops), HEAT_COLOURS, logarithmic=True)


def wave_scale(title: str, limit: float = 1) -> Scale:
    return Scale(title, tuple(limit * np.array([-1, -0.35, 0, 0.35, 1])), SIGNED_COLOURS, peaks=False)


def circuit_maps(circuit: Circuit) -> go.Figure:
    titles = [
        f"<b>Voltages</b> · {circuit.resistance:.2f} V in to out",
        f"<b>Joule heat</b> · {circuit.heat.sum():.2f} W in all",
    ]
    canvas = Canvas(circuit.graph, titles)
    canvas.marker_size = 17
    voltages = circuit.voltages - circuit.voltages[[circuit.source, circuit.sink]].mean()
    canvas.node_values(0, voltages, wave_scale("volts", circuit.resistance / 2), edges=circuit.kept)
    canvas.line_width *= 1.6
    canvas.edge_values(1, circuit.kept, circuit.heat, decades_scale("watts", 2.5, circuit.heat.max()))
    terminals = {"1 A in": circuit.source, "1 A out": circuit.sink}
    canvas.nodes(1, np.array(list(terminals.values())), INK, weight=0.6)
    figure = canvas.figure()
    for (text, node), side in zip(terminals.items(), (1, -1), strict=True):
        x, y = positions(circuit.graph)[node]
        arrow = {
            "ax": 0,
            "ay": -38 * side,
            "arrowside": "end" if side > 0 else "start",
            "arrowhead": 2,
            "arrowwidth": 2,
        }
        label = {"text": text, "bgcolor": "#39424f", "font": {"color": "white"}, "borderpad": 3}
        figure.add_annotation(x=x, y=y, arrowcolor=INK, standoff=6, **arrow, **label)
    return figure


def wave_maps(wave: Wave) -> go.Figure:
    titles = [
        f"<b>G</b> · eigenvector {wave.number}",
        f"<b>P</b> · its closest, eigenvector {wave.match_number}",
    ]
    canvas = Canvas(wave.result.graph, titles)
    canvas.marker_size = 8
    scale = wave_scale("value at the node", float(np.abs(wave.vector).max()))
    canvas.node_values(0, wave.vector, scale)
    canvas.node_values(1, wave.match, scale, edges=wave.result.kept)
    return canvas.figure()


def detour_map(detour: Detour) -> go.Figure:
    canvas = Canvas(detour.graph, [f"<b>Stretch {detour.stretch[detour.edge]:.0f}</b> · click any grey edge"])
    canvas.edges(0, ~detour.tree, DROPPED, name="dropped edge", weight=0.9, opacity=0.5, hover=False)
    canvas.edges(0, detour.tree, TREE, name="tree edge", weight=1.7, hover=False)
    canvas.edges(0, detour.path, INK, name="the way round", weight=3.4, hover=False)
    canvas.edges(0, np.array([detour.edge]), HIGHLIGHT, name="chosen edge", weight=4.5, hover=False)
    canvas.nodes(0, detour.graph.edges[detour.edge], HIGHLIGHT, weight=2)
    return add_targets(canvas.figure(), detour.graph, detour.ranked, {"stretch": detour.stretch})


def comb_maps(combs: Combs) -> go.Figure:
    trees = {"Hair-comb": combs.comb, "Low-stretch tree": combs.low_stretch}
    canvas = Canvas(combs.graph, [f"<b>{name}</b> · λmax = {number(each.lambda_max)}" for name, each in trees.items()])
    canvas.marker_size = min(170 / combs.side, 16)
    for panel, each in enumerate(trees.values()):
        if combs.colour == "voltages":
            canvas.node_values(panel, each.voltages, wave_scale("the worst voltages"), edges=each.tree)
        else:
            scale = magnitude_scale(combs.comb.stretch, combs.low_stretch.stretch, title="stretch")
            canvas.edges(panel, each.tree, TREE, hover=False)
            canvas.edge_values(panel, ~each.tree, each.stretch, scale)
    return canvas.figure()


def power_maps(steps: PowerSteps) -> go.Figure:
    titles = [f"<b>{what}</b> · t = {t}" for t in (0, steps.t) for what in ("Voltages", "Heat")]
    canvas = Canvas(steps.graph, titles, columns=2)
    canvas.marker_size, canvas.line_width = 8, 1.7
    for row, iterate in enumerate((steps.first, steps.last)):
        canvas.node_values(2 * row, iterate.voltages, wave_scale("voltage"), edges=steps.tree)
        canvas.edges(2 * row + 1, steps.tree, TREE, weight=0.6, opacity=0.35, hover=False)
        canvas.edge_values(2 * row + 1, iterate.heat >= GLOW, iterate.heat, decades_scale("heat of a dropped edge", 2))
    return canvas.figure()


def filtering_maps(filtering: Filtering) -> go.Figure:
    result, count = filtering.result, filtering.result.n_extra_edges
    titles = [
        f"<b>The {count} hottest</b> · κ = {number(filtering.kappa_hottest)}",
        f"<b>{count} dissimilar</b> · κ = {number(result.condition_number)}",
    ]
    canvas = Canvas(result.graph, titles)
    for panel in range(2):
        canvas.edges(panel, result.tree, TREE, name="tree edge", opacity=0.55, hover=False)
    canvas.edges(0, filtering.candidates, SIMILAR, name="above the threshold", weight=1.8)
    for panel, edges in enumerate((filtering.ranking.edges[:count], result.kept & ~result.tree)):
        canvas.edges(panel, edges, RECOVERED, name="recovered edge", weight=4.5)
    return canvas.figure()
