"""Names for the array types that the library passes around."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

AnyArray = TypeVar("AnyArray", bound=Array)


def read_only(array: AnyArray) -> AnyArray:
    """Lock an array of our own against writing, and return it."""
    array.flags.writeable = False
    return array


def descending(values: Floats) -> Indices:
    """The order of falling non-negative values, to six digits, and of rising index among equals."""
    # One sort of packed integers is several times faster than a stable argsort.
    keys = values.view(np.int64) + (1 << 31)
    keys &= -(1 << 32)
    np.subtract(np.arange(len(values), dtype=np.int32), keys, out=keys)
    keys.sort()
    return keys.astype(np.int32)
