"""The hidden files that a save writes first, and the clearing of those that a killed save has left."""

import ctypes
import os
import re
import socket
import sys
import time
import uuid
import zlib
from contextlib import suppress
from pathlib import Path

from wrenchplan.files.retrying import remove

LONGEST_SAVE_SECONDS = 3600
_COMPUTER = f"{zlib.crc32(os.fsencode(socket.gethostname())):08x}"
# The first release named neither the computer nor the process.
_NAME = re.compile(r"\.wrenchplan-(?:(?P<computer>[0-9a-f]{8})-(?P<process>[0-9]{1,9})-)?[0-9a-f]{12}\.tmp")


def temporary_in(folder: Path) -> Path:
    return folder / f".wrenchplan-{_COMPUTER}-{os.getpid()}-{uuid.uuid4().hex[:12]}.tmp"


def drive_time(folder: Path) -> float:
    """Now, by the clock that dates the folder's files. A shared drive's may differ from this computer's."""
    probe = temporary_in(folder)
    try:
        probe.write_bytes(b"\n")
        return probe.stat().st_mtime
    except OSError:
        return time.time()
    finally:
        remove(probe)


def clear_abandoned(folder: Path) -> None:
    """At once where their process ran on this computer and has ended. Of others, only their age can tell."""
    with suppress(OSError):
        now = None
        for name in filter(None, map(_NAME.fullmatch, os.listdir(folder))):  # noqa: PTH208
            with suppress(OSError):
                file = folder / name[0]
                has_ended = name["computer"] == _COMPUTER and not _is_running(int(name["process"]))
                if has_ended or (now := now or drive_time(folder)) - file.stat().st_mtime > LONGEST_SAVE_SECONDS:
                    file.unlink()


def _is_running(process: int) -> bool:
    if sys.platform == "win32":  # where `os.kill` would send Ctrl+C
        synchronize, no_such_process, has_ended = 0x100000, 87, 0
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        if not (handle := kernel.OpenProcess(synchronize, False, process)):
            return ctypes.get_last_error() != no_such_process
        state = kernel.WaitForSingleObject(handle, 0)
        kernel.CloseHandle(handle)
        return bool(state != has_ended)
    try:
        os.kill(process, 0)
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True
