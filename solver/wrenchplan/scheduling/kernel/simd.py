"""Many slots of a resource at a time. LLVM fits these to whatever vector instructions the processor has.

The general kernel works on vectors of WIDTH numbers, and the fast path on LANES bytes. A mask has a bit for each.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

WIDTH, LANES = 32, 64
_BYTE, _NUMBER, _WORD = ir.IntType(8), ir.IntType(32), ir.IntType(64)
_BYTES, _NUMBERS = ir.VectorType(_BYTE, LANES), ir.VectorType(_NUMBER, WIDTH)


class _Vector(types.Type):  # type: ignore[misc]
    pass


class _InRegisters(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(manager, kind, _NUMBERS)


register_model(_Vector)(_InRegisters)
_VECTOR = _Vector("Vector")
_intrinsic: Callable[[Any], Callable[..., Any]] = intrinsic


def _address(context: Any, builder: Any, kind: Any, table: Any, at: Any, vector: Any) -> Any:
    """`at` counts through all of the table's rows."""
    array = context.make_array(kind)(context, builder, table)
    if context.enable_boundscheck:
        for index in (at, builder.add(at, _WORD(vector.count - 1))):
            cgutils.do_boundscheck(context, builder, index, array.nitems)
    return builder.bitcast(builder.gep(array.data, [at]), vector.as_pointer())


def _repeated(builder: Any, amount: Any, vector: Any) -> Any:
    first = builder.insert_element(vector(None), builder.trunc(amount, vector.element), _WORD(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_NUMBER, vector.count)(None))


@_intrinsic
def load(_: Any, table: Any, at: Any) -> Any:
    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, table, values[0], values[1], _NUMBERS), align=4)

    return _VECTOR(table, types.int64), code


@_intrinsic
def store(_: Any, table: Any, at: Any, vector: Any) -> Any:
    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        builder.store(values[2], _address(context, builder, table, values[0], values[1], _NUMBERS), align=4)
        return context.get_dummy_value()

    return types.none(table, types.int64, _VECTOR), code


@_intrinsic
def spread(_: Any, amount: Any, mask: Any) -> Any:
    """The amount wherever the mask has a bit, and else 0."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        chosen = builder.bitcast(builder.trunc(values[1], _NUMBER), ir.VectorType(ir.IntType(1), WIDTH))
        return builder.select(chosen, _repeated(builder, values[0], _NUMBERS), _NUMBERS(None))

    return _VECTOR(types.int64, types.int64), code


@_intrinsic
def minus(_: Any, one: Any, other: Any) -> Any:
    return _VECTOR(_VECTOR, _VECTOR), lambda _, builder, __, values: builder.sub(*values)


@_intrinsic
def excess(_: Any, one: Any, other: Any) -> Any:
    """By how much the one is greater, or 0."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.select(builder.icmp_signed(">", *values), builder.sub(*values), _NUMBERS(None))

    return _VECTOR(_VECTOR, _VECTOR), code


@_intrinsic
def less(_: Any, one: Any, other: Any) -> Any:
    """A mask."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.zext(builder.bitcast(builder.icmp_signed("<", *values), _NUMBER), _WORD)

    return types.int64(_VECTOR, _VECTOR), code


@_intrinsic
def mirrored(_: Any, mask: Any) -> Any:
    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.zext(builder.bitreverse(builder.trunc(values[0], _NUMBER)), _WORD)

    return types.int64(types.int64), code


@_intrinsic
def have_capacity(_: Any, room: Any, at: Any, amount: Any) -> Any:
    """A bit for each of the bytes from `at` on: whether it is at least `amount`."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        free = builder.load(_address(context, builder, room, values[0], values[1], _BYTES), align=1)
        return builder.bitcast(builder.icmp_unsigned(">=", free, _repeated(builder, values[2], _BYTES)), _WORD)

    return types.uint64(room, types.int64, types.int64), code


@_intrinsic
def take_capacity(_: Any, room: Any, at: Any, amount: Any, count: Any) -> Any:
    """Takes `amount` off each of the `count` bytes from `at` on. `count` is at most LANES."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        lanes = _address(context, builder, room, values[0], values[1], _BYTES)
        inside = builder.icmp_unsigned("<", _BYTES(list(range(LANES))), _repeated(builder, values[3], _BYTES))
        taken = builder.and_(builder.sext(inside, _BYTES), _repeated(builder, values[2], _BYTES))
        builder.store(builder.sub(builder.load(lanes, align=1), taken), lanes, align=1)
        return context.get_dummy_value()

    return types.none(room, types.int64, types.int64, types.int64), code


@_intrinsic
def low_zeros(_: Any, bits: Any) -> Any:
    return types.int64(bits), lambda _, builder, __, values: builder.cttz(values[0], cgutils.false_bit)


@_intrinsic
def high_zeros(_: Any, bits: Any) -> Any:
    return types.int64(bits), lambda _, builder, __, values: builder.ctlz(values[0], cgutils.false_bit)


@_intrinsic
def ones(_: Any, bits: Any) -> Any:
    return types.int64(bits), lambda _, builder, __, values: builder.ctpop(values[0])
