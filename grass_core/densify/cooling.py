"""Heat round by round, as a share of the tree's hottest edge."""

import threading
from weakref import WeakKeyDictionary

from ..arrays import Floats
from .result import Sparsification

# Each array is as long as the graph's list of edges, so only this many entries are remembered in all.
REMEMBERED = 12_000_000

_shares: WeakKeyDictionary[Sparsification, tuple[float, dict[int, Floats]]] = WeakKeyDictionary()
_lock = threading.Lock()


def heat_share(result: Sparsification, rounds: int) -> Floats:
    """`result.heat(rounds)` as a share of the tree's hottest edge.

    The first round, the last, and the latest one asked for are remembered.
    """
    hottest, known = _shares.get(result) or _first(result)
    known = {at: heat for at, heat in known.items() if at in (0, rounds, len(result.rounds))}
    if rounds not in known:
        known[rounds] = result.heat(rounds) / hottest
    with _lock:
        _shares.pop(result, None)
        while _shares and sum(3 * each.graph.n_edges for each in (result, *_shares)) > REMEMBERED:
            _shares.pop(next(iter(_shares)), None)
        _shares[result] = hottest, known
    return known[rounds]


def _first(result: Sparsification) -> tuple[float, dict[int, Floats]]:
    heat = result.heat(0)
    hottest = float(heat.max(initial=0)) or 1.0
    return hottest, {0: heat / hottest}
