"""Runs the kernel's own functions as plain Python, for a first schedule while the compiler is still at work.

They see their arrays through views whose items are Python's integers. numpy's own are slow, and wrap at 32 bits.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from types import CellType, FunctionType, SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.pacing import give_way
from wrenchplan.model.progress import Stopped
from wrenchplan.scheduling.compilation.functions import INTERPRETER, KernelFunction
from wrenchplan.scheduling.kernel import simd
from wrenchplan.scheduling.kernel.compiling import call_at
from wrenchplan.scheduling.kernel.simd import WIDTH

Vector = NDArray[np.int32]
MASK, WORD = (1 << WIDTH) - 1, (1 << 64) - 1

IN_HASTE = ContextVar("in haste", default=False)  # the small searches within a first schedule are cut short


@contextmanager
def interpreting(goes_on: Callable[[], bool] = lambda: True) -> Iterator[None]:
    """Within this, the thread compiles nothing. That is too slow for a search. Raises Stopped unless it `goes_on`."""
    interpreter, haste = INTERPRETER.set(Interpreter(goes_on)), IN_HASTE.set(True)
    try:
        yield
    finally:
        INTERPRETER.reset(interpreter)
        IN_HASTE.reset(haste)


class Interpreter:
    def __init__(self, goes_on: Callable[[], bool]) -> None:
        self._goes_on = goes_on
        self._addressed: dict[int, Any] = {}
        self._copies: dict[int, Any] = {id(getattr(simd, name)): body for name, body in INTRINSICS.items()}
        self._copies[id(np)] = SimpleNamespace(int64=int, uint64=np.uint64)
        self._copies[id(call_at)] = lambda address, *arguments: self._addressed[address](*arguments)
        self._copies[id(simd.low_zeros)] = self._low_zeros

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        self._check()
        with np.errstate(over="ignore"):  # random numbers wrap around
            return self._copy_of(function)(*map(_view, arguments))

    def address_of(self, function: Callable[..., int]) -> int:
        self._addressed[id(function)] = self._copy_of(function)
        return id(function)

    def _check(self) -> None:
        give_way()
        if not self._goes_on():
            raise Stopped

    def _low_zeros(self, bits: int) -> int:
        """Every search for a time or a person comes by here, so this is where it can be stopped."""
        self._check()
        return (bits & -bits).bit_length() - 1 if bits else 64

    def _copy_of(self, function: Any) -> Any:
        """The same code, with each name that it uses standing for what can run without the compiler."""
        if id(function) not in self._copies:
            code, known = function.__code__, function.__globals__
            names = {name: self._plain(known[name]) for name in code.co_names if name in known}
            cells = tuple(CellType(self._plain(cell.cell_contents)) for cell in function.__closure__ or ())
            self._copies[id(function)] = FunctionType(code, names, None, function.__defaults__, cells)
        return self._copies[id(function)]

    def _plain(self, value: Any) -> Any:
        return self._copy_of(value.py_func) if isinstance(value, KernelFunction) else self._copies.get(id(value), value)


class _Table:
    """A memoryview has no rows of its own."""

    def __init__(self, array: NDArray[Any]) -> None:
        self._array, self._items, self.shape, self.flat = array, array.data, array.shape, array.reshape(-1)

    def __len__(self) -> int:
        return len(self._array)

    def __getitem__(self, at: Any) -> Any:
        try:
            return self._items[at]
        except (TypeError, NotImplementedError):
            return self._array[at].data

    def __setitem__(self, at: Any, value: int) -> None:
        self._items[at] = value


_record_type = cache(np.ctypeslib.as_ctypes_type)


def _view(value: Any) -> Any:
    if isinstance(value, tuple):
        return SimpleNamespace(**{name: _view(field) for name, field in value._asdict().items()})  # type: ignore[attr-defined]
    if not isinstance(value, np.ndarray):
        return value.item() if isinstance(value, np.generic) else value
    if value.dtype.names:
        return (_record_type(value.dtype) * len(value)).from_buffer(value.data)
    return value.data if value.ndim == 1 else _Table(value)


def _store(table: _Table, at: int, vector: Vector) -> None:
    table.flat[at : at + WIDTH] = vector


def _spread(amount: int, mask: int) -> Any:
    return amount if mask == -1 else (mask >> _PLACES & 1) * amount


_PLACES = np.arange(WIDTH)
# What simd.py has in machine code. Those for the genetic algorithm are left out.
INTRINSICS: dict[str, Callable[..., Any]] = {
    "load": lambda table, at: table.flat[at : at + WIDTH].copy(),
    "store": _store,
    "spread": _spread,
    "minus": np.subtract,
    "excess": lambda one, other: np.maximum(one - other, 0),
    "less": lambda one, other: int.from_bytes(np.packbits(one < other, bitorder="little").tobytes(), "little"),
    "mirrored": lambda mask: int(f"{mask & MASK:0{WIDTH}b}"[::-1], 2),
    "high_zeros": lambda bits: 64 - (bits & WORD).bit_length(),
    "ones": lambda bits: (bits & WORD).bit_count(),
}
