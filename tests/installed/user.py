"""Somebody who has only the installed product: an empty home, a bare environment, and never root's rights."""

import json
import os
import subprocess
import time
from pathlib import Path

from pypdf import PdfReader

PROJECT = Path(__file__).parents[2]
NOBODY = 65534
PATIENCE = 900  # seconds, for a first start on a busy machine


class User:
    def __init__(self, place: Path, program: Path, *, drops_root: bool = True) -> None:
        self.program = program
        is_dropped = drops_root and os.geteuid() == 0
        self._identity = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if is_dropped else {}
        self.home, self.temporary = self.folder(place / "home"), self.folder(place / "tmp")
        self.desk = self.folder(place / "desk")
        # Some virtual processors need these to be told to OpenBLAS.
        self.environment = {name: value for name, value in os.environ.items() if name.startswith("OPENBLAS_")}
        self.environment |= {"HOME": str(self.home), "TMPDIR": str(self.temporary), "PATH": str(place / "nothing")}

    def folder(self, path: Path) -> Path:
        path.mkdir()
        if self._identity:
            os.chown(path, NOBODY, NOBODY)
        return path

    def start(self, *command: object, **options) -> subprocess.Popen:
        options = {"cwd": self.desk, "env": self.environment, "stdin": subprocess.DEVNULL, **options}
        return subprocess.Popen(list(map(str, command)), text=True, **self._identity, **options)

    def run(self, *command: object, **options) -> str:
        with self.start(*command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options) as process:
            try:
                output, errors = process.communicate(timeout=PATIENCE)
            finally:
                process.kill()
        assert process.returncode == 0, f"{command}\n{output}\n{errors}"
        return output

    def ask(self, *words: object) -> dict:
        return json.loads(self.run(self.program, *words, "--json"))

    def do_the_main_job(self) -> None:
        self.ask("example", "week", "-o", "backlog.xlsx")
        assert self.ask("schedule", "backlog.xlsx", "-o", "week.xlsx", "--time-limit", 1, "--repeatable")["scheduled"]
        judged = self.ask("check", "week.xlsx")
        assert judged["errors"] == judged["violations"] == []
        self.ask("print", "week.xlsx", "-o", "week.pdf", "--paper", "A3")
        assert "Riverside" in PdfReader(self.desk / "week.pdf").pages[0].extract_text()


def stamps(folder: Path) -> dict[Path, tuple[int, int]]:
    """Of each file. numba writes a new file for whatever it compiles, so equal stamps mean that it compiled nothing."""
    return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()}


def wait_for(find, what: str):
    deadline = time.monotonic() + PATIENCE
    while not (found := find()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.05)
    return found


def manual_of_the_checkout() -> set[str]:
    docs = PROJECT / "docs"
    return {path.relative_to(docs).as_posix() for path in (*docs.rglob("*.md"), *docs.glob("pictures/*.png"))}


def files_in(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in stamps(folder)}
