"""What a page is given to show."""

from dataclasses import dataclass
from typing import Any

from grass_core import Graph, Sparsification

# The settings that act while they are held.
DIALLED = ("sigma", "keep", "t")


@dataclass(frozen=True)
class View:
    # Safe as part of a file's name.
    name: str
    # May be a user's text: pass it through `literal`.
    title: str
    graph: Graph
    result: Sparsification
    # The keyword arguments that `sparsify` was given.
    settings: dict[str, Any]

    @property
    def stop(self) -> dict[str, Any]:
        return {name: self.settings[name] for name in DIALLED if name in self.settings}
