"""A DC circuit, and its resistor network as a graph."""

import hashlib
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from ..arrays import Floats, Indices
from ..graph import Graph
from ..threads import cached_property
from ..wording import counted

POSITION = re.compile(r"_(-?\d{1,15}(?:\.\d+)?)_(-?\d{1,15}(?:\.\d+)?)$")


@dataclass(frozen=True, eq=False)
class Elements:
    """Elements of one kind: their (plus, minus) nodes, with -1 for the ground, and their values."""

    ends: Indices
    values: Floats


@dataclass(frozen=True, eq=False)
class Netlist:
    """Resistors in ohms, currents that flow from plus to minus through their source, and voltage sources."""

    names: list[str]
    resistors: Elements
    currents: Elements
    sources: Elements
    source_names: list[str]
    notes: tuple[str, ...] = ()

    @cached_property
    def junctions(self) -> Indices:
        """For each named node, its node in the graph: names joined by zero-volt shorts share one."""
        shorts = self.sources.ends[(self.sources.values == 0) & (self.sources.ends >= 0).all(axis=1)]
        links = sp.csr_array((np.ones(len(shorts)), shorts.T), shape=(len(self.names),) * 2)
        return connected_components(links, directed=False)[1]


class CircuitGraph(Graph):
    """The conductances of a netlist, which it carries along for `analyze_power_grid`."""

    netlist: Netlist

    def __init__(self, netlist: Netlist) -> None:
        junctions, resistors = netlist.junctions, netlist.resistors
        n_nodes, inner = int(junctions.max()) + 1, (resistors.ends >= 0).all(axis=1)
        edges = junctions[resistors.ends[inner]]
        labels = [netlist.names[name] for name in np.unique(junctions, return_index=True)[1].tolist()]
        counts = {
            "Merged {} across shorts.": (len(junctions) - n_nodes, "node"),
            "Left out {} to ground.": (int(np.count_nonzero(~inner)), "resistor"),
        }
        summary = (
            f"Read a netlist of {counted(len(resistors.values), 'resistor')}, "
            f"{counted(len(netlist.currents.values), 'current source')} and "
            f"{counted(len(netlist.source_names), 'voltage source')}, shorts included. "
            "Weights are conductances."
        )
        changes = [text.format(counted(*count)) for text, count in counts.items() if count[0]]
        notes = [summary, *netlist.notes, *changes]
        coordinates = _coordinates(netlist, n_nodes, edges)
        super().__init__(
            n_nodes, edges, 1 / resistors.values[inner], coordinates=coordinates, labels=labels, notes=notes
        )
        vars(self)["netlist"] = netlist

    @cached_property
    def fingerprint(self) -> str:
        digest = hashlib.sha256(repr((Graph._with(self).fingerprint, self.netlist.names)).encode())
        for elements in (self.netlist.resistors, self.netlist.currents, self.netlist.sources):
            digest.update(elements.ends.tobytes() + elements.values.tobytes() + b"|")
        return digest.hexdigest()

    def _with(self, **parts: Any) -> Graph:
        """Other notes, labels or coordinates leave it the same circuit. Other edges or weights do not."""
        graph = super()._with(**parts)
        if "weights" in parts:
            return graph
        circuit = object.__new__(CircuitGraph)
        vars(circuit).update(vars(graph), netlist=self.netlist)
        return circuit


def _coordinates(netlist: Netlist, n_nodes: int, edges: Indices) -> Floats | None:
    """From names such as n1_300_450, if most have that form. The rest sit at a neighbour or mid-way."""
    found = [POSITION.search(name) for name in netlist.names]
    placed = [name for name, match in enumerate(found) if match]
    if 2 * len(placed) <= len(found):
        return None
    points = np.full((n_nodes, 2), np.nan)
    points[netlist.junctions[placed]] = [(float(match[1]), float(match[2])) for match in found if match]
    for own, other in (edges.T, edges.T[::-1]):
        borrows = np.isnan(points[own, 0]) & ~np.isnan(points[other, 0])
        points[own[borrows]] = points[other[borrows]]
    return np.where(np.isnan(points), np.nanmean(points, axis=0), points)
