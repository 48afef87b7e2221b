"""The text files that Octave's `save` writes by default, whatever their suffix."""

import re
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..messages import damaged, shown
from ..options import Options
from ..parsed.entries import Variables
from ..parsed.numbers import finite
from ..unpacking.source import Source

_REAL_TYPES = ("matrix", "bool matrix", "sparse matrix", "sparse bool matrix")


def recognise(source: Source) -> bool:
    return bool(re.search(r"^# name: \S+\s*\n# type: ", source.head, re.M))


def read(source: Source, options: Options) -> Variables:
    blocks: list[tuple[dict[str, str], list[tuple[int, str]]]] = []
    for line, text in source.lines():
        key, _, value = text.lstrip("# ").partition(": ")
        if text[0] == "#" and key == "name":
            blocks.append(({}, []))
        if blocks and text[0] == "#":
            blocks[-1][0][key] = value
        elif blocks:
            blocks[-1][1].append((line, text))
    real = [(facts, lines) for facts, lines in blocks if facts.get("type") in _REAL_TYPES and "rows" in facts]
    return Variables({facts["name"]: _matrix(facts, lines, options) for facts, lines in real})


def _matrix(facts: dict[str, str], lines: list[tuple[int, str]], options: Options) -> Any:
    values = np.array([finite(token, line) for line, text in lines for token in text.split()])
    with damaged(f"variable {shown(facts['name'])}"), np.errstate(all="raise"):
        shape = int(facts["rows"]), int(facts["columns"])
        options.limits.check_size(max(shape))
        if "nnz" not in facts:
            return values.reshape(shape)
        rows, columns, data = values.reshape(int(facts["nnz"]), 3).T
        return sp.coo_array((data, (rows.astype(np.int64) - 1, columns.astype(np.int64) - 1)), shape=shape)
