"""Files as a virus scanner on Windows holds them, on any system."""

import os
from collections import Counter
from pathlib import Path


def scan_every_file(monkeypatch, refusals=2):
    """Each file that is there refuses the first attempts to replace, change or delete it."""
    attempts = Counter()

    def hinder(name, is_hindered=lambda *_: True):
        real = getattr(Path, name)

        def hindered(path, *arguments, **named):
            if os.path.exists(path) and is_hindered(*arguments):  # noqa: PTH110
                attempts[name, path] += 1
                if attempts[name, path] % (refusals + 1):
                    raise PermissionError(13, "The process cannot access the file")
            return real(path, *arguments, **named)

        monkeypatch.setattr(Path, name, hindered)

    hinder("replace")
    hinder("unlink")
    hinder("open", lambda mode="r", *_: mode not in ("r", "rb"))
