"""The tables of the paper's "Experimental results": its figures, and the measurement that repeats each."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

import grass_core as gc
from grass_core.linalg.direct import factorize
from grass_core.linalg.pcg import pcg
from grass_core.solving.preconditioners import random_currents
from grass_core.spectral.spectrum import paper_estimates

from .cases import grounded
from .eigenvectors import arpack, sign_disagreement
from .harness import measure
from .parts import seconds


@dataclass(frozen=True)
class Experiment:
    """`rows` holds the paper's cells for each graph, separated by semicolons. A stand-in has none."""

    columns: tuple[str, ...]
    repeat: Callable[[gc.Graph], list[str]]
    rows: dict[str, str]


def _sparsify(graph: gc.Graph, target: float) -> gc.Sparsification:
    return gc.sparsify(graph, math.sqrt(target), threads=1)


def _reduction(result: gc.Sparsification) -> float:
    return result.rounds[0].lambda_max / result.lambda_max if result.rounds else 1.0


def plain_steps(result: gc.Sparsification, b: np.ndarray) -> int:
    """With P alone as the preconditioner, as in the paper. `gc.solve` would smooth it."""
    return len(pcg(result.graph.laplacian().dot, b, result.solver.solve, rtol=1e-3, max_iterations=10_000)[1]) - 1


def both_steps(result: gc.Sparsification, b: np.ndarray) -> str:
    return f"{plain_steps(result, b)} ({gc.solve(result, b).iterations} smoothed)"


def _solver(graph: gc.Graph, target: float) -> list[str]:
    b, matrix = random_currents(graph)[:, 0], grounded(graph)
    direct = measure(lambda: factorize(matrix).solve(b[: matrix.shape[0]])).seconds
    result = _sparsify(graph, target)
    run = measure(lambda: plain_steps(result, b))
    extra, steps = f"{result.n_extra_edges / graph.n_nodes:.1%}", both_steps(result, b)
    return [
        extra,
        seconds(direct),
        seconds(run.seconds),
        seconds(result.seconds),
        steps,
        f"{_reduction(result):,.0f}",
    ]


def _estimates(graph: gc.Graph) -> list[str]:
    result = _sparsify(graph, 100)
    guess, cells = paper_estimates(result), []
    for true, estimate in ((result.lambda_min, guess.lambda_min), (result.lambda_max, guess.lambda_max)):
        cells += [f"{true:.2f}", f"{estimate:.2f}", f"{abs(estimate / true - 1):.1%}"]
    return cells


def _iterations(graph: gc.Graph) -> list[str]:
    b, cells = random_currents(graph)[:, 0], []
    for target in (50, 200):
        result = _sparsify(graph, target)
        density = result.sparsifier.n_edges / graph.n_nodes
        cells += [f"{density:.3f}", both_steps(result, b), seconds(result.seconds)]
    return cells


def _partitions(graph: gc.Graph) -> list[str]:
    direct, result = measure(lambda: arpack(graph, 1)[:, 0]), _sparsify(graph, 200)
    ours = measure(lambda: gc.partition(result, method="iterative"))
    alone, sizes = gc.partition(result, method="sparsifier"), ours.value.sizes
    errors = [f"{sign_disagreement(parts.fiedler, direct.value):.2%}" for parts in (ours.value, alone)]
    return [f"{sizes[0] / sizes[1]:.2f}", seconds(direct.seconds), seconds(ours.seconds), *errors]


def _networks(graph: gc.Graph) -> list[str]:
    result = _sparsify(graph, 100)
    times = [seconds(measure(lambda: arpack(each, 10)).seconds) for each in (graph, result.sparsifier)]  # noqa: B023
    fewer = graph.n_edges / result.sparsifier.n_edges
    return [seconds(result.seconds), f"{fewer:.1f}", f"{_reduction(result):,.0f}", *times]


