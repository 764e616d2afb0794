"""The decorator that compiles a kernel function, and the per-user cache of the machine code."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

F = TypeVar("F", bound=Callable[..., Any])


def _cache_folder() -> Path:
    """numba notices a change only in a function's own file, so the folder is named after the whole kernel."""
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("Wrenchplan", appauthor=False)
    return Path(root) / f"kernel-{digest.hexdigest()[:16]}"


CACHE_FOLDER = _cache_folder()


def _compile(function: F, **options: bool) -> F:
    # Without reference counting (_nrt) a call does not touch each array that it is handed.
    options = {"nogil": True, "_nrt": False, **options}
    others_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(CACHE_FOLDER)
    try:
        dispatcher = numba.njit(function, cache=True, error_model="numpy", **options)
    except RuntimeError:  # there is no folder to write to, so every start compiles
        dispatcher = numba.njit(function, error_model="numpy", **options)
    finally:
        numba.config.CACHE_DIR = others_folder
    # Left alone, numba compiles a function once more for each constant and each width of integer it is called with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda kinds, named: template(tuple(map(_widened, kinds)), named)
    return cast(F, dispatcher)


def _widened(kind: Any) -> Any:
    kind = numba.types.unliteral(kind)
    return numba.int64 if isinstance(kind, numba.types.Integer) and kind.signed else kind


def compiled(function: F) -> F:
    """For a function that Python calls."""
    return _compile(function, no_cfunc_wrapper=True)


def internal(function: F) -> F:
    """For a function that only compiled code calls; a call from Python crashes. It shortens the first start."""
    return _compile(function, no_cfunc_wrapper=True, no_cpython_wrapper=True)


def inlined(function: F) -> F:
    """For a small internal function in an inner loop."""
    return _compile(function, no_cfunc_wrapper=True, no_cpython_wrapper=True, forceinline=True)
