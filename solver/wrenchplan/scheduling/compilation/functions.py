"""A kernel function as Python calls it."""

import logging
from collections.abc import Callable
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING, Any

import numba
from numba.core.ccallback import CFunc
from numba.core.registry import CPUDispatcher

from wrenchplan.scheduling.compilation.cache import cache_for
from wrenchplan.scheduling.compilation.hooks import HOOKS, HOW_LONG

if TYPE_CHECKING:
    from wrenchplan.scheduling.compilation.interpreter import Interpreter

INTERPRETER: "ContextVar[Interpreter | None]" = ContextVar("interpreter", default=None)

_ADDRESSED: dict[object, Any] = {}  # machine code lives only as long as its object


class KernelFunction(CPUDispatcher):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], options: dict[str, Any], **pipeline: Any) -> None:
        super().__init__(function, targetoptions=options, **pipeline)
        if not pipeline:
            self._cache = cache_for(function)
        _announce_compiling(self)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if interpreter := INTERPRETER.get():
            return interpreter.call(self.py_func, *arguments, **named)
        return super().__call__(*arguments, **named)

    def _compile_for_args(self, *arguments: Any, **named: Any) -> Any:
        HOOKS.before_loading(self.py_func.__module__)
        return super()._compile_for_args(*arguments, **named)


def address_with(function: Callable[..., int], examples: tuple[object, ...], options: dict[str, Any]) -> int:
    if interpreter := INTERPRETER.get():
        return interpreter.address_of(function)
    if function not in _ADDRESSED:
        HOOKS.before_loading(function.__module__)
        built: Any = CFunc(function, (tuple(map(numba.typeof, examples)), numba.int64), {}, options)
        built._cache = cache_for(function)
        _announce_compiling(built)
        built.compile()
        _ADDRESSED.setdefault(function, built)
    return int(_ADDRESSED[function].address)


@cache
def _announce() -> None:
    logging.getLogger(__name__).info(f"Compiling for this computer, which takes {HOW_LONG} the first time")


def _announce_compiling(function: Any) -> None:
    translate = function._compiler.compile  # which is reached only when the cache has nothing

    def announced(*arguments: object) -> object:
        with HOOKS.while_compiling():
            _announce()
            return translate(*arguments)

    function._compiler.compile = announced
