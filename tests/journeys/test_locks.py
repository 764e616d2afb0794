"""Plans and recovery copies that several computers reach."""

import os
import time

import pytest
from PySide6.QtCore import QLockFile
from PySide6.QtWidgets import QMessageBox

from tests.files.held import scan_every_file
from tests.journeys.test_safety import rename
from wrenchplan import example, load, save
from wrenchplan_desktop.document import lock
from wrenchplan_desktop.document.autosave import leftovers, recovery_folder
from wrenchplan_desktop.document.lock import Lock

FIRST_RELEASE = "4711\nWrenchplan\nPLANNING-2\nanother-id\n\n"
ANNA = f"{FIRST_RELEASE}anna\n0123"
AT_ANNAS = "plan.wplan is also open on the computer PLANNING-2 (user anna)."
PLAN = example("template")


def age(path, minutes):
    os.utime(path, (then := time.time() - 60 * minutes, then))
    return path


def locked(path, text=ANNA, minutes=0):
    path.write_bytes(text.encode())
    return age(path, minutes)


def a_minute_passes(planner):
    planner.window.files.autosave.lock_timer.timeout.emit()
    planner.settle()


def left_copy(original, text, minutes):
    recovery_folder().mkdir(parents=True, exist_ok=True)
    save(PLAN, copy := recovery_folder() / "left.wplan")
    copy.with_suffix(".txt").write_text(f"{original}\nWeek 2", "utf-8")
    locked(copy.with_suffix(".lock"), text, minutes)


@pytest.mark.parametrize(
    ("text", "minutes", "is_held"),
    [
        *((ANNA, 4, True), (ANNA, 6, False), (ANNA, -600, True)),
        *((FIRST_RELEASE, 23 * 60, True), (FIRST_RELEASE, 25 * 60, False)),
        *(("", 0, True), ("", 6, False), ("\0" * 40, 6, False)),
    ],
)
def test_a_lock_expires_by_the_drives_clock(tmp_path, monkeypatch, text, minutes, is_held):
    path = locked(tmp_path / "lock", text, minutes)
    monkeypatch.setattr("time.time", lambda: 4e9)
    own = Lock(path)
    assert bool(own.hold()) == is_held == (path.read_text() == text)
    own.release()


def test_a_lock_dated_in_the_future_expires_once_it_is_seen_to_stand_still(tmp_path, monkeypatch):
    own = Lock(path := locked(tmp_path / "lock", minutes=-600))
    for seconds, is_refreshed, is_held in (
        (0, False, True),
        (400, True, True),
        (600, False, True),
        (800, False, False),
    ):
        monkeypatch.setattr("time.monotonic", lambda seconds=seconds: seconds)
        if is_refreshed:
            age(path, -607)
        assert bool(own.hold()) == is_held


def test_this_release_and_the_first_respect_each_others_locks(tmp_path):
    old, new = QLockFile(str(path := tmp_path / "lock")), Lock(path)
    old.setStaleLockTime(0)
    assert old.tryLock(0)
    assert new.hold(takes_over=True).where == "in another window"
    old.unlock()
    assert not new.hold()
    age(path, 9999)
    assert not old.tryLock(0)
    assert Lock(path).hold()
    del new
    assert not path.exists()


def test_the_planner_is_told_who_has_the_plan_and_can_take_it_over(planner, tmp_path):
    file = locked(tmp_path / ".~plan.wplan.lock")
    planner.open_plan(PLAN, tmp_path / "plan.wplan")
    assert planner.window.notice.text.text() == AT_ANNAS
    planner.click(planner.window.notice.buttons["Take it over"])
    assert "anna" not in file.read_text("utf-8")
    rename(planner, "Mine")
    planner.press("Ctrl+S")
    assert load(tmp_path / "plan.wplan").settings.name == "Mine"


