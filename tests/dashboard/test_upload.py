import pytest

from tests.io.examples import zipped

TABLE = b"from,to,price,volume\na,b,1,5\nb,c,2,6\nc,a,3,7\nx,y,4,8\n"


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
    control(app.selectbox, "Weight column").select("volume").run()
    assert control(app.selectbox, "Source column").value == "from"
    assert not app.sidebar.warning and edges_shown(app) == "4"
    control(app.toggle, "Largest component only").set_value(True).run()
    control(app.toggle, "Invert the weights").set_value(True).run()
    assert edges_shown(app) == "3"
    assert "invert_weights=True, columns=['from', 'to', 'volume']" in python_shown(app)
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
