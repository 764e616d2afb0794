"""Every page, tab and study on a small laptop. With LAYOUT_PICTURES set to a folder, each is saved there to look at."""

import os
import re
from functools import cache
from pathlib import Path

import pytest
from PySide6.QtWidgets import QHBoxLayout, QLabel, QTableWidget, QTabWidget, QWidget

from tests.journeys.layout import SIZES, layout_faults
from wrenchplan import example, schedule
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan_desktop import theme
from wrenchplan_desktop.icons import renew_icons
from wrenchplan_desktop.pages.studies.panes import Panes
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.window.side_bar import PAGES

PLANS = {
    "people": [facts.name for facts in PAGES],
    "shutdown": ["Backlog", "Schedule", "Network", "Week"],
    "year": ["Year"],
}


@cache
def scheduled(name):
    return schedule(example(name), time_limit=2).plan


def looked_over(planner, name):
    """The faults of the page that is open, in each of its tabs, at each size and in each theme."""
    window, faults = planner.window, []
    for shade in ("Light", "Dark"):
        theme.apply_theme(shade)
        renew_icons(window)
        for scale, size in SIZES.items():
            window.resize(*size)
            for tab in _each_pane(planner, window.side_bar.page):
                where = f"{name} {tab} {scale} {shade}"
                too_large = [f"needs {window.size().toTuple()}"] * (window.size().toTuple() != size)
                faults += [f"{where}: {fault}" for fault in (*too_large, *_lasting_faults(planner))]
                if folder := os.environ.get("LAYOUT_PICTURES"):
                    Path(folder).mkdir(parents=True, exist_ok=True)
                    window.grab().save(str(Path(folder, re.sub(r"\W+", "-", where) + ".png")))
    theme.apply_theme("Light")
    renew_icons(window)
    return "\n".join(faults)


def _lasting_faults(planner):
    """A layout takes a round of events for each widget that it is inside."""
    for _ in range(10):
        if not (faults := layout_faults(planner.window)):
            break
        planner.settle()
    return faults


def _each_pane(planner, page):
    """A study's table and its answer, where they take turns."""
    planner.settle()
    panes = next((one for one in page.findChildren(Panes) if one.isVisible() and not one.is_side_by_side), None)
    for n in range(2 if panes else 1):
        if panes:
            panes.turn_to(n)
        yield from (f"{panes.switch.tabText(n) if panes else ''} {tab}" for tab in _each_tab(planner, page))


def _each_tab(planner, page, outer=()):
    for _ in range(2):  # a new width may start a new drawing
        planner.settle()
    shown = [one for one in page.findChildren(QTabWidget) if one.isVisible() and one not in outer]
    if not shown:
        yield ""
    for tabs in (one for one in shown if not any(other.isAncestorOf(one) for other in shown if other is not one)):
        first = tabs.currentIndex()
        for n in (n for n in range(tabs.count()) if tabs.isTabVisible(n) and tabs.isTabEnabled(n)):
            tabs.setCurrentIndex(n)
            yield from (f"{tabs.tabText(n)} {inner}" for inner in _each_tab(planner, tabs.widget(n), (*outer, tabs)))
        tabs.setCurrentIndex(first)


@pytest.mark.parametrize(("plan", "name"), [(plan, name) for plan, names in PLANS.items() for name in names])
def test_page(planner, plan, name):
    window = planner.window
    window.files.open_example(plan)
    planner.settle()
    if name not in ("Start", "Studies") and plan != "year":
        window.document.attempt("Schedule", lambda _: scheduled(plan))
        planner.settle()
    window.side_bar.go_to(next(page for page, facts in window.side_bar.facts.items() if facts.name == name))
    if name == "Week":
        window.week_page.freeze.trigger()
    assert not (faults := looked_over(planner, f"{plan} {name}")), faults


@pytest.mark.parametrize("name", STUDIES)
def test_study(planner, name):
    planner.window.files.open_example(name)
    planner.settle()
    planner.window.side_bar.go_to(page := planner.window.studies_page)
    page.turn_to(name)
    planner.settle()
    if STUDIES[name].is_of_the_plan:
        page.panel.work_out.trigger()
    assert not (faults := looked_over(planner, name)), faults


def test_the_faults_are_found(qtbot):
    window, table, label = QWidget(), QTableWidget(1, 9), QLabel("A label that is far too long")
    row = QHBoxLayout(window)
    row.addWidget(table)
    row.addWidget(label)
    table.setHorizontalHeaderLabels(["A heading that is far too long"])
    label.setFixedWidth(40)
    action(window, "One", print, "", "F2")
    action(table, "Other", print, "", "F2", local=True)
    qtbot.addWidget(window)
    window.show()
    faults = [fault.partition(":")[0].partition(" by")[0] for fault in layout_faults(window)]
    assert sorted(faults) == [
        "F2 is taken twice",
        "is clipped",
        "scrolls sideways",
        "the heading 'A heading that is far too long' is clipped",
    ]


@pytest.mark.parametrize("name", ["capacity", "flow-line", "portfolio", "transfer"])
def test_study_filled_from_a_week(planner, name):
    planner.window.files.open_example("people")
    planner.settle()
    planner.document.attempt("Schedule", lambda _: scheduled("people"))
    planner.window.side_bar.go_to(page := planner.window.studies_page)
    page.turn_to(name)
    last = "4001110" if name == "flow-line" else "4001140"
    page.panel.fill_from([one.key for one in planner.document.plan.operations if one.order <= last])
    planner.settle()
    page.panel.work_out.trigger()
    faults = looked_over(planner, f"people {name} first")
    page.panel.turn_to_tables()
    assert not (faults := faults + looked_over(planner, f"people {name} second")), faults
