"""Waiting for a file that another program holds for a moment."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.4, 0.5)  # seconds; two in all

Result = TypeVar("Result")


def patiently(action: Callable[[], Result]) -> Result:
    """Windows denies access to a file while a virus scanner or a sync client reads it (errors 5, 32 and 33)."""
    for pause in PAUSES:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def remove(file: Path) -> None:
    """If it is there, and can be removed."""
    with suppress(OSError):
        if file.exists():
            patiently(file.unlink)
