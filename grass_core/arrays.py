"""Names for the array types that the library passes around."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .compiled import kernel

Array = NDArray[Any]
Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

AnyArray = TypeVar("AnyArray", bound=Array)

# Values that agree to a millionth count as equal, so that rounding noise does not decide their order.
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
    return _radix_sort(np.ascontiguousarray(values, dtype=np.float64).view(np.int64))


@kernel
def _radix_sort(patterns: Indices) -> Indices:
    """Three passes over 11 bits of the key, which travels in the upper half of a word, above its index."""
    words, spare = np.empty(len(patterns), np.uint64), np.empty(len(patterns), np.uint64)
    starts, dropped = np.zeros((3, 2049), np.int32), 52 - SORTED_BITS
    for index in range(len(patterns)):
        key = ~(patterns[index] + (1 << dropped - 1)) >> dropped & 0x7FFFFFFF
        words[index] = key << 32 | index
        for digit in range(3):
            starts[digit, (key >> 11 * digit & 2047) + 1] += 1
    for digit in range(3):
        free = starts[digit]
        if free.max() == len(words):
            continue
        for value in range(2048):
            free[value + 1] += free[value]
        for word in words:
            bucket = word >> np.uint64(32 + 11 * digit) & np.uint64(2047)
            spare[np.uint32(free[bucket])] = word
            free[bucket] += 1
        words, spare = spare, words
    order = np.empty(len(words), np.int32)
    for index in range(len(words)):
        order[index] = words[index] & np.uint64(0x7FFFFFFF)
    return order


def looked_up(table: Array, indices: Indices) -> Array:
    """`table[indices]`, a piece at a time: NumPy would first copy all 32-bit indices to 64 bits."""
    found, piece = np.empty(len(indices), table.dtype), 2**16
    for start in range(0, len(indices), piece):
        table.take(indices[start : start + piece], out=found[start : start + piece], mode="clip")
    return found
