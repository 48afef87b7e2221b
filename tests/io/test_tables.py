import numpy as np
import pandas as pd
import pytest

import grass_core as gc
from tests.io.helpers import assert_same, edges, noted, read, refusal

NAMED = {"a-b": 1.5, "b-c": 2.0, "c-d": 3.0, "a-d": 4.0}
NUMBERED = {"1-2": 1.5, "2-3": 2.0, "3-4": 3.0, "1-4": 4.0}
ROWS = "a,b,1.5\nb,c,2\nc,d,3\nd,a,4\n"
DIGITS = "1 2 1.5\n2 3 2\n3 4 3\n4 1 4\n"
CSV = "source,target,weight\n" + ROWS


@pytest.mark.parametrize(
    "text",
    [
        ROWS,
        CSV,
        CSV.rstrip(),
        CSV.replace("\n", "\r\n"),
        CSV.replace("\n", "\r"),
        CSV.replace("\n", "\r\r\n"),
        CSV.replace("\n", ",\n"),
        CSV.replace(",", ", "),
        CSV.replace(",", " ; "),
        CSV.replace(",", "\t"),
        CSV.replace(",", "|"),
        CSV.replace(",", "   "),
        ROWS.replace(",", " ").replace(".", ","),
        ROWS.replace(",", ";").replace(".", ","),
        "sep=;\n" + CSV.replace(",", ";").replace(".", ","),
        CSV.replace("1.5", '"1,5"'),
        CSV + "\x1a",
        "Roads, 2024\n\n" + CSV,
        "Roads from A to B,,\nSource: a survey,,\n,,\n" + CSV.replace("\nb", "\n,,\n\nb"),
        "Roads from here to there\n" + CSV.replace(",", " "),
        "Our roads\n" + ROWS,
        "# made by hand\n" + CSV.replace("\nb", "\n# b,d,9\nb"),
        "# weight,source,target\n1.5,a,b\n2,b,c\n3,c,d\n4,d,a\n",
        CSV + "Total,,10.5\n",
        CSV + "\nExported by our survey tool,,\n",
        CSV[:29] + "source,target,weight\n" + CSV[29:],
        'WEIGHT,Note,To,From\n1.5,x,a,b\n2,,b,c\n3,"y,\nz",c,d\n4,,d,a\n',
        "Source,Target,Type,Id,Label,timeset,Weight\n"
        + "".join(f"{r[:3]},Undirected,{k},,,{r[4:]}\n" for k, r in enumerate(ROWS.split())),
        ",source,target,weight\n" + "".join(f"{k},{row}\n" for k, row in enumerate(ROWS.split())),
        "#,source,target,weight\n" + "".join(f"{k},{row}\n" for k, row in enumerate(ROWS.split())),
        '"from" "to" "weight"\n"1" "a" "b" 1.5\n"2" "b" "c" 2\n"3" "c" "d" 3\n"4" "d" "a" 4\n',
        "Gene A,Gene B,combined_score\n" + ROWS,
        "Node 1,Node 2,Length (km)\n" + ROWS,
        "Stadt,Partner,Menge\n" + ROWS,
        "0,1,2\n" + ROWS,
        "year,origin,dest,passengers\n" + "".join(f"2020,{row}\n" for row in ROWS.split()),
        "".join(f",,{row}\n" for row in CSV.split()),
        "a b {'weight': 1.5}\nb c {'colour': 'red', 'weight': 2}\nc d {'weight': np.float64(3.0)}\nd a {'weight': 4}\n",
        ",a,b,c,d\na,0,1.5,0,4\nb,1.5,0,2,0\nc,0,2,0,3\nd,4,0,3,0\n",
        "Trade\n\nname;a;b;c;d\na;-;1,5;;4\nb;;-;2;\nc;;;-;3\nd;;;;-\n",
        "a,b,c,d\n0,1.5,0,4\n1.5,0,2,0\n0,2,0,3\n4,0,3,0\n",
        "a b c d\na 0 1.5 0 4\nb 1.5 0 2 0\nc 0 2 0 3\nd 4 0 3 0\n",
        "a,0,1.5,0,4\nb,1.5,0,2,0\nc,0,2,0,3\nd,4,0,3,0\n",
        ",d,a,b,c\na,4,0,1.5,0\nb,0,1.5,0,2\nc,3,0,2,0\nd,0,4,0,3\n",
        "d,c,b,a,\n4,0,1.5,0,a\n0,2,0,1.5,b\n3,0,2,0,c\n0,3,0,4,d\n",
        ",a,b,c,d\na,0\nb,1.5,0\nc,0,2,0\nd,4,0,3,0\n",
        ",a,b,c,d,Total,Notes\na,0,1.5,0,4,5.5,x\nb,1.5,0,2,0,3.5,y\nc,0,2,0,3,5,\nd,4,0,3,0,7,\nTotal,5.5,3.5,5,7,21,\n",
    ],
)
def test_named_tables_as_people_save_them(text):
    graph = read(text)
    assert edges(graph) == NAMED
    assert graph.labels == ("a", "b", "c", "d")


