"""The arrays that travel to the viewer, each known by a name that nobody could guess."""

import base64
import hashlib
import secrets
from collections.abc import Callable
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from ..arrays import Array

# A smaller array rides inside the scene, which spares a request.
INLINE_BYTES = 128 * 1024

_alive: WeakValueDictionary[str, "Parcel"] = WeakValueDictionary()


class Parcel:
    """Bytes that the viewer may ask for, for as long as anything holds the parcel."""

    def __init__(self, name: str, source: Any, encode: Callable[[Any], bytes]) -> None:
        self.name, self._source, self._encode = name, source, encode

    @staticmethod
    def of(data: bytes) -> "Parcel":
        """Named by its content, so that the viewer need not fetch what it has."""
        name = hashlib.sha256(data).hexdigest()[:32]
        return _alive.setdefault(name, Parcel(name, data, bytes))

    @staticmethod
    def on_demand(source: Any, encode: Callable[[Any], bytes]) -> "Parcel":
        """For what is seldom wanted: nothing is encoded until somebody asks."""
        name = secrets.token_hex(16)
        return _alive.setdefault(name, Parcel(name, source, encode))

    @staticmethod
    def named(name: str) -> "Parcel | None":
        return _alive.get(name)

    def data(self) -> bytes:
        return self._encode(self._source)


def inline(data: bytes) -> dict[str, str]:
    return {"base64": base64.b64encode(data).decode()}


def as_bytes(values: Array, dtype: str) -> bytes:
    """`dtype` should be little-endian, as every browser is."""
    return np.ascontiguousarray(values, dtype=dtype).tobytes()


def as_doubles(values: Array) -> bytes:
    """Without the digits that a tooltip does not show, so that they compress well."""
    bits = np.ascontiguousarray(values, dtype="<f8").view("<u8")
    return ((bits + np.uint64(1 << 35)) & ~np.uint64((1 << 36) - 1)).tobytes()
