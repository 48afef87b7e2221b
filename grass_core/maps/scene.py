"""A map as the viewer wants it: a little JSON, and binary arrays. `viewer/types.js` gives the shapes."""

import hashlib
import json
import threading
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Array, Floats
from ..graph import Graph
from ..spectral.layout import is_spatial, oblique, positions
from .colours import INK
from .description import BOLD, Callout, Edges, Layer, Map, Nodes, Rings, indices_of
from .framing import Window, bounds, framing
from .parcels import INLINE_BYTES, Parcel, as_bytes, as_doubles, inline
from .scales import Scale, css

# Beyond this, a browser's memory and patience run out.
MAX_EDGES = 6_000_000

Json = dict[str, Any]


@dataclass(frozen=True)
class Scene:
    """`parcels` are those that `spec` names."""

    spec: Json
    parcels: tuple[Parcel, ...]


@dataclass(frozen=True)
class Space:
    """Positions go to the viewer about `centre` and in this `unit`, so that single precision keeps their detail."""

    centre: Floats
    unit: float
    window: Window

    @staticmethod
    def around(drawings: list[Floats], window: Any = None) -> "Space":
        """The first drawing decides, and has room to spare, so that it holds still while the others change."""
        low, high = bounds(drawings[0])
        flat = [oblique(points) if points.shape[1] == 3 else points for points in drawings]
        box = np.array(framing(flat[0], window)).reshape(2, 2)
        if window is None and (low.size == 3 or any(points is not drawings[0] for points in drawings)):
            box += np.diff(box) * [-0.04, 0.04]
            least, most = bounds(np.concatenate(flat))
            box = np.column_stack([np.minimum(box[:, 0], least), np.maximum(box[:, 1], most)])
        return Space((low + high) / 2, float((high - low).max()) or 1.0, tuple(box.ravel().tolist()))

    def encode(self, points: Floats) -> bytes:
        return as_bytes((points - self.centre) / self.unit, "<f4")

    def spec(self) -> Json:
        origin = oblique(self.centre) if len(self.centre) == 3 else self.centre
        home = (np.array(self.window) - origin.repeat(2)) / self.unit
        return {"dimensions": len(self.centre), "origin": origin.tolist(), "unit": self.unit, "home": home.tolist()}


class _Geometry:
    """What all the maps of one graph share, which is sent once."""

    def __init__(self, graph: Graph) -> None:
        self.ends = Parcel.of(as_bytes(graph.edges, "<u4"))
        self.weights = Parcel.on_demand(graph.weights, as_doubles)
        self.labels = None if graph.labels is None else Parcel.on_demand(graph.labels, _encode_labels)
        self._placed: tuple[Space, Parcel] | None = None

    def placed(self, graph: Graph) -> tuple[Space, Parcel]:
        if self._placed is None:
            points = graph.coordinates if graph.coordinates is not None and is_spatial(graph) else positions(graph)
            space = Space.around([points])
            self._placed = space, Parcel.of(space.encode(points))
        return self._placed


_geometries: WeakKeyDictionary[Graph, _Geometry] = WeakKeyDictionary()
_lock = threading.Lock()


def scene_of(chart: Map, inline_bytes: int = INLINE_BYTES) -> Scene:
    """Arrays of up to `inline_bytes` that are this map's own go into the JSON itself."""
    return _Encoder(chart, inline_bytes).scene()


