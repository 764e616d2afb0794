"""A copy of unsaved work, from which it can be recovered after a crash."""

import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from wrenchplan.files.formats import save
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.preferences import settings

EVERY_MS = 10_000


def recovery_folder() -> Path:
    return Path(settings().fileName()).parent / "recovery"


def _lock(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # it is stale when its process has ended, and not by age
    return lock


def _remove(copy: Path) -> None:
    for file in (copy, copy.with_suffix(".txt")):
        with suppress(OSError):
            file.unlink()


class Leftover(NamedTuple):
    """The copy of a window that was never closed."""

    copy: Path
    name: str
    original: Path | None
    written: datetime

    def discard(self) -> None:
        _remove(self.copy)


def leftovers() -> list[Leftover]:
    """The newest first."""
    found = []
    for copy in recovery_folder().glob("*.wplan"):
        lock = _lock(copy)
        with suppress(OSError):
            if lock.tryLock(0):
                lock.unlock()
                original, _, name = copy.with_suffix(".txt").read_text("utf-8", "replace").partition("\n")
                written = datetime.fromtimestamp(copy.stat().st_mtime)
                found.append(Leftover(copy, name, Path(original) if original else None, written))
    return sorted(found, key=lambda one: one.written, reverse=True)


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self._work = document, Latest(document.jobs)
        self.copy = recovery_folder() / f"{uuid.uuid4().hex}.wplan"
        self._lock, self._has_failed = _lock(self.copy), False
        self._written: Plan | None = None
        self._replaced: Leftover | None = None
        self.timer = QTimer(self, interval=EVERY_MS)
        self.timer.timeout.connect(self.catch_up)
        self.timer.start()
        document.saved.connect(self.catch_up)
        document.opened.connect(self.catch_up)

    def take_over(self, leftover: Leftover) -> None:
        """The old copy goes once this window has one of its own."""
        self._replaced, self._written = leftover, None
        self.catch_up()

    def catch_up(self) -> None:
        document, replaced = self._document, self._replaced
        plan, about = document.plan if document.is_modified else None, f"{document.path or ''}\n{document.name}"
        if plan is not self._written:
            self._written, self._replaced = plan, None
            self._work.ask(lambda: self._write(plan, about, replaced), self._note)

    def _write(self, plan: Plan | None, about: str, replaced: Leftover | None) -> str:
        if plan is None:
            _remove(self.copy)
            return ""
        try:
            self.copy.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            self.copy.with_suffix(".txt").write_text(about, "utf-8", "replace")
            save(plan, self.copy)
        except (OSError, PlanError) as error:
            return f"Unsaved work cannot be kept for recovery, so save often. {error}"
        if replaced:
            replaced.discard()
        return ""

    def _note(self, failure: str) -> None:
        if failure:
            self._written = None
        if failure and not self._has_failed:
            self.failed.emit(failure)
        self._has_failed = bool(failure)

    def close(self) -> None:
        """Once the planner has saved or given up the changes, and all jobs have ended."""
        self.timer.stop()
        _remove(self.copy)
        self._lock.unlock()
