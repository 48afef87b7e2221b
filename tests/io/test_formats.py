import bz2
import gzip
import io
import lzma
import struct

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

import grass_core as gc
from grass_core.io.reading import read_matrix
from tests.io import examples
from tests.io.examples import MATRIX, POINTS, by_networkx, mesh_files, tarred, weighted_files, written, zipped
from tests.io.helpers import assert_same, edges, noted, read, refusal

SQUARE = gc.Graph(4, [edge[:2] for edge in examples.EDGES], [edge[2] for edge in examples.EDGES])
GENERAL = "%%MatrixMarket matrix coordinate real general\n"
SYMMETRIC = GENERAL.replace("general", "symmetric")
PATH = {"0-1": 2, "1-2": 3}
TEXT_FILES = [name for name in weighted_files() if not name.endswith((".mat", ".npz", ".npy", ".xlsx"))]


@pytest.mark.parametrize("name", weighted_files())
def test_content_decides_the_format(name):
    # MATLAB's version 4 has no signature.
    for called in [name] if name == "old.mat" else [name, "download", "wrong.csv", "wrong.graph"]:
        assert_same(read(weighted_files()[name], called), SQUARE)


@pytest.mark.parametrize("name", TEXT_FILES)
def test_text_formats_survive_windows(name):
    text = weighted_files()[name].decode()
    for saved in (
        text.replace("\n", "\r\n").encode("utf-8-sig"),
        text.encode("utf-16"),
        f"\n{text}\n\n",
        text.rstrip(),
    ):
        assert_same(read(saved, name), SQUARE)
    assert_same(gc.read_graph(io.StringIO(text)), SQUARE)


