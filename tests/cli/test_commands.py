import io
import json
import shlex
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import grass_core as gc
from grass_core.cli import COMMANDS, main
from tests.io.collection_server import offline, site
from tests.io.helpers import assert_same

__all__ = ["offline", "site"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch, offline):
    """Run a command line in an empty folder: its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def command(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as leaving:
            status = leaving.code
        return (status, *capsys.readouterr())

    return command


def test_info(run):
    Path("roads.csv").write_text("from;to;km;toll\na;b;2,5;1\nb;a;4;1\nc;d;8;1\n")
    status, output, _ = run("info roads.csv --columns from,to,km --invert-weights --json")
    facts = json.loads(output)
    assert (status, facts["nodes"], facts["edges"], facts["components"], facts["max_weight"]) == (
        0,
        4,
        2,
        2,
        0.25,
    )
    assert "note: Made one edge" in run("info roads.csv --columns 0,1")[1]
    assert "12,289" in run("info airfoil")[1]


def test_a_file_wins_over_a_sample_and_a_dash_is_standard_input(run, monkeypatch):
    Path("karate").write_text("a b\n")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a b\nb c\n")))
    assert [json.loads(run(f"info {name} --json")[1])["nodes"] for name in ("karate", "-")] == [2, 3]


def test_sparsify_writes_what_the_library_finds(run):
    status, output, errors = run("sparsify les-miserables --sigma 2 -t 3 -o out.mtx --edge-table edges.csv --json")
    result, facts = gc.sparsify(gc.sample_graph("les-miserables"), 2, 3), json.loads(output)
    assert (status, errors, facts["converged"]) == (0, "", True)
    assert facts["condition_number"] == pytest.approx(result.condition_number)
    assert_same(gc.read_graph("out.mtx"), result.sparsifier)
    assert pd.read_csv("edges.csv")["round"].tolist() == result.recovered_in.tolist()


def test_a_missed_target_has_its_own_status_and_still_writes(run):
    status, output, errors = run("sparsify karate --sigma 1.1 --max-extra-edges 2 -o out.graph --json")
    assert (status, json.loads(output)["converged"], errors) == (3, False, "")
    assert gc.read_graph("out.graph").n_edges == 35


def test_a_loss_is_one_line_of_warning(run):
    status, _, errors = run("sparsify les-miserables -o out.graph")
    assert (status, errors.count("\n")) == (0, 1) and "warning: METIS has no place for labels" in errors


def test_a_progress_bar_on_a_terminal(run, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    errors = run("sparsify karate --sigma 1.5")[2]
    assert "round 1, kappa" in errors and errors.endswith(" \r")


def test_partition(run):
    status, output, _ = run("partition les-miserables -k 3 -o parts.csv --json")
    graph, table = gc.sample_graph("les-miserables"), pd.read_csv("parts.csv")
    assert (status, sum(json.loads(output)["sizes"])) == (0, 77)
    assert (tuple(table.node), table.part.tolist()) == (graph.labels, gc.partition(graph, 3).labels.tolist())


def test_a_suitesparse_name_and_its_credit(run, site):
    assert run("sparsify Test/grid -o out.mtx")[0] == 0
    text = Path("out.mtx").read_text()
    assert "sparsifier of grid" in text and "CC-BY" in text
    assert run("info data/typo.mtx")[0] == 1
    assert site.requests == ["/MM/Test/grid.tar.gz"]


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("info none.mtx", 1, "no file 'none.mtx'"),
        ("info bad.txt", 1, "Line 2"),
        ("info square.txt", 1, "(--format NAME)"),
        ("info Test/grid", 1, "offline"),
        ("info .", 1, "Cannot read"),
        ("sparsify karate --sigma 0.5", 1, "at least 1"),
        ("sparsify karate -o none/out.mtx", 1, "folder"),
        ("sparsify karate -o out.docx", 1, ".graphml"),
        ("sparsify square.txt -o ./square.txt", 1, "different files"),
        ("partition karate -k 99", 1, "34"),
        ("sparsify karate --sigma many", 2, "--sigma"),
        ("sparsify", 2, "FILE"),
        ("sparsfy karate", 2, "no command 'sparsfy'"),
        ("--port 70000", 2, "65535"),
    ],
)
def test_bad_input_gets_one_line(run, line, status, cause):
    Path("bad.txt").write_text("1 2 3\n2 3 nan\n")
    Path("square.txt").write_text("1 2 3\n2 3 1\n3 1 2\n")
    found, output, errors = run(line)
    assert (found, output, errors.count("\n")) == (status, "", 1)
    assert cause in errors


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_an_example(run, command):
    status, output, _ = run(f"{command} --help")
    assert status == 0 and f"grass-explorer {command}" in output.partition("example")[2]


def test_version(run):
    assert run("--version") == (0, f"grass-explorer {gc.__version__}\n", "")


def clique(head, row):
    return head + "".join(row.format(u=u, v=v) for u in range(60) for v in range(u))


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("from,to,distance\na,b,2\nb,c,40\n", "--invert-weights"),
        ("from,to,correlation\na,b,0.5\nb,c,-0.9\nc,d,0.6\n", "--negative drop"),
        ("person1,person2,weight\na,b,1\nb,a,2\nb,c,4\n", "--directions sum"),
    ],
)
def test_a_warning_names_the_flag_that_settles_it(run, text, flag):
    Path("a.csv").write_text(text)
    status, output, errors = run("info a.csv")
    assert status == 0 and errors.startswith("grass-explorer: warning: ") and errors.endswith(f"({flag})\n")
    (warning,) = json.loads(run("info a.csv --json")[1])["warnings"]
    assert warning in errors and warning not in output
    assert run(f"info a.csv {flag}")[::2] == (0, "")


def test_choosing_the_weight(run):
    Path("a.csv").write_text("from,to,price,volume\na,b,1,5\nb,c,2,6\n")
    assert "(--" in run("info a.csv")[2]
    for line, largest in [("a.csv --weight volume", 6), ("a.csv --weight none", 1), ("karate --weight none", 1)]:
        assert json.loads(run(f"info {line} --json")[1])["max_weight"] == largest
    assert "named by --weight" in run("sparsify a.csv --weights volume")[2]
    assert "cannot apply" in run("info karate --columns 0,1")[2]


@pytest.mark.parametrize("keep", ["0.2", "20%", "354"])
def test_keeping_a_share_or_a_count(run, keep):
    Path("a.txt").write_text(clique("", "{u} {v}\n"))
    status, output, _ = run(f"sparsify a.txt --keep {keep} --json")
    facts = json.loads(output)
    assert status == 0 and 350 <= facts["edges_kept"] <= 354 and facts["target"] is None
    assert facts["condition_number"] <= facts["sigma_reached"] ** 2


def test_fitted_weights_are_suggested_and_go_into_the_users_own_table(run):
    Path("a.csv").write_text(clique("from,to,kind\n", "n{u},n{v},friend\n"))
    assert "(--weights fitted)" in run("sparsify a.csv --sigma 2")[1]
    status, output, _ = run("sparsify a.csv --sigma 2 --weights fitted -o b.csv.gz --output-format same")
    assert status == 0 and "--weights" not in output
    assert list(pd.read_csv("b.csv.gz")) == ["from", "to", "kind", "weight"]
    assert_same(gc.read_graph("b.csv.gz"), gc.sparsify(gc.read_graph("a.csv"), 2, weights="fitted").sparsifier)
    assert run("report a.csv --keep 300 --weights fitted")[0] == 0 and Path("a-report.html").exists()


def test_gexf_in_gives_gexf_out(run):
    nx.write_gexf(nx.karate_club_graph(), "a.gexf")
    assert run("sparsify a.gexf -o b.gexf")[0] == 0
    back = nx.read_gexf("b.gexf")
    assert back.nodes["0"]["club"] == "Mr. Hi" and 33 <= back.number_of_edges() < 78
    assert "let OUT end in" in run("sparsify a.gexf -o b.csv --output-format same")[2]


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("sparsify karate --keep 0.5 --sigma 5", 2, "not allowed with"),
        ("sparsify karate --keep half", 2, "a share such as"),
        ("sparsify karate --keep 3", 1, "33"),
        ("sparsify karate -o b.csv --output-format same", 1, "Only a table"),
        ("--weight km", 2, "how to read FILE"),
        ("--allow-host https://a.test", 2, "without scheme"),
    ],
)
def test_flags_that_cannot_work_say_why(run, line, status, words):
    found, _, errors = run(line)
    assert found == status and words in errors
