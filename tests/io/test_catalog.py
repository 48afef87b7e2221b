import csv
from importlib.resources import files

import networkx as nx
import numpy as np
import pytest

import grass_core as gc
from grass_core.io.samples import SAMPLES
from tests.io.helpers import assert_same, edges

# Where the catalog leaves the size blank, but its description gives one.
NODES = {"west0067": 67, "Tina_DisCog": 11, "test": 6, "data": 1, "links": 4, "pajek_signed": 10}


def test_every_file_in_the_catalog(shared):
    with (shared / "catalog.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 60
    for row in rows:
        path = shared / row["file"]
        if row["nodes"]:
            graph = gc.read_graph(path)
            assert (graph.n_nodes, graph.n_edges) == (int(row["nodes"]), int(row["edges"])), path
        elif "rectangular" in row["contents"]:
            height, width = row["contents"].split()[0].split("x")
            with pytest.raises(gc.GraphError, match=f"{height} x {width}"):
                gc.read_graph(path)
            assert gc.read_graph(path, bipartite=True).n_nodes == int(height) + int(width)
        elif "solution" in path.name:
            with pytest.raises(gc.GraphError):
                gc.read_graph(path)
        elif "spice" in path.name:
            assert gc.read_graph(path).n_edges == 30_027
        else:
            assert gc.read_graph(path).n_nodes == NODES[path.name.split(".")[0]], path


def test_the_same_graph_in_two_formats(shared):
    def read(name):
        return gc.read_graph(shared / "formats" / name)

    assert_same(read("hb_rb/bcsstk01.rb"), read("hb_rb/bcsstk01.rsa"))
    assert_same(read("suitesparse/RB/west0067.tar.gz"), read("hb_rb/west0067.rua"))
    assert_same(read("metis/airfoil1.graph"), gc.sample_graph("airfoil"))
    assert sorted(read("gexf/Les_Miserables.gexf").weights) == sorted(read("metis/lesmis.graph").weights)


@pytest.mark.parametrize("name", ["mat/GD97_b.mat", "mat/football.mat", "MM/Journals.tar.gz", "RB/Tina_DisCog.tar.gz"])
def test_suitesparse_names_and_coordinates(shared, name):
    graph = gc.read_graph(shared / "formats" / "suitesparse" / name)
    assert all(isinstance(label, str) and label == label.strip() for label in graph.labels)
    assert (graph.coordinates is not None) == name.endswith(".mat")


def test_the_samples():
    sizes = {name: (gc.sample_graph(name).n_nodes, gc.sample_graph(name).n_edges) for name in gc.sample_names()}
    assert sizes["airfoil"] == (4253, 12289) and sizes["minnesota"] == (2642, 3303) and sizes["karate"] == (34, 78)
    assert gc.sample_graph("airfoil").coordinates.shape == (4253, 2)
    assert np.ptp(np.log10(gc.sample_graph("fe-stiffness").weights)) > 6
    assert edges(gc.sample_graph("les-miserables")) == edges(gc.as_graph(nx.les_miserables_graph()))
    credits = (files("grass_samples") / "CREDITS.md").read_text(encoding="utf-8")
    assert all(f"`{name}`" in credits for name in SAMPLES)
    with pytest.raises(gc.GraphError, match="'airfoil'"):
        gc.sample_graph("aerofoil")