class _Encoder:
    def __init__(self, chart: Map, inline_bytes: int) -> None:
        self.chart, self.graph, self.inline_bytes = chart, chart.graph, inline_bytes
        self.parcels: list[Parcel] = []
        with _lock:
            if self.graph not in _geometries:
                _geometries[self.graph] = _Geometry(self.graph)
            self.geometry = _geometries[self.graph]

    def scene(self) -> Scene:
        chart, geometry = self.chart, self.geometry
        if chart.points is None:
            space, placed = geometry.placed(self.graph)
            points, kind, identity = [self.named(placed)] * len(chart.titles), "graph", placed.name
        else:
            space = Space.around(chart.points, chart.window)
            first, *others = map(space.encode, chart.points)
            points = [self.named(Parcel.of(first)), *map(self.carried, others)]
            kind = "drawing" if chart.axis_titles else ""
            identity = hashlib.sha256(repr(chart.axis_titles).encode() if kind else first).hexdigest()[:32]
        scales = [layer.scale for layer in chart.layers if isinstance(layer, Edges | Nodes) and layer.scale]
        panels = [
            {"title": title, "points": at, "layers": [self.layer(each) for each in chart.layers if each.panel == panel]}
            for panel, (title, at) in enumerate(zip(chart.titles, points, strict=True))
        ]
        rounds = chart.rounds and {
            **{"shown": chart.rounds.shown, "count": chart.rounds.count},
            "arrivals": self.carried(as_bytes(chart.rounds.arrivals, "<u4")),
        }
        spec = {
            "nodes": self.graph.n_nodes,
            "ends": self.named(geometry.ends),
            "labels": geometry.labels and self.named(geometry.labels),
            "space": {**space.spec(), "kind": kind, "id": f"{geometry.ends.name}-{identity}"},
            "panels": panels,
            "scales": list(map(_scale, dict.fromkeys(scales))),
            "columns": chart.columns or len(panels),
            "axes": list(chart.axis_titles),
            **{"pen": chart.pen, "marker": chart.marker, "explains": chart.explains, "names": chart.names},
            "loupe": chart.loupe,
            "rounds": rounds,
        }
        return Scene(spec, tuple(self.parcels))

    def layer(self, layer: Layer) -> Json:
        match layer:
            case Edges():
                return self.edges(layer)
            case Nodes():
                return self.nodes(layer)
            case Rings():
                return {**self.marks("rings", layer.which, None, [{}]), "colour": _colour(layer.colour)}
            case Callout():
                return {**self.marks("callout", np.array([layer.node]), None, [{}]), "note": layer.text}

    def edges(self, layer: Edges) -> Json:
        classes, pens = _shaded(layer.values, layer.scale)
        if layer.widths is not None:
            classes, widths = layer.width_classes()
            pens = [{"weight": width} for width in widths]
        return {
            **self.marks("edges", layer.which, classes, pens),
            **{"colour": _colour(layer.colour), "name": layer.name, "weight": layer.weight},
            **{"opacity": layer.opacity, "dashed": layer.dashed, "bold": layer.weight >= BOLD},
            "peaks": None if layer.scale is None else layer.scale.peaks,
            "hover": {title: self.values(values) for title, values in layer.hover.items()},
        }

    def nodes(self, layer: Nodes) -> Json:
        hover = {} if layer.scale is None or layer.values is None else {layer.scale.title: self.values(layer.values)}
        return {
            **self.marks("nodes", layer.which, *_shaded(layer.values, layer.scale)),
            **{"colour": _colour(layer.colour), "name": layer.name, "weight": layer.weight, "size": layer.size},
            **{"symbol": layer.symbol, "note": layer.note, "quiet": layer.quiet, "hover": hover},
        }

    def marks(self, kind: str, which: Array | None, classes: Array | None, pens: list[Json]) -> Json:
        """The members: a byte each if they differ in pen, or else a bit each or a list, whichever is shorter."""
        count = self.graph.n_edges if kind in ("edges", "rings") else self.graph.n_nodes
        spec = {"kind": kind, "pens": pens}
        if which is None and classes is None:
            return spec
        chosen = np.zeros(count, bool)
        chosen[slice(None) if which is None else which] = True
        if classes is not None:
            return {**spec, "classes": self.carried(as_bytes((classes + 1) * chosen, "u1"))}
        if 32 * np.count_nonzero(chosen) < count:
            return {**spec, "list": self.carried(as_bytes(indices_of(chosen, count), "<u4"))}
        return {**spec, "bits": self.carried(np.packbits(chosen, bitorder="little").tobytes())}

    def values(self, values: Array) -> Json:
        is_weights = values is self.graph.weights
        return self.named(self.geometry.weights if is_weights else Parcel.on_demand(values, as_doubles))

    def carried(self, data: bytes) -> Json:
        return inline(data) if len(data) <= self.inline_bytes else self.named(Parcel.of(data))

    def named(self, parcel: Parcel) -> Json:
        self.parcels.append(parcel)
        return {"name": parcel.name}


def _shaded(values: Floats | None, scale: Scale | None) -> tuple[Array | None, list[Json]]:
    """Each member's pen, and the pens in the order of drawing: what matters most comes last."""
    if values is None or scale is None:
        return None, [{}]
    order, palette = scale.order(), scale.palette().tolist()
    pens = [{"colour": css(palette[shade]), "weight": scale.weight(shade)} for shade in order]
    return np.argsort(order).astype(np.uint8)[scale.shades(values)], pens


def _scale(scale: Scale) -> Json:
    low, high = scale.stops[0], scale.stops[-1]
    ticks = [((value - low) / (high - low), text) for value, text in scale.ticks().items()]
    return {"title": scale.title, "gradient": scale.gradient(), "ticks": ticks}


def _colour(colour: str) -> str:
    return "ink" if colour == INK else colour


def _encode_labels(labels: Any) -> bytes:
    return json.dumps(list(map(str, labels)), separators=(",", ":")).encode()
