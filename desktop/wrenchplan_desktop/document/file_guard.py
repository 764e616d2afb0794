"""Watches over the plan's file: who else has it open, whether it has changed, and its backup."""

from pathlib import Path

from wrenchplan.files.formats import WPLAN, save
from wrenchplan.files.retrying import patiently
from wrenchplan.files.safe_write import check_writable, replacing
from wrenchplan.model.plan import Plan
from wrenchplan_desktop.document.lock import Lock

Stamp = tuple[int, int] | None


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def backup_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.bak")


class FileGuard:
    """Its methods touch the disk, which may be far away, so they belong in background jobs."""

    def __init__(self, path: Path) -> None:
        self.path, self.stamp = path, stamp_of(path)
        self._lock = Lock(path.with_name(f".~{path.name}.lock"))

    def open_elsewhere(self, takes_over: bool = False) -> str:
        """Says who else has the file. If nobody has, it is held for this window. Workbooks are never saved to."""
        holder = self._lock.hold(takes_over) if self.path.suffix.lower() == WPLAN.writes else None
        return f"{self.path.name} is also open {holder.where}." if holder else ""

    def has_changed(self) -> bool:
        return stamp_of(self.path) not in (self.stamp, None)

    def objection(self) -> str:
        """Why saving now could lose somebody's work."""
        if self.has_changed():
            return f"{self.path.name} has been changed on disk since it was opened here."
        return self.open_elsewhere()

    def save(self, plan: Plan) -> None:
        check_writable(self.path)
        if self.path.exists():
            with replacing(backup_of(self.path)) as temporary:
                temporary.write_bytes(patiently(self.path.read_bytes))
        save(plan, self.path)
        self.stamp = stamp_of(self.path)

    def release(self) -> None:
        self._lock.release()
