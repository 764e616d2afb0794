"""Where the window and the command line have a say in compiling. It loads no numba."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass

HOW_LONG = "a minute or two"


@dataclass
class Hooks:
    # Is told the module of a function that has no machine code yet. It may wait, or raise Stopped.
    before_loading: Callable[[str], None] = lambda _: None
    while_compiling: Callable[[], AbstractContextManager[object]] = nullcontext


HOOKS = Hooks()
