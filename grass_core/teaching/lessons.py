"""The table of the lessons' examples."""

import inspect
from collections.abc import Callable
from typing import Any

from ..errors import require_choice
from . import dense, foundations, method

EXAMPLES: dict[str, Callable[..., Any]] = {
    "resistors": foundations.resistors,
    "frequencies": foundations.frequencies,
    "stretch": foundations.detours,
    "comb": foundations.comb,
    "power": method.power,
    "one-edge": method.one_edge,
    "threshold": method.threshold,
    "sigma": method.payoff,
    "dense": dense.refit,
}


def lesson_example(name: str, **controls: Any) -> Any:
    """The example of one lesson of the dashboard, with its controls set, for `plots.lesson_figure`.

    Parameters
    ----------
    name
        "resistors", "frequencies", "stretch", "comb", "power", "one-edge", "threshold", "sigma" or "dense".
    **controls
        The lesson's sliders and choices. An unknown one is answered with the list.
    """
    example = EXAMPLES[require_choice("The lesson", name, EXAMPLES)]
    for control in controls:
        require_choice(f"A control of the lesson {name!r}", control, inspect.signature(example).parameters)
    return example(**controls)
