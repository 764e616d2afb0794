#!/usr/bin/env python3
"""Runs Wrenchplan as a Windows program under Wine, on Debian 12 with micromamba. It sets itself up in build/wine.

python3 packaging/wine.py test           runs the file, command-line, printing and window journeys
python3 packaging/wine.py test --short   runs a part of each
python3 packaging/wine.py test PATH...   runs those tests; further arguments go to pytest
python3 packaging/wine.py bundle         builds the application and its installer, in dist/
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE, STDOUT

from bootstrap import (
    PROJECT,
    install_system_packages,
    make_environment,
    missing_system_packages,
    pip_install,
    python_of,
    say,
)
from build_bundle import pack_for_windows
from wine_prefix import running_windows, windows_path

HOME = PROJECT / "build" / "wine"
TOOLS = HOME / "tools"
PACKAGES = {
    "/usr/lib/wine/wine64": "wine64",
    "/usr/bin/wine": "wine",
    "/usr/share/wine/fonts/tahoma.ttf": "fonts-wine",
    "/usr/bin/Xvfb": "xvfb",
    "/usr/bin/makensis": "nsis",
    "/usr/bin/ld": "binutils",
}
QT = "PySide6-Essentials==6.8.3"  # 6.12 crashes in Wine 8, in mscms.WcsCreateIccProfile
# Qt's warnings fail a test. These are about what Wine lacks, and about a window that Windows gave another size.
QT_REMARKS = "PerMonitorVersion2|Unable to open monitor interface|EnableNonClientDpiScaling|Unable to set geometry"
PYTEST_SETTINGS = (f"qt_log_ignore={QT_REMARKS}", "faulthandler_timeout=600", "faulthandler_exit_on_timeout=true")

JOURNEYS = ["tests/files", "tests/cli", "tests/packaging", "tests/printing", "tests/journeys"]
SHORT_JOURNEYS = [
    *(f"tests/files/test_{name}.py" for name in ("safe_write", "frozen", "encodings", "workbook")),
    "tests/cli",
    "tests/packaging",
    *(f"tests/journeys/test_{name}.py" for name in ("main_job", "safety", "locks", "printing")),
]


def run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, cwd=PROJECT)


def windows_python(extra: str) -> Path:
    """With the project's wheel, its libraries and those of one extra."""
    home, project = HOME / extra, PROJECT / "pyproject.toml"
    mark = home / f"installed-{hashlib.sha256(project.read_bytes() + QT.encode()).hexdigest()[:16]}"
    if not mark.exists():
        say(f"Installing a Windows Python in {home.relative_to(PROJECT)}")
        shutil.rmtree(home, ignore_errors=True)
        source = ("--platform", "win-64", "--override-channels", "--channel", "conda-forge")
        run("micromamba", "create", "--quiet", "--yes", "--prefix", home, *source, "python=3.11")
        shutil.rmtree(home / "lib", ignore_errors=True)  # Windows would take it for Lib
        _install(home, "--requirements", project, "--extra", extra, QT)
        mark.touch()
    _install(home, "--no-deps", "--reinstall", PROJECT)
    return home / "python.exe"


def _install(home: Path, *what: object) -> None:
    """With uv, as pip would leave out what a library needs only on Windows."""
    target = ("--python-platform", "windows", "--python-version", "3.11", "--target", home / "Lib/site-packages")
    run(python_of(TOOLS), "-m", "uv", "pip", "install", "--quiet", "--link-mode", "copy", *target, *what)


def run_python(python: Path, *commands: list[str]) -> int:
    """Each in turn, up to the first that fails."""
    with running_windows(HOME / "prefix", python.with_name("ucrtbase.dll")) as environment:
        environment["WINEPATH"] = ";".join(map(windows_path, (python.parent, python.parent / "Library/bin")))
        environment["WINEQT_QPA_PLATFORM"] = "windows"  # Wine hands Qt's variables on only under such a name
        for words in commands:
            # Through pipes, as a file gives WinError 6.
            with subprocess.Popen(
                ["wine", python, *words], env=environment, cwd=PROJECT, stdin=PIPE, stdout=PIPE, stderr=STDOUT
            ) as process:
                assert process.stdout
                while written := os.read(process.stdout.fileno(), 4096):
                    os.write(1, written.replace(b"\r", b""))
            if process.returncode:
                return process.returncode
    return 0


def test(arguments: list[str]) -> int:
    chosen = SHORT_JOURNEYS if arguments == ["--short"] else arguments or JOURNEYS
    pytest = ["-m", "pytest", "-p", "no:cacheprovider", *(f"--override-ini={one}" for one in PYTEST_SETTINGS), *chosen]
    return run_python(
        windows_python("test"), ["tests/windows/add_printer.py"], ["-m", "wrenchplan", "--compile"], pytest
    )


def bundle() -> int:
    if failure := run_python(windows_python("bundle"), [windows_path(PROJECT / "packaging/build_bundle.py")]):
        return failure
    say(f"Built {pack_for_windows('-XTarget amd64-unicode')}")  # this Wine runs no 32-bit program
    return 0


def set_up() -> bool:
    if not shutil.which("micromamba"):
        say("The Windows Python comes from conda-forge. Please install micromamba, and then try again.")
        return False
    missing = [package for file, package in PACKAGES.items() if not Path(file).exists()] + missing_system_packages()
    return (not missing or install_system_packages(missing)) and make_environment(TOOLS) and pip_install(TOOLS, "uv")


def main(arguments: list[str]) -> int:
    verb = arguments[0] if arguments else ""
    if verb not in ("test", "bundle"):
        say(__doc__)
        return 0 if verb in ("-h", "--help") else 2
    if not set_up():
        return 1
    return test(arguments[1:]) if verb == "test" else bundle()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
