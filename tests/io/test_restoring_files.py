import csv
import gzip
import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import grass_core as gc
from grass_core.io.restoring import restored_file, restored_suffix

pytestmark = pytest.mark.parametrize("weights", ["original", "fitted"])
PAIRS = list(nx.complete_graph(24).edges)


def read(data, name, **options):
    file = io.BytesIO(data)
    file.name = name
    return gc.read_graph(file, **options)


def named_edges(graph):
    names = [[str((graph.labels or range(graph.n_nodes))[node]) for node in pair] for pair in graph.edges]
    return dict(zip(map(frozenset, names), graph.weights, strict=True))


def given_back(data, name, weights, **options):
    """Checked to read as the sparsifier."""
    result = gc.sparsify(read(data, name, **options), sigma=2, weights=weights)
    assert not result.kept.all() and result.has_original_weights == (weights == "original")
    out = restored_file(result, data, name, **options)
    back = read(out, "out" + restored_suffix(data, name, **options), **options)
    assert named_edges(back) == pytest.approx(named_edges(result.sparsifier), rel=1e-12)
    return out


def table(head, row):
    return head + "".join(row.format(k=k, u=u, v=v, w=5 + (u + v) % 3) for k, (u, v) in enumerate(PAIRS, 1))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", table("# Licence: CC0\nsource,target,weight,note\r\n", 'n{u},n{v},{w}.50,"two\nlines, ""x"""\r\n')),
        ("a.csv", table("from;to;weight\n", "Zoë{u};Zoë{v};{w},5\n")),
        ("a.csv", table("source,target,kind\n", "{u:03},{v:03},friend\n") + "099,,\n"),
        ("a.txt", table('"from" "to"\n', '"{k}" "n{u}" "n{v}"\n')),
        ("a.csv", table(",from,to\n", "{k},{u},{v}\n")),
        ("a.txt", table("# FromNodeId\tToNodeId\n", "{u}\t{v}\n")),
        ("a.txt", table("", "{u} {v} {w}\n").rstrip()),
        ("a.edgelist", table("", "{u} {v} {{'colour': 'red', 'weight': {w}}}\n")),
        ("a.edgelist", table("", "{u} {v} {{}}\n")),
    ],
    ids=range(9),
)
def test_a_table_loses_only_lines(name, text, weights):
    out = given_back(text.encode(), name, weights).decode()
    lines = iter(text.splitlines())
    assert out.startswith(text[:10] if text[0] in "#sf" else "")
    assert weights == "fitted" or all(line in lines for line in out.splitlines())


@pytest.mark.parametrize("head", ["24 276\n", "# Nodes: 24 Edges: 276\n", "% sym unweighted\n% 276 24 24\n"])
def test_a_declared_number_of_edges_is_brought_up_to_date(head, weights):
    back = read(out := given_back(table(head, "{u} {v}\n").encode(), "a.txt", weights), "a.txt")
    assert out.decode().startswith(head.replace("276", str(back.n_edges))) and not back.warnings


def test_contacts_with_a_time_before_and_classes_after(weights):
    given_back(table("", "1600000{k:03} {u} {v} 1A 2B\n").encode(), "a.txt", weights)


def test_text_stays_text_and_numbers_stay_numbers(weights):
    text = table("source,target,weight,=note,change\n", "@n{u},@n{v},{w},=1+{u},-1.5e3\n")
    header, *rows = csv.reader(io.StringIO(given_back(text.encode(), "a.csv", weights).decode()))
    assert header[3] == "'=note" and all(
        row[0][:2] == "'@" and row[3][:2] == "'=" and row[4] == "-1.5e3" for row in rows
    )


def test_a_compressed_table_in_another_code_page(weights):
    data = gzip.compress(table("from,to,km\n", "Köln{u},Köln{v},{w}\n").encode("cp1252"))
    assert given_back(data, "a.csv.gz", weights, invert_weights=True).startswith("\ufefffrom,to,km\nKöln".encode())


def test_a_workbook_comes_back_as_csv(weights):
    pytest.importorskip("openpyxl")
    book = io.BytesIO()
    pd.DataFrame([(f"n{u}", f"n{v}", 2, "a, b") for u, v in PAIRS], columns=["from", "to", "weight", "note"]).to_excel(
        book, index=False
    )
    assert set(pd.read_csv(io.BytesIO(given_back(book.getvalue(), "a.xlsx", weights))).note) == {"a, b"}


@pytest.mark.parametrize(("attribute", "options"), [("weight", {}), ("fibers", {"weight": "fibers"}), (None, {})])
@pytest.mark.parametrize("format", ["graphml", "gexf"])
def test_xml_keeps_its_colours(format, attribute, options, weights):
    graph = nx.Graph()
    colour = {"viz": {"color": {"r": 200, "g": 10, "b": 30, "a": 1.0}}} if format == "gexf" else {"r": 200}
    graph.add_nodes_from((f"é>{k}" for k in range(24)), club="a & b", **colour)
    for u, v in PAIRS:
        graph.add_edge(f"é>{u}", f"é>{v}", kind="road", **({attribute: 2 + u % 2} if attribute and v != 9 else {}))
    file = io.BytesIO()
    getattr(nx, f"write_{format}")(graph, file, encoding="iso-8859-1")
    out = given_back(file.getvalue(), f"a.{format}", weights, **options)
    before, after = (getattr(nx, f"read_{format}")(io.BytesIO(data)) for data in (file.getvalue(), out))
    assert dict(after.nodes(data=True)) == dict(before.nodes(data=True))
    assert {kind for *_, kind in after.edges(data="kind")} == {"road"}
    values = np.array([value for *_, value in after.edges(data=attribute or "weight", default=1)])
    assert (values % 1).any() == (weights == "fitted")


def test_empty_elements_prefixes_and_counts(weights):
    nodes = "".join(f"<g:node id='{k}'/>" for k in range(24))
    edges = "".join(f"<g:edge source='{u}' target='{v}' label='a/>b'/>" for u, v in PAIRS)
    lists = f"<g:nodes>{nodes}</g:nodes><g:edges count='276'>{edges}</g:edges>"
    out = given_back(f"<g:gexf xmlns:g='x'><g:graph>{lists}</g:graph></g:gexf>".encode(), "a.gexf", weights)
    assert f'count="{out.count(b"<g:edge ")}"'.encode() in out
    given_back(f"<g:graphml xmlns:g='x'><g:graph>{nodes}{edges}</g:graph></g:graphml>".encode(), "a.graphml", weights)
