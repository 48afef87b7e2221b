"""A row of node values as one SIMD value, so that each kernel is written once for every kind of block.

An array of shape (n,) holds one vector, and one of shape (n, WIDTH) a row-major block of them. A complex array
holds double-double numbers, the real part plus a correction in the imaginary part: some 32 digits, which voltage
differences need when the weights span more than 16 decades. Inside a kernel, `load(block, node)` gives lanes that
add, subtract and multiply by a number.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

from ..arrays import Floats
from ..compiled import kernel

# Eight single-precision numbers fill a 256-bit register, and eight doubles a cache line.
WIDTH = 8
CACHE_LINE = 64
# A row prefetched so many short steps ahead has arrived from memory when it is needed.
AHEAD = 48

# Callers leave out the first argument, the typing context, which a type checker cannot know.
intrinsic: Callable[[Any], Callable[..., Any]] = extending.intrinsic


@kernel
def aligned_rows(count: int) -> Floats:
    """Zeros in double precision, each row on a cache line of its own. One that straddles two costs twice as much."""
    padded = np.zeros((count + 1) * WIDTH)
    skip = -np.int64(padded.ctypes.data) % CACHE_LINE // padded.itemsize
    return padded[skip : skip + count * WIDTH].reshape(count, WIDTH)


class Lanes(types.Type):
    def __init__(self, dtype: Any, width: int) -> None:
        self.width = width
        self.compensated = dtype == types.complex128
        self.real = types.float32 if dtype == types.float32 else types.float64
        self.scalar = ir.FloatType() if dtype == types.float32 else ir.DoubleType()
        self.vector = ir.VectorType(self.scalar, width * (2 if self.compensated else 1))
        super().__init__(name=f"Lanes({dtype}, {width})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, lanes.vector)


def _lanes_of(block: Any) -> Lanes:
    if block.layout != "C":
        raise TypeError("A block must be contiguous and row-major.")
    return Lanes(block.dtype, 1 if block.ndim == 1 else WIDTH)


def _row_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    block_type, row_type = signature.args[:2]
    lanes = _lanes_of(block_type)
    data = context.make_array(block_type)(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], row_type, types.intp)
    first = builder.gep(data, [builder.mul(row, row.type(lanes.width))])
    return builder.bitcast(first, lanes.vector.as_pointer())


@intrinsic
def load(_: Any, block: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_address(context, builder, signature, arguments), align=4)

    return _lanes_of(block)(block, row), generate


@intrinsic
def store(_: Any, block: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _row_address(context, builder, signature, arguments), align=4)
        return context.get_dummy_value()

    return types.void(block, row, _lanes_of(block)), generate


@intrinsic
def prefetch(_: Any, block: Any, row: Any) -> Any:
    """Start bringing a row into the cache, for a load AHEAD steps later."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = builder.bitcast(_row_address(context, builder, signature, arguments), cgutils.voidptr_t)
        whole = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, whole, whole, whole])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, whole(0), whole(3), whole(1)])  # For reading, at all levels, as data.
        return context.get_dummy_value()

    return types.void(block, row), generate


@intrinsic
def dot(_: Any, lanes: Any, other: Any) -> Any:
    """The sum over the lanes of their products, as a float64."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wide = ir.VectorType(ir.DoubleType(), lanes.width)
        left, right = (_parts(builder, value)[0] if lanes.compensated else value for value in arguments)
        if lanes.real == types.float32:
            left, right = builder.fpext(left, wide), builder.fpext(right, wide)
        terms = builder.fmul(left, right)
        while terms.type.count > 1:
            terms = builder.fadd(*_parts(builder, terms))
        return builder.extract_element(terms, ir.IntType(32)(0))

    return types.float64(lanes, lanes), generate


def _shuffle(builder: Any, left: Any, right: Any, picks: list[int]) -> Any:
    return builder.shuffle_vector(left, right, ir.VectorType(ir.IntType(32), len(picks))(picks))


def _parts(builder: Any, value: Any) -> list[Any]:
    """The even and the odd entries: of a double-double, its leading parts and its corrections."""
    return [_shuffle(builder, value, value, list(range(first, value.type.count, 2))) for first in (0, 1)]


def _two_sum(builder: Any, left: Any, right: Any) -> tuple[Any, Any]:
    """Knuth's rounded sum and its exact error."""
    total = builder.fadd(left, right)
    taken = builder.fsub(total, left)
    return total, builder.fadd(builder.fsub(left, builder.fsub(total, taken)), builder.fsub(right, taken))


def _joined(builder: Any, leading: Any, correction: Any) -> Any:
    width = leading.type.count
    picks = [lane + offset for lane in range(width) for offset in (0, width)]
    return _shuffle(builder, *_two_sum(builder, leading, correction), picks)


@intrinsic
def _add(_: Any, lanes: Any, other: Any, negate: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right = arguments[0], builder.select(arguments[2], builder.fneg(arguments[1]), arguments[1])
        if not lanes.compensated:
            return builder.fadd(left, right)
        (left, left_low), (right, right_low) = _parts(builder, left), _parts(builder, right)
        total, error = _two_sum(builder, left, right)
        return _joined(builder, total, builder.fadd(error, builder.fadd(left_low, right_low)))

    return lanes(lanes, lanes, types.boolean), generate


@intrinsic
def _multiply(_: Any, lanes: Any, number: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        scalar = context.cast(builder, arguments[1], number, lanes.real)
        single = builder.insert_element(ir.VectorType(lanes.scalar, 1)(None), scalar, ir.IntType(32)(0))
        factor = _shuffle(builder, single, single, [0] * lanes.width)
        if not lanes.compensated:
            return builder.fmul(arguments[0], factor)
        leading, low = _parts(builder, arguments[0])
        fused_type = ir.FunctionType(factor.type, [factor.type] * 3)
        fused = cgutils.get_or_insert_function(builder.module, fused_type, f"llvm.fma.v{lanes.width}f64")
        product = builder.fmul(leading, factor)
        error = builder.call(fused, [leading, factor, builder.fneg(product)])
        return _joined(builder, product, builder.fadd(error, builder.fmul(low, factor)))

    return lanes(lanes, number), generate


@overload(operator.add, strict=False)
def _overload_add(left: Any, right: Any) -> Any:
    return (lambda left, right: _add(left, right, False)) if isinstance(left, Lanes) else None


@overload(operator.sub, strict=False)
def _overload_subtract(left: Any, right: Any) -> Any:
    return (lambda left, right: _add(left, right, True)) if isinstance(left, Lanes) else None


@overload(operator.mul, strict=False)
def _overload_multiply(left: Any, right: Any) -> Any:
    return (lambda left, right: _multiply(left, right)) if isinstance(left, Lanes) else None
