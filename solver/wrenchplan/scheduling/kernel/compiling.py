"""The decorators that make a function part of the kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.extending import intrinsic

from wrenchplan.scheduling.compilation.functions import KernelFunction, address_with
from wrenchplan.scheduling.kernel.linking import LinkedOnly

F = TypeVar("F", bound=Callable[..., Any])

# Without reference counting (_nrt) a call does not touch each array that it is handed.
OPTIONS = {"error_model": "numpy", "_nrt": False}


def _compile(function: F, options: dict[str, bool], **pipeline: Any) -> F:
    options = {"nopython": True, "nogil": True, "no_cfunc_wrapper": True, **options}
    dispatcher = KernelFunction(function, OPTIONS | options, **pipeline)
    # Left alone, numba compiles a function once more for each constant and each width of integer it is called with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda kinds, named: template(tuple(map(_widened, kinds)), named)
    return cast(F, dispatcher)


def _widened(kind: Any) -> Any:
    kind = numba.types.unliteral(kind)
    return numba.int64 if isinstance(kind, numba.types.Integer) and kind.signed else kind


def compiled(function: F) -> F:
    """For a function that Python calls."""
    return _compile(function, {})


def internal(function: F) -> F:
    """For a function that only compiled code calls; a call from Python crashes. It is cached within its callers."""
    return _compile(function, {"no_cpython_wrapper": True}, pipeline_class=LinkedOnly)


def inlined(function: F) -> F:
    """For a small internal function in an inner loop. numba also inlines each function that this is first to call."""
    return _compile(function, {"no_cpython_wrapper": True, "forceinline": True}, pipeline_class=LinkedOnly)


def address_of(function: Callable[..., int], examples: tuple[object, ...]) -> int:
    """Compiles a function for such arguments, once, for `call_at`."""
    return address_with(function, examples, dict(OPTIONS))


@intrinsic  # type: ignore[untyped-decorator]
def call_at(_: Any, address: Any, *arguments: Any) -> Any:
    def call(context: Any, builder: Any, __: Any, values: Any) -> Any:
        given = [builder.extract_value(values[1], n) for n in range(len(arguments))]
        kind = ir.FunctionType(ir.IntType(64), [value.type for value in given])
        return builder.call(builder.inttoptr(values[0], kind.as_pointer()), given)

    return numba.int64(address, numba.types.StarArgTuple.from_types(arguments)), call
