"""The stretch of an edge: its weight times the resistance of the tree path between its ends."""

import numpy as np

from ..arrays import Floats, Indices
from ..compiled import kernel
from ..linalg.frame import EdgeList, Frame


def chord_stretch(frame: Frame) -> Floats:
    """The stretch of each of the frame's chords."""
    return tree_stretch(frame, frame.chords)


def tree_stretch(frame: Frame, edges: EdgeList) -> Floats:
    """The stretch of any edges, in the frame's numbering, whose ends its forest connects."""
    with np.errstate(over="ignore"):
        return edges.weights * _path_resistances(frame.parent, frame.parent_weight, edges.ends)


@kernel
def _path_resistances(parent: Indices, parent_weight: Floats, ends: Indices) -> Floats:
    """Add up each path in O(log n) jumps. A difference of depths would cancel when weights span many decades."""
    n = len(parent)
    jump, span = np.empty(n, np.int32), np.zeros(n, np.int32)
    step_length, jump_length = np.zeros(n), np.zeros(n)
    for node in range(n - 1, -1, -1):
        above = parent[node]
        jump[node] = above
        if above != node:
            span[node] = 1
            jump_length[node] = step_length[node] = 1 / parent_weight[node]
            if span[above] == span[jump[above]]:  # Two equal jumps and a step make one jump.
                jump[node] = jump[jump[above]]
                span[node] += 2 * span[above]
                jump_length[node] += jump_length[above] + jump_length[jump[above]]
    resistances = np.empty(len(ends))
    for edge in range(len(ends)):
        # In post-order the common ancestor of p < q is the first ancestor of p from q on.
        node, goal, total = ends[edge, 0], ends[edge, 1], 0.0
        for _ in range(2):
            while node < goal:
                if jump[node] <= goal:
                    total += jump_length[node]
                    node = jump[node]
                else:
                    total += step_length[node]
                    node = parent[node]
            node, goal = goal, node
        resistances[edge] = total
    return resistances
