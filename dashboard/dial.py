"""The controls that act while they are held: σ or the share to keep, t, and the round that is played."""

import math
from typing import Any

from grass_core import Graph
from grass_core.maps import least_percent, steps_control, target_control

from . import address, browser

KEY = "dial"
# The most that a visitor may ask for, in the address or of a map.
MAX_SIGMA, MAX_STEPS = 1e6, 10
USUAL_PERCENT = 10


def listen() -> None:
    """Take over the stop at which the browser's dial came to rest."""
    stop = browser.news(KEY, "stop")
    if isinstance(stop, dict):
        kinds = {"sigma": float, "keep": float, "t": int, "after": int, "own": bool}
        values = {name: stop.get(name) for name in kinds if name in stop or name in ("after", "own")}
        numbers = {name: value for name, value in values.items() if isinstance(value, int | float)}
        numbers = {name: kinds[name](value) for name, value in numbers.items() if abs(value) < math.inf}
        address.choose(**{**dict.fromkeys(values), **numbers})


def sliders(graph: Graph | None) -> dict[str, Any]:
    """Draw the sliders, and return their values as arguments of `sparsify`. With a graph, a share replaces σ."""
    if graph is not None:
        least = least_percent(graph)
        usual = min(max(USUAL_PERCENT, least + (100 - least) // 8), 100) / 100
        forest = graph.n_nodes - graph.n_components
        keep = address.value("keep", usual, float, lambda share: 0 < share <= 1 and share * graph.n_edges >= forest)
        stop = {"keep": keep}
    else:
        stop = {"sigma": address.value("sigma", 5.0, float, lambda sigma: 1 <= sigma <= MAX_SIGMA)}
    t = address.value("t", 2, int, lambda t: 1 <= t <= MAX_STEPS)
    data = {"stop": {**stop, "t": t}, "controls": [target_control(graph, stop), steps_control(t)], "stamp": stamp()}
    browser.part("dial", KEY, data, "stop")
    return {**stop, "t": t}


def stamp() -> Any:
    """Which of the browser's stops this run answers, so that it can tell a page that it has left behind."""
    stop = browser.sent(KEY, "stop")
    return stop.get("stamp") if isinstance(stop, dict) else None
