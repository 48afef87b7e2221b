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
    # One sort of packed integers is several times faster than a stable argsort.
    keys = round_to_bits(values.copy(), SORTED_BITS).view(np.int64)
    np.subtract(np.arange(len(values), dtype=np.int32), keys, out=keys)
    keys.sort()
    return keys.astype(np.int32)
