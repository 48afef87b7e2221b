"""The user's choices on how to read a source."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, Self

from ..errors import GraphError, require_choice, require_integer
from .limits import Limits


@dataclass(frozen=True)
class Options:
    """The arguments of `read_graph` and `as_graph`, checked."""

    format: str | None = None
    columns: Sequence[str | int] | None = None
    header: bool | None = None
    member: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    bipartite: bool = False
    nearest: int | None = None
    limits: Limits = field(default_factory=Limits)
    weight: str | int | None = None
    negative: str | None = None
    directions: str | None = None
    invert_weights: bool = False
    largest_component: bool = False
    # Whether each entry's line is wanted, which rules out reading in bulk.
    needs_lines: bool = False

    def __post_init__(self) -> None:
        choices = {"decimal": (".", ","), "negative": ("drop", "magnitude"), "directions": ("sum", "larger")}
        for name, allowed in choices.items():
            if getattr(self, name) is not None:
                require_choice(name, getattr(self, name), allowed)
        if isinstance(self.weight, bool) or not isinstance(self.weight, str | Integral | None):
            raise GraphError(f"weight must be a name, a position from 0, or 'none', not {self.weight!r}.")
        if isinstance(self.columns, str):
            vars(self)["columns"] = self.columns.split(",")
        if self.nearest is not None:
            vars(self)["nearest"] = require_integer("nearest", self.nearest, 1)

    @classmethod
    def given(cls, choices: Mapping[str, Any]) -> Self:
        """From keyword arguments of `read_graph`, of which None is the default. A second file is no option."""
        return cls(**{name: value for name, value in choices.items() if value is not None and name != "coordinates"})

    @property
    def is_unweighted(self) -> bool:
        return str(self.weight).lower() == "none" and self.weight is not None

    def refuse(self, reason: str, *names: str) -> None:
        """Refuse any of the named options that was given, as it cannot apply."""
        for name in names:
            value = getattr(self, name)
            if value is not None and (value is not False or name == "header"):
                raise GraphError(f"The option {name} cannot apply: {reason}.")
