"""Compile the kernels of the other pages while the first is being read."""

import threading
import time
from collections.abc import Callable, Iterator

import grass_core as gc
from grass_core import plots
from grass_core.maps import answer

from .calls import LOG, STORE

_begun = threading.Lock()


def warm_up_the_rest() -> threading.Thread | None:
    """Only the first call does anything."""
    if not _begun.acquire(blocking=False):
        return None
    thread = threading.Thread(target=_compile, name="warm-up", daemon=True)
    thread.start()
    return thread


def _compile() -> None:
    try:
        for step in _steps():
            time.sleep(0.2)  # The browser has yet to draw, and shares the cores.
            while STORE.is_busy:
                time.sleep(0.2)
            step()
        LOG.debug("warm")
    except Exception:
        LOG.exception("Compiling ahead failed")


def _steps() -> Iterator[Callable[[], object]]:
    """In the order of the pages, on a graph large enough not to be left to dense algebra."""
    result = gc.sparsify(gc.mesh_2d(48, weights="random"), 4)
    yield lambda: answer(result, int(result.kept.argmin()))
    yield lambda: result.ranking(1)
    yield lambda: gc.spectral_drawings(result)
    yield lambda: gc.compare_partitions(result)
    yield lambda: plots.graph_map(gc.social_graph(300))
    yield lambda: (gc.generalized_spectrum(result), result.certify())
    yield lambda: (gc.compare_eigenvectors(result), gc.worst_cut(result))
    yield lambda: (gc.compare_preconditioners(result), gc.unit_response(result, 0))
