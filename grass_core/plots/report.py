"""The report: one page of HTML that carries its own script, style, and figures for each stop of its slider."""

import base64
import hashlib
import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from plotly.graph_objects import Figure
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from ..arrays import Array
from ..densify.result import Sparsification
from ..maps.bundle import script, style
from ..maps.description import Edges, Layer, Map
from ..maps.frames import headline
from ..maps.heat import heat_maps
from ..maps.parcels import as_bytes, as_doubles
from ..maps.scene import MAX_EDGES, Json, scene_of
from ..solving.explanation import DETOUR_SHARE, WORDING, deciding_heat
from ..version import __version__
from .canvas import figure_of
from .display import graph_facts
from .handout import SECTIONS, Section, sections_of, stops_of

ASSETS = Path(__file__).with_name("assets")
# The browser itself then refuses any request.
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
# The rounds can be played while their maps have no more edges than this in all.
PLAYED_EDGES = 2_000_000


def report_html(result: Sparsification, title: str) -> str:
    title, cargo = escape(str(title)), _Cargo()
    control, results = stops_of(result)
    stops = {}
    own: dict[str, Section] = {}
    for value, each in results:
        sections = sections_of(each)
        stops[repr(value)] = cargo.stop(each, sections, is_own=each is result)
        own = sections if each is result else own
    graph = result.graph
    data = {
        **{"control": control, "t": result.settings.t, "stops": stops},
        **{"wording": WORDING, "detourShare": DETOUR_SHARE},
        **{"weights": cargo.array(graph.weights, "<f8"), "stretch": cargo.doubles(result.stretch)},
    }
    body = "\n".join(_section(name, heading, own.get(name)) for name, heading in SECTIONS.items())
    return f"""<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<link rel="icon" href="data:,">
<title>{title} · GRASS report</title>
<style>{style()}{(ASSETS / "report.css").read_text(encoding="utf-8")}</style>
</head>
<body>
<h1>{title}, sparsified</h1>
<header><div class="grass-dial"></div>{_facts(headline(result))}</header>
<noscript><p>The figures need JavaScript.</p></noscript>
{body}
<section><h2>The graph</h2>{_facts(graph_facts(graph))}{_list(graph.notes)}</section>
<footer>Made by GRASS Explorer {__version__}, after Zhuo Feng's GRASS. Charts by Plotly (MIT licence).</footer>
<script type="text/plain" id="data">{_packed(to_json_plotly(data).encode(errors="replace"))}</script>
<script type="application/json" id="parcels">{json.dumps(cargo.parcels)}</script>
<script type="text/plain" id="plotly">{_packed_plotly()}</script>
<script type="module">{script(ASSETS / "report.js")}</script>
</body>
</html>
"""


class _Cargo:
    """Every array of the report, each packed once."""

    def __init__(self) -> None:
        self.parcels: dict[str, str] = {}
        self._tree_heat: Array | None = None

    def stop(self, result: Sparsification, sections: dict[str, Section], *, is_own: bool) -> Json:
        last, graph = len(result.rounds), result.graph
        parts = {
            name: {"text": section.text, "figures": list(map(self.figure, section.figures))}
            for name, section in sections.items()
        }
        # The map of heat can be given its own scale at every stop, and played at the report's own.
        is_played = is_own and last * graph.n_edges <= PLAYED_EDGES
        afters = [None, *range(last * is_played)] if last and graph.n_edges <= PLAYED_EDGES else []
        heats = {
            f"{'' if after is None else after}-{own}": self.figure(heat_maps(result, after=after, own_scale=bool(own)))
            for after in afters
            for own in (0, 1)
        }
        why = {
            "rounds": self.array(result.recovered_in, "<i4"),
            "tree": self.array(result.tree, "u1"),
            # Apart, since the map of heat has packed the first already.
            "dropped": self.doubles(deciding_heat(result, [-1])),
            "recovered": self.doubles(deciding_heat(result, range(1, last + 1))),
            "fitted": None if result.has_original_weights else self.array(result.sparsifier.weights, "<f8"),
        }
        return {"facts": headline(result), "sections": parts, "heats": heats, "why": why}

    def figure(self, figure: Map | Figure) -> Json:
        if isinstance(figure, Figure):
            return {"chart": figure.to_plotly_json()}
        if figure.graph.n_edges > MAX_EDGES:
            note = f"Beyond {MAX_EDGES:,} edges this is a picture of them all, which cannot be explored."
            return {"chart": figure_of(figure).to_plotly_json(), "note": note}
        scene = scene_of(replace(figure, layers=list(map(self._settled, figure.layers))), inline_bytes=0)
        return {"scene": _renamed(scene.spec, {each.name: self._add(each.data()) for each in scene.parcels})}

    def _settled(self, layer: Layer) -> Layer:
        """The tree's heat differs from stop to stop only by rounding, and should be packed once."""
        if not isinstance(layer, Edges) or layer.panel or layer.values is None:
            return layer
        if self._tree_heat is None or not np.allclose(self._tree_heat, layer.values, rtol=1e-4, atol=0):
            self._tree_heat = layer.values
        return replace(layer, hover=dict.fromkeys(layer.hover, self._tree_heat))

    def array(self, values: Array, dtype: str) -> Json:
        return {"name": self._add(as_bytes(values, dtype))}

    def doubles(self, values: Array) -> Json:
        return {"name": self._add(as_doubles(values))}

    def _add(self, data: bytes) -> str:
        name = hashlib.sha256(data).hexdigest()[:16]
        if name not in self.parcels:
            # Numbers side by side have their high bytes in common, so they compress better by byte than by number.
            planes = np.frombuffer(data, np.uint8).reshape(-1, 1 if len(data) % 8 else 8).T
            self.parcels[name] = _packed(planes.tobytes())
        return name


def _renamed(part: Any, names: Mapping[str, str]) -> Any:
    """A scene whose parcels go by their content, so that equal ones are packed once."""
    if isinstance(part, list):
        return [_renamed(each, names) for each in part]
    if isinstance(part, dict):
        is_parcel = part.keys() == {"name"}
        return {key: names[value] if is_parcel else _renamed(value, names) for key, value in part.items()}
    return part


def _packed(data: bytes) -> str:
    """Base 64 cannot end a script, whatever a label says."""
    return base64.b64encode(zlib.compress(data, 6 if len(data) < 2**20 else 1)).decode()


@cache
def _packed_plotly() -> str:
    return base64.b64encode(zlib.compress(get_plotlyjs().encode())).decode()


def _section(name: str, heading: str, section: Section | None) -> str:
    tag = "pre" if name == "settings" else "p"
    text, hidden = (section.text, "") if section else ("", " hidden")
    return f'<section id="{name}"{hidden}><h2>{heading}</h2><{tag}>{escape(text)}</{tag}><div></div></section>'


def _list(items: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(item)}</li>" for item in items) + "</ul>"


def _facts(facts: Mapping[str, str]) -> str:
    entries = (f"<div><dt>{name}</dt><dd>{escape(value)}</dd></div>" for name, value in facts.items())
    return f"<dl>{''.join(entries)}</dl>"
