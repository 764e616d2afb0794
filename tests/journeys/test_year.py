from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication

from wrenchplan import example, schedule
from wrenchplan.analysis.year import Year
from wrenchplan.model.records import Order
from wrenchplan_desktop.pages.year import board as board_module


@pytest.fixture
def board(planner, monkeypatch):
    monkeypatch.setattr(board_module, "LEAST_SECONDS", 3600)  # levelling ends by itself, and not by the clock
    planner.click(planner.window.start_page.buttons[5])
    planner.settle()
    assert planner.window.side_bar.page is planner.window.year_page
    return planner.window.year_page.board


def point(board, routine, week):
    names = [one.id for one in board.calls.chart.year.routines]
    return board.calls.cell(board.calls.lines.index(names.index(routine)), week).center().toPoint()


def pins(planner):
    return [(row.routine, row.due.date(), row.week.date(), row.pinned) for row in planner.document.plan.call_weeks]


def test_a_dragged_call_is_pinned_in_one_step_and_can_be_let_go(planner, board):
    hours, notes = board.calls.chart.hours, []
    start, end = point(board, "FIL-1-Q", 14), point(board, "FIL-1-Q", 20)
    assert "Due Mon 12 Apr 2027" in board.calls.tip_at(start, board.calls.chart)
    planner.drag(board.calls.viewport(), start, end, lambda: notes.append(board.note.text()))
    assert notes == ["Week 21, from Mon 24 May 2027: outside its tolerance"]
    assert pins(planner) == [("FIL-1-Q", date(2027, 4, 12), date(2027, 5, 24), True)]
    assert (board.calls.chart.hours - hours)[0, [14, 20]].tolist() == [-12, 12]
    assert (board.calls.chart.hours == Year(planner.document.plan).hours()).all()
    assert (planner.document.undo_stack.count(), board.pin.text()) == (1, "Unpin")
    planner.use(board.pin)
    assert (pins(planner), board.calls.week) == ([], 14)
    planner.press("Ctrl+Z")
    assert board.calls.chart.year.is_pinned.sum() == 1


def test_esc_ends_a_drag(planner, board):
    start, end = point(board, "FIL-1-Q", 14), point(board, "FIL-1-Q", 15)
    planner.drag(board.calls.viewport(), start, end, lambda: planner.press("Esc"))
    assert not pins(planner)


def test_the_keys_reach_pin_and_list_a_call(planner, board):
    for keys in ("Down", "Down", "Down", "Ctrl+Right", "Ctrl+Right", "Shift+Left"):
        planner.press(keys)
    assert pins(planner) == [("FIL-1-Q", date(2027, 4, 12), date(2027, 4, 5), True)]
    planner.press("P")
    assert pins(planner) == [("FIL-1-Q", date(2027, 4, 12), date(2027, 4, 5), False)]
    planner.press("Return")
    assert ("Mon 12 Apr", 12, "FIL-1-Q Change valve seals; 1 week earlier") in board.week_panel.table.results.table.rows
    count = len(board.calls.lines)
    planner.press("Ctrl+Home")
    planner.press("Space")
    assert len(board.calls.lines) == count - 6


def test_a_week_lists_the_calls_that_the_search_finds(planner, board):
    planner.press("Ctrl+F")
    planner.type("utilities motor")
    planner.click(board.calls.viewport(), QPoint(round(board.calls.cell(0, 27).center().x()), 30))
    assert [row[2] for row in board.week_panel.table.results.table.rows] == ["K-1-E Test motor", "K-2-E Test motor"]
    planner.click_cell(board.week_panel.table, 1)
    assert board.note.text().startswith("K-2-E Test motor · Due Mon 12 Jul 2027")


def test_an_order_is_not_dragged(planner, board):
    order = Order("7", routine="FIL-1-Q", call_due=datetime(2027, 1, 12))
    planner.document.change("Add", replace(planner.document.plan, orders=(order,), operations=()))
    planner.settle()
    planner.drag(board.calls.viewport(), point(board, "FIL-1-Q", 1), point(board, "FIL-1-Q", 2))
    assert not pins(planner)
    assert "already an order" in planner.window.status.text.text()


