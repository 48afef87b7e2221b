"""The former name of `simd`."""

from .simd import WIDTH, dot, load, store

__all__ = ["WIDTH", "dot", "load", "store"]
