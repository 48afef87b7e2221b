import io
import json

import pytest
from grass_dashboard import hosting

import grass_core as gc
from tests.io.examples import zipped

TABLE = b"from,to,price,volume\na,b,1,5\nb,c,2,6\nc,a,3,7\nx,y,4,8\n"
ROADS = b"from,to,distance\na,b,2\nb,c,40\nc,a,8\n"


@pytest.fixture
def upload(open_page):
    def send(name, data):
        app = open_page("", source="upload")
        app.file_uploader(key="upload-graph").set_value((name, data, "text/plain")).run()
        assert not app.exception
        return app

    return send


def control(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def roles(app):
    return [box.value for box in app.selectbox if box.label.startswith("Role of")]


def edges_shown(app):
    return app.metric[0].value.partition(" of ")[2]


def python_shown(app):
    return app.code[-1].value


def test_a_bad_file_is_explained_and_a_good_one_replaces_it(upload):
    app = upload("bad.csv", b"a,b,1\nb,c,**heavy**\n")
    assert "Line 2" in app.sidebar.error[0].value and "**heavy**" not in app.sidebar.error[0].value
    app.file_uploader(key="upload-graph").set_value(("good.csv", b"a,b,1\nb,c,2\n", "text/csv")).run()
    assert not app.error and edges_shown(app) == "2"


def test_choosing_columns_and_options(upload):
    app = upload("trade.csv", TABLE)
    assert "could be the weight" in app.sidebar.warning[0].value
    control(app.selectbox, "Role of volume").select("weight").run()
    assert roles(app) == ["source", "target", "ignored", "weight"]
    assert not app.sidebar.warning and edges_shown(app) == "4"
    control(app.toggle, "Largest component only").set_value(True).run()
    control(app.toggle, "Invert the weights").set_value(True).run()
    assert edges_shown(app) == "3"
    assert "columns=['from', 'to', 'volume'], largest_component=True, invert_weights=True" in python_shown(app)
    app.file_uploader(key="upload-graph").set_value(("next.txt", b"1 2\n3 4\n", "text/plain")).run()
    assert edges_shown(app) == "2" and "gc.read_graph('next.txt')" in python_shown(app)


def test_choosing_a_format_a_member_or_bipartite(upload):
    app = upload("cloud.txt", b"0.1 0.2\n0.3 0.9\n0.5 0.4\n0.9 0.9\n0.7 0.1\n")
    control(app.selectbox, "Format").select("points").run()
    assert edges_shown(app) == "10"
    control(app.number_input, "Nearest neighbours").set_value(1).run()
    assert edges_shown(app) == "4"
    app = upload("two.zip", zipped({"one.csv": "a,b\n", "wide.mtx": "2 3 3\n1 1 1\n1 2 1\n2 3 1\n"}))
    control(app.selectbox, "Member").select("wide.mtx").run()
    assert "2 x 3" in app.sidebar.warning[0].value
    control(app.toggle, "Bipartite").set_value(True).run()
    assert edges_shown(app) == "3"


def test_a_coordinates_file(upload):
    app = upload("g.txt", b"a b\nb c\n")
    control(app.file_uploader, "Coordinates file").set_value(("few.txt", b"0 0\n1 1\n", "text/plain")).run()
    assert "2 positions" in app.sidebar.error[0].value
    control(app.file_uploader, "Coordinates file").set_value(("xy.txt", b"0 0\n1 1\n2 0\n", "text/plain")).run()
    assert not app.error and "coordinates='xy.txt'" in python_shown(app)


def test_visitors_do_not_share_a_file_of_the_same_name(upload, open_page):
    first, second = upload("g.txt", b"a b\n"), upload("g.txt", b"a b\nb c\n")
    assert (edges_shown(first.run()), edges_shown(second)) == ("1", "2")
    assert not open_page("", source="upload").metric


def test_roles_that_make_no_graph_wait_for_the_rest(upload):
    app = upload("a.csv", b"from,to,via\na,b,x\nb,c,x\nc,a,y\nd,a,y\nd,b,y\nb,d,y\n")
    control(app.selectbox, "Role of to").select("ignored").run()
    assert roles(app) == ["source", "ignored", "ignored"] and "columns=" not in python_shown(app)
    control(app.selectbox, "Role of via").select("target").run()
    assert "columns=['from', 'via']" in python_shown(app)
    control(app.selectbox, "Role of via").select("source").run()
    assert roles(app) == ["target", "ignored", "source"]


def test_a_remedy_shows_in_the_controls_and_can_be_taken_back(upload):
    app = upload("roads.csv", ROADS)
    app.button(key="remedy-upload-0").click().run()
    assert not app.warning and "invert_weights=True" in python_shown(app)
    control(app.toggle, "Invert the weights").set_value(False).run()
    assert len(app.main.warning) == 1
    app.button(key="dismiss-upload-0").click().run()
    assert not app.warning and "invert_weights" not in python_shown(app)


def test_choosing_an_attribute(upload):
    edges = [{"source": 0, "target": k, "fibers": 5 * k, "anisotropy": 0.5} for k in (1, 2)]
    app = upload("a.json", json.dumps({"nodes": [{"id": k} for k in range(3)], "links": edges}).encode())
    control(app.selectbox, "Weight").select("fibers").run()
    assert not app.warning and "weight='fibers'" in python_shown(app)
    assert not any("own file" in title for title in app.selectbox(key="format").options)


def test_a_remedy_for_the_hosts_file_is_each_visitors_own(open_page, monkeypatch):
    for name, value in vars(hosting.HOST).items():
        monkeypatch.setattr(hosting.HOST, name, value)
    hosting.open_with(gc.read_graph(io.BytesIO(ROADS)), "-", {}, (ROADS, "roads.csv"))
    app = open_page()
    assert roles(app) == ["source", "target", "weight"] and "own file" in app.selectbox(key="format").options[1]
    app.button(key="remedy-host-0").click().run()
    assert not app.warning and "invert_weights=True" in python_shown(app) and open_page().warning
    assert app.button(key="host-undo").click().run().warning


def test_a_question_about_the_weight_can_be_answered_with_none(upload):
    app = upload("trade.csv", TABLE)
    control(app.button, "Read with these roles").click().run()
    assert edges_shown(app) == "4" and "columns=['from', 'to']" in python_shown(app)
