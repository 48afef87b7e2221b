import numpy as np
import pandas as pd

import grass_core as gc
from tests.io.helpers import assert_same, noted, read


def test_points_become_nearest_neighbours():
    points = np.random.default_rng(0).random((30, 2))
    frame = pd.DataFrame({"id": range(100, 130), "Latitude": points[:, 1], "Longitude": points[:, 0], "size": 7})
    graph = read(frame.to_csv(index=False), nearest=3)
    assert_same(graph, gc.knn_graph(points, 3))
    np.testing.assert_array_equal(graph.coordinates, points)
    assert graph.labels[0] == 100
    assert noted(read(frame.to_csv()), "10 nearest")
