"""What a page offers its maps for the stops that it does not show: the calls to make again, under a secret name."""

import hashlib
import threading
import weakref
from collections import OrderedDict
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import grass_core as gc
from grass_core import maps
from grass_core.maps import Scene, answer, headline, heat_options, scene_of

from .calls import RESULT, Call, Calls
from .store import Job
from .view import DIALLED, View

MOST_FEEDS = 20_000

Stop = Mapping[str, Any]
Waiting = Callable[[Job], None]


class Gone(Exception):
    """The cache has let go of the graph. Running the page again brings it back."""


@dataclass(frozen=True)
class Feed:
    """It holds its graph weakly: an idle visitor must not keep alive what the cache has let go."""

    graph: weakref.ref[gc.Graph]
    settings: Mapping[str, Any]
    scene: Call | None

    def frame(self, stop: Stop, calls: Calls, waiting: Waiting) -> dict[str, Any]:
        result, call, spec = self._result(stop, calls, waiting), self.scene, None
        facts = calls.run(Call(headline, (result,), {}), waiting)
        if call is not None:
            # Such as a round that this stop does not have. The page will choose another.
            with suppress(gc.GraphError):
                spec = calls.replay(_played_to(call, stop), result, waiting).spec
        return {"scene": spec, "facts": facts}

    def explain(self, stop: Stop, edge: int, calls: Calls, waiting: Waiting) -> dict[str, Any]:
        return calls.run(Call(answer, (self._result(stop, calls, waiting), edge), {}), waiting)

    def _result(self, stop: Stop, calls: Calls, waiting: Waiting) -> gc.Sparsification:
        graph = self.graph()
        if graph is None:
            raise Gone
        dialled = {name: stop[name] for name in DIALLED if name in stop}
        return calls.run(Call(gc.sparsify, (graph,), {**self.settings, **dialled}), waiting)


_feeds: OrderedDict[str, Feed] = OrderedDict()
_lock = threading.Lock()


def scene(plot: str, /, *args: Any, **kwargs: Any) -> Scene | None:
    """The viewer's version of a function of `plots`. None if that draws a chart."""
    chart = maps.DESCRIPTIONS[plot](*args, **kwargs)
    return scene_of(chart) if chart else None


def offer(view: View, calls: Calls, shown: Scene | None = None) -> str | None:
    """The name of the feed of a scene on this page, or of the headline alone. None if σ has no say in the scene."""
    call = None if shown is None else calls.traced(shown, view.result)
    if shown is not None and (call is None or not _is_light(call)):
        return None
    call = call and _played_to(call, {})
    settings = {name: value for name, value in view.settings.items() if name not in DIALLED}
    name = hashlib.sha256(repr(calls.identify((view.graph, settings, call))).encode()).hexdigest()[:32]
    with _lock:
        _feeds.pop(name, None)
        _feeds[name] = Feed(weakref.ref(view.graph), settings, call)
        if len(_feeds) > MOST_FEEDS:
            _feeds.popitem(last=False)
    return name


def named(name: str) -> Feed:
    feed = _feeds.get(name)
    if feed is None:
        raise Gone
    return feed


def _played_to(call: Call, stop: Stop) -> Call:
    """A map that plays the rounds takes the one on show from the stop."""
    return call.changed(**{name: value for name, value in heat_options(stop).items() if name in call.kwargs})


def _is_light(value: Any) -> bool:
    """Whether a call holds nothing but numbers and names, so that keeping it keeps no graph alive."""
    if isinstance(value, Call):
        return value is RESULT or _is_light((*value.args, *value.kwargs.values()))
    if isinstance(value, tuple | list):
        return all(map(_is_light, value))
    return value is None or isinstance(value, str | int | float)
