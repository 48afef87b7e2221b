"""The one error that bad input raises, the warning for doubtful input, and the checks of plain arguments."""

import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, Self


class GraphError(ValueError):
    """Bad input. The message says what is wrong, where, and what to do."""


class Doubt(str):
    """A note that the user should act on: an entry of `Graph.warnings`.

    Attributes
    ----------
    remedy
        The keyword arguments to add to `read_graph` or `as_graph`. Empty if only a change to the data helps.
    label
        The remedy in a few words, for a button.
    """

    remedy: dict[str, Any]
    label: str

    def __new__(cls, text: str, label: str = "", **remedy: Any) -> Self:
        doubt = super().__new__(cls, text)
        doubt.label, doubt.remedy = label, remedy
        return doubt


def require_integer(name: str, value: object, minimum: int, maximum: int | None = None) -> int:
    """Return `value` as an int, or say which whole numbers are allowed."""
    if isinstance(value, Real) and not isinstance(value, bool):
        whole = int(value) if isinstance(value, Integral) else float(value)
        if whole % 1 == 0 and whole >= minimum and (maximum is None or whole <= maximum):
            return int(whole)
    allowed = f"of at least {minimum:,}" if maximum is None else f"from {minimum:,} to {maximum:,}"
    raise GraphError(f"{name} must be a whole number {allowed}, not {value!r}.")


def require_number(name: str, value: object, minimum: float) -> float:
    """Return `value` as a finite float, or say which numbers are allowed."""
    if isinstance(value, Real) and not isinstance(value, bool) and minimum <= float(value) < math.inf:
        return float(value)
    raise GraphError(f"{name} must be a finite number of at least {minimum:g}, not {value!r}.")


def require_choice(name: str, value: object, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`, or list them."""
    if isinstance(value, str) and value in choices:
        return value
    raise GraphError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")
