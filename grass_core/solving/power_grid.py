"""DC analysis of a power grid."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats, Indices
from ..errors import GraphError
from ..graph import Graph
from ..hooks import HOOKS
from ..threads import cached_property
from .netlist import CircuitGraph, Netlist
from .solver import Solution, solve


@dataclass(frozen=True, eq=False, repr=False)
class PowerGridAnalysis:
    """The operating point of a netlist.

    Attributes
    ----------
    graph
        The resistor network, in which shorted nodes are one.
    node_voltages, supply
        For each node of `graph`: its voltage, and that of the source that feeds its net (0 on a ground net).
    solution
        The iterations and residuals of the solve.
    """

    graph: CircuitGraph
    node_voltages: Floats
    supply: Floats
    solution: Solution

    @cached_property
    def voltages(self) -> dict[str, float]:
        """Volts by node name, for every node of the netlist but the ground."""
        netlist = self.graph.netlist
        return dict(zip(netlist.names, self.node_voltages[netlist.junctions].tolist(), strict=True))

    @property
    def drop(self) -> Floats:
        """How far each node of `graph` is from its supply. On a ground net this is the bounce."""
        return np.abs(self.supply - self.node_voltages)

    @property
    def worst_drop(self) -> float:
        return float(self.drop.max())

    @property
    def worst_node(self) -> str:
        return self.graph.netlist.names[int(self.drop[self.graph.netlist.junctions].argmax())]

    @property
    def converged(self) -> bool:
        return self.solution.converged

    def __repr__(self) -> str:
        worst = f"worst drop {self.worst_drop:.4g} V at {self.worst_node}"
        return f"PowerGridAnalysis({len(self.graph.netlist.names):,} nodes, {worst})"


def analyze_power_grid(
    netlist: Any,
    *,
    rtol: float = 1e-8,
    sigma: float | None = None,
    max_iterations: int = 10_000,
    seed: int = 0,
) -> PowerGridAnalysis:
    """Find the DC voltages of a SPICE netlist, by conjugate gradients with a sparsifier.

    `netlist` is a path or a file object, compressed or not, or a graph that was read from a netlist.
    The other arguments are those of `solve`; `rtol` bounds the unbalanced current against that of the loads.
    """
    graph = _circuit(netlist)
    circuit, n_nodes = graph.netlist, graph.n_nodes
    node = np.append(circuit.junctions, n_nodes)  # The ground, -1 in the netlist, comes last.
    group, base = _tie_by_sources(circuit, node)
    ends, conductances = node[circuit.resistors.ends], 1 / circuit.resistors.values
    reduced = Graph(int(group.max()) + 1, group[ends], conductances)
    _require_grounded(circuit, reduced.components[group[node]])

    # Solve for the departure from each net's supply, so that rtol measures the loads and not the pads.
    fixed = group == group[-1]
    guess = np.zeros(reduced.n_nodes)
    guess[group[:-1]] = _supply(graph, np.where(fixed, base, 0)[:-1])
    guess[group[-1]] = 0
    base += guess[group]
    flows = np.append(conductances * (base[ends[:, 0]] - base[ends[:, 1]]), circuit.currents.values)
    paths = group[np.vstack([ends, node[circuit.currents.ends]])]
    flows[paths[:, 0] == paths[:, 1]] = 0
    leaving, entering = (np.bincount(side, flows, reduced.n_nodes) for side in paths.T)
    solution = solve(reduced, entering - leaving, rtol, sigma=sigma, max_iterations=max_iterations, seed=seed)

    voltages = (base + (solution.x - solution.x[group[-1]])[group])[:-1]
    driven = np.zeros(n_nodes + 1, np.bool_)
    driven[node[circuit.sources.ends[circuit.sources.values != 0]]] = True
    return PowerGridAnalysis(graph, voltages, _supply(graph, voltages * driven[:-1]), solution)


def _circuit(source: Any) -> CircuitGraph:
    graph = source if isinstance(source, Graph) else HOOKS.read_netlist(source)
    if not isinstance(graph, CircuitGraph):
        raise GraphError("This graph has no sources or loads: give a SPICE netlist, or a graph read from one.")
    return graph


def _tie_by_sources(circuit: Netlist, node: Indices) -> tuple[Indices, Floats]:
    """Group the nodes that voltage sources tie together. Also each one's voltage above its group's first."""
    ends, volts = node[circuit.sources.ends], circuit.sources.values
    neighbours = defaultdict(list)
    apart = ends[:, 0] != ends[:, 1]
    for (plus, minus), value in zip(ends[apart].tolist(), volts[apart].tolist(), strict=True):
        neighbours[minus].append((plus, value))
        neighbours[plus].append((minus, -value))
    ground = int(node[-1])
    leader, offset, seen = np.arange(ground + 1), np.zeros(ground + 1), set()
    for first in [ground, *neighbours]:
        waiting = [] if first in seen else [first]
        seen.add(first)
        for current in waiting:
            for other, rise in neighbours.get(current, ()):
                if other not in seen:
                    seen.add(other)
                    leader[other], offset[other] = first, offset[current] + rise
                    waiting.append(other)
    held = offset[ends[:, 0]] - offset[ends[:, 1]]
    for source in np.flatnonzero(np.abs(held - volts) > 1e-9 * np.abs(volts).max(initial=0))[:1]:
        plus, minus = ("0" if end < 0 else circuit.names[end] for end in circuit.sources.ends[source])
        raise GraphError(
            f"{circuit.source_names[source]} sets {volts[source]:g} V from {minus} to {plus}, "
            "but other sources "
            f"or shorts hold them {held[source]:g} V apart. Remove one, or put a resistor between them."
        )
    return np.unique(leader, return_inverse=True)[1], offset


def _require_grounded(circuit: Netlist, net: Indices) -> None:
    floating = np.flatnonzero(net[:-1] != net[-1])
    if not len(floating):
        return
    members = floating[net[floating] == net[floating[0]]]
    shown = ", ".join(circuit.names[name] for name in members[:5]) + (", …" if len(members) > 5 else "")
    others = len(np.unique(net[floating])) - 1
    raise GraphError(
        f"The net of {shown} ({len(members):,} node{'s' * (len(members) > 1)}) is floating"
        f"{f', as are {others:,} more' if others else ''}: "
        "no resistor or voltage source leads from it to the "
        "ground, node 0, so its voltage is undefined. Connect it or remove it."
    )


def _supply(graph: Graph, volts: Floats) -> Floats:
    """For each node, the value of `volts` on its component that is furthest from zero."""
    highest, lowest = np.zeros((2, graph.n_components))
    np.maximum.at(highest, graph.components, volts)
    np.minimum.at(lowest, graph.components, volts)
    return np.where(highest >= -lowest, highest, lowest)[graph.components]
