"""The collection's matrices by name, downloaded once."""

import difflib
import gzip
import re
import zlib
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO

from ...errors import GraphError, require_number
from ...graph import Graph
from ..limits import Limits
from ..messages import listed, shown
from ..reading import read_graph
from ..samples import sample_names
from .download import NotFound, Progress, Unreachable, download
from .index import Listing, fetch_index
from .locations import NAME, NAME_PART, WEBSITE, address, cache_folder, cached_names

PAPER_MATRICES = (
    *("AG-Monien/airfoil1", "AMD/G2_circuit", "AMD/G3_circuit", "Schmid/thermal1", "Schmid/thermal2"),
    *("McRae/ecology2", "CEMW/tmt_sym", "Wissgott/parabolic_fem", "DIMACS10/fe_tooth", "DIMACS10/fe_rotor"),
    *("AG-Monien/brack2", "Boeing/bcsstk36", "Simon/raefsky3", "Simon/appu", "DIMACS10/coAuthorsDBLP"),
)


def fetch_suitesparse(
    name: str,
    *,
    largest_component: bool = False,
    invert_weights: bool = False,
    bipartite: bool = False,
    negative: str | None = None,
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
    largest_component, invert_weights, bipartite, negative, limits
        As for `read_graph`.
    """
    name = full_name(name, timeout)
    graph = read_graph(
        fetch_archive(name, progress=progress, timeout=timeout, limits=limits),
        largest_component=largest_component,
        invert_weights=invert_weights,
        bipartite=bipartite,
        negative=negative,
        limits=limits,
    )
    return graph.replace(notes=(credit(name), *graph.notes))


def credit(name: str) -> str:
    return f"From {name} in the SuiteSparse Matrix Collection (Davis and Hu, 2011), licensed CC-BY 4.0."


def full_name(name: str, timeout: float = 30) -> str:
    require_number("timeout", timeout, 0.001)
    if isinstance(name, str) and NAME.fullmatch(name.strip()):
        return name.strip()
    if not (isinstance(name, str) and re.fullmatch(NAME_PART, name.strip())):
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
            address(f"/MM/{name}.tar.gz"),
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
