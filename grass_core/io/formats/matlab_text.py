"""Text in a MATLAB file, as MATLAB itself stores it.

SciPy writes UTF-8 but counts characters, so Octave, which counts bytes, cuts off whatever is not ASCII.
"""

import struct
import sys
import zlib
from collections.abc import Sequence

_INT8, _INT32, _UINT32, _MATRIX, _COMPRESSED, _UTF16, _UTF32 = 1, 5, 6, 14, 15, 17, 18
_CELL, _CHAR = 1, 4
# SciPy writes the rest of the file in this machine's byte order.
_ORDER = "le" if sys.byteorder == "little" else "be"


def needs_32_bits(text: str) -> bool:
    """Whether it has a character, such as an emoji, that is more than one of MATLAB's."""
    return max(text, default="") > "\uffff"


def text_variable(name: str, value: str | Sequence[str]) -> bytes:
    """A string, or a column of cells with one in each, to append to a file of version 5."""
    if isinstance(value, str):
        variable = _string(value, name)
    else:
        variable = _matrix(_CELL, (len(value), 1), name, b"".join(map(_string, value)))
    packed = zlib.compress(variable)
    return struct.pack("=II", _COMPRESSED, len(packed)) + packed


def _string(text: str, name: str = "") -> bytes:
    kind, bits = (_UTF32, 32) if needs_32_bits(text) else (_UTF16, 16)
    return _matrix(_CHAR, (1, len(text)), name, _element(kind, text.encode(f"utf-{bits}-{_ORDER}", "replace")))


def _matrix(form: int, shape: tuple[int, int], name: str, content: bytes) -> bytes:
    flags, sizes = _element(_UINT32, struct.pack("=II", form, 0)), _element(_INT32, struct.pack("=ii", *shape))
    return _element(_MATRIX, flags + sizes + _element(_INT8, name.encode()) + content)


def _element(kind: int, body: bytes) -> bytes:
    return struct.pack("=II", kind, len(body)) + body + bytes(-len(body) % 8)
