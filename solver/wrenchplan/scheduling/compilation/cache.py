"""The per-user cache of machine code. A file that is damaged or cannot be written only costs a compilation."""

import hashlib
import io
import os
import stat
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from llvmlite.binding import get_host_cpu_name
from numba.core.caching import CompileResultCacheImpl, FunctionCache, IndexDataCacheFile, NullCache

COMPILED_FOLDERS = ("kernel", "constraints", "objectives")
MARK = "complete"  # lists the files that a start needs
CHECKSUM_BYTES = 32

write_failed = threading.Event()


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


def _sealed(content: bytes) -> bytes:
    return content + hashlib.sha256(content).digest()


def _intact(path: Path) -> bytes | None:
    """The content, if it is what was written. LLVM would crash on damaged code, or run it."""
    with suppress(OSError):
        found = path.read_bytes()
        if found == _sealed(found[:-CHECKSUM_BYTES]):
            return found[:-CHECKSUM_BYTES]
    return None


class _SealedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Each ends with a checksum, which pickle passes over."""

    def save(self, key: object, data: object) -> None:
        super().save(key, (key, data))

    def load(self, key: object) -> object:
        """An index that was begun anew may point at another signature's file."""
        own_key, data = super().load(key) or (None, None)
        return data if own_key == key else None

    def _load_index(self) -> Any:
        with suppress(OSError):
            if _intact(Path(self._index_path)):
                return super()._load_index()
        return {}

    def _load_data(self, name: str) -> Any:
        return _intact(Path(self._data_path(name))) and super()._load_data(name)

    @contextmanager
    def _open_for_write(self, path: str) -> Iterator[io.BytesIO]:
        yield (content := io.BytesIO())
        with super()._open_for_write(path) as file:
            file.write(_sealed(content.getvalue()))
            file.flush()
            os.fsync(file.fileno())


class _Located(CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (CacheLocator,)


class _Cache(FunctionCache):  # type: ignore[misc]
    _impl_class = _Located

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _SealedFiles(
            self.cache_path, self._impl.filename_base, self._impl.locator.get_source_stamp()
        )

    def save_overload(self, signature: object, code: object) -> None:
        try:
            self._save_overload(signature, code)
        except OSError:
            write_failed.set()


def cache_for(function: Callable[..., Any]) -> Any:
    return _Cache(function) if CACHE_FOLDER and not function.__closure__ else NullCache()


def is_complete() -> bool:
    if CACHE_FOLDER is None or (names := _intact(CACHE_FOLDER / MARK)) is None:
        return False
    return all(_intact(CACHE_FOLDER / name) for name in names.decode().splitlines())


def mark_complete() -> None:
    if CACHE_FOLDER and not write_failed.is_set():
        names = "\n".join(sorted(path.name for path in CACHE_FOLDER.glob("*.nb[ic]") if _intact(path)))
        with suppress(OSError):
            (CACHE_FOLDER / MARK).write_bytes(_sealed(names.encode()))
