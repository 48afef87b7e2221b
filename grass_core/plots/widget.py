"""The widget behind `explore`."""

import json
from collections import OrderedDict, deque
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from ..densify.result import Sparsification
from ..densify.sparsify import sparsify
from ..errors import GraphError
from ..graph import Graph
from ..maps.bundle import script, style
from ..maps.colours import GRAPH, INK
from ..maps.description import Map
from ..maps.frames import answer, headline, heat_options, steps_control, target_control
from ..maps.heat import heat_maps
from ..maps.parcels import Parcel
from ..maps.scene import MAX_EDGES, Json, Scene, scene_of
from ..maps.sparsifier import sparsifier_maps
from .canvas import figure_of
from .overview import condition_by_round

ASSETS = Path(__file__).with_name("assets")
VIEWS = {
    "Sparsifier": "The graph, its spanning tree and its sparsifier",
    "Heat": "Heat maps before and after densification",
    "Rounds": "The condition number after each round",
}
# Results and scenes are remembered up to this many edges in all.
REMEMBERED_EDGES = 2_000_000
# The arrays of a larger graph are not saved with the notebook, but fetched when they are shown.
CARRIED_EDGES = 200_000


class _Viewer(anywidget.AnyWidget):
    _esm = script(ASSETS / "widget.js")
    _css = style() + (ASSETS / "widget.css").read_text(encoding="utf-8")
    frame = traitlets.Dict().tag(sync=True)
    carried = traitlets.Dict().tag(sync=True)
    rested = traitlets.Dict().tag(sync=True)


class Explorer(widgets.VBox):
    """`result` is the result on show. Setting the `value` of `sigma`, `keep`, `t` or `view` moves that control."""

    def __init__(self, graph: Graph, settings: dict[str, Any]) -> None:
        self.result = sparsify(graph, **settings)
        self._options = {name: value for name, value in settings.items() if name not in ("sigma", "keep", "t")}
        control = target_control(graph, settings)
        self._target, self._stamp = control["name"], 0
        self._played: Json = {}
        room = min(max(REMEMBERED_EDGES // max(graph.n_edges, 1), 2), 100)
        self._results = OrderedDict({(control["value"], self.result.settings.t): self.result})
        self._scenes: deque[Scene] = deque(maxlen=room)
        # The viewer draws the sliders. These hold their values for Python.
        self.sigma = widgets.FloatText(self.result.settings.sigma)
        self.keep = widgets.FloatText(control["value"] if self._target == "keep" else self.result.kept.mean())
        self.t = widgets.IntText(self.result.settings.t)
        self.view = widgets.ToggleButtons(options=list(VIEWS), style={"button_width": "7em"})
        self.summary, self.picture, self._viewer = widgets.Label(), widgets.Output(), _Viewer()
        super().__init__([widgets.HBox([self.view, self.summary]), self._viewer, self.picture])
        self._is_listening = True
        for name in ("sigma", "keep", "t", "view"):
            getattr(self, name).observe(lambda change, name=name: self._changed(name), "value")
        self._viewer.observe(lambda change: self._rested(**change["new"]), "rested")
        self._viewer.on_msg(self._asked)
        self._draw()

    def __repr__(self) -> str:
        return f"Explorer({self.result!r})"

    def _changed(self, name: str) -> None:
        if self._is_listening:
            self._target, self._played = name if name in ("sigma", "keep") else self._target, {}
            self._draw()

    def _rested(self, stop: Json, stamp: int) -> None:
        self._is_listening = False
        getattr(self, self._target).value, self.t.value = stop[self._target], stop["t"]
        self._is_listening, self._stamp = True, stamp
        self._played = {"after": stop.get("after"), "own": bool(stop.get("own"))}
        self._draw()

    def _draw(self) -> None:
        stop = {self._target: getattr(self, self._target).value, "t": self.t.value, **self._played}
        view = self.view.value
        try:
            self.result = self._result_at(stop)
        except GraphError as error:  # Raised from a callback, it would reach only Jupyter's log.
            self.summary.value = str(error)
            return
        graph, frame = self.result.graph, self._frame(view, stop)
        is_still = view != "Rounds" and frame["scene"] is None
        self.summary.value = f"Beyond {MAX_EDGES:,} edges this is a picture, which cannot be explored." * is_still
        controls = [target_control(graph, stop), steps_control(stop["t"])]
        with self._viewer.hold_sync():
            if frame["scene"] and graph.n_edges <= CARRIED_EDGES and not self._viewer.carried:
                self._viewer.carried = {parcel.name: parcel.data() for parcel in self._scenes[-1].parcels}
            details = {"view": view, "alt": VIEWS[view], "stop": stop, "controls": controls, "stamp": self._stamp}
            self._viewer.frame = {**frame, **details}
        self.picture.outputs = () if frame["scene"] else (self._figure(view, stop),)

    def _asked(self, _: object, question: Json, buffers: object) -> None:
        reply, data = {"id": question["id"]}, []
        try:
            if "parcel" in question:
                parcel = Parcel.named(question["parcel"])
                if parcel is None:
                    raise GraphError("The kernel no longer has this map. Run the cell again.")
                data = [parcel.data()]
            elif "edge" in question:
                reply["answer"] = answer(self._result_at(question["stop"]), question["edge"])
            else:
                reply["answer"] = self._frame(question["view"], question["stop"])
        except Exception as error:  # Raised from here, it would reach only Jupyter's log, and the map would wait.
            reply["error"] = str(error) if isinstance(error, GraphError) else repr(error)
        self._viewer.send(reply, data)

    def _result_at(self, stop: Json) -> Sparsification:
        name = "keep" if "keep" in stop else "sigma"
        key = float(stop[name]), stop["t"]
        known = self._results.pop(key, None)
        settings = {**self._options, name: key[0], "t": key[1]}
        self._results[key] = known or sparsify(self.result.graph, **settings)
        if len(self._results) > (self._scenes.maxlen or 0):
            self._results.popitem(last=False)
        return self._results[key]

    def _map(self, view: str, stop: Json) -> Map:
        result = self._result_at(stop)
        return heat_maps(result, **heat_options(stop)) if view == "Heat" else sparsifier_maps(result)

    def _frame(self, view: str, stop: Json) -> Json:
        facts = headline(self._result_at(stop))
        if view == "Rounds" or self.result.graph.n_edges > MAX_EDGES:
            return {"scene": None, "facts": facts}
        self._scenes.append(scene_of(self._map(view, stop)))
        return {"scene": self._scenes[-1].spec, "facts": facts}

    def _figure(self, view: str, stop: Json) -> Json:
        figure = condition_by_round(self.result) if view == "Rounds" else figure_of(self._map(view, stop))
        # The kernel cannot know the notebook's theme, so the text takes a grey that suits both.
        figure.update_layout(font_color=GRAPH).update_annotations(font_color=GRAPH)
        figure.update_shapes(line_color=GRAPH, selector=lambda shape: shape.line.color == INK)
        data = {"application/vnd.plotly.v1+json": json.loads(figure.to_json())}
        return {"output_type": "display_data", "data": data, "metadata": {}}
