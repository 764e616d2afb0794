"""A copy of unsaved work, from which it can be recovered after a crash."""

import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from wrenchplan.files.formats import save
from wrenchplan.files.retrying import remove
from wrenchplan.files.safe_write import write_safely
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.document.lock import REFRESH_MS, Lock, without_stalling
from wrenchplan_desktop.preferences import settings

EVERY_MS = 10_000


def recovery_folder() -> Path:
    return Path(settings().fileName()).parent / "recovery"


def _lock(copy: Path) -> Lock:
    return Lock(copy.with_suffix(".lock"))


def _remove(copy: Path) -> None:
    remove(copy)
    remove(copy.with_suffix(".txt"))


class Leftover(NamedTuple):
    """The copy of a window that was never closed."""

    copy: Path
    name: str
    original: Path | None
    written: datetime
    elsewhere: str  # the other computer, where its window may still be open

    def is_of(self, path: Path) -> bool:
        """The names first, as the original's drive may be out of reach."""
        return bool(self.original and self.original.name == path.name and self.original.resolve() == path.resolve())

    def discard(self) -> None:
        _remove(self.copy)
        remove(self.copy.with_suffix(".lock"))


def leftovers() -> list[Leftover]:
    """The newest first. A planner who moves to another computer after a crash cannot wait for a lock to expire."""
    found = []
    for copy in recovery_folder().glob("*.wplan"):
        holder = _lock(copy).other_holder()
        with suppress(OSError):
            if not (holder and holder.is_here):
                original, _, name = copy.with_suffix(".txt").read_text("utf-8", "replace").partition("\n")
                written, elsewhere = datetime.fromtimestamp(copy.stat().st_mtime), holder.where if holder else ""
                found.append(Leftover(copy, name, Path(original) if original else None, written, elsewhere))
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
        self.lock_timer = QTimer(self, interval=REFRESH_MS)
        self.lock_timer.timeout.connect(self._refresh_lock)
        self.lock_timer.start()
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

    def _refresh_lock(self) -> None:
        def is_kept(_: object) -> bool:
            self._lock.hold()
            return self.copy.exists()

        def write_again(is_kept: bool) -> None:
            if self._written and not is_kept:  # it was recovered or discarded on another computer
                self._written = None
                self.catch_up()

        if self._written:
            self._document.jobs.start("", is_kept, write_again)

    def _write(self, plan: Plan | None, about: str, replaced: Leftover | None) -> str:
        if plan is None:
            _remove(self.copy)
            return ""
        try:
            self.copy.parent.mkdir(parents=True, exist_ok=True)
            self._lock.hold()
            write_safely(self.copy.with_suffix(".txt"), about.encode("utf-8", "replace"))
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
        self.lock_timer.stop()
        without_stalling(lambda: _remove(self.copy))
        self._lock.release()
