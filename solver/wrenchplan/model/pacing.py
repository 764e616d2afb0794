"""Lets a window have the interpreter to itself while it answers the planner.

Qt calls into Python hundreds of times in one repaint, and each call would queue behind a background thread.
So the long loops call `give_way`, which costs next to nothing unless a window has asked for it.
"""

import threading

LONGEST_WAIT = 0.15  # seconds; after that, background work goes on regardless

_free = threading.Event()
_free.set()
_held_by: list[int] = []


def hold_background() -> None:
    _free.clear()
    _held_by[:] = [threading.get_ident()]


def release_background() -> None:
    _held_by.clear()
    _free.set()


def give_way() -> None:
    if _held_by and threading.get_ident() not in _held_by and not _free.wait(LONGEST_WAIT):
        release_background()
