"""A fill-reducing order that gives up as soon as the factor is seen to cost too much.

SciPy's orderings come only with a factorisation, and take many times longer on hubs and expanders.

Reference: Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm", 1996.
"""

import numpy as np

from ..arrays import Indices
from ..compiled import kernel

# Bypassing a node means searching its neighbours' lists, so it is left to the general method beside a longer one.
SHORT_LIST = 16


def fill_reducing_order(starts: Indices, neighbours: Indices, work_limit: float) -> Indices | None:
    """`minimum_degree`, after a quicker pass over the nodes of degree two, which are half of a sparsifier's core."""
    first, others, starts, neighbours = _bypass_series_nodes(starts, neighbours.copy())
    order, work = minimum_degree(starts, neighbours, work_limit)
    return None if work == np.inf else np.concatenate([first, others[order]])


@kernel
def _bypass_series_nodes(starts: Indices, neighbours: Indices) -> tuple[Indices, Indices, Indices, Indices]:
    """Returns the nodes taken out, in order, the others, and the pattern among those."""
    n = len(starts) - 1
    degree, first, n_first = np.empty(n, np.int32), np.empty(n, np.int32), 0
    for node in range(n):
        degree[node] = starts[node + 1] - starts[node]
    for node in range(n):
        if degree[node] != 2:
            continue
        p, q = neighbours[starts[node]], neighbours[starts[node] + 1]
        if max(degree[p], degree[q]) > SHORT_LIST:
            continue
        for _ in range(2):
            own, are_joined = 0, False
            for slot in range(starts[p], starts[p] + degree[p]):
                own = slot if neighbours[slot] == node else own
                are_joined |= neighbours[slot] == q
            degree[p] -= are_joined
            neighbours[own] = neighbours[starts[p] + degree[p]] if are_joined else q
            p, q = q, p
        degree[node], first[n_first], n_first = -1, node, n_first + 1
    others, number, new_starts = (
        np.empty(n - n_first, np.int32),
        np.empty(n, np.int32),
        np.zeros(n - n_first + 1, np.int32),
    )
    count = 0
    for node in range(n):
        if degree[node] >= 0:
            others[count], number[node], new_starts[count + 1] = node, count, new_starts[count] + degree[node]
            count += 1
    for row, other in enumerate(others):
        for index in range(degree[other]):
            neighbours[new_starts[row] + index] = number[neighbours[starts[other] + index]]
    return first[:n_first], others, new_starts, neighbours[: new_starts[count]]


