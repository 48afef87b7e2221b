"""The paper's figures: what each one shows, as numbers and as our own picture."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from plotly.graph_objects import Figure

import grass_core as gc
from grass_core import plots
from grass_core.solving.response import Response

from .harness import measure
from .parts import seconds


@dataclass(frozen=True)
class Picture:
    claim: str
    repeat: Callable[[gc.Graph], tuple[str, Figure]]
    graphs: tuple[str, ...]
    stand_ins: tuple[str, ...] = ()


def _ranking(graph: gc.Graph) -> tuple[str, Figure]:
    result = gc.sparsify(graph, 10, t=1, method="paper")
    ranking = result.ranking(1)
    heat = ranking.heat
    hot = f"{np.mean(heat > 0.1):.2%} of the off-tree edges have over a tenth of the top heat"
    return f"{hot}, and the median has {np.median(heat):.1e} of it", plots.ranking_curve(result, ranking)


def _comb(graph: gc.Graph) -> tuple[str, Figure]:
    result = gc.sparsify(graph, 10, t=1, tree="hair-comb", max_extra_edges=400)
    full = gc.sparsify(graph, 10, t=1, tree="hair-comb")
    return (
        f"From {result.rounds[0].lambda_max:,.1f} to {result.lambda_max:,.0f}. Reaching 100 takes us "
        f"{full.n_extra_edges:,} edges, and no method fewer than {full.floor():,}"
    ), plots.heat_maps(result)


def response_errors(result: gc.Sparsification) -> tuple[float, float, Response]:
    """The median errors over nine sources, there and over the further half of the distances; and one response."""
    responses = [gc.unit_response(result, int(node)) for node in np.linspace(0, result.graph.n_nodes - 1, 9)]
    errors = [response.error_by_distance for response in responses]
    near, far = np.median([(error[0], error[len(error) // 2 :].mean()) for error in errors], axis=0)
    return near, far, responses[4]


def _long_range(graph: gc.Graph) -> tuple[str, Figure]:
    result = gc.sparsify(graph, math.sqrt(50))
    near, far, response = response_errors(result)
    return (
        f"Over nine sources, the median error is {near:.0%} at the source, and "
        f"{far:.1%} of the source's voltage "
        "over the further half of the distances"
    ), plots.response_maps(result, response)


def _airfoil(graph: gc.Graph) -> tuple[str, Figure]:
    result = gc.sparsify(graph, 5)
    shared = gc.compare_eigenvectors(result, 2).overlap.sum() / 2
    return (
        f"With {result.sparsifier.n_edges / graph.n_nodes:.3f} edges a node, the planes of the two drawings "
        f"overlap by {shared:.1%}, and "
        f"{gc.compare_partitions(result).disagreement:.1%} of the nodes change side"
    ), plots.drawing_pair(result, gc.spectral_drawings(result))


def _convergence(graph: gc.Graph) -> tuple[str, Figure]:
    race = gc.compare_preconditioners(gc.sparsify(graph, math.sqrt(50)), rtol=1e-3, smoothed=True)
    runs = [run for run in race.runs if run.name.startswith(("Incomplete", "Smoothed", "Sparsifier"))]
    findings = [f"{run.name}: {run.iterations} steps, {run.nnz / graph.n_nodes:.1f} entries a node" for run in runs]
    return ". ".join(findings), plots.residual_curves(race)


def growth(sides: tuple[int, ...]) -> tuple[str, Figure]:
    """Run time against size, on square meshes at σ² = 100."""
    meshes = map(gc.mesh_2d, sides)
    times = [measure(lambda: gc.sparsify(mesh, 10, threads=1)).seconds for mesh in meshes]  # noqa: B023
    nodes = np.square(sides)
    slope = np.polyfit(np.log(nodes), np.log(times), 1)[0]
    listed = ", ".join(f"{seconds(took)} at {count:,}" for count, took in zip(nodes, times, strict=True))
    figure = Figure({"x": nodes, "y": times}).update_xaxes(type="log", title="nodes")
    return f"{listed} nodes: time grows as n^{slope:.2f}", figure.update_yaxes(type="log", title="seconds")


PICTURES = {
    "ranking": Picture("Only the top few off-tree edges are hot", _ranking, ("G2_circuit", "thermal1")),
    "comb": Picture("400 edges take the comb's λmax from about 64,000 to about 100", _comb, ("200² mesh",)),
    "long-range": Picture(
        "At σ² = 50 the scaled P keeps a power grid's long-range response",
        _long_range,
        (),
        ("ibmpg1", "sample power grid"),
    ),
    "airfoil": Picture("At σ = 5 the spectral drawings look alike", _airfoil, ("airfoil",)),
    "convergence": Picture(
        "The sparsifier takes fewer steps than incomplete Cholesky, with a smaller factor",
        _convergence,
        ("G2_circuit",),
    ),
}
