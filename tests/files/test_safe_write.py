import os
import subprocess
import sys
import threading
import time

import pytest

from tests.files.held import scan_every_file
from wrenchplan import example, load, save
from wrenchplan.files import retrying, temporary_files
from wrenchplan.files.safe_write import replacing
from wrenchplan.model.problems import PlanError

KILLED_SAVE = """
import os, pathlib, sys
from wrenchplan.files.safe_write import replacing

with replacing(pathlib.Path(sys.argv[1])) as temporary:
    temporary.write_text("half")
    print(flush=True)
    sys.stdin.readline()
    os._exit(9)
"""
on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows guards a file that is being read")


def write(path, text):
    with replacing(path) as temporary:
        temporary.write_text(text)


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.mark.parametrize("name", ["plan.wplan", "plan.xlsx"])
def test_saving_waits_for_a_scanner(tmp_path, monkeypatch, name):
    (tmp_path / name).write_text("old")
    scan_every_file(monkeypatch)
    save(plan := example("template"), tmp_path / name)
    assert load(tmp_path / name).settings == plan.settings
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_file_that_stays_locked_is_given_up_after_two_seconds(tmp_path, monkeypatch):
    write(tmp_path / "a", "old")
    monkeypatch.setattr("time.sleep", (pauses := []).append)
    monkeypatch.setattr("pathlib.Path.replace", lambda *_: (_ for _ in ()).throw(PermissionError(13, "In use")))
    with pytest.raises(PlanError, match="open in another program, such as Excel"):
        write(tmp_path / "a", "new")
    assert 1 <= sum(pauses) <= 2
    assert contents(tmp_path) == {"a": "old"}


@on_windows
@pytest.mark.parametrize("held", ["target", "temporary"])
def test_saving_waits_for_a_real_reader(tmp_path, held):
    write(target := tmp_path / "a", "old")
    with replacing(target) as temporary:
        temporary.write_text("new")
        reader = (target if held == "target" else temporary).open("rb")
        with pytest.raises(PermissionError):
            temporary.replace(target)
        threading.Timer(0.2, reader.close).start()
    assert contents(tmp_path) == {"a": "new"}


@on_windows
def test_a_real_reader_that_never_lets_go_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(retrying, "PAUSES", (0.01,))
    write(target := tmp_path / "a", "old")
    with target.open("rb"), pytest.raises(PlanError, match="open in another program"):
        write(target, "new")
    assert contents(tmp_path) == {"a": "old"}


@pytest.mark.slow
def test_the_file_of_a_save_is_spared_while_it_runs_and_cleared_once_it_is_killed(tmp_path):
    command = [sys.executable, "-c", KILLED_SAVE, tmp_path / "a"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as saving:
        saving.stdout.readline()
        write(tmp_path / "b", "one")
        assert sorted(contents(tmp_path).values()) == ["half", "one"]
    assert saving.returncode == 9
    write(tmp_path / "b", "two")
    assert contents(tmp_path) == {"b": "two"}


@pytest.mark.parametrize(
    ("name", "minutes", "stays"),
    [
        (".wrenchplan-0123456789ab.tmp", 61, False),
        (".wrenchplan-0123456789ab.tmp", 1, True),
        (".wrenchplan-00000000-999999999-0123456789ab.tmp", 61, False),
        (".wrenchplan-00000000-999999999-0123456789ab.tmp", 1, True),
        (".wrenchplan-notes.tmp", 9999, True),
        (".wrenchplan-0123456789ab.tmp.xlsx", 9999, True),
        ("0123456789ab.tmp", 9999, True),
    ],
)
def test_files_of_other_computers_and_of_the_first_release_go_by_the_drives_clock(
    tmp_path, monkeypatch, name, minutes, stays
):
    (left := tmp_path / name).write_text("half")
    os.utime(left, (then := time.time() - 60 * minutes, then))
    monkeypatch.setattr(temporary_files.time, "time", lambda: then + 10**6)  # this computer's clock is wrong
    write(tmp_path / "a", "new")
    assert set(contents(tmp_path)) == ({"a", name} if stays else {"a"})
