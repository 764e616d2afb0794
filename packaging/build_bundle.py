"""Builds the application in dist, tries it, and packs it to be handed on. `bootstrap.py bundle` runs this."""

import platform
import shutil
import subprocess
import sys
import tarfile
import tomllib
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent
DIST = PROJECT / "dist"
LINUX_BUNDLE, WINDOWS_BUNDLE = DIST / "linux" / "wrenchplan", DIST / "windows" / "wrenchplan"
ICONS = PROJECT / "resources/wrenchplan_resources/icons"
VERSION = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]["version"]


def freeze(bundle: Path) -> None:
    places = ["--distpath", str(bundle.parent), "--workpath", str(PROJECT / "build" / "pyinstaller" / sys.platform)]
    flags = ["--noconfirm", "--clean", "--log-level", "WARN"]
    subprocess.run([sys.executable, "-m", "PyInstaller", *flags, *places, HERE / "wrenchplan.spec"], check=True)


def finish_for_linux(bundle: Path) -> None:
    # Only these two have much to lose, and stripping breaks some libraries that a wheel's tools have patched.
    large = [*bundle.glob("_internal/libpython*"), *bundle.glob("_internal/llvmlite/binding/libllvmlite.so")]
    subprocess.run(["strip", "--strip-unneeded", *large], check=True)
    shutil.copytree(HERE / "linux", bundle / "desktop")
    shutil.copy(ICONS / "wrenchplan.svg", bundle / "desktop")
    (bundle / "desktop/install.sh").rename(bundle / "install.sh").chmod(0o755)


def pack_for_linux() -> Path:
    archive = DIST / f"wrenchplan-{VERSION}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(archive, "w:gz", compresslevel=6) as packed:
        packed.add(LINUX_BUNDLE, LINUX_BUNDLE.name, filter=_without_owner)
    return archive


def _without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
    return member


def pack_for_windows(*flags: str) -> Path:
    """NSIS also runs on Linux."""
    compiler = shutil.which("makensis") or shutil.which("makensis", path=r"C:\Program Files (x86)\NSIS")
    if not compiler:
        print("NSIS 3 was not found, so this step makes no installer", file=sys.stderr)
        return WINDOWS_BUNDLE
    installer = DIST / f"wrenchplan-{VERSION}-setup.exe"
    values = {"VERSION": VERSION, "BUNDLE": WINDOWS_BUNDLE, "ICON": ICONS / "wrenchplan.ico", "INSTALLER": installer}
    defines = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run([compiler, "-V2", "-WX", *flags, *defines, HERE / "windows/wrenchplan.nsi"], check=True)
    return installer


def main() -> int:
    system = platform.system()
    if system not in ("Linux", "Windows"):
        print("The bundle can be built on Linux and on Windows only", file=sys.stderr)
        return 2
    bundle = LINUX_BUNDLE if system == "Linux" else WINDOWS_BUNDLE
    try:
        freeze(bundle)
        if system == "Linux":
            finish_for_linux(bundle)
        subprocess.run([bundle / "wrenchplan", "--self-test"], check=True)
        print(f"Built {pack_for_linux() if system == 'Linux' else pack_for_windows()}")
    except subprocess.CalledProcessError as error:
        print(f"The build failed at: {' '.join(map(str, error.cmd))}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
