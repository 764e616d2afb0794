"""A short run of tests/benchmarks/soak.py."""

import re

from PySide6.QtWidgets import QApplication

from tests.monkey import Monkey
from wrenchplan import load, save
from wrenchplan.scheduling.warm_up import warm_up
from wrenchplan_desktop.window.save_dialog import proposed_path


def test_random_use_raises_nothing_and_leaves_nothing_behind(planner, qtbot, tmp_path, pytestconfig):
    warm_up()
    widgets = len(QApplication.allWidgets())
    monkey = Monkey(1, tmp_path, is_steady=True)
    monkey.play(300)
    plan = monkey.window.document.plan
    monkey.close_mid_solve()
    monkey.finish()
    harmless = f"Warning: .*({'|'.join(pytestconfig.getini('qt_log_ignore'))})"
    assert [fault for fault in monkey.faults if not re.match(harmless, fault)] == []
    assert all(monkey.made[move] for move in ("type", "drag", "undo", "schedule", "stop", "answer"))
    save(plan, tmp_path / "last.wplan")
    assert [one.key for one in load(tmp_path / "last.wplan").operations] == [one.key for one in plan.operations]
    qtbot.waitUntil(lambda: len(QApplication.allWidgets()) <= widgets)


def test_a_pack_would_be_printed_only_into_the_given_folder(planner, tmp_path):
    monkey = Monkey(1, tmp_path)
    try:
        assert proposed_path(monkey.window.document, " pack", ".pdf").parent == tmp_path
        assert {monkey._some_file().parent for _ in range(20)} == {tmp_path}
    finally:
        monkey.finish()