@pytest.mark.parametrize("name", weighted_files())
def test_every_format_inside_compression_and_archives(name):
    data = weighted_files()[name]
    clutter = {"README.txt": b"1 2\n", f"__MACOSX/._{name}": b"\0\5", "d/.DS_Store": b"\0"}
    packed = {
        f"{name}.gz": gzip.compress(data),
        f"{name}.bz2": bz2.compress(data),
        f"{name}.xz": lzma.compress(data, preset=0),
        "a.zip": zipped({f"d/{name}": data, **clutter}),
        "a.tgz": gzip.compress(tarred({f"./d/{name}.gz": gzip.compress(data), **clutter})),
    }
    for called, content in packed.items():
        assert_same(read(content, called), SQUARE)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (SYMMETRIC + "3 3 4\n2 1 2\n1 2 2\n3 2 3\n2 3 3\n", "both directions (2 pairs)"),
        (GENERAL + "3 3 3\n2 1 2\n1 2 0.5\n3 2 3\n", "larger weight where they differ (1)"),
        (GENERAL + "3 3 3\n2 1 1.5\n2 1 0.5\n3 2 3\n", "1 repeated entry"),
        (GENERAL + "3 3 4\n2 1 2\n3 1 0\n3 2 3\n3 3 9\n", "1 explicit zero"),
        (GENERAL + "3 3 2\n2 1 -2\n3 2 -3\n", "Laplacian"),
        (GENERAL + "3 3 2\n2 1 -2\n3 2 3\n", "mixed (1 negative"),
        (GENERAL.replace("real", "complex") + "3 3 2\n2 1 0 2\n3 2 -3 0\n", "complex"),
        (GENERAL + "3 3 2\n1 0 2\n2 1 3\n", "count from 0"),
        (GENERAL + "% 3 3 2\n2 1 2\n3 2 3\n", "comment on line 2"),
        (GENERAL.replace("real", "pattern") + "3 3 2\n2 1 2\n3 2 3\n", "says pattern"),
        ("3 3 2\n2 1 -2 0.7\n3 2 -3 0.9\n", "scale factors"),
        (
            " " + GENERAL[1:].upper() + "%\n\n  3 3 3\n\t2 1 .2D+01\n% half way\n 3  2 3,0\n3 3 1",
            "1 diagonal",
        ),
        (GENERAL + "% 3 3 3\n3 3 3\n2 1 2\n3 2 3\n1 1 1\n", "1 diagonal"),
    ],
)
def test_matrix_market_as_it_is_found(text, note):
    graph = read(text)
    assert edges(graph) == PATH
    assert noted(graph, note)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("", GENERAL + "3 3 3\n2 1 2\n3 2 3\n", "Line 2 declares 3 entries, but the file has 2"),
        ("", GENERAL + "3 3 1\n2 1 2\n3 2 3\n", "Line 2 declares 1 entry"),
        ("", GENERAL + "3 3 2\n2 1 2\n3 2 nan\n", "Line 4"),
        ("", GENERAL + "3 3 2\n2 1 2x\n3 2 3\n", "Line 3"),
        ("", GENERAL + "3 3 2\n2 1 2\n3 2\n", "Line 4"),
        ("", GENERAL + "3 3 2\n2 1 2\n4 2 1\n", "Line 4"),
        ("", GENERAL + "3 3 2\n2 1.5 2\n3 2 1\n", "Line 3"),
        ("", GENERAL + "3 3 2\n1 2 1e308\n1 2 1e308\n", "finite"),
        ("", GENERAL + "2 5 1\n1 4 1\n", "2 x 5"),
        ("", GENERAL + "0 0 0\n", "no nodes"),
        ("", "9 9 20\n1 1 2\n2 1 -1\n2 2 2\n3 2 -1\n", "declares 20"),
        ("a.graph", "3 2\n2\n1 3\n", "cut short"),
        ("a.graph", "3 2\n2\n1 4\n2\n", "Line 3"),
        ("a.graph", "4 4\n2 4\n1 3\n2 4\n1 x\n", "Line 5"),
        ("a.graph", "4 4\n2 4\n1 3\n2 4\n", "cut short"),
        ("", "p sp 3 2\na 1 2 5\n", "Line 1 declares 2"),
        ("", "p sp 3 2\na 1 2 5\na 1 4 5\n", "Line 3"),
        ("", "p cnf 3 2\n1 -2 0\n", "not a graph"),
        ("", "*Vertices 2\n*Edges\n1 3\n", "Line 3"),
        ("", "*Vertices 2\n*Edges\n1 2 inf\n", "Line 3"),
        ("", "graph [ node [ id 1 ]\n", "cut short"),
        ("", "graph [\nedge [ source 1 target 2 weight NAN ] ]\n", "Line 2"),
        ("", "<graphml><graph>\n<node id='a'>", "Line 2"),
        ("", "<graphml><graph/></graphml>", "no nodes"),
        ("", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 3\n", "Line 6"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nf 1 2 3\n", "Line 3"),
        ("a.mtx", "<!DOCTYPE html>\n<html><body>404 Not Found</body></html>", "HTML"),
        ("a.mtx", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 12\n", "Git LFS"),
        ("", '{"name": "x", "version": 1}', "JSON"),
        ("", "digraph G {\n a -> b\n}\n", "DOT"),
        ("", b"\x89PNG\r\n\x1a\n\0\0", "image"),
        ("", b"%PDF-1.4\n1 0 obj\n", "PDF"),
        ("", bytes(range(256)), "binary"),
    ],
)
def test_refusals_name_the_cause(name, text, cause):
    assert cause in refusal(text, name)


