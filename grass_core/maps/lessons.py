"""The maps of the lessons, and the board of an experiment by hand."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..teaching.dense import Refit
from ..teaching.experiment import Experiment
from ..teaching.foundations import Circuit, Combs, Detour, Wave
from ..teaching.method import GLOW, Filtering, PowerSteps
from ..wording import number
from .colours import DROPPED, HIGHLIGHT, INK, RECOVERED, SIMILAR, SPARSIFIER, TREE
from .description import Map
from .scales import SIGNED_COLOURS, Scale, decades_scale, magnitude_scale


def lesson_figure(example: object) -> Map | None:
    """None for a lesson whose figure is a chart."""
    describe = _MAPS.get(type(example))
    return describe(example) if describe else None


def experiment_map(experiment: Experiment, *, heat: bool = True, names: bool = False, title: str = "") -> Map:
    graph, kept, bridge = experiment.graph, experiment.kept, experiment.bridge
    chart = Map(graph, [title or f"κ = {number(experiment.condition_number)}"], pen=0.9, names=names)
    weights = {"weight": graph.weights}
    if heat and bridge is None:
        share = experiment.heat / max(experiment.heat[~kept].max(initial=0), 1e-12)
        scale = decades_scale("heat of a dropped edge ÷ the hottest", 2)
        chart.edge_values(0, ~kept, share, scale, hover={**weights, "heat": experiment.heat}, dashed=True)
    else:
        chart.edges(0, ~kept, DROPPED, hover=weights, dashed=True)
    chart.edges(0, kept & experiment.tree, TREE, name="tree edge", weight=1.7, hover=weights)
    chart.edges(0, kept & ~experiment.tree, RECOVERED, name="added edge", weight=4, hover=weights)
    chart.nodes(0, None, TREE, weight=0.9)
    if bridge is not None:
        chart.edges(0, np.array([bridge.edge]), HIGHLIGHT, name="bridge", weight=4)
        chart.nodes(0, bridge.cut_off, HIGHLIGHT, name="would be cut off", weight=1.5)
    return chart


def _wave_scale(title: str, limit: float = 1) -> Scale:
    return Scale(title, tuple(limit * np.array([-1, -0.35, 0, 0.35, 1])), SIGNED_COLOURS, peaks=False)


def _circuit(circuit: Circuit) -> Map:
    titles = [f"Voltages · {circuit.resistance:.2f} V in to out", f"Joule heat · {circuit.heat.sum():.2f} W in all"]
    chart = Map(circuit.graph, titles, pen=1.3, marker=15)
    voltages = circuit.voltages - circuit.voltages[[circuit.source, circuit.sink]].mean()
    chart.node_values(0, voltages, _wave_scale("volts", circuit.resistance / 2), edges=circuit.kept)
    chart.edge_values(1, circuit.kept, circuit.heat, decades_scale("watts", 2.5, circuit.heat.max()))
    chart.nodes(1, np.array([circuit.source, circuit.sink]), INK, weight=0.6)
    chart.callout(0, circuit.source, "1 A in")
    chart.callout(0, circuit.sink, "1 A out")
    return chart


def _wave(wave: Wave) -> Map:
    titles = [f"G · eigenvector {wave.number}", f"P · its closest, eigenvector {wave.match_number}"]
    chart = Map(wave.result.graph, titles, marker=8)
    scale = _wave_scale("value at the node", float(np.abs(wave.vector).max()))
    chart.node_values(0, wave.vector, scale)
    chart.node_values(1, wave.match, scale, edges=wave.result.kept)
    return chart


def _detour(detour: Detour) -> Map:
    chart = Map(detour.graph, [f"Stretch {detour.stretch[detour.edge]:.0f} · click any grey edge"])
    hover = {"stretch": detour.stretch}
    chart.edges(0, ~detour.tree, DROPPED, name="dropped edge", weight=0.9, opacity=0.5, hover=hover)
    chart.edges(0, detour.tree, TREE, name="tree edge", weight=1.7)
    chart.edges(0, detour.path, INK, name="the way round", weight=2.8)
    chart.edges(0, np.array([detour.edge]), HIGHLIGHT, name="chosen edge", weight=4.5, hover=hover)
    chart.nodes(0, detour.graph.edges[detour.edge], HIGHLIGHT, weight=2)
    return chart


def _combs(combs: Combs) -> Map:
    trees = {"Hair-comb": combs.comb, "Low-stretch tree": combs.low_stretch}
    titles = [f"{name} · λmax = {number(each.lambda_max)}" for name, each in trees.items()]
    chart = Map(combs.graph, titles, marker=min(150 / combs.side, 16))
    for panel, each in enumerate(trees.values()):
        if combs.colour == "voltages":
            chart.node_values(panel, each.voltages, _wave_scale("the worst voltages"), edges=each.tree)
        else:
            scale = magnitude_scale(combs.comb.stretch, combs.low_stretch.stretch, title="stretch")
            chart.edges(panel, each.tree, TREE)
            chart.edge_values(panel, ~each.tree, each.stretch, scale)
    return chart


def _power_steps(steps: PowerSteps) -> Map:
    titles = [f"{what} · t = {t}" for t in (0, steps.t) for what in ("Voltages", "Heat")]
    chart = Map(steps.graph, titles, columns=2, pen=1.3, marker=6)
    for row, iterate in enumerate((steps.first, steps.last)):
        chart.node_values(2 * row, iterate.voltages, _wave_scale("voltage"), edges=steps.tree)
        chart.edges(2 * row + 1, steps.tree, TREE, weight=0.6, opacity=0.35)
        chart.edge_values(2 * row + 1, iterate.heat >= GLOW, iterate.heat, decades_scale("heat of a dropped edge", 2))
    return chart


def _filtering(filtering: Filtering) -> Map:
    result, count = filtering.result, filtering.result.n_extra_edges
    titles = [
        f"The {count} hottest · κ = {number(filtering.kappa_hottest)}",
        f"{count} dissimilar · κ = {number(result.condition_number)}",
    ]
    chart = Map(result.graph, titles)
    for panel in range(2):
        chart.edges(panel, result.tree, TREE, name="tree edge", opacity=0.55)
    chart.edges(0, filtering.candidates, SIMILAR, name="above the threshold", weight=1.8)
    for panel, edges in enumerate((filtering.ranking.edges[:count], result.kept & ~result.tree)):
        chart.edges(panel, edges, RECOVERED, name="recovered edge", weight=4.5)
    return chart


def _refit(refit: Refit) -> Map:
    results, graph = {"G's weights": refit.original, "Fitted weights": refit.result}, refit.result.graph
    # A map of all G would draw every line as faintly as its crowd of edges needs.
    shown = refit.original.kept | refit.result.kept
    titles = [f"{name} · λmax = {number(result.lambda_max)}" for name, result in results.items()]
    chart = Map(graph.subgraph(shown), titles, marker=5)
    # One scale for both panels, on which G's heaviest edge is a thin line.
    unit = 2.5 * graph.weights.max()
    for panel, result in enumerate(results.values()):
        weights = result.edge_weights[shown]
        hover = {"weight in G": graph.weights[shown], "weight in P": weights}
        style = {"widths": np.sqrt(weights / unit), "opacity": 0.8, "hover": hover}
        chart.edges(panel, result.kept[shown], SPARSIFIER, name="kept edge: the wider, the heavier", **style)
        chart.nodes(panel, None, INK)
    return chart


_MAPS: dict[type, Callable[[Any], Map]] = {
    Circuit: _circuit,
    Wave: _wave,
    Detour: _detour,
    Combs: _combs,
    PowerSteps: _power_steps,
    Filtering: _filtering,
    Refit: _refit,
}
