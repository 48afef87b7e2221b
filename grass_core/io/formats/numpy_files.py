"""NumPy's .npy and .npz files, and the sparse matrices that SciPy saves as .npz. No pickle is loaded."""

import io
import math
import warnings
import zipfile
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...errors import GraphError
from ...wording import counted
from ..messages import damaged
from ..options import Options
from ..parsed.entries import Variables
from ..unpacking.archives import check_zip, zip_names
from ..unpacking.source import Source

_SPARSE_PARTS = {"format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets", "_is_array"}


def recognise(source: Source) -> bool:
    return source.data.startswith(b"\x93NUMPY") or any(name.endswith(".npy") for name in zip_names(source.data))


def read(source: Source, options: Options) -> Variables:
    data = source.data
    with damaged("NumPy file"), warnings.catch_warnings(action="ignore"):
        if data.startswith(b"\x93NUMPY"):
            loaded = {"array": _load(data)}
        else:
            check_zip(data, options.limits)
            with zipfile.ZipFile(io.BytesIO(data)) as file:
                loaded = {name.removesuffix(".npy"): _load(file.read(name)) for name in file.namelist()}
        variables = {name: array for name, array in loaded.items() if array is not None}
        if not variables or loaded.get("data", 0) is None:
            raise GraphError(
                "The file holds pickled Python objects, which can run code and are never loaded. "
                "Save the matrix with scipy.sparse.save_npz."
            )
        if {"format", "shape", "data"} <= set(variables):
            options.limits.check_size(int(variables["shape"].max()))
            variables = {name: array for name, array in variables.items() if name not in _SPARSE_PARTS}
            variables["A"] = sp.load_npz(io.BytesIO(data))
        # Compressed rows saved by hand, often under a prefix such as adj_.
        for prefix in [name.removesuffix("indptr") for name in variables if name.endswith("indptr")]:
            parts = [prefix + part for part in ("data", "indices", "indptr", "shape")]
            if set(parts) <= set(variables):
                *arrays, shape = (variables.pop(part) for part in parts)
                variables[prefix.strip("_.") or "A"] = sp.csr_array(tuple(arrays), shape=tuple(shape))
    if pickled := sum(array is None for array in loaded.values()):
        source.notes.append(f"Passed over {counted(pickled, 'pickled array')}, as pickles can run code.")
    return Variables(variables)


def _load(data: bytes) -> Any:
    """The array, or None if it is pickled. Its declared size is checked before anything is allocated."""
    stream = io.BytesIO(data)
    layout = np.lib.format
    read_header = layout.read_array_header_1_0 if layout.read_magic(stream) == (1, 0) else layout.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        return None
    if math.prod(shape) * max(dtype.itemsize, 1) > len(data):
        raise ValueError(f"an array declares the shape {shape}, more than the file holds")
    return np.load(io.BytesIO(data), allow_pickle=False)
