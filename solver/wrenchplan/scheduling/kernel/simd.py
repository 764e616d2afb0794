"""64 slots of a resource at a time. LLVM fits these to whatever vector instructions the processor has."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 64
_BYTE, _WORD = ir.IntType(8), ir.IntType(64)
_BYTES, _BITS = ir.VectorType(_BYTE, LANES), ir.VectorType(ir.IntType(1), LANES)


def _lanes_at(context: Any, builder: Any, kind: Any, room: Any, at: Any) -> Any:
    array = context.make_array(kind)(context, builder, room)
    if context.enable_boundscheck:
        for index in (at, builder.add(at, _WORD(LANES - 1))):
            cgutils.do_boundscheck(context, builder, index, array.nitems)
    return builder.bitcast(builder.gep(array.data, [at]), _BYTES.as_pointer())


def _in_every_lane(builder: Any, amount: Any) -> Any:
    first = builder.insert_element(_BYTES(None), builder.trunc(amount, _BYTE), _WORD(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


@intrinsic  # type: ignore[untyped-decorator]
def have_capacity(_: Any, room: Any, at: Any, amount: Any) -> Any:
    """A bit for each of the bytes from `at` on: whether it is at least `amount`."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        free = builder.load(_lanes_at(context, builder, room, *values[:2]), align=1)
        return builder.bitcast(builder.icmp_unsigned(">=", free, _in_every_lane(builder, values[2])), _WORD)

    return types.uint64(room, types.int64, types.int64), code


@intrinsic  # type: ignore[untyped-decorator]
def take_capacity(_: Any, room: Any, at: Any, amount: Any, count: Any) -> Any:
    """Takes `amount` off each of the `count` bytes from `at` on. `count` is at most LANES."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        lanes = _lanes_at(context, builder, room, *values[:2])
        inside = builder.icmp_unsigned("<", _BYTES(list(range(LANES))), _in_every_lane(builder, values[3]))
        taken = builder.and_(builder.sext(inside, _BYTES), _in_every_lane(builder, values[2]))
        builder.store(builder.sub(builder.load(lanes, align=1), taken), lanes, align=1)
        return context.get_dummy_value()

    return types.none(room, types.int64, types.int64, types.int64), code


@intrinsic  # type: ignore[untyped-decorator]
def low_zeros(_: Any, bits: Any) -> Any:
    return types.int64(types.uint64), lambda _, builder, __, values: builder.cttz(values[0], cgutils.false_bit)


@intrinsic  # type: ignore[untyped-decorator]
def high_zeros(_: Any, bits: Any) -> Any:
    return types.int64(types.uint64), lambda _, builder, __, values: builder.ctlz(values[0], cgutils.false_bit)