SOLVER_COLUMNS = ("extra edges", "direct", "iterative", "sparsifying", "iterations", "λmax, tree ÷ P")
EXPERIMENTS = {
    "ibm": Experiment(
        SOLVER_COLUMNS,
        lambda graph: _solver(graph, 16),
        {
            "ibmpg3": "5–10%;15.0 s;1.2 s;;13;37",
            "ibmpg4": "5–10%;18.3 s;1.3 s;;12;18",
            "ibmpg5": "5–10%;12.7 s;1.3 s;;12;2,826",
            "ibmpg6": "5–10%;18.3 s;2.5 s;;13;173",
            "ibmpg7": "5–10%;27.2 s;2.3 s;;13;177",
            "ibmpg8": "5–10%;18.7 s;2.3 s;;13;120",
            "ibmpg1": "",
            "generated power grid": "",
        },
    ),
    "thu": Experiment(
        SOLVER_COLUMNS,
        lambda graph: _solver(graph, 100),
        {
            "thupg1": "1–2%;75 s;10 s;;27;34,047",
            "thupg2": "1–2%;158 s;21 s;;32;39,426",
            "thupg3": "1–2%;250 s;25 s;;32;101,052",
            "thupg4": "1–2%;;36 s;;32;97,550",
            "thupg5": "1–2%;;47 s;;33;136,678",
            "thupg6": "1–2%;;62 s;;34;108,898",
            "thupg7": "1–2%;;70 s;;34;87,463",
            "thupg8": "1–2%;;110 s;;34;368,898",
            "generated power grid": "",
        },
    ),
    "matrices": Experiment(
        SOLVER_COLUMNS,
        lambda graph: _solver(graph, 100),
        {
            "G3_circuit": "5–10%;45.1 s;5.2 s;;37;45,897",
            "thermal2": "5–10%;16.0 s;4.4 s;;34;1,582",
            "ecology2": "5–10%;12.5 s;3.6 s;;47;1,728",
            "tmt_sym": "5–10%;11.8 s;2.2 s;;30;796",
            "parabolic_fem": "5–10%;6.3 s;1.2 s;;25;120",
            "1000² mesh": "",
        },
    ),
    "estimates": Experiment(
        ("λmin", "estimate", "error", "λmax", "estimate", "error"),
        _estimates,
        {
            "fe_rotor": "1.34;1.40;4.4%;120.9;116.7;3.5%",
            "pdb1HYS": "1.71;1.89;10.5%;120.6;113.2;6.1%",
            "bcsstk36": "1.18;1.27;7.6%;96.0;92.4;3.8%",
            "brack2": "1.15;1.20;4.3%;92.6;90.3;2.5%",
            "raefsky3": "1.13;1.25;10.5%;84.4;82.7;2.0%",
            "bcsstk38": "",
        },
    ),
    "iterations": Experiment(
        tuple(f"{name}, σ² = {target}" for target in (50, 200) for name in ("edges a node", "iterations", "time")),
        _iterations,
        {
            "G3_circuit": "1.11;21;20 s;1.05;37;8 s",
            "thermal2": "1.14;20;23 s;1.06;36;9 s",
            "ecology2": "1.14;20;16 s;1.06;40;5 s",
            "tmt_sym": "1.21;19;16 s;1.14;38;4 s",
            "parabolic_fem": "1.22;18;16 s;1.09;38;3 s",
            "1000² mesh": "",
            "fe_4elt2": "",
        },
    ),
    "partitions": Experiment(
        ("ratio of the sides", "direct", "iterative", "signs that differ", "from P alone"),
        _partitions,
        {
            "G3_circuit": "1.35;52.3 s;7.6 s;2.2%;",
            "thermal2": "1.00;13.0 s;3.0 s;0.068%;",
            "ecology2": "1.03;12.1 s;3.4 s;0.89%;",
            "tmt_sym": "0.99;10.2 s;1.9 s;2.1%;",
            "parabolic_fem": "0.98;8.8 s;2.4 s;3.9%;",
            "mesh_1M": "1.01;10.2 s;1.7 s;0.33%;",
            "mesh_4M": "0.99;49.6 s;8.2 s;0.75%;",
            "mesh_9M": "0.99;138.5 s;13.3 s;0.078%;",
            "500² mesh, random weights": "",
        },
    ),
    "networks": Experiment(
        ("sparsifying", "edges, G ÷ P", "λmax, tree ÷ P", "ten eigenvectors of G", "of P"),
        _networks,
        {
            "fe_tooth": "3.0 s;5;8,000;14.5 s;2.7 s",
            "appu": "5.4 s;25;10,000;2,400 s;15 s",
            "coAuthorsDBLP": "7.2 s;3;1,000;2,047 s;36 s",
            "auto": "29.0 s;5;50,000;;54 s",
            "RCV-80NN": "46.5 s;36;30,000;;170 s",
            "facebook_combined": "",
        },
    ),
}