def test_a_lock_that_expires_while_the_plan_is_open_passes_to_this_window(planner, tmp_path):
    file = locked(tmp_path / ".~plan.wplan.lock")
    planner.open_plan(PLAN, tmp_path / "plan.wplan")
    age(file, 6)
    a_minute_passes(planner)
    assert planner.window.status.text.text() == "plan.wplan is no longer open elsewhere."


def test_an_open_window_keeps_its_locks_fresh_and_its_copy_there(planner, tmp_path):
    planner.open_plan(PLAN, tmp_path / "plan.wplan")
    rename(planner, "Mine")
    (autosave := planner.window.files.autosave).catch_up()
    planner.settle()
    files = [age(file, 60) for file in (tmp_path / ".~plan.wplan.lock", autosave.copy.with_suffix(".lock"))]
    before = [file.stat().st_mtime for file in files]
    autosave.copy.unlink()
    a_minute_passes(planner)
    assert all(file.stat().st_mtime > then + 3000 for file, then in zip(files, before, strict=True))
    assert load(autosave.copy).settings.name == "Mine"
    assert autosave.lock_timer.isActive()
    assert 3 * autosave.lock_timer.interval() < 1000 * lock.EXPIRES_SECONDS


def test_a_laptop_that_wakes_to_find_its_lock_taken_says_so_and_leaves_it(planner, tmp_path):
    planner.open_plan(PLAN, tmp_path / "plan.wplan")
    file = locked(tmp_path / ".~plan.wplan.lock")
    a_minute_passes(planner)
    assert planner.window.notice.text.text() == AT_ANNAS
    rename(planner, "Mine")
    planner.will_answer(QMessageBox.StandardButton.Cancel)
    planner.press("Ctrl+S")
    assert load(tmp_path / "plan.wplan") == PLAN
    planner.window.files.close()
    assert file.read_text() == ANNA


def test_opening_the_same_plan_again_meets_no_lock_and_clears_what_a_killed_save_left(planner, tmp_path):
    planner.open_plan(PLAN, tmp_path / "plan.wplan")
    left = locked(tmp_path / ".wrenchplan-0123456789ab.tmp", "half", 61)
    planner.window.files.open(tmp_path / "plan.wplan")
    planner.settle()
    assert not planner.window.notice.isVisible()
    assert (left.exists(), (tmp_path / ".~plan.wplan.lock").exists()) == (False, True)


@pytest.mark.parametrize(
    ("text", "minutes", "words"),
    [(ANNA, 6, "ended unexpectedly"), (ANNA, 1, "may still be running there"), (FIRST_RELEASE, 60, "PLANNING-2 kept")],
)
def test_no_lock_of_another_computer_hides_the_recovery_copy(planner, tmp_path, text, minutes, words):
    planner.press("Ctrl+N")
    save(PLAN, path := tmp_path / "plan.wplan")
    left_copy(age(path, 1), text, minutes)
    locked(tmp_path / ".~plan.wplan.lock")
    planner.window.files.open(path)
    planner.settle()
    assert words in planner.window.notice.text.text()
    assert AT_ANNAS in planner.window.notice.text.text()
    planner.click(planner.window.notice.buttons["Recover"])
    assert planner.document.is_modified
    assert planner.window.notice.text.text() == AT_ANNAS
    assert list(recovery_folder().glob("left.*")) == []


def test_a_scanner_hinders_neither_saving_nor_the_recovery_copy(planner, tmp_path, monkeypatch):
    planner.open_plan(PLAN, tmp_path / "plan.wplan")
    left_copy("", ANNA, 6)
    scan_every_file(monkeypatch)
    for name in ("One", "Two"):
        rename(planner, name)
        (autosave := planner.window.files.autosave).catch_up()
        planner.settle()
        assert load(autosave.copy).settings.name == name
    planner.press("Ctrl+S")
    assert (load(tmp_path / "plan.wplan").settings.name, autosave.copy.exists()) == ("Two", False)
    leftovers()[0].discard()
    assert leftovers() == []
    planner.window.files.close()
    planner.wait_until(lambda: not [*recovery_folder().iterdir(), *tmp_path.glob(".*")])
