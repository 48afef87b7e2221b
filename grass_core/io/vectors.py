"""Right-hand sides in, solutions out: one row for each node, and one column for each vector."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..arrays import Array, Floats
from ..errors import GraphError
from .atomic import write_atomically
from .export import csv_bytes, unescaped
from .messages import shown
from .reading import read_matrix, read_text

BINARY_SUFFIXES = {".mat", ".npz"}
NODE_COLUMNS = ("node", "row", "index", "id", "")


def read_vectors(path: str, nodes: Array) -> Floats:
    """Read Matrix Market, NumPy, MATLAB, or a table of numbers, whose first column may be headed `node`."""
    suffix = Path(path).suffix.lower()
    if suffix == ".npy":
        try:
            values = np.array(np.load(path, mmap_mode="r", allow_pickle=False))
        except (OSError, ValueError, EOFError) as error:
            raise GraphError(f"Cannot read {path!r} as a NumPy array: {error}") from error
    elif suffix in BINARY_SUFFIXES or (text := read_text(path)).lstrip("% \n").lower().startswith("matrixmarket"):
        values = read_matrix(path).toarray()
    else:
        values = _table(path, text, nodes)
    if values.shape == (1, len(nodes)):
        values = values.T
    if values.ndim not in (1, 2) or len(values) != len(nodes):
        raise GraphError(f"{path!r} has the shape {values.shape}, but the matrix has {len(nodes):,} rows.")
    return values[:, 0] if values.shape[1:] == (1,) else values


def _table(path: str, text: str, nodes: Array) -> Floats:
    lines = [(at, line) for at, line in enumerate(text.split("\n"), 1) if line.strip(" \t,;")[:1] not in "#%"]
    if not lines:
        raise GraphError(f"{path!r} holds no numbers.")
    separator = next((mark for mark in ";\t," if mark in lines[0][1].strip()), None)
    texts = [line.strip(" ") for _, line in lines]
    rows = list(csv.reader(texts, delimiter=separator)) if separator else [line.split() for line in texts]
    headed = not re.match(r"\s*[-+]?(\.?\d|nan$|inf$)", rows[0][-1] or rows[0][0], re.IGNORECASE)
    named = len(rows[0]) > 1 and rows[0][0].strip().lower() in NODE_COLUMNS
    width, first = len(rows[0]), int(headed or named)
    if separator == "," and not first and width == 2 and all(re.fullmatch(r"-?\d+,\d+", line) for line in texts):
        raise GraphError(f"{path!r} may hold one column with decimal commas, or two columns: add a header.")
    values = np.empty((len(rows) - first, width - named))
    for index, ((at, line), row) in enumerate(zip(lines[first:], rows[first:], strict=False)):
        try:
            cells = [float(cell.replace(",", ".") if separator == ";" else cell) for cell in row[named:]]
        except ValueError:
            cells = []
        if len(cells) != values.shape[1]:
            raise GraphError(f"Line {at:,} of {path!r} should hold {width - named} number(s): {shown(line)}.")
        values[index] = cells
    return _by_name(path, [unescaped(row[0].strip()) for row in rows[1:]], values, nodes) if named else values


def _by_name(path: str, names: list[str], values: Floats, nodes: Array) -> Floats:
    """Put each row at its node. A node that is not listed gets zero."""
    numbers, placed = (
        {str(node): at for at, node in enumerate(nodes.tolist())},
        np.zeros((len(nodes), values.shape[1])),
    )
    for name, row in zip(names, values, strict=True):
        if name not in numbers:
            raise GraphError(f"{path!r} lists the node {shown(name)} twice, or the graph has no such node.")
        placed[numbers.pop(name)] = row
    return placed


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