@pytest.mark.parametrize(
    "text",
    [
        DIGITS,
        "4 4\n" + DIGITS,
        "4\n" + DIGITS,
        "My little network of roads\n" + DIGITS,
        DIGITS.replace(".", ","),
        DIGITS.replace(" ", "\t\t"),
        DIGITS.replace("\n", "  # checked\n"),
        "1 2\t1.5\n2 3\t2\n3 4\t3\n4 1\t4\n",
        "   1   2  1.5\n   2   3    2\n   3   4    3\n   4   1    4\n",
        "% sym positive\n% 4 4 4\n" + DIGITS.replace("\n", " 1262304000\n"),
        "source,target,weight\n1,2.0,1.5\n2,3.0,2\n3,4.0,3\n4,1.0,4\n",
        "".join(" ".join(f"{float(x):.18e}" for x in row.split()) + "\n" for row in DIGITS.splitlines()),
        "EndNodes_1,EndNodes_2,Weight\n" + DIGITS.replace(" ", ","),
        "i,j,v\n" + DIGITS.replace(" ", ","),
        "V1,V2,V3\n" + DIGITS.replace(" ", ","),
        "id,u,v,w\n" + "".join(f"{k},{row}\n" for k, row in enumerate(DIGITS.replace(" ", ",").split())),
        DIGITS.replace(" ", ",").replace("\n2", "\n#1,3,9\n2"),
        '"","X1","X2","X3","X4"\n"1",0,1.5,0,4\n"2",1.5,0,2,0\n"3",0,2,0,3\n"4",4,0,3,0\n',
        "node,1,2,3,4\n1,0,1.5,0,4\n2,1.5,0,2,0\n3,0,2,0,3\n4,4,0,3,0\n",
    ],
)
def test_numbered_tables_as_people_save_them(text):
    graph = read(text)
    assert edges(graph) == NUMBERED
    assert graph.labels == (1, 2, 3, 4)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0 1\n", {"0-1": 1}),
        ("Person,Friend\nAnn,Bob\nBob,Cy\n", {"Ann-Bob": 1, "Bob-Cy": 1}),
        ("0,1,2\n0,1,1\n1,0,1\n1,1,0\n", {"0-1": 1, "1-2": 1, "0-2": 1}),
        ("1 gnd\n2 gnd\n2 3\n", {"1-gnd": 1, "2-gnd": 1, "2-3": 1}),
        ("# part1\n1 2\n# part2\n2 3\n", {"1-2": 1, "2-3": 1}),
        ("# a\nb 2\nc 6\n# b\nc 3\n", {"a-b": 2, "a-c": 6, "b-c": 3}),
        ("1 2\n2 3\n", {"1-2": 1, "2-3": 1}),
        ("2 1\n1 3\n", {"1-2": 1, "1-3": 1}),
        ("3 2\n1 2\n1 3\n", {"1-2": 1, "1-3": 1, "2-3": 1}),
        ("0 1 1\n1 2 1\n2 0 1\n", {"0-1": 1, "1-2": 1, "0-2": 1}),
        ("0,1,2\n1,2,5\n2,0,3\n", {"0-1": 2, "1-2": 5, "0-2": 3}),
        ("0 1 1\n1 0 1\n1 1 0\n", {"0-1": 1, "1-2": 1, "0-2": 1}),
        ("2 -1 -1\n-1 2 -1\n-1 -1 2\n", {"0-1": 1, "1-2": 1, "0-2": 1}),
        ("0 2.5\n2.5 0\n", {"0-1": 2.5}),
        (",2,\n2,,3\n,3,\n", {"0-1": 2, "1-2": 3}),
        ("u v\nv w\n", {"u-v": 1, "v-w": 1}),
        ("n1,n2\nn2,n3\n", {"n1-n2": 1, "n2-n3": 1}),
        ("node1 node2\nnode2 node3\n", {"node1-node2": 1, "node2-node3": 1}),
        ("node1,node2\nnode3,node4\n", {"node1-node2": 1, "node3-node4": 1}),
        ("start end 2\nend x 3\n", {"end-start": 2, "end-x": 3}),
        ("r1 r2 5\nr2 r3 6\n", {"r1-r2": 5, "r2-r3": 6}),
        ("v 1 2\nf 2 3\n", {"1-v": 2, "2-f": 3}),
        ("#ai,#ml,2\n#ml,#py,3\n", {"#ai-#ml": 2, "#ml-#py": 3}),
        ("from,to\n#ai,bob\n", {"#ai-bob": 1}),
        (
            "New York\tLos Angeles\nLos Angeles\tSan Jose\n",
            {"Los Angeles-New York": 1, "Los Angeles-San Jose": 1},
        ),
        (
            "New York,Los Angeles,2\nLos Angeles,San Jose,3\n",
            {"Los Angeles-New York": 2, "Los Angeles-San Jose": 3},
        ),
        ('"New York" Boston 2\nBoston "San Jose" 3\n', {"Boston-New York": 2, "Boston-San Jose": 3}),
        ("Lee, A;Kim, B;2\nKim, B;Ng, C;3\n", {"Kim, B-Lee, A": 2, "Kim, B-Ng, C": 3}),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", {"(0, 0)-(0, 1)": 1, "(0, 1)-(1, 1)": 1}),
        ("from,to,year,directed\na,b,1999,TRUE\n", {"a-b": 1}),
        ('from,to,weight\na,b,"1,234.5"\nb,c,"2,000"\n', {"a-b": 1234.5, "b-c": 2000}),
        (
            "from;to;weight\na;b;1.234,5\nb;c;2.000\nc;d;1 000,5\n",
            {"a-b": 1234.5, "b-c": 2000, "c-d": 1000.5},
        ),
        ("% bip unweighted\n1 1\n1 2\n", {"column 1-row 1": 1, "column 2-row 1": 1}),
        ("3 3\n1 2\n2 3\n1 3\n", {"1-2": 1, "2-3": 1, "1-3": 1}),
        ("4 5\n1 2\n2 3\n3 4\n1 3\n2 4\n", {"1-2": 1, "2-3": 1, "3-4": 1, "1-3": 1, "2-4": 1}),
        ("from,to\nZu\u0308rich,a\nZürich,b\n", {"Zu\u0308rich-a": 1, "Zu\u0308rich-b": 1}),
    ],
)
def test_small_tables_that_look_like_something_else(text, expected):
    assert edges(read(text)) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_usual_encodings(encoding):
    graph = read("from\tto\nZürich\tGenève\n".encode(encoding))
    assert graph.labels == ("Genève", "Zürich")
    assert noted(graph, "Windows-1252") == (encoding == "cp1252")


