import base64
import io
import re

import numpy as np
import pytest
from PIL import Image

import grass_core as gc
from grass_core import plots
from grass_core.maps.colours import RECOVERED, TREE
from grass_core.maps.description import Map
from grass_core.maps.scales import heat_scale
from grass_core.plots.canvas import figure_of
from grass_core.plots.raster import picture


def pixels(source):
    return np.array(Image.open(io.BytesIO(base64.b64decode(source.split(",")[1]))).convert("RGBA"), float)


def drawn(figure, axis="x", colour=None):
    """The segments of a panel, as (x, y, x, y)."""
    paths = [s.path for s in figure.layout.shapes if s.xref == axis and colour in (None, s.line.color)]
    return np.array(re.findall(r"-?[\d.]+", "".join(paths)), float).reshape(-1, 4)


def test_each_panel_draws_exactly_its_edges():
    graph = gc.mesh_2d(9, 7, weights="random")
    result = gc.sparsify(graph, 2)
    figure, ends = plots.sparsifier_maps(result), graph.coordinates[graph.edges].reshape(-1, 4)
    for axis, colour, mask in (
        ("x", None, slice(None)),
        ("x2", TREE, result.tree),
        ("x3", RECOVERED, result.kept & ~result.tree),
    ):
        assert sorted(drawn(figure, axis, colour).tolist()) == sorted(ends[mask].tolist())


def test_the_comb_is_hot_at_the_tips_and_cools():
    result = gc.sparsify(gc.mesh_2d(200), 10, tree="hair-comb", max_extra_edges=400)
    before, after = (pixels(image.source) for image in plots.heat_maps(result).layout.images)
    # Hot is red to yellow, and cool is blue. The picture's top is the mesh's last row: the tips.
    warmth = [(image[..., 0] - image[..., 2])[8:-8, 8:-8] for image in (before, after)]
    tips, spine = warmth[0][:20].mean(), warmth[0][-10:].mean()
    assert tips > 150
    assert spine < 30
    assert warmth[1].max() < 0


def test_the_heat_scale_holds_still_while_the_rounds_play():
    result = gc.sparsify(gc.mesh_2d(15), 2)
    bars = [
        next(trace.marker for trace in plots.heat_maps(result, after=after).data if trace.marker.colorbar.x)
        for after in (0, 1, None)
    ]
    assert bars[0] == bars[1] == bars[2]
    assert 10 ** bars[0].cmax == 1
    own = [trace.marker for trace in plots.heat_maps(result, own_scale=True).data if trace.marker.colorbar.x]
    assert [10**bar.cmax for bar in own] == pytest.approx([1, result.heat().max() / result.heat(0).max()], 1e-9, 0)


def test_the_histograms_count_every_edge_outside():
    result = gc.sparsify(gc.mesh_2d(15, weights="random"), 2)
    before, after = plots.heat_histograms(result).data
    assert (before.y.sum(), after.y.sum()) == ((~result.tree).sum(), (~result.kept).sum())


def test_a_picture_keeps_the_hottest_value_of_a_pixel_and_clips_long_segments():
    points = np.array([[-1e9, 5], [1e9, 5], [5, 0], [5, 9]])
    palette = np.array([[0, 0, 255, 1], [255, 0, 0, 1]], float)
    image = pixels(picture(points, np.array([[2, 3], [0, 1]]), (10, 10), palette, gain=9, shades=np.array([1, 0])))
    assert image[5, 5].tolist() == [255, 0, 0, 255]
    assert image[5, 1].tolist() == [0, 0, 255, 255]
    assert image[1, 1, 3] == 0


def test_a_large_graph_loses_no_edge_and_a_window_shows_all_that_cross_it():
    mesh = gc.mesh_2d(100)
    points = np.vstack([mesh.coordinates, [[150, 50], [150, 52]]])
    graph = gc.Graph(10_002, np.vstack([mesh.edges, [[10_000, 10_001]]]), coordinates=points)
    figure = plots.graph_map(graph)
    assert not figure.layout.shapes
    opacity = pixels(figure.layout.images[0].source)[..., 3]
    assert opacity[:, -opacity.shape[1] // 10 :].any()
    assert len(drawn(plots.graph_map(graph, window=(9.5, 12.5, 9.5, 12.5)))) == 2 * 3 * 4


def test_pictures_on_one_panel_have_distinct_places():
    chart = Map(gc.mesh_2d(130), [""])
    half = np.arange(chart.graph.n_edges) % 2 == 0
    chart.edges(0, half, TREE)
    chart.edges(0, ~half, RECOVERED)
    assert len({image.sizex for image in figure_of(chart).layout.images}) == 2


@pytest.mark.parametrize(("scale", "offset"), [(1e-9, 0), (1e12, 0), (1, 4e9)])
def test_coordinates_of_any_size_keep_their_detail(scale, offset):
    mesh = gc.mesh_2d(4)
    figure = plots.graph_map(mesh.replace(coordinates=mesh.coordinates * scale + offset))
    assert (drawn(figure) - offset) / scale == pytest.approx(mesh.coordinates[mesh.edges].reshape(-1, 4))
    assert len(np.unique(figure.data[0].x)) == 7


def test_labels_stay_text():
    figure = plots.graph_map(gc.Graph(2, [(0, 1)], labels=["<a href='x'>a</a>", "%{x} $y$"]))
    assert not re.search(r"[<>$]|%\{", figure.data[0].hovertext[0])


def test_shades_rise_with_heat_even_when_all_is_zero():
    heat = np.array([0, 1e-9, 1, 1e9, 1e12])
    assert (np.diff(heat_scale(heat).shades(heat)) >= 0).all()
    assert heat_scale(np.zeros(3)).shades(np.zeros(3)).tolist() == [0, 0, 0]


def test_bad_arguments_are_named():
    result = gc.sparsify(gc.mesh_2d(6), 2)
    with pytest.raises(gc.GraphError, match="window is four numbers"):
        plots.sparsifier_maps(result, window=(0, 1))
    with pytest.raises(gc.GraphError, match="after must be"):
        plots.heat_maps(result, after=999)
