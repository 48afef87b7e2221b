"""Solutions out: one row for each node, and one column for each vector."""

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..arrays import Array, Floats
from .atomic import write_atomically
from .export import csv_bytes


def write_vectors(path: str, values: Floats, nodes: Array | Sequence[str], title: str) -> None:
    """Write at full precision, by the suffix: .csv with the nodes, .mtx, .npy, or else plain numbers."""
    suffix, columns, buffer = Path(path).suffix.lower(), values.reshape(len(values), -1), io.BytesIO()
    if suffix == ".csv":
        import pandas

        titles = [title] if values.ndim == 1 else [f"{title}{at + 1}" for at in range(values.shape[1])]
        buffer.write(csv_bytes(pandas.DataFrame({"node": nodes, **dict(zip(titles, columns.T, strict=True))})))
    elif suffix == ".mtx":
        from scipy.io import mmwrite

        mmwrite(buffer, columns, symmetry="general")
    elif suffix == ".npy":
        np.save(buffer, values)
    elif isinstance(nodes, list):  # A netlist's voltages mean nothing without their names.
        buffer.write(
            "".join(f"{name} {value!r}\n" for name, value in zip(nodes, values.tolist(), strict=True)).encode()
        )
    else:
        np.savetxt(buffer, columns, fmt="%.17g")
    write_atomically(path, buffer.getvalue())
