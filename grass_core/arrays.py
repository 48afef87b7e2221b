"""Names for the array types that the library passes around."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

AnyArray = TypeVar("AnyArray", bound=Array)

SORTED_BITS = 20


def read_only(array: AnyArray) -> AnyArray:
    """Lock an array of our own against writing, and return it."""
    array.flags.writeable = False
    return array


def round_to_bits(values: Floats, bits: int) -> Floats:
    """Round non-negative float64 values to so many bits of mantissa, in place, and return them."""
    pattern = values.view(np.int64)
    pattern += 1 << (51 - bits)
    pattern &= -(1 << (52 - bits))
    return values


def descending(values: Floats) -> Indices:
    """The order of falling non-negative values, to SORTED_BITS, and of rising index among equals."""
    # NumPy sorts 16-bit keys by radix. Two such passes are several times faster than one sort of the values.
    keys = ~round_to_bits(values.copy(), SORTED_BITS).view(np.uint64)
    order = np.argsort((keys >> 32).astype(np.uint16), kind="stable")
    return order[np.argsort((keys >> 48).astype(np.uint16)[order], kind="stable")].astype(np.int32)


def looked_up(table: Array, indices: Indices) -> Array:
    """`table[indices]`, a piece at a time: NumPy would first copy all 32-bit indices to 64 bits."""
    found, piece = np.empty(len(indices), table.dtype), 2**16
    for start in range(0, len(indices), piece):
        table.take(indices[start : start + piece], out=found[start : start + piece], mode="clip")
    return found
