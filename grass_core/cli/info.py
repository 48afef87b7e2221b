"""grass-explorer info"""

from argparse import ArgumentParser, Namespace

import numpy as np

from . import inputs, outputs

EXAMPLE = "grass-explorer info roads.csv --columns from,to,length --invert-weights"


def add_arguments(parser: ArgumentParser) -> None:
    inputs.add_input_arguments(parser)


def run(arguments: Namespace) -> int:
    graph = inputs.load_graph(arguments)
    degrees = np.bincount(graph.edges.ravel(), minlength=graph.n_nodes)
    facts = {
        "nodes": graph.n_nodes,
        "edges": graph.n_edges,
        "edges_per_node": graph.n_edges / graph.n_nodes,
        "components": graph.n_components,
        "isolated_nodes": np.count_nonzero(degrees == 0),
        "max_degree": degrees.max(),
        "min_weight": graph.weights.min() if graph.n_edges else None,
        "max_weight": graph.weights.max() if graph.n_edges else None,
        "has_labels": graph.labels is not None,
        "has_coordinates": graph.coordinates is not None,
    }
    outputs.emit(arguments, facts, graph.notes)
    return 0
