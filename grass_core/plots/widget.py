"""The widget behind `explore`."""

import html
import json
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import plotly.graph_objects as go

from ..densify.records import Round
from ..densify.result import Sparsification
from ..densify.sparsify import sparsify
from ..errors import GraphError
from ..graph import Graph
from .display import result_facts
from .heat import heat_maps
from .overview import condition_by_round, sparsifier_maps
from .theme import GRAPH, INK, number

VIEWS: dict[str, Callable[[Sparsification], go.Figure]] = {
    "Sparsifier": sparsifier_maps,
    "Heat": heat_maps,
    "Rounds": condition_by_round,
}


class Explorer(widgets.VBox):
    """`sigma`, `t` and `view` are the controls, and `result` is what they gave."""

    def __init__(self, graph: Graph, sigma: float, t: int, options: dict[str, Any]) -> None:
        self.result = sparsify(graph, sigma, t, **options)
        self._options = options
        slider = {"continuous_update": False, "min": 1, "style": {"description_width": "2em"}}
        self.sigma = widgets.FloatSlider(
            sigma, max=max(20, sigma), step=0.5, description="σ", readout_format=".1f", **slider
        )
        self.t = widgets.IntSlider(t, max=max(10, t), description="t", **slider)
        self.view = widgets.ToggleButtons(options=list(VIEWS), style={"button_width": "7em"})
        # Not a FigureWidget: in the browser, that keeps the axes and shapes of the figure that it replaces.
        self.summary, self.picture = widgets.HTML(), widgets.Output()
        controls = widgets.HBox([self.sigma, self.t, self.view], layout={"flex_flow": "row wrap"})
        super().__init__([controls, self.summary, self.picture])
        for control in (self.sigma, self.t):
            control.observe(lambda change: self._sparsify(), "value")
        self.view.observe(lambda change: self._draw(), "value")
        self._draw()

    def __repr__(self) -> str:
        return f"Explorer({self.result!r})"

    def _sparsify(self) -> None:
        def report(step: Round) -> None:
            self.summary.value = f"Round {step.number}, κ = {number(step.condition_number)}…"

        try:
            self.result = sparsify(
                self.result.graph, self.sigma.value, self.t.value, **{"progress": report, **self._options}
            )
        except GraphError as error:  # Raised from a callback, it would reach only Jupyter's log.
            self.summary.value = html.escape(str(error))
        else:
            self._draw()

    def _draw(self) -> None:
        figure = VIEWS[self.view.value](self.result)
        # The kernel cannot know the notebook's theme, so the text takes a grey that suits both.
        figure.update_layout(font_color=GRAPH).update_annotations(font_color=GRAPH)
        figure.update_shapes(line_color=GRAPH, selector=lambda shape: shape.line.color == INK)
        data = {"application/vnd.plotly.v1+json": json.loads(figure.to_json())}
        self.picture.outputs = ({"output_type": "display_data", "data": data, "metadata": {}},)
        facts = result_facts(self.result).items()
        self.summary.value = " &emsp; ".join(
            f'<span style="white-space:nowrap">{name}: <b>{value}</b></span>' for name, value in facts
        )
