"""Time the library calls behind a page, with the `grass_core` of whichever interpreter runs this file.

Usage: python page_calls.py PAGE SIDE. It prints the seconds on a mesh of that side, after sparsifying.
"""

import inspect
import sys
import time
from functools import partial

import grass_core as gc


def spectrum(result: gc.Sparsification) -> None:
    gc.generalized_spectrum(result)
    result.certify()
    gc.compare_eigenvectors(result)
    gc.worst_cut(result)


def solver(result: gc.Sparsification, rtol: float = 1e-3) -> None:
    has_smoothing = "smoothed" in inspect.signature(gc.compare_preconditioners).parameters
    # On a graph this large the page now opens at the paper's goal, where the release opened at 1e-6.
    gc.compare_preconditioners(result, **({"smoothed": True, "rtol": rtol} if has_smoothing else {}))
    gc.unit_response(result, result.graph.n_nodes // 2)


def drawing(result: gc.Sparsification) -> None:
    gc.spectral_drawings(result)
    if "sweeps" in inspect.signature(gc.spectral_drawings).parameters:
        gc.spectral_drawings(result, sweeps=4)


PAGES = {"spectrum": spectrum, "solver": solver, "solver?digits=6": partial(solver, rtol=1e-6), "drawing": drawing}

if __name__ == "__main__":
    calls, side = PAGES[sys.argv[1]], int(sys.argv[2])
    calls(gc.sparsify(gc.mesh_2d(side // 3), 5))  # Load the compiled kernels.
    large = gc.sparsify(gc.mesh_2d(side), 5, threads=1)
    began = time.perf_counter()
    calls(large)
    print(time.perf_counter() - began)
