"""The collection's index: a row for each matrix."""

import time
from collections.abc import Iterable
from typing import IO, NamedTuple

from ..limits import Limits
from .download import NotFound, Unreachable, download
from .locations import NAME, address, cache_folder

_INDEX_LIFE_SECONDS = 30 * 86400


class Listing(NamedTuple):
    """A row of the index. `name` is Group/Name, as some names occur in several groups."""

    name: str
    rows: int
    columns: int
    nonzeros: int
    kind: str


def fetch_index(timeout: float = 30) -> list[Listing]:
    """Every matrix of the collection. The index is renewed after a month; offline, an old one serves."""
    path = cache_folder() / "ssstats.csv"
    index = _parse_index(path.read_bytes()) if path.is_file() else []
    if index and time.time() - path.stat().st_mtime < _INDEX_LIFE_SECONDS:
        return index
    try:
        download(
            address("/files/ssstats.csv"),
            path,
            check=_is_index,
            limits=Limits(max_bytes=2**26),
            timeout=timeout,
        )
    except (Unreachable, NotFound) as error:
        if index:
            return index
        raise Unreachable(f"Cannot reach the SuiteSparse collection: {error}.") from None
    return _parse_index(path.read_bytes())


def _is_index(file: IO[bytes]) -> bool:
    return bool(_parse_index(file.read()))


def _parse_index(data: bytes) -> list[Listing]:
    """Empty unless it has as many rows as its first line says."""
    count, *lines = data.decode(errors="replace").strip().splitlines() or [""]
    rows = [cells for line in lines[1:] if len(cells := line.split(",")) >= 12]
    try:
        index = [Listing(f"{row[0]}/{row[1]}", int(row[2]), int(row[3]), int(row[4]), row[11].strip()) for row in rows]
        return [listing for listing in index if NAME.fullmatch(listing.name)] if len(index) >= int(count) else []
    except ValueError:
        return []


def search(
    index: Iterable[Listing],
    text: str = "",
    kind: str | None = None,
    nodes: tuple[float, float] = (0, float("inf")),
) -> list[Listing]:
    """The matrices whose name or kind has every word of `text`: exact names first, then the smallest."""
    words = text.lower().split()
    found = [
        listing
        for listing in index
        if all(word in f"{listing.name} {listing.kind}".lower() for word in words)
        and kind in (None, listing.kind)
        and nodes[0] <= listing.rows <= nodes[1]
    ]
    return sorted(
        found,
        key=lambda listing: (
            not {listing.name.lower(), listing.name.lower().partition("/")[2]} & set(words),
            listing.rows,
        ),
    )
