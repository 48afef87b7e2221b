"""Controls whose values live in the address, so that a link restores the view.

Streamlit's own binding puts the labels on show into the address, and drops a bad value without a word.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import streamlit as st

from .text import literal
from .visit import visit

Option = TypeVar("Option")
Number = TypeVar("Number", int, float)

ALWAYS_WRITTEN = ("graph", "sigma", "keep", "t")


def arrive(path: str) -> None:
    """Read the address on a first visit and on each change of page, which covers Back and Forward."""
    if st.session_state.get("_path") != path:
        st.session_state["_path"] = path
        asked = st.query_params.to_dict()
        if "graph" in asked:  # A whole view: what it leaves out is at its default.
            _chosen().clear()
            _given().clear()
        if asked.get("weights") in ("fitted", "original"):  # The library's word, though here it is a mesh's.
            asked["fitted"] = str(asked.pop("weights") == "fitted").lower()
        if "keep" in asked:
            asked.setdefault("target", "keep")
        _asked().update(asked)


def choose(**values: Any) -> None:
    """Set controls by their keys, from a callback or before they are drawn. None restores a default."""
    for key, value in values.items():
        _asked().pop(key, None)
        _given().pop(key, None)
        _chosen()[key] = value


def choice(
    key: str,
    label: str,
    options: Mapping[Option, str] | Iterable[Option],
    *,
    default: Option | None = None,
    widget: str = "selectbox",
    **style: Any,
) -> Option:
    """One of `options`, which may map values to labels. `widget` may also be segmented_control."""
    labels = dict(options) if isinstance(options, Mapping) else {option: str(option) for option in options}
    values = list(labels)
    by_text = {str(value): value for value in values}
    current = value(key, values[0] if default is None else default, by_text.__getitem__, labels.__contains__)
    if widget in ("selectbox", "radio"):
        style["index"] = values.index(current)
    else:
        style.update(default=current, required=True)
    getattr(st, widget)(label, values, format_func=labels.__getitem__, key=key, **style)
    return current


def slider(
    key: str,
    label: str | Callable[[Number], str],
    low: Number,
    high: Number,
    default: Number,
    *,
    limit: float = 0,
    **style: Any,
) -> Number:
    """A slider. The address may ask for more than `high`, up to `limit`, and the slider then grows."""
    current = value(key, default, type(default), lambda given: low <= given <= max(high, limit))
    if low < high:
        st.slider(label(current) if callable(label) else label, low, max(high, current), current, key=key, **style)
    return current


def number(key: str, label: str, low: Number, high: Number, default: Any, **style: Any) -> Any:
    """A box for a number. With a default of None it may be left empty."""
    current = value(key, default, type(low), lambda given: math.isfinite(given) and low <= given <= high)
    # Only a box made empty can be emptied again, so its value goes through the session.
    if default is None and current is not None and key not in st.session_state:
        st.session_state[key] = current
    st.number_input(label, low, high, None if default is None else current, key=key, **style)
    return current


def toggle(key: str, label: str, default: bool = False, **style: Any) -> bool:
    current = value(key, default, truth)
    st.toggle(label, current, key=key, **style)
    return current


def text(key: str, label: str, default: str = "", **style: Any) -> str:
    current = value(key, default, str, lambda given: len(given) <= 200)
    st.text_input(label, current, key=key, **style)
    return current


def truth(text: str) -> bool:
    return {"true": True, "false": False}[text]


def check(key: str, parse: Callable[[str], Any]) -> None:
    """For what the browser alone reads and writes: only give notice of a bad value."""
    if key in _asked():
        value(key, None, parse)
        del visit().address[key]


def value(
    key: str, default: Any, parse: Callable[[str], Any] = str, allowed: Callable[[Any], bool] = lambda given: True
) -> Any:
    """What a control has, or `choose` has set without one. `parse` raises ValueError on bad text."""
    # Comparing sees every change. A callback can be lost, when a second change interrupts the first.
    given = _given()
    if key in given and st.session_state.get(key, given[key]) != given[key]:
        _chosen()[key] = st.session_state[key]
    if key in _asked():
        asked = _asked().pop(key)
        try:
            _chosen()[key] = parse(asked)
            understood = allowed(_chosen()[key])
        except (KeyError, ValueError, OverflowError):
            understood = False
        if not understood:
            _chosen().pop(key, None)
            instead = "the default" if default in (None, "") else literal(_written(default))
            visit().notices.warning(
                f"The address asks for {key} = {literal(asked[:60])}, which is not on offer. Using {instead}.",
                icon=":material/link_off:",
            )
    current = _chosen().get(key)
    if current is None or not allowed(current):
        current = default
    if st.session_state.get(key, current) != current:
        st.session_state[key] = current
    given[key] = current
    visit().address[key] = _written(current) if current != default or key in ALWAYS_WRITTEN else None
    return current


def _written(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_written, value))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _given() -> dict[str, Any]:
    """The value that each control was last drawn with."""
    return st.session_state.setdefault("_given", {})


def _chosen() -> dict[str, Any]:
    """What the visitor has picked, which outlives the control when the page changes."""
    return st.session_state.setdefault("_chosen", {})


def _asked() -> dict[str, str]:
    """Text from the address that no control has read yet."""
    return st.session_state.setdefault("_asked", {})