@pytest.mark.parametrize("bad", ["nan", "1.5x", "1e400"])
def test_a_bad_token_deep_in_a_large_matrix(bad):
    lines = [f"{k + 1} {k} 1.25" for k in range(1, 9000)]
    lines[7000] = f"5 4 {bad}"
    assert "Line 7003 " in refusal(GENERAL + "9000 9000 8999\n" + "\n".join(lines))


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("dense", [False, True])
def test_the_signed_matrix_agrees_with_scipy(symmetry, dense):
    matrix = sp.random_array((90, 90), density=0.5, rng=0) - sp.random_array((90, 90), density=0.2, rng=1)
    matrix = {"general": matrix, "symmetric": matrix + matrix.T}.get(symmetry, matrix - matrix.T)
    data = written(scipy.io.mmwrite, matrix.toarray() if dense else matrix, symmetry=symmetry)
    np.testing.assert_array_equal(read_matrix(io.BytesIO(data)).toarray(), matrix.toarray())


def test_harwell_boeing_as_scipy_writes_it():
    matrix, stream = sp.csc_array(gc.mesh_2d(7, 9, weights="random").laplacian()), io.StringIO()
    scipy.io.hb_write(stream, matrix)
    np.testing.assert_array_equal(read_matrix(io.StringIO(stream.getvalue())).toarray(), matrix.toarray())
    assert "cut short" in refusal(stream.getvalue()[:-200])


def test_a_rectangular_matrix_as_a_bipartite_graph():
    graph = read(GENERAL + "2 3 2\n1 3 2\n2 1 -4\n", bipartite=True)
    assert (graph.n_nodes, edges(graph)) == (5, {"column 3-row 1": 2, "column 1-row 2": 4})


@pytest.mark.parametrize(
    ("text", "n_nodes", "expected"),
    [
        ("4 2\n2\n1 3\n2\n\n", 4, {"0-1": 1, "1-2": 1}),
        ("4 2\n\n3\n2 4\n3\n", 4, {"1-2": 1, "2-3": 1}),
        ("3 3\n2 3\n1 3\n1 2\n", 3, {"0-1": 1, "1-2": 1, "0-2": 1}),
        ("3 2 011 2\n5 5 2 2\n5 5 1 2 3 3\n5 5 2 3\n", 3, PATH),
        ("3 2 100\n9 2\n9 1 3\n9 2\n", 3, {"0-1": 1, "1-2": 1}),
        ("c colouring\np edge 4 2\ne 1 2\ne 2 1\n", 4, {"0-1": 1}),
        ("p max 3 2\nn 1 s\nn 3 t\na 1 2 2\na 2 3 3\n", 3, PATH),
        ("p min 3 2\na 1 2 0 2 9\na 2 3 0 3 9\n", 3, PATH),
        ('*Vertices 3\n1 "A b"\n*Arcs :1 "likes"\n1 2 c Blue\n*Edgeslist\n2 3\n', 3, {"2-A b": 1, "2-3": 1}),
        ("*Vertices 3 1\n*Matrix\n2 3\n", 3, {"0-1": 2, "0-2": 3}),
        (
            "graph [ node [ id 1 ] edge [ source 1 target 2 value 2 ] edge [ source 1 target 2 value 1 ] ]",
            2,
            {"1-2": 3},
        ),
        (
            '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1, "value": 4}]}',
            2,
            {"a-b": 4},
        ),
    ],
)
def test_dialects(text, n_nodes, expected):
    graph = read(text)
    assert (graph.n_nodes, edges(graph)) == (n_nodes, expected)


def test_road_lengths_can_be_inverted():
    roads = "p sp 9001 9000\n" + "".join(f"a {k} {k + 1} 4\n" for k in range(1, 9001))
    assert noted(read(roads), "lengths")
    assert set(read(roads, invert_weights=True).weights) == {0.25}


def test_the_largest_component_keeps_its_labels():
    assert read("a b\nb c\nx y\n", largest_component=True).labels == ("a", "b", "c")


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek])
def test_names_and_positions_from_networkx(write):
    graph = nx.Graph([("São Paulo", "A & <B>", {"weight": 1e-30})])
    graph.add_node("007")
    for k, node in enumerate(graph):
        place = {"x": k + 0.5, "y": -2.0}
        graph.nodes[node].update({"viz": {"position": {**place, "z": 0}}} if write is nx.write_gexf else place)
    found = read(by_networkx(write, graph))
    assert found.labels == ("São Paulo", "A & <B>", "007")
    assert found.weights.tolist() == [1e-30]
    assert found.coordinates.tolist() == [[0.5, -2], [1.5, -2], [2.5, -2]]


