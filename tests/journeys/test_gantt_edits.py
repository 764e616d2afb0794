import pytest
from PySide6.QtCore import QPoint, Qt

from tests.builders import at, op, plan_of, spans_of
from wrenchplan import check, schedule
from wrenchplan_desktop.document.scheduler import RunChoices

A, B, C = "A/10", "B/10", "C/10"


@pytest.fixture
def chart(planner, tmp_path):
    """One fitter for 8 h: A from 08:00, B from 11:00 over lunch, and no room for C."""
    work = op("A", 3, "1 F"), op("B", 3, "1 F"), op("C", 2, "1 F"), op("C/20", 1, "1 F", after="10")
    planner.open_plan(
        schedule(plan_of(*work, crew={"F": 1}, end=20, settings={"calendar": "Day"}), time_limit=0).plan,
        tmp_path / "a.wplan",
    )
    return planner.window.schedule_page.chart.viewport()


def spans(planner):
    return spans_of(planner.document.plan)


def test_load_and_violations_follow_a_drag_and_the_overload_leads_to_its_causes(planner, chart):
    page, seen = planner.window.schedule_page, []

    def look():
        seen.extend(
            [page.load_panel.loads[0].used.max(), set(page.chart.bars().flagged), planner.window.status.text.text()]
        )

    planner.drag(chart, planner.point_at(B, 11.5), planner.point_at(B, 9.5), look)
    assert seen == [
        2,
        {A, B},
        "Mon 11 Jan 09:00 to Mon 11 Jan 12:00; F is double-booked, with 2 needed and 1 available",
    ]
    assert (spans(planner)[B], planner.document.plan.operations[1].fixed_start) == ((9, 12), at(9))
    planner.document.select([])
    planner.click(page.load_panel.viewport(), QPoint(page.load_panel.chart_left + planner.point_at(A, 10).x(), 10))
    assert set(planner.document.selection) == {A, B}

    planner.window.scheduler.choose(RunChoices(0))
    planner.press("F9")
    assert spans(planner) == {B: (9, 12), A: (13, 16)}
    planner.click(chart, planner.point_at(B, 10))
    planner.press("Ctrl+Shift+K")
    assert planner.document.plan.operations[1].fixed_start is None


def test_a_bar_snaps_to_working_time_and_esc_drops_the_drag(planner, chart):
    planner.drag(chart, planner.point_at(B, 11.25), planner.point_at(B, 12.75), lambda: planner.press("Esc"))
    assert not planner.document.is_modified
    planner.drag(chart, planner.point_at(B, 11.25), planner.point_at(B, 12.75))
    assert spans(planner)[B] == (13, 16)


def test_resize_and_link(planner, chart):
    planner.drag(chart, planner.point_at(A, 11) - QPoint(2, 0), planner.point_at(A, 10))
    assert (spans(planner)[A], planner.document.plan.operations[0].duration_hours) == ((8, 10), 2)
    planner.drag(chart, planner.point_at(A, 10) + QPoint(8, 0), planner.point_at(B, 11.5))
    assert planner.document.plan.operations[1].after == (A,)
    assert check(planner.document.plan) == []


def test_orders_are_dragged_out_and_in(planner, chart):
    planner.drag(chart, planner.point_at(B, 11.5), QPoint(200, 4))
    assert planner.document.plan.schedule.reasons[B] == "taken out by hand"
    planner.drag(chart, planner.point_at(C, 9), planner.point_at(C, 13))
    assert spans(planner) == {A: (8, 11), C: (13, 15), "C/20": (15, 16)}
    assert [one.key for one in planner.document.plan.operations if one.fixed_start] == [C]
    assert check(planner.document.plan) == []


def test_several_bars_move_by_mouse_and_by_key(planner, chart):
    planner.click(chart, planner.point_at(A, 9))
    planner.click(chart, planner.point_at(B, 14), Qt.KeyboardModifier.ControlModifier)
    planner.drag(chart, planner.point_at(A, 9), planner.point_at(A, 10))
    assert spans(planner) == {A: (9, 12), B: (13, 16)}
    planner.press("Ctrl+Left", settle=False)  # faster than the chart can follow
    planner.press("Ctrl+Left")
    assert spans(planner) == {A: (8.5, 11.5), B: (11.5, 15.5)}
    planner.press("Del")
    assert spans(planner) == {}
