"""What the application remembers from one start to the next."""

from pathlib import Path

from PySide6.QtCore import QSettings

MOST_RECENT_FILES = 8


def settings() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Wrenchplan", "Wrenchplan")


def remembered(name: str, default: str = "") -> str:
    value = settings().value(name, default)
    return value if isinstance(value, str) else default


def remember(name: str, value: str) -> None:
    settings().setValue(name, value)


def remember_among(name: str, word: str, most: int) -> None:
    """In a list of words, from which the oldest drop out."""
    remember(name, " ".join(list(dict.fromkeys([word, *remembered(name).split()]))[:most]))


def recent_files() -> list[Path]:
    return [Path(line) for line in remembered("recent files").split("\n") if line]


def add_recent_file(path: Path) -> None:
    paths = list(dict.fromkeys([path.absolute(), *recent_files()]))
    remember("recent files", "\n".join(map(str, paths[:MOST_RECENT_FILES])))
