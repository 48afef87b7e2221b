"""What a page is given to show."""

from dataclasses import dataclass
from typing import Any

from grass_core import Graph
from grass_core.densify.result import Sparsification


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