def test_other_encodings_are_chosen_and_a_stray_byte_spoils_nothing():
    assert read("from,to\nМосква,Омск\n".encode("cp1251"), encoding="cp1251").labels == ("Москва", "Омск")
    assert read("Zürich,Genève\n".encode() + "Zürich,a\n".encode("cp1252")).n_nodes == 3
    assert "no encoding" in refusal(CSV, encoding="klingon")


@pytest.mark.parametrize("bad", ["nan", "inf", "-Infinity", "1e999", "abc", "1.5.2", "1_0", "#DIV/0!", ""])
@pytest.mark.parametrize("line", [1, 3, 9000])
def test_a_bad_weight_names_its_line(bad, line):
    rows = [f"{k},{k + 1},2.5" for k in range(9000 if line > 3 else 5)]
    rows[line - 1] = f"7,9,{bad}"
    assert f"Line {line} " in refusal("\n".join(rows))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 3\n2 3 4\n3 4 5\n4\n", "Line 4"),
        ("1 2 3\n2 3 4\n3 4 5\n4 5", "Line 4"),
        ("1 2\n2 3\n3 4 5\n4 5\n", "Line 3"),
        ("a b 1\nNew York b 2\nb c 3\n", "Line 2"),
        ("New York b 2\na b 1\nb c 3\n", "Line 1"),
        (CSV + "a,c,1,5\n", "Line 6"),
        (CSV + "a,,1\n", "Line 6"),
        (CSV + 'a,"c,1\nb,d,2\n', "Line 6"),
        ("5 9\n" + DIGITS, "declares 9"),
        ("source,target,weight\n", "no nodes"),
        ("# nothing\n", "no nodes"),
        ("0 1\n1 2\n2 x\n3 4\n", "Line 3"),
        ("0 1\n1 nan\n2 3\n3 4\n", "Line 2"),
        ("name,city\nAnn,Oslo\nBob,Rome\n", "share no value"),
        ("  (2,1)  5\n  (1,2)  5\n", "printed"),
        (" \n", "empty"),
        (
            "Dear reader, this is a letter.\nIt has no edges at all, I fear, and never will.\n",
            "formats understood",
        ),
        ("This is not a graph at all\n", "formats understood"),
        ("name,age,city\nAnn,31,Oslo\nBob,45,Rome\n", "share no value"),
        ("1 2 3\n2 3 1\n3 1 2\n", "ambiguous"),
        ("0.1 0.2\n0.3 0.9\n0.5 0.4\n", "'points'"),
        ("1,0,0,1,1\n0,1,1,0,0\n", "2 x 5"),
        ("from,to,price,volume\na,b,1,2\n", "could be the weight"),
        ("1 2 1082040961\n2 3 1082155839\n", "weights or times"),
        ('from,to,weight\na,b,"1,234"\n', "decimals or thousands"),
        (",p,q,r\na,1,0,1\nb,0,1,1\nc,1,1,0\n", "bipartite"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    assert cause in refusal(text)


def test_the_user_settles_what_is_ambiguous():
    table = "from,to,price,volume\na,b,1,2\n"
    assert edges(read(table, columns=["FROM", "to", "volume"])) == {"a-b": 2}
    assert edges(read(table, columns=[1, 0])) == {"a-b": 1}
    assert "'price'" in refusal(table, columns=["from", "too"])
    square = "1 2 3\n2 3 1\n3 1 2\n"
    assert edges(read(square, format="edges")) == {"1-2": 3, "2-3": 1, "1-3": 2}
    assert edges(read(square, format="matrix")) == {"0-1": 2, "1-2": 1, "0-2": 3}
    assert [read('a,b,"1,234"\n', decimal=mark).weights[0] for mark in ".,"] == [1234, 1.234]
    assert noted(read("who,whom\nann,bob\nbob,cy\n"), "line 1", "header")
    assert read("who,whom\nann,bob\nbob,cy\n", header=True).labels == ("ann", "bob", "cy")
    assert read("from,to\nto,by\n", header=False).n_edges == 2
    assert edges(read(",p,q\na,1,0\nb,2,3\nc,0,0\n", bipartite=True)) == {"a-p": 1, "b-p": 2, "b-q": 3}
    assert read("user,film\n1,1\n2,1\n", bipartite=True).n_nodes == 3


def test_a_row_with_only_a_source_is_a_node():
    graph = read(CSV + "e,,\n")
    assert (graph.n_nodes, edges(graph)) == (5, NAMED)
    assert noted(graph, "1 row", "'e'")


@pytest.mark.parametrize("separator", [" ", "\t", ",", ";", "   ", " \t"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", " \n", "\n\n", "\n# a remark\n"])
def test_large_tables_keep_every_digit(separator, ending):
    graph = gc.mesh_2d(40, 40, weights="random")
    rows = (
        separator.join(map(repr, [u, v, w])) + ending
        for (u, v), w in zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    )
    assert_same(read("".join(rows)), graph)


def test_a_large_dense_matrix():
    graph = gc.mesh_2d(16, 16, weights="random")
    assert_same(read(pd.DataFrame(graph.adjacency().toarray()).to_csv()), graph)
    assert_same(read(pd.DataFrame(graph.adjacency().toarray()).to_csv(index=False, header=False)), graph)


def test_the_suffix_settles_a_square_edge_list():
    assert edges(read("0 1 2\n1 2 3\n2 3 4\n", "path.edges")) == {"0-1": 2, "1-2": 3, "2-3": 4}


def test_prose_with_commas_is_not_a_graph():
    assert "not a graph file" in refusal("Hello, this is not a graph\nat all, really\n")
    assert read("Bank of the West,Isle of Man\nOslo,Bergen\n").n_edges == 2


@pytest.mark.parametrize("weight", [2, 2.5])
@pytest.mark.parametrize("index", [True, False])
def test_a_frame_saved_without_column_names(weight, index):
    rows = np.array([(5, 6, weight), (6, 7, 1), (7, 9, 3), (9, 5, 1), (5, 7, 1)])
    graph = read(pd.DataFrame(rows).to_csv(index=index))
    if weight == 2 and not index:
        # 0,1,2 may well be an edge.
        assert noted(graph, "line 1", "If it is a header")
    else:
        assert edges(graph) == {"5-6": weight, "6-7": 1, "7-9": 3, "5-9": 1, "5-7": 1}


def test_doubtful_spellings_get_a_note():
    assert noted(read("source,target\n1,2\n2.0,2.1\n"), "'2' and '2.0'")
    assert noted(read("from;to;weight\na;b;2.500\nb;c;750\n"), "'2.500'", "thousands")
    assert not noted(read("from;to;weight\na;b;2.500\nb;c;0.75\n"), "thousands")
