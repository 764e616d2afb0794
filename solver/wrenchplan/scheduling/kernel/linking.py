"""Leaves a function that only compiled code calls to be optimised within its callers.

numba would optimise it and make machine code of it, with all that it calls, and then do so again for each caller.
"""

from typing import Any

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _LinkedOnly(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        self._finalized = True
        whole, self._finalized = self._get_module_for_linking(), False
        # numba still stores a pointer in the function's environment variable, so that much has to exist.
        variables = (
            f'@"{one.name}" = common global ptr null' for one in whole.global_variables if "NumbaEnv" in one.name
        )
        self._final_module = binding.parse_assembly("\n".join(variables))


class LinkedOnly(Compiler):  # type: ignore[misc]
    def __init__(self, typing: Any, target: Any, _: Any, *others: Any) -> None:
        super().__init__(typing, target, _LinkedOnly(target.codegen(), "linked only"), *others)
