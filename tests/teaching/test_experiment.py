import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import grass_core as gc
from grass_core.teaching.game import opponent

BOARD = gc.mesh_2d(4, 5, weights="random")


def cycle(n):
    return gc.Graph(n, [(node, (node + 1) % n) for node in range(n)])


def pseudo_inverse_spectrum(graph, kept):
    product = np.linalg.pinv(graph.subgraph(kept).laplacian().toarray(), 1e-10) @ graph.laplacian().toarray()
    return np.sort(np.linalg.eigvals(product).real)[::-1][: graph.n_nodes - graph.n_components]


@given(st.lists(st.integers(0, BOARD.n_edges - 1), max_size=25))
def test_any_moves_keep_the_graph_connected_and_the_eigenvalues_exact(moves):
    now = gc.experiment(BOARD, moves)
    assert nx.is_connected(BOARD.subgraph(now.kept).to_networkx())
    assert now.eigenvalues == approx(pseudo_inverse_spectrum(BOARD, now.kept))
    assert now.condition_number == approx(gc.similarity(BOARD, now.kept).condition_number, rel=1e-5)
    assert np.array_equal(gc.experiment(BOARD, now.moves).kept, now.kept)
    if change := now.change:
        higher, lower = (change.before, change.after)[:: 1 if change.added else -1]
        assert (lower <= higher + 1e-9).all() and (lower[:-1] >= higher[1:] - 1e-9).all()
        predictions = [change.first_order, change.rank_one, change.sherman_morrison, change.after[0]]
        assert (np.diff(predictions) >= -1e-9).all()


def test_closing_a_cycle_is_exactly_a_rank_one_update():
    graph = cycle(9)
    missing = int(np.argmin(gc.experiment(graph).kept))
    change = gc.experiment(graph, [missing]).change
    assert (change.before[0], change.heat) == approx((9, 8))
    assert (change.rank_one, change.after[0]) == approx((1, 1))
    assert change.first_order == approx(9 * (1 - 8))


def test_first_order_is_the_derivative():
    start = gc.experiment(BOARD)
    edge = int(np.argmax(start.heat * ~start.kept))
    change = gc.experiment(BOARD, [edge]).change
    weights = BOARD.weights * start.kept
    weights[edge] = 1e-6 * BOARD.weights[edge]
    nudged = np.linalg.pinv(BOARD.replace(weights=weights).laplacian().toarray(), 1e-10) @ BOARD.laplacian()
    slope = (np.linalg.eigvals(nudged).real.max() - change.before[0]) / 1e-6
    assert change.first_order - change.before[0] == approx(slope, rel=1e-3)


@pytest.mark.parametrize("undone", [False, True])
def test_sherman_morrison_is_the_new_inverse_seen_from_the_old_eigenvector(undone):
    edge = int(np.argmin(gc.spanning_tree(BOARD)))
    old, new = (gc.experiment(BOARD, [edge] * (count + undone)) for count in (0, 1))
    currents = BOARD.laplacian() @ old.modes.vectors[:, 0]
    inverse = np.linalg.pinv(BOARD.subgraph(new.kept).laplacian().toarray(), 1e-10)
    assert new.change.sherman_morrison == approx(currents @ inverse @ currents / old.eigenvalues[0])
    wires = BOARD.subgraph(old.kept).to_networkx()
    resistance = nx.resistance_distance(wires, *BOARD.edges[edge].tolist(), weight="weight", invert_weight=False)
    assert new.change.stretch == approx(BOARD.weights[edge] * resistance)


def test_the_dropped_edges_heat_adds_up_to_lambda_minus_one():
    now = gc.experiment(BOARD)
    assert now.heat[now.kept].sum() == approx(1)
    assert now.heat[~now.kept].sum() == approx(now.eigenvalues[0] - 1)


def test_exactly_the_bridges_are_refused():
    added = tuple(np.flatnonzero(~gc.spanning_tree(BOARD))[:3].tolist())
    kept = gc.experiment(BOARD, added).kept
    sparse = BOARD.subgraph(kept).to_networkx()
    bridges = {frozenset(pair) for pair in nx.bridges(sparse)}
    assert 0 < len(bridges) < kept.sum()
    for edge in np.flatnonzero(kept).tolist():
        now = gc.experiment(BOARD, (*added, edge))
        assert (now.bridge is not None) == (frozenset(BOARD.edges[edge].tolist()) in bridges)
        if now.bridge:
            assert now.moves == added
            assert np.flatnonzero(now.bridge.crossing & kept).tolist() == [edge]
            assert 0 < now.bridge.cut_off.sum() <= BOARD.n_nodes / 2


def test_each_component_counts():
    graph = gc.Graph(10, np.vstack([cycle(4).edges, cycle(5).edges + 4]))
    assert gc.experiment(graph).eigenvalues == approx([5, 4, 1, 1, 1, 1, 1])


@pytest.mark.parametrize(
    ("graph", "moves", "words"),
    [
        (BOARD, [99], "from 0 to 30"),
        (gc.mesh_2d(40), [], "at most 1,200"),
        (gc.Graph(3, []), [], "an edge"),
        (cycle(3).replace(weights=[1e-9, 1, 1e9]), [], "eight decades"),
    ],
)
def test_bad_input_is_named(graph, moves, words):
    with pytest.raises(gc.GraphError, match=words):
        gc.experiment(graph, moves)


def test_no_choice_of_edges_passes_the_games_floor():
    rival, outside = opponent(BOARD, budget=2), np.flatnonzero(~gc.spanning_tree(BOARD)).tolist()
    best = min(gc.experiment(BOARD, pair).eigenvalues[0] for pair in itertools.combinations(outside, 2))
    assert len(rival.edges) <= 2
    assert rival.floor <= best <= rival.condition_number + 1e-9
    assert rival.condition_number == approx(gc.experiment(BOARD, rival.edges).condition_number)
