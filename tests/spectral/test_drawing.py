import networkx as nx
import numpy as np
import pytest
from scipy.spatial import procrustes

import grass_core as gc
from grass_core.spectral import drawing
from tests.reference import side_by_side


def gap(drawings):
    """The distance between the drawings as they stand, as a share of their size."""
    return np.linalg.norm(drawings.graph - drawings.sparsifier) / np.linalg.norm(drawings.graph)


@pytest.mark.parametrize("vectors", [(2, 3), (2, 3, 4)])
def test_the_airfoils_two_drawings_look_alike_and_its_trees_does_not(vectors):
    graph = gc.sample_graph("airfoil")
    drawings = gc.spectral_drawings(gc.sparsify(graph, 5), vectors)
    assert procrustes(drawings.graph, drawings.sparsifier)[2] < 0.05
    assert gap(drawings) < 0.25
    assert drawings.likeness > 0.95
    assert gap(gc.spectral_drawings(gc.sparsify(graph, max_extra_edges=0), vectors)) > 0.4


def test_the_axes_are_the_eigenvectors_asked_for():
    graph = gc.mesh_2d(7, 11, weights="random")
    drawings = gc.spectral_drawings(gc.sparsify(graph, 2), (5, 2))
    values, vectors = np.linalg.eigh(graph.laplacian().toarray())
    assert drawings.graph_values == pytest.approx(values[[4, 1]])
    assert np.abs(drawings.graph.T @ vectors[:, [4, 1]]) == pytest.approx(np.eye(2), abs=1e-6)


@pytest.mark.parametrize(("graph", "repeats"), [(gc.mesh_2d(30), 2), (gc.mesh_3d(9), 3)], ids=["square", "cube"])
def test_a_repeated_eigenvalue_is_rotated_into_line(graph, repeats):
    """No rotation within P's dense eigenspace comes any closer."""
    result = gc.sparsify(graph, 3)
    drawings = gc.spectral_drawings(result)
    space = np.linalg.eigh(result.sparsifier.laplacian().toarray())[1][:, 1 : 1 + repeats]
    cosines = np.linalg.svd(space.T @ drawings.graph / np.linalg.norm(drawings.graph, axis=0))[1]
    assert gap(drawings) == pytest.approx(np.sqrt(2 - cosines.sum()), abs=2e-3)


def test_disjoint_cycles_are_rings_side_by_side():
    cycles = nx.disjoint_union_all([nx.cycle_graph(12)] * 3)
    points = gc.spectral_drawings(gc.sparsify(cycles, 1)).graph.reshape(3, 12, 2)
    centres = points.mean(axis=1, keepdims=True)
    radii = np.linalg.norm(points - centres, axis=2)
    assert radii == pytest.approx(radii.mean(), rel=0.05)
    assert np.linalg.norm(np.diff(centres, axis=0), axis=2).min() > 2 * radii.max()


def test_a_collapsed_drawing_is_opened_up_and_says_so():
    drawings = gc.spectral_drawings(gc.sparsify(nx.lollipop_graph(60, 3), 2), (2, 3))
    assert any("magnified" in note for note in drawings.notes)
    assert np.isfinite(drawings.sparsifier).all()


def test_a_missing_eigenvector_is_a_flat_axis():
    drawings = gc.spectral_drawings(gc.sparsify(gc.mesh_2d(1, 3)), (2, 3, 4))
    assert not drawings.graph[:, 2].any()
    assert drawings.graph_values[:2] == pytest.approx([1, 3])
    assert "no eigenvector 4" in drawings.notes[0]


@pytest.mark.parametrize("vectors", [(2,), (2, 2), (1, 2), (2, 3, 4, 5), (2, 2.5)])
def test_bad_eigenvectors_are_refused(vectors):
    with pytest.raises(gc.GraphError, match="eigenvector"):
        gc.spectral_drawings(gc.sparsify(gc.mesh_2d(4)), vectors)


def test_a_few_strays_spoil_the_likeness_though_the_crowd_stays():
    crowd = np.random.default_rng(0).uniform(-1, 1, (50_000, 2))
    strayed = crowd.copy()
    strayed[:40, 1] += np.linspace(1, 8, 40)
    assert np.vdot(crowd, strayed) / np.linalg.norm(crowd) / np.linalg.norm(strayed) > 0.98
    assert drawing._likeness(np.array([crowd, strayed])) < 0.5
    assert drawing._likeness(np.array([crowd, crowd])) == 1


def test_sweeps_bring_the_sparsifiers_drawing_and_values_nearer_to_the_graphs():
    result = gc.sparsify(gc.mesh_2d(30, 40, weights="random"), 10)
    rough, some, many = (gc.spectral_drawings(result, sweeps=sweeps) for sweeps in (0, 2, 20))
    assert gap(many) < gap(some) < gap(rough)
    assert rough.likeness < some.likeness < many.likeness
    assert (many.graph_values < many.sparsifier_values).all()
    assert (many.sparsifier_values < some.sparsifier_values).all()


def test_the_graphs_eigenvectors_are_found_once_for_every_sigma(monkeypatch):
    graph, asked, find = side_by_side(gc.mesh_2d(20, 25), gc.mesh_2d(5, 6)), [], drawing.lowest_eigenpairs
    monkeypatch.setattr(drawing, "lowest_eigenpairs", lambda *given, **more: asked.append(1) or find(*given, **more))
    for sigma in (2, 4, 8):
        gc.spectral_drawings(gc.sparsify(graph, sigma))
    assert len(asked) == graph.n_components