def test_graphml_with_spaces_defaults_and_yed_labels():
    graph = read("""<graphml xmlns:y="urn:y">
      <key id="d" for="edge" attr.name="Weight"><default>2</default></key>
      <graph><node id="n0"><data key="g"><y:ShapeNode>
      <y:NodeLabel> Ann </y:NodeLabel></y:ShapeNode></data></node>
      <node id="n1"><data key="g"><y:NodeLabel>Bob</y:NodeLabel></data></node><node id="n2"/>
      <edge source="n0" target="n1"/><edge source="n1" target="n2"><data key="d">  3.0
      </data></edge></graph></graphml>""")
    assert edges(graph) == {"Ann-Bob": 2, "Bob-n2": 3}


def test_gexf_of_any_version_with_a_repeated_label():
    graph = read("""<gexf xmlns="http://www.gexf.net/1.3"><graph><nodes><node id="0" label="A"/>
      <node id="1" label="B"/><node id="2" label="A"/></nodes><edges><edge source="1" target="0"/>
      <edge source="2" target="1" weight="8.0"/></edges></graph></gexf>""")
    assert edges(graph) == {"A-B": 1, "A (2)-B": 8}
    assert noted(graph, "1 repeated name") and noted(graph, "weight 1 to 1 edge")


@pytest.mark.parametrize("name", mesh_files())
def test_meshes_keep_their_polygons_and_coordinates(name):
    graph = read(mesh_files()[name])
    assert edges(graph) == dict.fromkeys(["0-1", "1-2", "2-3", "0-3", "1-4", "2-4"], 1)
    assert graph.coordinates.tolist() == [*POINTS, [2, 0, 0]]


def test_matlab_names_and_coordinates():
    for names in (np.array(["a", "bb", "c", "d"], object), np.array(["a ", "bb", "c ", "d "])):
        saved = written(
            scipy.io.savemat,
            {"Problem": {"A": MATRIX, "Zeros": MATRIX, "aux": {"coord": POINTS, "nodename": names}}},
        )
        for graph in (read(saved), read(examples.matlab_7_3())):
            assert graph.labels == ("a", "bb", "c", "d")
            assert graph.coordinates.tolist() == POINTS


def test_an_old_excel_workbook():
    """The oldest kind of .xls is a plain run of records: start, a number in each cell, end."""
    cells = b"".join(
        struct.pack("<4H3xd", 3, 15, row, column, value)
        for row, edge in enumerate(examples.EDGES)
        for column, value in enumerate(edge)
    )
    assert_same(read(struct.pack("<4H", 9, 4, 2, 16) + cells + struct.pack("<2H", 10, 0)), SQUARE)


def test_choosing_among_variables_and_members():
    saved = written(scipy.io.savemat, {"K": MATRIX, "M": 2 * MATRIX, "b": np.ones(4)})
    assert "'K', 'M'" in refusal(saved)
    assert "no matrix 'Q'" in refusal(saved, member="Q")
    assert read(zipped({"in.mat": saved}), member="M").weights[0] == 4
    assert "no matrix" in refusal(written(scipy.io.savemat, {"title": "text"}))
    archive = zipped({"d/one.csv": "a,b\n", "d/two.csv": "c,d\n"})
    assert "'d/one.csv', 'd/two.csv'" in refusal(archive)
    assert read(archive, member="two.csv").labels == ("c", "d")
    assert "no member" in refusal(zipped({"one.csv": "a,b\n"}), member="two.csv")


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_scipy_sparse_files(layout):
    assert_same(read(written(sp.save_npz, MATRIX.asformat(layout))), SQUARE)


