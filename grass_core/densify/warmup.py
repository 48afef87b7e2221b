"""Compiling the usual kernels ahead of their first use."""

import threading

from ..generators import mesh_2d
from .sparsify import sparsify

_warm = threading.Event()


def warm_up() -> None:
    """Slow once after installing; afterwards numba loads the kernels from its cache."""
    if not _warm.is_set():
        sparsify(mesh_2d(12, weights="random"), sigma=3).heat()
        _warm.set()


def is_warm() -> bool:
    """Whether `warm_up` has finished in this process."""
    return _warm.is_set()
