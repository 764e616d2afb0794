import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.installed.user import PROJECT
from virtual_display import virtual_display


@pytest.fixture(scope="session")
def places():
    """Makes folders that another user can reach, which pytest's own are not."""
    top = Path(tempfile.mkdtemp(prefix="wrenchplan-installed-")).resolve()
    top.chmod(0o755)

    def new(name):
        (top / name).mkdir()
        (top / name).chmod(0o755)
        return top / name

    yield new
    subprocess.run(["chmod", "-R", "u+w", top], check=True)
    shutil.rmtree(top)


@pytest.fixture(scope="session")
def bundle(places):
    """The archive that is handed on, unpacked and read-only."""
    archives = sorted(PROJECT.glob("dist/wrenchplan-*.tar.gz"), key=os.path.getmtime)
    assert archives, "run `python3 packaging/bootstrap.py bundle` first"
    place = places("opt")
    subprocess.run(["tar", "-xf", archives[-1], "-C", place], check=True)
    subprocess.run(["chmod", "-R", "a+rX,a-w", place], check=True)
    return place / "wrenchplan"


@pytest.fixture
def display():
    with virtual_display() as name:
        yield name
