"""Maps of voltages: the response to a unit current, and a power grid's drop."""

from dataclasses import replace

import numpy as np

from ..densify.result import Sparsification
from ..solving.power_grid import PowerGridAnalysis
from ..solving.response import Response
from ..wording import number
from .colours import INK
from .description import Map
from .scales import magnitude_scale, signed_scale

MAX_SUPPLIES = 4


def response_maps(result: Sparsification, response: Response) -> Map:
    chart = Map(result.graph, ["Voltage in G", f"In P × {number(response.scale)}", "Their difference"])
    scale = signed_scale(response.in_graph, response.in_sparsifier, title="voltage")
    chart.node_values(0, response.in_graph, scale)
    chart.node_values(1, response.in_sparsifier, scale, edges=result.kept)
    # Rounding alone must not light up the map.
    chart.node_values(2, response.error, magnitude_scale(response.error, response.in_graph / 100, title="difference"))
    for panel in range(3):
        chart.nodes(panel, np.array([response.node]), INK, name="source", weight=1.7, size=13, symbol="circle-open")
    return chart


def voltage_drop_map(analysis: PowerGridAnalysis) -> Map:
    graph, millivolts = analysis.graph, 1000 * analysis.drop
    levels, level = np.unique(analysis.supply.round(9), return_inverse=True)
    titles = [f"Drop from {volts:.4g} V" if volts else "Ground bounce" for volts in levels[::-1]]
    panel_of = len(levels) - 1 - level
    if len(levels) > MAX_SUPPLIES:
        titles, panel_of = ["Distance from each net's supply"], np.zeros_like(level)
    chart = Map(graph, titles, pen=1.5)  # Wide rails read as one field of colour.
    # The colours start at the best node, since all of them share the drop across the pads.
    worst, scale = int(millivolts.argmax()), magnitude_scale(millivolts, title="millivolts")
    least = min(millivolts[millivolts > 0].min(initial=np.inf), 0.9 * scale.stops[-1])
    scale = replace(scale, stops=tuple(np.linspace(least, scale.stops[-1], len(scale.stops))))
    netlist = graph.netlist
    fed = netlist.sources.ends[netlist.sources.ends.min(axis=1) < 0].max(axis=1)
    pads = np.isin(np.arange(graph.n_nodes), netlist.junctions[fed[fed >= 0]])
    for panel in range(len(titles)):
        own = panel_of == panel  # The nets lie on top of each other, so each has a panel to itself.
        chart.node_values(panel, millivolts, scale, edges=own[graph.edges].all(axis=1), nodes=own)
        chart.nodes(panel, pads & own, INK, name="pad", weight=0, size=7, symbol="square")
    name = f"worst: {number(millivolts[worst])} mV"
    chart.nodes(int(panel_of[worst]), np.array([worst]), INK, name=name, size=18, symbol="circle-open")
    return chart
