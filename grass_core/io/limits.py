"""How much a file may ask of the machine."""

import os
from dataclasses import dataclass, field, fields
from typing import Any

from ..errors import GraphError, require_integer

# Below this size, any ratio of compression is harmless.
RATIO_FLOOR = 2**28


class LimitError(GraphError):
    """The input is past a limit, so no other way of reading it should be tried."""


def environment_integer(variable: str, default: int, minimum: int = 1) -> int:
    text = os.environ.get(variable, "").strip()
    try:
        value = float(text) if text else default
    except ValueError:
        raise GraphError(f"{variable} must be a whole number, not {text!r}.") from None
    return require_integer(variable, value, minimum)


def _setting(name: str, default: int) -> Any:
    return field(default_factory=lambda: environment_integer(f"GRASS_EXPLORER_{name.upper()}", default, 0))


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds on what is read. Each defaults to the variable `GRASS_EXPLORER_<NAME>`, where that is set.

    Parameters
    ----------
    max_bytes
        The size of a file after decompression.
    max_nodes, max_entries
        The nodes, and the entries or edges, that a file declares or holds.
    max_nesting
        Layers of compression and archiving: a .tar.gz has two.
    max_ratio
        How many times larger decompression may make a file, once it is past 256 MiB.
    """

    max_bytes: int = _setting("max_bytes", 2**32)
    max_nodes: int = _setting("max_nodes", 60_000_000)
    max_entries: int = _setting("max_entries", 500_000_000)
    max_nesting: int = _setting("max_nesting", 4)
    max_ratio: int = _setting("max_ratio", 500)

    def __post_init__(self) -> None:
        for limit in fields(self):
            object.__setattr__(self, limit.name, require_integer(limit.name, getattr(self, limit.name), 0))

    def check(self, name: str, amount: int, finding: str) -> None:
        """Refuse if `amount` is past the limit `name`. `finding` has a {} for the amount."""
        if amount > getattr(self, name):
            raise LimitError(
                f"{finding.format(f'{amount:,}')}, past the limit of {getattr(self, name):,}. "
                f"To allow it, raise {name} in Limits or set GRASS_EXPLORER_{name.upper()}."
            )

    def check_size(self, nodes: int, entries: int = 0) -> None:
        self.check("max_nodes", nodes, "The input has {} nodes")
        self.check("max_entries", entries, "The input has {} entries")

    def check_expansion(self, packed: int, unpacked: int) -> None:
        self.check("max_bytes", unpacked, "The file holds at least {} bytes")
        if unpacked > RATIO_FLOOR:
            self.check("max_ratio", unpacked // max(packed, 1), "The file expands to at least {} times its size")
