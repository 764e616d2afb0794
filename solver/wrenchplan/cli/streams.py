"""Standard output and error. A windowed program has none, and the reader of a pipe may close it."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any, TextIO

_CLOSED_ON_WINDOWS = (109, 232, 233)


class _Guarded:
    """Windows calls a closed pipe an invalid argument. Only here can that be told from other invalid arguments."""

    def __init__(self, stream: TextIO | None) -> None:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console's code page may lack a user's letters
        self._stream = stream or Path(os.devnull).open("w", encoding="utf-8", errors="replace")  # noqa: SIM115

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._noticing_closed_pipe():
            return self._stream.write(text)

    def flush(self) -> None:
        with self._noticing_closed_pipe():
            self._stream.flush()

    @contextmanager
    def _noticing_closed_pipe(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            with Path(os.devnull).open("wb") as nowhere:  # or Python complains again as it exits
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if error.errno == errno.EINVAL or getattr(error, "winerror", None) in _CLOSED_ON_WINDOWS:
                raise BrokenPipeError from error
            raise


@contextmanager
def guarded_streams() -> Iterator[None]:
    """A closed pipe is a BrokenPipeError on every system, and at the latest as the block ends."""
    with redirect_stdout(_Guarded(sys.stdout)), redirect_stderr(_Guarded(sys.stderr)):
        try:
            yield
        finally:
            try:
                sys.stdout.flush()
            finally:
                sys.stderr.flush()
