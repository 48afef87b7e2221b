"""The one error that bad input raises, and the checks of plain arguments."""

import math
from collections.abc import Collection
from numbers import Integral, Real


class GraphError(ValueError):
    """Bad input. The message says what is wrong, where, and what to do."""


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
