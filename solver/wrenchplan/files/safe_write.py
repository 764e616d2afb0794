"""Writing that never damages the file that is already there."""

import errno
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from wrenchplan.files.retrying import patiently, remove
from wrenchplan.files.temporary_files import clear_abandoned, temporary_in
from wrenchplan.model.problems import PlanError


def check_writable(target: Path) -> None:
    """Refuses early what would otherwise fail only after long work."""
    if target.is_dir():
        raise PlanError.about_file(target, "cannot-write", "this is a folder; give a file's name")
    if not target.parent.is_dir():
        raise PlanError.about_file(target, "cannot-write", f"the folder {target.parent} does not exist")
    if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & stat.S_IWUSR):
        raise PlanError.about_file(target, "cannot-write", "the file is read-only; choose another name")
    # On a network drive or another system, replacing an open file succeeds, and Excel's next save undoes it.
    owners = (f"~${target.name}", f".~lock.{target.name}#")
    if target.exists() and (owner := next(filter(Path.exists, map(target.with_name, owners)), None)):
        message = (
            f"the file is open in Excel or LibreOffice; close it there. If it is not, delete {owner.name} beside it"
        )
        raise PlanError.about_file(target, "cannot-write", message)


def refuse_same_file(target: Path, source: Path | str, what: str) -> None:
    """By whatever name or link it is reached."""
    source = Path(source)
    is_same = target.samefile(source) if target.exists() and source.exists() else target.resolve() == source.resolve()
    if is_same:
        raise PlanError.about_file(target, "cannot-write", f"this would replace {what}; choose another name")


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Gives a temporary name beside the target. Once written, it is flushed to disk and takes the target's place."""
    real = Path(os.path.realpath(target))  # a link keeps pointing at the file
    temporary = temporary_in(real.parent)
    try:
        check_writable(target)
        clear_abandoned(real.parent)
        yield temporary  # not made beforehand, or a scanner could be holding it already
        with patiently(lambda: temporary.open("r+b")) as written:
            os.fsync(written.fileno())
        if real.exists():
            patiently(lambda: shutil.copymode(real, temporary))
        patiently(lambda: temporary.replace(real))
    except OSError as error:
        raise PlanError.about_file(target, "cannot-write", f"not saved: {_cause(error)}") from error
    finally:
        remove(temporary)


def write_safely(target: Path, content: bytes) -> None:
    with replacing(target) as temporary:
        temporary.write_bytes(content)


def _cause(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "it is open in another program, such as Excel, or you may not write here"
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "the disk is full"
    return error.strerror or str(error)
