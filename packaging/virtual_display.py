"""A planner's screen on a machine that has none, for running the real window."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager

SCREEN = 1366, 768


@contextmanager
def virtual_display() -> Iterator[str]:
    """Its name, for the variable DISPLAY."""
    screen = "{}x{}x24".format(*SCREEN)
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", screen, "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            assert number, "Xvfb did not start"
            yield f":{number}"
        finally:
            server.terminate()
