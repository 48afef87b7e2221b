"""The arrays of a MATLAB 7.3 file, or of a plain HDF5 file."""

import io
from typing import Any

import h5py
import numpy as np
import scipy.sparse as sp

from ..limits import Limits


def hdf5_variables(data: bytes, limits: Limits) -> dict[str, Any]:
    """Arrays by dotted name. Links and datasets that point to other files are not followed."""
    variables: dict[str, Any] = {}
    unpacked = 0

    def load(dataset: Any) -> Any:
        nonlocal unpacked
        if dataset.external or dataset.is_virtual:
            raise ValueError("an array is stored in another file")
        unpacked += dataset.nbytes
        limits.check_expansion(len(data), unpacked)
        array = np.asarray(dataset[()])
        return array["real"] + 1j * array["imag"] if array.dtype.names == ("real", "imag") else array

    def part(group: Any, name: str) -> Any:
        return load(group[name]).ravel() if isinstance(group.get(name, getlink=True), h5py.HardLink) else []

    def convert(item: Any, in_cell: bool = False) -> Any:
        kind = item.attrs.get("MATLAB_class", b"")
        kind = kind.decode() if isinstance(kind, bytes) else kind
        if isinstance(item, h5py.Group):
            if "MATLAB_sparse" not in item.attrs:
                return None
            starts = np.asarray(part(item, "jc"), np.int64)
            shape = int(item.attrs["MATLAB_sparse"]), len(starts) - 1
            limits.check_size(max(shape))
            return sp.csc_array((part(item, "data"), np.asarray(part(item, "ir"), np.int64), starts), shape=shape)
        if not isinstance(item, h5py.Dataset) or "MATLAB_object_decode" in item.attrs:
            return None
        if item.attrs.get("MATLAB_empty"):
            return np.array([""]) if kind == "char" else None
        # MATLAB stores columns first.
        array = load(item).T if kind else load(item)
        if kind == "char":
            return np.array(["".join(map(chr, row)).rstrip() for row in np.atleast_2d(array).tolist()])
        if kind == "cell" and not in_cell:
            cells = [convert(file[reference], True) for reference in array.ravel(order="F")]
            is_names = all(isinstance(cell, np.ndarray) and cell.size == 1 for cell in cells)
            return np.array([cell.item() for cell in cells], dtype=object) if is_names else None
        return None if array.dtype.kind in "OV" else array

    def visit(name: str, item: Any) -> None:
        if name.startswith("#") or "MATLAB_sparse" in item.parent.attrs:
            return
        if (value := convert(item)) is not None:
            variables[name.replace("/", ".")] = value

    with h5py.File(io.BytesIO(data), "r") as file:
        file.visititems(visit)
    return variables
