import io

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import grass_core as gc
from grass_core.errors import Doubt
from grass_core.io.node_files import read_right_hand_sides
from grass_core.io.reading import read_matrix
from grass_core.node_values import in_node_order
from tests.io.helpers import CASES

PLACES = ("dock", "mill", "pier", "weir")


def load(content, labels=None, **options):
    file = CASES / content if content.startswith("rhs") else io.BytesIO(content.encode())
    values, notes = read_right_hand_sides(file, 4, labels, **options)
    return values.tolist(), [note for note in notes if isinstance(note, Doubt)]


@pytest.mark.parametrize(
    "content",
    [
        "rhs_name.csv",
        "weir 1\ndock -1\n",
        '"","x"\n"weir",1\n"dock",-1\n',
        "weir,mill,pier,dock\n1,0,0,-1\n",
        "Currents\n\nKnoten;Strom\nweir;1,0\ndock;-1,0\n",
        "current,place\n1,weir\n-1,dock\n",
        ",name,current\n0,weir,1\n1,dock,-1\n",
        "node,x,y,current\nweir,0.5,2,1\ndock,3,1.5,-1\n",
        "year,name,meter_id,load\n2020,weir,17,1\n2021,dock,18,-1\n",
    ],
)
def test_rows_go_to_the_nodes_that_they_name(content):
    assert load(content, PLACES) == ([-1, 0, 0, 1], [])


def test_columns_that_could_describe_the_nodes_are_solved_for_if_there_are_no_others():
    assert load("node,x,y\nweir,1,2\n", PLACES)[0][3] == [1, 2]
    assert load("node,load_day,load_night\nweir,1,2\n", PLACES)[0][3] == [1, 2]
    assert load("node,day,night\nweir,1,2\ndock,-1,-2\n", PLACES)[0][3] == [1, 2]


def test_one_workbook_may_hold_the_edges_and_the_right_hand_sides():
    def book(*names):
        stream = io.BytesIO()
        with pd.ExcelWriter(stream) as writer:
            pd.DataFrame({"from": ["dock"], "to": ["weir"]}).to_excel(writer, sheet_name="net", index=False)
            for size, name in enumerate(names, 1):
                pd.DataFrame({"node": ["weir"], "current": size}).to_excel(writer, sheet_name=name, index=False)
        return io.BytesIO(stream.getvalue())

    assert read_right_hand_sides(book("day"), 4, PLACES)[0].tolist() == [0, 0, 0, 1]
    assert read_right_hand_sides(book("day", "night"), 4, PLACES, member="night")[0].tolist() == [0, 0, 0, 2]
    with pytest.raises(gc.GraphError, match="sheets 'day', 'night'"):
        read_right_hand_sides(book("day", "night"), 4, PLACES)


def test_numbered_rows():
    assert load("rhs_bus.csv") == load("rhs_bus.csv", (1, 2, 3, 4)) == ([1, 0, -1, 0], [])
    for text in (
        ",b\n0,1\n1,0\n2,-1\n3,0\n",
        '"","x"\n"1",1\n"3",-1\n"4",0\n',
        "id,bus,P\n1,3,-1\n2,1,1\n3,4,0\n4,2,0\n",
    ):
        assert load(text) == ([1, 0, -1, 0], [])
    values, (warning,) = load("rhs_one_based.csv")
    assert values == [0, 1, 0, -1] and "node 1 is row 2" in warning
    values, (warning,) = load("3 -1\n1 1\n2 0\n4 0\n")
    assert values == [1, 0, -1, 0] and "lists each once" in warning
    assert load("bus,P,Q\n1,1,5\n4,-1,-5\n", columns=["bus", "Q"]) == ([5, 0, 0, -5], [])


def test_rows_without_names_say_where_they_went():
    assert load("rhs_plain.txt") == ([1, 0, 0, -1], [])
    assert "row 1 to 'dock'" in load("rhs_plain.txt", PLACES)[1][0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("rhs_typo.csv", "no such node as 'wier'"),
        ("rhs_header_only.csv", "no rows"),
        ("weir,1\nweir,2\n", "twice"),
        ("node,b\nweir,2\ndock,(1)\nmill,(1)\n", "Line 3"),
    ],
)
def test_refusals(content, cause):
    with pytest.raises(gc.GraphError, match=cause):
        load(content, PLACES)


def test_an_edge_list_has_no_diagonal_but_a_matrixs_triplets_do():
    assert not read_matrix(CASES / "solve_self_loop.csv").diagonal().any()
    assert read_matrix(io.BytesIO(b"row,col,value\n1,1,3\n2,1,-1\n2,2,2\n")).toarray().tolist() == [[3, -1], [-1, 2]]


def test_a_series_is_matched_by_its_index_unless_that_only_counts():
    for values in (pd.Series({"weir": 1, "dock": -1}), {"weir": 1, "dock": -1}, pd.Series([-1, 0, 0, 1])):
        assert in_node_order(values, 4, PLACES, []).tolist() == [-1, 0, 0, 1]
    assert in_node_order(pd.Series({2: 5, 0: 6, 1: 7}), 3, None, []).tolist() == [6, 7, 5]
    assert in_node_order(pd.Series([5, 6, 7]), 3, (1, 2, 3), []).tolist() == [5, 6, 7]
    assert in_node_order(array := np.ones(4), 4, PLACES, []) is array
    with pytest.raises(gc.GraphError, match="wier"):
        in_node_order(pd.Series({"wier": 1}), 4, PLACES, [])


@pytest.mark.parametrize("form", [pd.DataFrame, pa.Table.from_pandas])
def test_tables_in_memory_are_solved_as_their_files_are(form):
    graph, currents = gc.read_graph(CASES / "solve_path.csv"), form(pd.read_csv(CASES / "rhs_name.csv"))
    assert graph.labels == PLACES and gc.solve(graph, currents, 1e-10).x[[0, 3]] == pytest.approx([-1.25, 1.25])
    matrix = read_matrix(CASES / "solve_matrix.mtx")
    solution = gc.solve(matrix, form(pd.read_csv(CASES / "rhs_bus.csv")), 1e-10)
    assert matrix @ solution.x == pytest.approx([1, 0, -1, 0], abs=1e-8) and "'bus'" in solution.notes[0]
    ring = form(pd.DataFrame({"from": [*"abcd"], "to": [*"bcda"], "ohms": 2}))
    assert "strongest" in gc.solve(ring, {"a": 1, "b": -1}).notes[0]


def test_an_index_that_only_counts_is_not_padded_and_not_reordered_in_silence():
    with pytest.raises(gc.GraphError, match="3 rows"):
        gc.solve(2 * np.eye(3), pd.Series([1.0, 2.0]))
    b = pd.Series([1, 0, -1])
    assert "by its index" in gc.solve(nx.Graph([(2, 1), (1, 0)]), b).notes[0]
    assert not gc.solve(nx.path_graph(3), b).notes
    assert "by its index" in gc.solve(np.eye(3), b[::-1]).notes[0]
    filtered = gc.solve(nx.path_graph(3), b.set_axis([0, 2, 5]))
    assert filtered.x == pytest.approx([1, 0, -1], abs=1e-3) and "graph's order" in filtered.notes[0]
    with pytest.raises(gc.GraphError, match="differ in length"):
        gc.solve(np.eye(2), {0: [1, 2], 1: [1]})
