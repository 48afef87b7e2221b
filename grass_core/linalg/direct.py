"""General sparse Cholesky factorisation: CHOLMOD where scikit-sparse is installed, otherwise QDLDL."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from ..arrays import Floats
from .ordering import minimum_degree

AFFORDABLE_WORK = 2e10  # Multiply-adds: some seconds.


@dataclass(frozen=True)
class DirectFactor:
    backend: str
    _solve: Callable[[Floats], Floats]
    _count: Callable[[], int]

    def solve(self, b: ArrayLike) -> Floats:
        return self._solve(np.asarray(b, dtype=np.float64))

    @property
    def nnz(self) -> int:
        """Entries of the triangular factor, with its diagonal. Counting may copy the factor."""
        return self._count()


@cache
def _cholmod() -> Any:
    try:
        from sksparse import cholmod

        version = metadata.version("scikit-sparse")
    except ImportError:
        return None
    if not version.startswith("0.4."):
        warnings.warn(f"scikit-sparse {version} is not used: only 0.4 is supported.", stacklevel=2)
        return None
    return cholmod


def has_cholmod() -> bool:
    return _cholmod() is not None


def is_affordable(matrix: sp.sparray, work_limit: float = AFFORDABLE_WORK) -> bool:
    """Whether a symmetric matrix can be factorised within the limit, judged from its pattern."""
    pattern = sp.csr_array(matrix - sp.diags_array(matrix.diagonal(), dtype=matrix.dtype))
    starts, neighbours = pattern.indptr.astype(np.int32), pattern.indices.astype(np.int32)
    return bool(minimum_degree(starts, neighbours, float(work_limit))[1] < np.inf)


def factorize(matrix: sp.sparray) -> DirectFactor:
    """Factorise a symmetric matrix. Raises `numpy.linalg.LinAlgError` unless it is positive definite."""
    columns = sp.csc_matrix(matrix, dtype=np.float64)
    if columns.shape[0] == 0:
        return DirectFactor("none", np.copy, lambda: 0)
    return _with_cholmod(columns) if has_cholmod() else _with_qdldl(columns)


def _with_cholmod(matrix: sp.csc_matrix) -> DirectFactor:
    try:
        factor = _cholmod().cholesky(matrix)
    except _cholmod().CholmodNotPositiveDefiniteError as error:
        raise _not_definite() from error
    # Small matrices get an LDL', which goes through on indefinite ones too.
    if not (factor.D() > 0).all():
        raise _not_definite()
    return DirectFactor("CHOLMOD", factor.solve_A, lambda: int(factor.copy().LD().nnz))


def _with_qdldl(matrix: sp.csc_matrix) -> DirectFactor:
    import qdldl

    if not (matrix.diagonal() > 0).all():
        raise _not_definite()
    try:
        factor = qdldl.Solver(sp.triu(matrix, format="csc"), upper=True)
    except (RuntimeError, ValueError) as error:
        raise _not_definite() from error
    lower, pivots, _ = factor.factors()
    if not (pivots > 0).all():
        raise _not_definite()
    nnz = int(lower.nnz) + len(pivots)

    def solve(b: Floats) -> Floats:
        return factor.solve(b) if b.ndim == 1 else np.column_stack([factor.solve(column) for column in b.T])

    return DirectFactor("QDLDL", solve, lambda: nnz)


def _not_definite() -> np.linalg.LinAlgError:
    return np.linalg.LinAlgError("The matrix is not positive definite.")
