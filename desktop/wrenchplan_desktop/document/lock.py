"""A file that says who is working on another, and that expires unless its holder keeps it fresh.

It begins with the five lines of a QLockFile, which is all that the first release writes and reads. QLockFile itself
cannot be refreshed, and on unlocking it deletes the file even where somebody else has taken it since.
"""

import getpass
import threading
import time
import uuid
import weakref
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QTemporaryDir

from wrenchplan.files.retrying import patiently, remove
from wrenchplan.files.temporary_files import drive_time

REFRESH_MS = 60_000
EXPIRES_SECONDS = 5 * 60
NEVER_REFRESHED_EXPIRES_SECONDS = 24 * 3600

_released: set[str] = set()  # their files may linger while a virus scanner reads them


class Holder(NamedTuple):
    """The lines of the file."""

    process: str = ""
    program: str = ""
    computer: str = ""
    computer_id: str = ""
    boot_id: str = ""
    user: str = ""
    lock_id: str = ""

    @property
    def is_here(self) -> bool:
        here = _this_process()
        return (self.computer, self.computer_id) == (here.computer, here.computer_id)

    @property
    def where(self) -> str:
        if self.is_here and self.user in ("", _this_process().user):
            return "in another window"
        computer = f"on the computer {self.computer}" if self.computer else "on another computer"
        return f"{computer} (user {self.user})" if self.user else computer


def _read(path: Path) -> Holder:
    return Holder(*patiently(lambda: path.read_text("utf-8", "replace")).split("\n")[: len(Holder._fields)])


@cache
def _this_process() -> Holder:
    """As Qt describes it, so that Qt can tell when it has ended."""
    folder, holder = QTemporaryDir(), Holder()
    lock = QLockFile(folder.filePath("lock"))
    with suppress(OSError, KeyError, ImportError):  # the last two where the user has no name
        lock.tryLock(0)
        holder = _read(Path(lock.fileName()))
        holder = holder._replace(user=getpass.getuser())
    lock.unlock()
    return holder


def _remove_own(path: Path, lock_id: str) -> None:
    with suppress(OSError):
        if _read(path).lock_id == lock_id:
            remove(path)


def without_stalling(work: Callable[[], object]) -> None:
    """For the window's thread, also once its jobs have ended. Python finishes the work before it exits."""
    thread = threading.Thread(target=work)
    thread.start()
    thread.join(0.05)


class Lock:
    """Apart from `release`, its methods belong in background jobs."""

    def __init__(self, path: Path) -> None:
        self._path, self._id, self._turn = path, uuid.uuid4().hex, threading.Lock()
        self._last_refresh, self._seen_at = 0.0, 0.0
        self._remove: Callable[[], object] | None = None

    def other_holder(self) -> Holder | None:
        """Whoever else holds it. A lock whose holder has gone is cleared."""
        try:
            holder, refreshed = _read(self._path), self._path.stat().st_mtime
        except OSError:
            return None
        if holder.lock_id == self._id:
            return None
        is_gone = holder.lock_id in _released or (not holder.is_here and self._has_expired(holder, refreshed))
        lock = QLockFile(str(self._path))
        lock.setStaleLockTime(0)
        if holder.is_here and not is_gone and lock.tryLock(0):  # which succeeds where the process has ended
            lock.unlock()
            return None
        return None if is_gone and self._clear() else holder

    def _has_expired(self, holder: Holder, refreshed: float) -> bool:
        if refreshed != self._last_refresh:
            self._last_refresh, self._seen_at = refreshed, time.monotonic()
        # A sync client dates the file by its holder's clock, which may be ahead. Watching it needs no common clock.
        age = max(drive_time(self._path.parent) - refreshed, time.monotonic() - self._seen_at)
        is_of_first_release = holder.computer and not holder.lock_id
        return age > (NEVER_REFRESHED_EXPIRES_SECONDS if is_of_first_release else EXPIRES_SECONDS)

    def _clear(self) -> bool:
        """Qt leaves the file alone while a window of the first release has it open."""
        with suppress(OSError):
            if _read(self._path).lock_id:
                remove(self._path)
            else:
                QLockFile(str(self._path)).removeStaleLockFile()
            return not self._path.exists()
        return True

    def hold(self, takes_over: bool = False) -> Holder | None:
        """Takes the lock or refreshes it, unless somebody else holds it. Where no file can be made, there is none."""
        with self._turn:
            if self._id in _released:
                return None
            if takes_over:
                self._clear()
            if holder := self.other_holder():
                return holder
            self._remove = self._remove or weakref.finalize(self, _remove_own, self._path, self._id)
            with suppress(OSError):
                self._write()
            return self.other_holder()  # who may have been quicker

    def _write(self) -> None:
        """By writing, and not by setting a time, so that it is the drive's clock that dates it."""
        is_own = self._path.exists() and _read(self._path).lock_id == self._id
        with patiently(lambda: self._path.open("r+b")) if is_own else self._path.open("xb") as file:
            file.write("\n".join(_this_process()._replace(lock_id=self._id)).encode("utf-8", "replace"))

    def release(self) -> None:
        """For good."""

        def remove_file() -> None:
            with self._turn:
                if self._remove:
                    self._remove()

        _released.add(self._id)
        without_stalling(remove_file)
