import base64
import gc as collector
import json
import re
from pathlib import Path

import numpy as np
import pytest

import grass_core as gc
from grass_core import plots
from grass_core.maps import DESCRIPTIONS, colours
from grass_core.maps.bundle import VIEWER
from grass_core.maps.frames import target_control
from grass_core.maps.parcels import Parcel
from grass_core.maps.scene import scene_of


def opened(parcel, dtype):
    data = base64.b64decode(parcel["base64"]) if "base64" in parcel else Parcel.named(parcel["name"]).data()
    return np.frombuffer(data, dtype)


def test_every_description_has_a_plotly_namesake():
    assert set(DESCRIPTIONS) <= set(plots.__all__)


def test_the_geometry_is_shared_and_another_sigma_costs_under_a_byte_an_edge():
    graph = gc.mesh_2d(60, weights="random")
    first, second = (scene_of(DESCRIPTIONS["sparsifier_maps"](gc.sparsify(graph, sigma))) for sigma in (3, 4))
    assert first.spec["ends"] == second.spec["ends"] and first.spec["space"] == second.spec["space"]
    assert first.spec["panels"][:2] == second.spec["panels"][:2]
    assert len(json.dumps(second.spec)) < graph.n_edges
    assert opened(first.spec["ends"], "<u4").tolist() == graph.edges.ravel().tolist()


@pytest.mark.parametrize(("scale", "offset"), [(1e-9, 0), (1e12, 0), (1, 4e9)])
def test_coordinates_of_any_size_keep_their_detail(scale, offset):
    mesh = gc.mesh_2d(4)
    graph = mesh.replace(coordinates=mesh.coordinates * scale + offset)
    scene = scene_of(DESCRIPTIONS["graph_map"](graph))
    space, points = scene.spec["space"], opened(scene.spec["panels"][0]["points"], "<f4").reshape(-1, 2).astype(float)
    assert (space["origin"] + space["unit"] * points - offset) / scale == pytest.approx(mesh.coordinates, abs=1e-5)


def test_a_parcel_goes_with_the_last_thing_that_holds_it():
    scene = scene_of(DESCRIPTIONS["graph_map"](gc.mesh_2d(5, 23)))
    name = scene.spec["ends"]["name"]
    assert Parcel.named(name)
    del scene
    collector.collect()
    assert Parcel.named(name) is None


def test_the_sliders_stops_hold_the_usual_ones_and_the_chosen():
    assert len(target_control(None, {"sigma": 5})["stops"]) == 39
    assert {2.25, 5} <= set(target_control(None, {"sigma": 2.25})["stops"])
    assert target_control(None, {"sigma": 300})["stops"][-1] == 300


def test_the_scripts_use_the_librarys_colours():
    scripts = [*VIEWER.glob("*.js"), *Path(plots.__file__).with_name("assets").glob("*.js")]
    used = {colour for path in scripts for colour in re.findall(r'"(#[0-9a-f]{6})"', path.read_text(encoding="utf-8"))}
    assert used == {colours.HIGHLIGHT, colours.SPARSIFIER, colours.INK}
