"""A Windows 10 in a folder, by Debian 12's Wine 8."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from subprocess import DEVNULL

from virtual_display import virtual_display

FONTS = r"HKLM\Software\Microsoft\Windows NT\CurrentVersion\Fonts"


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


@contextmanager
def running_windows(prefix: Path, runtime: Path) -> Iterator[dict[str, str]]:
    """The environment to run `wine` in. `runtime` is Microsoft's ucrtbase.dll, as Wine's lacks what numpy needs."""
    with virtual_display() as display:
        kept = ("PATH", "HOME", "OPENBLAS_CORETYPE")  # and nothing of this machine's Python or Qt
        environment = {name: os.environ[name] for name in kept if name in os.environ} | {
            "DISPLAY": display,
            "LANG": "C.UTF-8",
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            # The others would offer downloads, add to this desktop's menus, or wait for a click after a crash.
            "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
        }
        run = partial(subprocess.run, env=environment, stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL)
        try:
            if not (prefix / "drive_c/windows/system32/bcryptprimitives.dll").exists():
                _make_prefix(prefix, runtime, environment)
            # Started apart, Wine's services do not hold on to the first program's output.
            run(["wineserver", "--persistent"], check=True)
            run(["wine", "wineboot"], check=True)
            yield environment
        finally:
            run(["wineserver", "--kill"])
            run(["wineserver", "--wait"])


def _make_prefix(prefix: Path, runtime: Path, environment: dict[str, str]) -> None:
    run = partial(subprocess.run, env=environment, check=True, stdout=DEVNULL, stderr=DEVNULL)
    run(["wine", "wineboot", "--init"])
    run(["wine", "winecfg", "-v", "win10"])
    for font in Path("/usr/share/wine/fonts").glob("tahoma*.ttf"):  # Qt sees only the fonts that are registered
        shutil.copy(font, prefix / "drive_c/windows/Fonts")
        run(["wine", "reg", "add", FONTS, "/v", font.stem, "/d", font.name, "/f"])
    run(["wineserver", "--wait"])
    system = prefix / "drive_c/windows/system32"
    (system / runtime.name).unlink()  # it may be a link to Wine's own
    shutil.copy(runtime, system)

    # Wheels that are built with Rust import this library, which Wine 8 lacks.
    exports, empty = system / "bcryptprimitives.def", system / "bcryptprimitives.o"
    exports.write_text("LIBRARY bcryptprimitives\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n", "ascii")
    run(["as", "-o", empty, os.devnull])
    run(["objcopy", "-O", "pe-x86-64", empty])
    run(["ld", "-m", "i386pep", "--shared", "-e", "0", "-o", exports.with_suffix(".dll"), empty, exports])