def test_a_suitesparse_archive_with_its_companions():
    files = {
        "g/g_b.mtx": written(scipy.io.mmwrite, np.ones((4, 1))),
        "g/g_coord.mtx": written(scipy.io.mmwrite, np.array(POINTS)),
        "g/g_G_1.mtx": written(scipy.io.mmwrite, 2 * MATRIX),
        "g/g_nodename.txt": b"New York\nb\nc\nd\n",
        "g/g.mtx": weighted_files()["g.mtx"],
    }
    graph = read(gzip.compress(tarred(files)))
    assert_same(graph, SQUARE)
    assert (graph.labels[0], graph.coordinates.tolist()) == ("New York", POINTS)


@pytest.mark.parametrize(
    ("graph", "positions"),
    [
        ("1 2\n2 3\n", "0 5\n1 6\n2 7\n"),
        ("1 2\n2 3\n", "3 2 7\n1 0 5\n2 1 6\n"),
        ("1 2\n2 4\n", "0 5 0\n1 6 0\n9 9 0\n2 7 0\n"),
        ("a b\nb c\n", "Y;name;X\n7,0;c;2\n5;a;0\n6;b;1\n9;z;9\n"),
        ("a b\nb c\n", "Id,Label,lat,lon\nc,C,7,2\na,A,5,0\nb,B,6,1\n"),
        ("p sp 3 1\na 1 2 1\n", "c places\np aux sp co 3\nv 1 0 5\nv 2 1 6\nv 3 2 7\n"),
        (GENERAL + "3 3 0\n", "%%MatrixMarket matrix array real general\n3 2\n0\n1\n2\n5\n6\n7\n"),
    ],
)
def test_a_coordinates_file(graph, positions):
    assert read(graph, coordinates=io.StringIO(positions)).coordinates.tolist() == [[0, 5], [1, 6], [2, 7]]


def test_whole_coordinates_in_an_array_are_not_taken_for_edges():
    points = [[0, 5], [1, 6], [2, 7]]
    assert read("a b\nb c\n", coordinates=io.BytesIO(written(np.save, points))).coordinates.tolist() == points


def test_coordinates_find_a_name_however_its_accent_is_encoded():
    assert read("\u00e9 z\n", coordinates=io.StringIO("e\u0301 0 5\nz 1 6\n")).coordinates.tolist() == [[1, 6], [0, 5]]


def test_a_coordinates_file_that_does_not_fit():
    assert "2 positions" in refusal("a b\nb c\n", coordinates=io.StringIO("0 5\n1 6\n"))
    assert "node 'c'" in refusal("a b\nb c\n", coordinates=io.StringIO("a 0 5\nb 1 6\nd 1 1\n"))


def test_what_is_not_a_file(tmp_path):
    for given, cause in (
        (tmp_path / "none", "Cannot read"),
        (tmp_path, "Cannot read"),
        (b"1 2", "open file"),
    ):
        with pytest.raises(gc.GraphError, match=cause):
            gc.read_graph(given)
    assert "'mtx'" in refusal("1 2\n", format="docx")


def test_nested_graphs_have_their_own_direction_and_only_the_first_graph_is_read():
    def edge(source, target, weight=""):
        return f"<edge source='{source}' target='{target}'><data key='w'>{weight}</data></edge>"

    inner = f"<graph edgedefault='undirected'><node id='a'/><node id='b'/>{edge('a', 'b', 2)}</graph>"
    outer = f"<graph edgedefault='directed'><node id='g'>{inner}</node>{edge('b', 'a')}{edge('g', 'a', 1)}</graph>"
    key = "<key id='w' for='edge' attr.name='weight'><default>7</default></key>"
    graph = read(f"<graphml>{key}{outer}<graph>{edge('x', 'y')}</graph></graphml>")
    assert edges(graph) == {"a-b": 9, "a-g": 1} and noted(graph, "first of 2 graphs")
