"""/learn, /hand and /compare, without a browser."""

from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from grass_dashboard.lessons import LESSONS
from grass_dashboard.views import compare

import grass_core as gc
from tests.dashboard.conftest import assert_the_python_lines_draw_the_same_figures, figures
from tests.dashboard.test_pages import AWKWARD

NAMES = [lesson.name for lesson in LESSONS]
BOARD = gc.mesh_2d(7, 10)


def words(app):
    return " ".join(part.value for kind in ("markdown", "success", "info", "warning") for part in app.get(kind))


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()


def metrics(app):
    return {metric.label: metric.value for metric in app.metric}


@pytest.mark.parametrize("lesson", LESSONS, ids=NAMES)
def test_a_lesson_hides_its_answer_until_a_guess_and_links_to_its_graph(open_page, lesson):
    app, question = open_page("learn", lesson=lesson.name), lesson.question()
    assert len(figures(app)) == 1 and app.latex and not app.error
    assert len(app.slider) + len(app.get("button_group")) - 1 <= 2
    assert question.answer not in words(app)
    link = urlsplit(app.get("link_button")[0].proto.url)
    press(app, question.options[question.correct - 1])
    assert question.answer in app.info[0].value
    assert {key: app.session_state[key] for key in question.shows} == question.shows
    press(app, "Ask again")
    press(app, question.options[question.correct])
    assert question.answer in app.success[0].value

    example, opened = gc.lesson_example(lesson.name), open_page(link.path[2:], **dict(parse_qsl(link.query)))
    assert not opened.error and "not on offer" not in words(opened)
    assert metrics(opened)["Edges kept"].endswith(f"of {getattr(example, 'result', example).graph.n_edges:,}")


def test_the_computed_answers_are_those_that_the_explanations_explain():
    questions = [lesson.question() for lesson in LESSONS]
    assert [question.correct for question in questions[:6]] == [1, 0, 1, 1, 2, 2]
    assert questions[6].correct > 0 and [question.correct for question in questions[7:]] == [1, 0]


@pytest.mark.parametrize("name", NAMES)
def test_a_lesson_draws_at_both_ends_of_its_sliders(open_page, name):
    app = open_page("learn", lesson=name)
    for end in ("min", "max"):
        for slider in app.slider:
            slider.set_value(type(slider.value)(getattr(slider, end)))
        assert not app.run().error and figures(app)


@pytest.mark.parametrize(
    ("path", "address"),
    [
        ("learn", {"lesson": "comb", "teeth": 6, "colour": "stretch"}),
        ("learn", {"lesson": "sigma", "payoff": "cuts"}),
        ("hand", {"board": "karate", "karate_moves": "17,3"}),
        *(
            (
                "compare",
                {"graph": "clique", "members": 24, "target": "keep", "keep": 0.25, "fitted": "true", "compare": part},
            )
            for part in ("methods", "trees", "settings")
        ),
        *(
            ("compare", {"graph": "karate", "sigma": 3, "compare": part})
            for part in ("methods", "trees", "settings", "yours")
        ),
    ],
)
def test_the_python_lines_draw_the_same_figures(open_page, path, address):
    assert_the_python_lines_draw_the_same_figures(open_page(path, **address))


def test_add_undo_and_reset_by_keyboard(open_page):
    first, second = np.flatnonzero(~gc.spanning_tree(BOARD))[[20, 30]].tolist()
    app = open_page("hand", mesh_moves=first)
    app.selectbox("edge").select(second).run()
    now = gc.experiment(BOARD, [first, second])
    assert metrics(app)["κ now"] == f"{now.condition_number:.2f}"
    assert f"{now.change.rank_one:.2f} |" in words(app)
    press(app, "Undo")
    assert metrics(app)["Edges in P"] == "70 of 123"
    press(app, "Reset")
    assert metrics(app)["κ now"] == metrics(app)["κ of the tree"]


def test_a_bridge_is_explained_and_stays(open_page):
    app = open_page("hand", mesh_moves=int(np.argmax(gc.spanning_tree(BOARD))))
    assert "is a bridge" in app.warning[0].value
    assert metrics(app)["Edges in P"] == "69 of 123"


@pytest.mark.parametrize("moves", ["999", "-1", "a,b", ",".join("1" * 401)])
def test_bad_moves_in_the_address_fall_back(open_page, moves):
    app = open_page("hand", mesh_moves=moves)
    assert "not on offer" in app.warning[0].value and not app.error


def test_the_game_allows_ten_dropped_edges_and_no_tree_edge(open_page):
    tree = gc.spanning_tree(BOARD)
    dropped = np.flatnonzero(~tree).tolist()
    app = open_page("hand", activity="game", mesh_game=",".join(map(str, dropped[:10])))
    assert "GRASS wins" in words(app) and len(figures(app)) == 2
    for edge, objection in ((dropped[10], "All 10 edges"), (int(np.argmax(tree)), "tree stays")):
        app.selectbox("edge").select(edge).run()
        assert objection in app.warning[0].value and metrics(app)["Edges placed"] == "10 of 10"
    app.selectbox("edge").select(dropped[0]).run()
    assert metrics(app)["Edges placed"] == "9 of 10"


def test_the_game_can_be_won(open_page):
    graph, moves = gc.sample_graph("karate"), []
    dropped = np.flatnonzero(~gc.spanning_tree(graph)).tolist()
    for _ in range(10):
        free = [edge for edge in dropped if edge not in moves]
        moves.append(min(free, key=lambda edge: (gc.experiment(graph, [*moves, edge]).eigenvalues ** 4).sum()))
    app = open_page("hand", activity="game", board="karate", karate_game=",".join(map(str, moves)))
    assert "You beat GRASS" in app.success[0].value


@pytest.mark.parametrize("section", ["methods", "trees", "settings", "yours"])
@pytest.mark.parametrize("name", AWKWARD)
def test_compare_takes_awkward_graphs(open_page, section, name):
    app = open_page("compare", graph=AWKWARD[name], sigma=1.5, compare=section)
    assert not app.error
    assert figures(app) or (section == "yours" and not AWKWARD[name].n_edges)


def test_a_large_graph_is_compared_only_on_request_and_at_one_size(open_page, monkeypatch):
    monkeypatch.setattr(compare, "CURVE_EDGES", 10)
    monkeypatch.setattr(compare, "UNASKED_EDGES", 10)
    app = open_page("compare", graph="karate", sigma=3)
    assert not app.dataframe
    press(app, "Run the comparison")
    assert len(app.dataframe[0].value) == 6
    app.toggle("paper").set_value(True).run()
    assert len(app.dataframe[0].value) == 7


def test_two_settings_shows_the_librarys_second_result(open_page):
    app = open_page("compare", graph="les-miserables", compare="settings", b_sigma=2, b_tree="breadth-first")
    other = gc.sparsify(gc.sample_graph("les-miserables"), 2, method="paper", tree="breadth-first")
    assert f"recovers **{other.n_extra_edges}** for" in words(app)


def test_timing_respects_the_hosts_cap(open_page, monkeypatch):
    monkeypatch.setattr(compare.HOST, "max_nodes", 1200)
    app = open_page("compare", graph="karate", compare="size", largest=1_000_000)
    assert not app.error and app.dataframe[0].value["nodes"].max() <= 1200
