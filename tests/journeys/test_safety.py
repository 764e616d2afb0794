import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from PySide6.QtWidgets import QApplication, QMessageBox

from wrenchplan import example, load, save, schedule
from wrenchplan.editing.cells import with_settings
from wrenchplan_desktop.document.autosave import EVERY_MS, leftovers
from wrenchplan_desktop.document.file_guard import FileGuard
from wrenchplan_desktop.document.scheduler import RunChoices
from wrenchplan_desktop.window.save_dialog import proposed_path

Button = QMessageBox.StandardButton


def rename(planner, name):
    planner.document.change("Rename", with_settings(planner.document.plan, {"Name": name}))


@pytest.mark.parametrize("moment", ["editing", "saving"])
def test_a_killed_process_loses_neither_the_edit_nor_the_file(planner, tmp_path, moment):
    save(example("week"), tmp_path / "plan.wplan")
    command = [sys.executable, "-m", "tests.journeys.doomed_window", tmp_path, moment]
    assert subprocess.run(command, cwd=Path(__file__).parents[2], timeout=120).returncode == 9
    assert load(tmp_path / "plan.wplan") == example("week")
    assert planner.window.files.autosave.timer.interval() == EVERY_MS <= 20_000

    planner.window.files.offer_recovery()
    planner.settle()
    planner.click(planner.window.notice.buttons["Recover"])
    assert (planner.document.name, planner.document.is_modified) == ("Edited", True)
    planner.press("Ctrl+S")
    assert load(tmp_path / "plan.wplan").settings.name == "Edited"
    assert leftovers() == list(tmp_path.glob(".*.tmp")) == []


def test_a_running_windows_copy_is_not_offered_for_recovery(planner):
    planner.press("Ctrl+N")
    rename(planner, "Mine")
    planner.window.files.autosave.catch_up()
    planner.settle()
    assert planner.window.files.autosave.copy.exists()
    assert leftovers() == []


def test_saving_keeps_a_backup_and_opening_is_not_undoable(planner, tmp_path):
    planner.open_plan(example("week"), tmp_path / "plan.wplan")
    assert not planner.document.undo_stack.canUndo()
    rename(planner, "Second")
    planner.press("Ctrl+S")
    assert load(tmp_path / "plan.wplan.bak") == example("week")


def test_a_file_that_changed_on_disk_is_not_silently_overwritten(planner, tmp_path):
    planner.open_plan(example("week"), tmp_path / "plan.wplan")
    save(example("shutdown"), tmp_path / "plan.wplan")
    planner.window.files.look_for_changes_on_disk()
    planner.settle()
    assert planner.window.notice.text.text() == "plan.wplan has been changed on disk."
    rename(planner, "Mine")
    planner.will_answer(Button.Cancel)
    planner.press("Ctrl+S")
    assert load(tmp_path / "plan.wplan") == example("shutdown")
    planner.will_answer(Button.Yes)
    planner.press("Ctrl+S")
    assert load(tmp_path / "plan.wplan").settings.name == "Mine"


def test_a_file_that_is_open_elsewhere_is_named_as_such(planner, tmp_path):
    other = FileGuard(tmp_path / "plan.wplan")
    assert not other.open_elsewhere()
    planner.open_plan(example("week"), tmp_path / "plan.wplan")
    assert "also open in another window" in planner.window.notice.text.text()
    other.release()


def test_a_late_result_never_overwrites_an_edit(planner):
    planner.click(planner.window.start_page.buttons[2])
    planner.window.scheduler.choose(RunChoices(3600))
    planner.press("F9", settle=False)
    planner.wait_until(lambda: planner.document.overview.spans)
    rename(planner, "Edited meanwhile")
    edited = planner.document.plan
    planner.settle()
    assert planner.document.plan is planner.document.overview.plan is edited
    assert "changed meanwhile" in planner.window.status.text.text()


def test_an_unexpected_error_is_shown_and_logged_and_the_work_is_kept(planner, tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_log_path", lambda *_, **__: tmp_path)
    planner.press("Ctrl+N")
    rename(planner, "Precious")
    planner.window.show_unexpected(ZeroDivisionError("<b>oops</b>"))
    planner.settle()
    assert "<b>oops</b>" in QApplication.activeModalWidget().text()
    assert "ZeroDivisionError" in (tmp_path / "errors.log").read_text()
    assert load(planner.window.files.autosave.copy).settings.name == "Precious"
    QApplication.activeModalWidget().close()


def test_the_chart_is_drawn_when_the_schedule_and_the_end_lie_before_the_start(planner, tmp_path):
    plan = schedule(example("week"), time_limit=0).plan
    planner.open_plan(with_settings(plan, {"Start": "2072-01-01", "End": "1999-12-31"}), tmp_path / "a.wplan")
    planner.window.grab()
    assert planner.window.schedule_page.chart.axis.length > 0


@pytest.mark.parametrize(
    ("name", "name_end", "proposed"),
    [
        ("Aux", "", "Aux plan.pdf"),
        ("Aux", " pack", "Aux pack.pdf"),
        ("Unit 2: A/B\x07.", " Who is free? 07:00", "Unit 2 A B Who is free 07 00.pdf"),
        ("???", "", "Plan.pdf"),
        ("x" * 300, "", "x" * 80 + ".pdf"),
    ],
)
def test_a_proposed_name_is_one_that_windows_allows(name, name_end, proposed):
    assert proposed_path(SimpleNamespace(path=None, name=name), name_end, ".pdf").name == proposed


@pytest.mark.slow
def test_threads_on_windows_switch_after_no_less_than_a_millisecond():
    code = (
        "import sys; from wrenchplan_desktop import application as a; app = a.QApplication([]);"
        "a.sys = type('Windows', (), {'platform': 'win32', 'setswitchinterval': print}); a.prepare(app)"
    )
    assert float(subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=120).stdout) >= 0.001


FAULTY_PAINTING = """
from PySide6.QtWidgets import QApplication
from wrenchplan_desktop.application import prepare
from wrenchplan_desktop.widgets.results_table import ResultsTable

ResultsTable.paintEvent = lambda *_: [][0]
prepare(QApplication([]))
try:
    ResultsTable("Faulty").grab()
except IndexError:
    print("reported")
"""


def test_an_error_in_painting_is_reported_and_no_crash():
    done = subprocess.run([sys.executable, "-c", FAULTY_PAINTING], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0
    assert "reported" in done.stdout or "IndexError" in done.stderr
