import grass_core as gc
from tests.io.collection_server import archive, offline, site

__all__ = ["offline", "site"]


def matrices(app):
    return app.main.dataframe[0].value["matrix"].tolist()


def test_searching_and_opening(open_page, site):
    app = open_page("", source="suitesparse")
    assert len(matrices(app)) == 15 and not app.metric
    app.button_group(key="collection-list").set_value("Search").run()
    app.text_input(key="collection-text").set_value("GRID").run()
    assert matrices(app) == ["Test/grid", "Other/grid"]
    app.select_slider(key="collection-size").set_range(100, 1000).run()
    assert matrices(app) == ["Other/grid"]
    app.select_slider(key="collection-size").set_range(0, 1000)
    app.selectbox(key="collection-kind").select("2D/3D problem").run()
    assert matrices(app) == ["Test/grid"]
    app.button(key="collection-open").click().run()
    assert not app.error and app.metric[0].value.endswith("of 49")


def test_links_to_a_rectangular_a_vast_and_a_foreign_matrix(open_page, site):
    assert open_page("", source="suitesparse", matrix="Test/wide").metric[0].value.endswith("of 6")
    assert "limit" in open_page("", source="suitesparse", matrix="Test/vast").error[0].value
    assert "not on offer" in open_page("", source="suitesparse", matrix="../../x").warning[0].value
    assert site.requests == ["/files/ssstats.csv", "/MM/Test/wide.tar.gz"]


def test_a_failure_is_retried_only_on_request(open_page, site):
    open_page("", source="suitesparse")
    site.faults = ["html"]
    app = open_page("", source="suitesparse", matrix="Test/grid")
    assert "HTML" in app.run().error[0].value
    assert not app.button(key="collection-retry").click().run().error


def test_offline_offers_the_cached_and_the_bundled(open_page, site, offline, monkeypatch):
    gc.fetch_suitesparse("Test/grid")
    monkeypatch.setenv("GRASS_EXPLORER_SUITESPARSE_URL", offline)
    app = open_page("", source="suitesparse")
    assert "offline" in app.main.warning[0].value
    assert any("Upload" in caption.value for caption in app.caption)
    assert app.button(key="collection-open").click().run().metric[0].value.endswith("of 49")
    app.button(key="collection-back").click().run()
    assert app.button(key="collection-karate").click().run().metric[0].value.endswith("of 78")


def test_a_remedy_goes_into_the_address(open_page, site):
    site.files["/MM/Test/grid.tar.gz"] = archive("grid", [[0, 2, -3, 1], [2, 0, 1, -1], [-3, 1, 0, 1], [1, -1, 1, 0]])
    app = open_page("", source="suitesparse", matrix="Test/grid")
    app.button(key="remedy-collection-0").click().run()
    assert not app.warning and app.metric[0].value.endswith("of 4") and app.toggle(key="drop_negative").value
