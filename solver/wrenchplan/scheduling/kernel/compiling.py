"""The decorator that compiles a kernel function, and the per-user cache of the machine code."""

import hashlib
import logging
import os
import stat
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from llvmlite import ir
from llvmlite.binding import get_host_cpu_name
from numba.extending import intrinsic

from wrenchplan.scheduling.kernel.linking import LinkedOnly

F = TypeVar("F", bound=Callable[..., Any])

COMPILED_FOLDERS = ("kernel", "constraints", "objectives")


def _users_folder() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("Wrenchplan", appauthor=False))


def _temporary_folder() -> Path:
    if sys.platform == "win32":  # where each user has a temporary folder of their own
        return Path(tempfile.gettempdir()) / "Wrenchplan"
    folder = Path(tempfile.gettempdir()) / f"wrenchplan-{os.getuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o022:
        raise PermissionError(f"others can write to {folder}, and what lies there would be run")
    return folder


def _cache_folder() -> Path | None:
    """Compiled code holds the functions that it calls, so the folder is named after the whole kernel."""
    target = (numba.__version__, numba.config.BOUNDSCHECK, sys.version_info[:2], sys.platform, get_host_cpu_name())
    digest = hashlib.sha256(repr(target).encode())
    for source in sorted(path for name in COMPILED_FOLDERS for path in (Path(__file__).parents[1] / name).glob("*.py")):
        digest.update(source.read_bytes())
    for root in (_users_folder, _temporary_folder):
        with suppress(OSError):
            folder = root().absolute() / f"kernel-{digest.hexdigest()[:16]}"
            folder.mkdir(parents=True, exist_ok=True)
            # Not tempfile's, which on Windows tries name after name where it is refused.
            probe = folder / f"probe-{os.getpid()}"
            try:
                probe.write_bytes(b"a full disk takes an empty file")
            finally:
                probe.unlink(missing_ok=True)
            return folder
    return None


CACHE_FOLDER = _cache_folder()  # with none, every start compiles


@cache
def _source_digest(module_file: str) -> str:
    return hashlib.sha256(Path(module_file).with_suffix(".py").read_bytes()).hexdigest()[:8]


class CacheLocator:
    """Files machine code by its source's text. numba's own go by path and executable, which differ between starts."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        self._py_file = file  # numba names it in warnings
        self._digest, self._line = _source_digest(function.__globals__["__file__"]), function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "CacheLocator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(CACHE_FOLDER)

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return self._digest

    def get_disambiguator(self) -> str:
        return f"{self._line}-{self._digest}"


@cache
def _announce() -> None:
    logging.getLogger(__name__).info("Compiling for this computer, which takes about a minute the first time")


@contextmanager
def _our_cache() -> Iterator[None]:
    others, numba.config.CACHE_LOCATOR_CLASSES = numba.config.CACHE_LOCATOR_CLASSES, f"{__name__}.CacheLocator"
    try:
        yield
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = others


def _compile(function: F, **options: Any) -> F:
    # Without reference counting (_nrt) a call does not touch each array that it is handed.
    options = {"nogil": True, "_nrt": False, **options}
    with _our_cache():
        is_kept = CACHE_FOLDER is not None and "pipeline_class" not in options and not function.__closure__
        dispatcher = numba.njit(function, cache=is_kept, error_model="numpy", **options)
    translate = dispatcher._compiler.compile  # which is reached only when the cache has nothing

    def announced(*arguments: object) -> object:
        _announce()
        return translate(*arguments)

    dispatcher._compiler.compile = announced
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
    """For a function that only compiled code calls; a call from Python crashes. It is cached within its callers."""
    return _compile(function, no_cfunc_wrapper=True, no_cpython_wrapper=True, pipeline_class=LinkedOnly)


def inlined(function: F) -> F:
    """For a small internal function in an inner loop."""
    return _compile(
        function, no_cfunc_wrapper=True, no_cpython_wrapper=True, pipeline_class=LinkedOnly, forceinline=True
    )


_ADDRESSED: list[object] = []  # machine code lives only as long as its object


def address_of(function: Callable[..., int], examples: tuple[object, ...]) -> int:
    """Compiles a function for such arguments, for `call_at`."""
    with _our_cache():
        signature = numba.int64(*map(numba.typeof, examples))
        built = numba.cfunc(signature, cache=CACHE_FOLDER is not None, error_model="numpy", _nrt=False)(function)
    _ADDRESSED.append(built)
    return int(built.address)


@intrinsic  # type: ignore[untyped-decorator]
def call_at(_: Any, address: Any, *arguments: Any) -> Any:
    def call(context: Any, builder: Any, __: Any, values: Any) -> Any:
        given = [builder.extract_value(values[1], n) for n in range(len(arguments))]
        kind = ir.FunctionType(ir.IntType(64), [value.type for value in given])
        return builder.call(builder.inttoptr(values[0], kind.as_pointer()), given)

    return numba.int64(address, numba.types.StarArgTuple.from_types(arguments)), call