@kernel
def minimum_degree(starts: Indices, neighbours: Indices, work_limit: float) -> tuple[Indices, float]:
    """Order a symmetric pattern without diagonal. Returns (order, multiply-adds), or (nothing, inf) past the limit.

    An eliminated node lives on as a clique of its neighbours, and nodes with equal neighbours merge into a group.
    The list of a node holds its cliques, then its plain neighbours; the list of a clique holds its members.
    """
    n = len(starts) - 1
    pool = np.empty(2 * len(neighbours) + 2 * n, np.int32)
    used = len(neighbours)
    for slot in range(used):
        pool[slot] = neighbours[slot]
    first = np.empty(n, np.int64)
    state = np.zeros((n + 1, 16), np.int32).T  # All that is known of a node shares a cache line.
    length, n_cliques, size, degree, seen = state[0], state[1], state[2], state[3], state[4]
    outside, digest, order = state[5], state[6], state[7]
    head, after, before, next_in_group, last_in_group = state[8], state[9], state[10], state[11], state[12]
    same_digest, next_digest = np.empty(n, np.int32), np.empty(n, np.int32)
    compared, comparison = np.zeros(n, np.int64), 0
    done, remaining = 0, n
    for node in range(n):
        head[node] = next_in_group[node] = same_digest[node] = -1
    for node in range(n):
        first[node], last_in_group[node] = starts[node], node
        length[node] = degree[node] = starts[node + 1] - starts[node]
        if degree[node] > 16 + 10 * np.sqrt(n):  # A hub goes last: updating it at every step is quadratic.
            remaining -= 1
            order[remaining] = node
        else:
            size[node] = 1
            enqueue(node, degree[node], head, after, before)
    n_hubs, lowest, step, work = n - remaining, 0, 0, 0.0

    while done < remaining:
        while head[lowest] < 0:
            lowest += 1
        pivot = head[lowest]
        dequeue(pivot, lowest, head, after, before)
        step += 1
        if used + n > len(pool):
            larger = np.empty(2 * len(pool), np.int32)
            for slot in range(used):
                larger[slot] = pool[slot]
            pool = larger

        # The new clique: the members of the pivot's cliques, which it absorbs, and its plain neighbours.
        eliminated, begin, total = size[pivot], used, 0
        size[pivot] = 0
        for index in range(n_cliques[pivot] + 1):
            if index < n_cliques[pivot]:
                clique = pool[first[pivot] + index]
                low, high = first[clique], first[clique] + length[clique]
                length[clique] = 0
            else:
                low, high = first[pivot] + index, first[pivot] + length[pivot]
            for slot in range(low, high):
                node = pool[slot]
                if size[node] > 0 and seen[node] != step:
                    seen[node] = step
                    pool[used] = node
                    used += 1
                    total += size[node]
                    dequeue(node, degree[node], head, after, before)

        # How much of each neighbouring clique lies outside the new one.
        for member in range(begin, used):
            node = pool[member]
            for slot in range(first[node], first[node] + n_cliques[node]):
                clique = pool[slot]
                if seen[clique] != step:
                    seen[clique], outside[clique] = step, degree[clique]
                outside[clique] -= size[node]

        for member in range(begin, used):
            node = pool[member]
            write, reach, checksum = first[node], 0, 0
            for slot in range(first[node], first[node] + n_cliques[node]):
                clique = pool[slot]
                if length[clique] > 0 and outside[clique] > 0:
                    pool[write] = clique
                    write, reach, checksum = write + 1, reach + outside[clique], checksum + clique
            cliques_end = write
            for slot in range(first[node] + n_cliques[node], first[node] + length[node]):
                other = pool[slot]
                if size[other] > 0 and seen[other] != step:
                    pool[write] = other
                    write, reach, checksum = write + 1, reach + size[other], checksum + other
            if reach == 0:  # Nothing outside the clique, so it can go with the pivot at no cost.
                eliminated, total = eliminated + size[node], total - size[node]
                _join(pivot, node, size, next_in_group, last_in_group)
                continue
            pool[write] = pool[cliques_end]
            pool[cliques_end] = pivot
            n_cliques[node], length[node] = cliques_end + 1 - first[node], write + 1 - first[node]
            degree[node], digest[node] = min(degree[node], reach), checksum % n
            next_digest[node], same_digest[digest[node]] = same_digest[digest[node]], node

        # Merge members whose lists are equal.
        for member in range(begin, used):
            node = same_digest[digest[pool[member]]]
            same_digest[digest[pool[member]]] = -1
            while node >= 0 and next_digest[node] >= 0:
                if size[node] > 0:
                    comparison += 1
                    for slot in range(first[node], first[node] + length[node]):
                        compared[pool[slot]] = comparison
                    other = next_digest[node]
                    while other >= 0:
                        equal = size[other] > 0 and length[other] == length[node]
                        slot = first[other]
                        while equal and slot < first[other] + length[other]:
                            equal = compared[pool[slot]] == comparison
                            slot += 1
                        if equal:
                            size[node] += size[other]
                            _join(node, other, size, next_in_group, last_in_group)
                        other = next_digest[other]
                node = next_digest[node]

        node = pivot
        while node >= 0:
            order[done] = node
            done += 1
            node = next_in_group[node]
        write = begin
        for member in range(begin, used):
            node = pool[member]
            if size[node] > 0:
                pool[write] = node
                write += 1
                degree[node] = min(degree[node] + total, remaining - done) - size[node]
                enqueue(node, degree[node], head, after, before)
                lowest = min(lowest, degree[node])
        used = write
        first[pivot], length[pivot], degree[pivot] = begin, used - begin, total

        column = float(total + min(total, n_hubs))
        work += 0.5 * eliminated * (column + 0.5 * eliminated) * (column + 0.5 * eliminated)
        if work + column * column * column / 6 > work_limit:
            return np.empty(0, np.int32), np.inf
    return order[:n].copy(), work


@kernel
def enqueue(node: int, degree: int, head: Indices, after: Indices, before: Indices) -> None:
    # Index -1 is a spare slot, which saves the tests for an empty list.
    after[node], before[node] = head[degree], -1
    before[head[degree]] = node
    head[degree] = node


@kernel
def dequeue(node: int, degree: int, head: Indices, after: Indices, before: Indices) -> None:
    before[after[node]] = before[node]
    if before[node] < 0:
        head[degree] = after[node]
    else:
        after[before[node]] = after[node]


@kernel
def _join(group: int, node: int, size: Indices, next_in_group: Indices, last_in_group: Indices) -> None:
    size[node] = 0
    next_in_group[last_in_group[group]] = node
    last_in_group[group] = last_in_group[node]