def test_levelling_is_one_step_and_shows_before_and_after(planner, board):
    before = board.calls.chart
    assert before.is_overloaded.any() and before.is_outside.any()
    planner.use(board.level)
    planner.settle()
    after = board.calls.chart
    assert not after.is_overloaded.any() and not after.is_outside.any()
    assert (board.loads.before == before.hours).all()
    trade, old, new, bound = board.level_panel.peaks.results.table.rows[0]
    assert (trade, old, new) == ("Fitter", before.hours[0].max(), after.hours[0].max())
    assert bound <= new < old
    planner.press("Ctrl+Z")
    assert not pins(planner)
    assert not board.level_panel.isVisible()


def test_an_edit_during_levelling_is_kept(planner, board):
    board.level.trigger()
    planner.document.change("Delete", edited := replace(planner.document.plan, routines=example("year").routines[:2]))
    planner.settle()
    assert planner.document.plan is edited
    assert board.level.isEnabled()


def test_first_dates_change_nothing_until_they_are_applied(planner, board):
    plan, peak = planner.document.plan, board.calls.chart.hours.max()
    for button in (board.level_panel.close_button, board.level_panel.apply):
        assert board.calls.chart.hours.max() == peak
        planner.use(board.propose)
        planner.settle()
        assert planner.document.plan is plan
        assert board.calls.chart.hours.max() < peak
        planner.click(button)
    changed = [old.id for old, new in zip(plan.routines, planner.document.plan.routines, strict=True) if old != new]
    assert changed == [row[0] for row in board.level_panel.dates.results.table.rows]
    assert planner.document.undo_stack.count() == 1


def test_routines_are_pasted_into_a_new_plan_and_a_fault_leads_to_its_cell(planner):
    planner.press("Ctrl+N")
    page = planner.go_to(planner.window.year_page)
    planner.click(page.empty.buttons[0])
    QGuiApplication.clipboard().setText("Routine\tEvery\tNext due\nA\t1 month\t2027-01-05\nB\tnow and then\t2027-01-05")
    planner.click_cell(page.routines, 0)
    planner.press("Ctrl+V")
    assert [one.id for one in planner.document.plan.routines] == ["A", "B"]
    planner.choose_tab(page.tabs, 0)
    planner.press("Ctrl+F")
    planner.type("month")
    planner.use(page.board.level)
    at = page.routines.currentIndex()
    assert page.routines.isVisible()
    assert (at.row(), page.routines.sheet.headings[at.column()]) == (1, "Every")


def test_the_search_keeps_whole_job_plans_whose_steps_offer_each_other(planner, board):
    page = planner.window.year_page
    planner.choose_tab(page.tabs, 2)
    planner.press("Ctrl+F")
    planner.type("bearings")
    steps = page.job_plans.sheet
    assert [(steps.text(row, 0), steps.text(row, 1)) for row in range(len(steps.rows))] == [
        ("Pump service", step) for step in ("10", "20", "30")
    ]
    assert steps.choices(2, steps.headings.index("After")).names == ["10", "20"]


def test_nothing_is_worked_out_while_the_page_is_hidden(planner, board, monkeypatch):
    made = []
    monkeypatch.setattr(board_module, "Year", lambda plan: made.append(plan) or Year(plan))
    planner.go_to(planner.window.plant_page)
    planner.document.change("Delete", replace(planner.document.plan, routines=example("year").routines[:2]))
    planner.settle()
    assert not made
    planner.go_to(planner.window.year_page)
    assert (len(made), len(board.calls.lines)) == (1, 3)


def test_the_example_is_scheduled_as_a_week(planner, board):
    planner.click(planner.window.calls_offer.buttons["Add them"])
    planner.settle()
    assert board.calls.chart.year.is_order.sum() == (board.calls.chart.year.week == 0).sum() > 0
    assert not schedule(planner.document.plan, time_limit=0).plan.schedule.reasons


def test_the_grid_and_the_print_are_offered(planner, board, tmp_path):
    planner.will_choose(tmp_path / "grid.xlsx")
    planner.use(board.export)
    assert openpyxl.load_workbook(tmp_path / "grid.xlsx")["Year"]["B4"].value == "FIL-1-W"
    planner.press("Ctrl+P")
    assert planner.window.reports_page.pages.title == "Year of routines"


def test_every_page_is_in_the_side_bar_of_a_small_screen(planner, board):
    planner.window.resize(1366, 690)
    planner.settle()
    bar = planner.window.side_bar
    assert planner.window.size().toTuple() == (1366, 690)
    assert all(bar.widgetForAction(choice).isVisible() for choice in bar.choices.values())
    planner.press("Ctrl+9")
    assert bar.page is planner.window.week_page
