"""The Python lines that reproduce a page, written down from the very calls that drew it."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

import grass_core
from grass_core import plots


class Recipe:
    def __init__(self) -> None:
        self._imports = {"import grass_core as gc"}
        self._lines: list[str] = []
        self._names: dict[str, Any] = {}

    def __str__(self) -> str:
        imports = sorted(self._imports, key=lambda line: (line.startswith("from"), line))
        return "\n".join([*imports, "", *self._lines])

    def define(self, name: str, value: Any, source: str) -> None:
        """Note that `name = source` gives `value`."""
        if name not in self._names or self._names[name] is not value:
            self._lines.append(f"{name} = {source}")
            self._names[name] = value

    def assign(self, name: str, value: Any, function: Callable, args: Sequence[Any], kwargs: Mapping[str, Any]) -> None:
        self.define(name, value, self._call(function, args, kwargs))

    def show(self, function: Callable, args: Sequence[Any], kwargs: Mapping[str, Any]) -> None:
        self._lines.append(f"{self._call(function, args, kwargs)}.show()")

    def _call(self, function: Callable, args: Sequence[Any], kwargs: Mapping[str, Any]) -> str:
        parameters = inspect.signature(function).parameters
        parts = [self._source(value) for value in args]
        for name, value in kwargs.items():
            source = self._source(value)
            if name in ("sigma", "t") or name not in parameters or source != repr(parameters[name].default):
                parts.append(f"{name}={source}")
        return f"{self._function(function)}({', '.join(parts)})"

    def _function(self, function: Callable) -> str:
        name = function.__name__
        if inspect.ismethod(function):
            return f"{self._source(function.__self__)}.{name}"
        if getattr(grass_core, name, None) is function:
            return f"gc.{name}"
        if getattr(plots, name, None) is function:
            self._imports.add("from grass_core import plots")
            return f"plots.{name}"
        self._imports.add(f"from {function.__module__} import {name}")
        return name

    def _source(self, value: Any) -> str:
        if value is None or isinstance(value, str | int | float | np.generic):
            return repr(value.item() if isinstance(value, np.generic) else value)
        for name, known in self._names.items():
            if known is value:
                return name
        for name, known in self._names.items():
            for attribute, part in list(getattr(known, "__dict__", {}).items()):
                if part is value and not attribute.startswith("_") and not isinstance(value, tuple):
                    return f"{name}.{attribute}"
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key!r}: {self._source(part)}" for key, part in value.items()) + "}"
        if isinstance(value, tuple | list):
            parts = ", ".join(map(self._source, value))
            return f"[{parts}]" if isinstance(value, list) else f"({parts}{',' * (len(value) == 1)})"
        if isinstance(value, np.ndarray) and value.size <= 2000:
            self._imports.add("import numpy as np")
            return f"np.array({value.tolist()})"
        return "..."
