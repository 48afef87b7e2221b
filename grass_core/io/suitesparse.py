"""The SuiteSparse Matrix Collection: its index, and its matrices by name, kept in the user's cache folder."""

import difflib
import gzip
import os
import re
import time
import zlib
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from ..errors import GraphError, require_number
from ..graph import Graph
from .download import NotFound, Progress, Unreachable, download
from .limits import Limits
from .messages import listed, shown
from .reading import read_graph
from .samples import sample_names

WEBSITE = "https://sparse.tamu.edu"
PAPER_MATRICES = (
    *("AG-Monien/airfoil1", "AMD/G2_circuit", "AMD/G3_circuit", "Schmid/thermal1", "Schmid/thermal2"),
    *("McRae/ecology2", "CEMW/tmt_sym", "Wissgott/parabolic_fem", "DIMACS10/fe_tooth", "DIMACS10/fe_rotor"),
    *("AG-Monien/brack2", "Boeing/bcsstk36", "Simon/raefsky3", "Simon/appu", "DIMACS10/coAuthorsDBLP"),
)
_PART = r"[A-Za-z0-9][A-Za-z0-9_.+-]{0,99}"
NAME = re.compile(f"{_PART}/{_PART}")
_INDEX_LIFE_SECONDS = 30 * 86400


class Listing(NamedTuple):
    """A row of the index. `name` is Group/Name, as some names occur in several groups."""

    name: str
    rows: int
    columns: int
    nonzeros: int
    kind: str


def fetch_suitesparse(
    name: str,
    *,
    largest_component: bool = False,
    invert_weights: bool = False,
    bipartite: bool = False,
    progress: Progress | None = None,
    timeout: float = 30,
    limits: Limits | None = None,
) -> Graph:
    """A matrix of the SuiteSparse Matrix Collection as a graph, downloaded once and then read from the cache.

    The variables GRASS_EXPLORER_SUITESPARSE_URL and GRASS_EXPLORER_CACHE set a mirror and the cache folder.

    Parameters
    ----------
    name
        "Group/Name", such as "Schmid/thermal1"; or the name alone, if only one group has it.
    progress
        Called with the bytes received and the total, which is 0 if the server does not say.
    timeout
        Seconds of silence after which an attempt is given up. There are three attempts.
    largest_component, invert_weights, bipartite, limits
        As for `read_graph`.
    """
    name = full_name(name, timeout)
    graph = read_graph(
        fetch_archive(name, progress=progress, timeout=timeout, limits=limits),
        largest_component=largest_component,
        invert_weights=invert_weights,
        bipartite=bipartite,
        limits=limits,
    )
    return graph.replace(notes=(credit(name), *graph.notes))


def credit(name: str) -> str:
    return f"From {name} in the SuiteSparse Matrix Collection (Davis and Hu, 2011), licensed CC-BY 4.0."


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    root = os.environ.get("GRASS_EXPLORER_CACHE") or user_cache_path("grass-explorer", appauthor=False)
    return Path(root).expanduser() / "suitesparse"


def cached_names() -> list[str]:
    names = (f"{path.parent.name}/{path.name.removesuffix('.tar.gz')}" for path in cache_folder().glob("*/*.tar.gz"))
    return sorted(filter(NAME.fullmatch, names), key=str.casefold)


def _address(path: str) -> str:
    return (os.environ.get("GRASS_EXPLORER_SUITESPARSE_URL") or WEBSITE).rstrip("/") + path


def full_name(name: str, timeout: float = 30) -> str:
    require_number("timeout", timeout, 0.001)
    if isinstance(name, str) and NAME.fullmatch(name.strip()):
        return name.strip()
    if not (isinstance(name, str) and re.fullmatch(_PART, name.strip())):
        raise GraphError(f"{shown(name)} is not a SuiteSparse name. Give Group/Name, such as 'Schmid/thermal1'.")
    index = fetch_index(timeout)
    found = [listing.name for listing in index if listing.name.partition("/")[2] == name.strip()]
    if len(found) > 1:
        raise GraphError(f"Several groups have a matrix {shown(name)}: choose from {listed(found)}.")
    if not found:
        raise _no_such_matrix(name, index)
    return found[0]


def _no_such_matrix(name: str, index: Iterable[Listing]) -> GraphError:
    bare = {listing.name: listing.name.partition("/")[2].lower() for listing in index}
    close = difflib.get_close_matches(name.rpartition("/")[2].lower(), set(bare.values()), 3, 0.7)
    similar = [full for near in close for full, part in bare.items() if part == near and full != name]
    hint = f"Did you mean {listed(similar)}?" if similar else "Names are Group/Name, and their case matters."
    return GraphError(f"The SuiteSparse collection has no matrix {shown(name)}. {hint}")


def fetch_archive(
    name: str, *, progress: Progress | None = None, timeout: float = 30, limits: Limits | None = None
) -> Path:
    """The cached archive of Group/Name, downloading it if need be."""
    name, limits = full_name(name, timeout), limits or Limits()
    path = cache_folder() / f"{name}.tar.gz"
    check = partial(_is_whole_archive, limits=limits)
    with suppress(OSError), path.open("rb") as file:
        if check(file):
            return path
    try:
        download(
            _address(f"/MM/{name}.tar.gz"),
            path,
            check=check,
            limits=limits,
            timeout=timeout,
            progress=progress,
        )
    except NotFound:
        index: list[Listing] = []
        with suppress(GraphError):
            index = fetch_index(timeout)
        raise _no_such_matrix(name, index) from None
    except Unreachable as error:
        cached = cached_names()
        raise Unreachable(
            f"Cannot download {name} from the SuiteSparse collection: {error}. Available offline: "
            "the samples "
            f"{listed(sample_names())}{f', and the cached {listed(cached)}' * bool(cached)}. "
            "Or fetch its Matrix "
            f"Market archive from {WEBSITE}/{name} on another machine, and open or upload that .tar.gz file."
        ) from None
    return path


def _is_whole_archive(file: IO[bytes], limits: Limits) -> bool:
    """The site publishes no checksums, but gzip carries its own."""
    try:
        with gzip.GzipFile(fileobj=file, mode="rb") as stream:
            is_tar = stream.read(512)[257:262] == b"ustar"
            while is_tar and stream.read(2**22):
                limits.check_expansion(file.tell(), stream.tell())
    except (OSError, EOFError, zlib.error):
        return False
    return is_tar


def fetch_index(timeout: float = 30) -> list[Listing]:
    """Every matrix of the collection. The index is renewed after a month; offline, an old one serves."""
    path = cache_folder() / "ssstats.csv"
    index = _parse_index(path.read_bytes()) if path.is_file() else []
    if index and time.time() - path.stat().st_mtime < _INDEX_LIFE_SECONDS:
        return index
    try:
        download(
            _address("/files/ssstats.csv"),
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
