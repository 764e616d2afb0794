"""The window while the scheduler is being compiled."""

import sys
import threading

import pytest

from tests.builders import op, plan_of, spans_of
from wrenchplan import check, example
from wrenchplan.scheduling import warm_up
from wrenchplan.scheduling.compilation import cache
from wrenchplan.scheduling.kernel.compiling import compiled
from wrenchplan_desktop.document import warming
from wrenchplan_desktop.document.scheduler import BETTER_FOLLOWS, RunChoices


@pytest.fixture
def compiler(planner, monkeypatch):
    """It works until this is set."""
    done = threading.Event()

    def work(job):
        while not (done.wait(0.01) or job.cancel.is_set()):
            pass

    monkeypatch.setattr(cache, "is_complete", lambda: False)
    monkeypatch.setattr(warming, "_compile_apart", work)
    return done


def status(planner):
    return planner.window.status.text.text()


def first_schedule(planner):
    planner.window.scheduler.choose(RunChoices(0.5, repeatable=True))
    document, before = planner.document, planner.document.plan
    planner.press("F9", settle=False)
    planner.wait_until(lambda: document.plan is not before)
    planner.wait_until(lambda: status(planner) == BETTER_FOLLOWS and document.overview.plan is document.plan)
    assert document.overview.spans
    assert check(document.plan) == []
    return document.plan


def test_a_first_week_comes_at_once_and_a_better_one_follows_in_the_same_undo_step(planner, compiler, tmp_path):
    planner.open_plan(example("week"), tmp_path / "a.wplan")
    document, before = planner.document, planner.document.plan
    first_schedule(planner)
    hours = planner.window.scheduler.last_result.labour_hours
    compiler.set()
    planner.settle()
    better, result = document.plan, planner.window.scheduler.last_result
    assert result.plan is better is document.overview.plan
    assert result.labour_hours > hours
    assert document.undo_stack.count() == 1
    planner.press("Ctrl+Z")
    assert document.plan is before
    planner.press("Ctrl+Y")
    assert document.plan is better


@pytest.fixture
def two_jobs(planner, compiler, tmp_path):
    planner.open_plan(plan_of(op("A", 3, "1 F"), op("B", 2, "1 F"), crew={"F": 1}, end=20), tmp_path / "a.wplan")
    return first_schedule(planner)


def test_esc_keeps_the_first_schedule(planner, compiler, two_jobs):
    planner.press("Esc", settle=False)
    planner.wait_until(lambda: not planner.window.scheduler.is_running)
    assert status(planner) == warming.FIRST_START
    compiler.set()
    planner.settle()
    assert planner.document.plan is two_jobs
    assert status(planner).startswith("The first schedule stays. ")


def test_a_drag_meanwhile_is_kept_and_can_be_mended_at_once(planner, compiler, two_jobs, monkeypatch):
    chart, document = planner.window.schedule_page.chart.viewport(), planner.document
    planner.wait_until(lambda: len(planner.window.jobs.running) == 2)
    with monkeypatch.context() as patch:
        patch.setattr(planner, "settle", lambda: planner.wait_until(lambda: len(planner.window.jobs.running) == 1))
        planner.drag(chart, planner.point_at("B/10", 4), planner.point_at("B/10", 2))
        assert spans_of(document.plan) == {"A/10": (0, 3), "B/10": (1, 3)}
        first_schedule(planner)
        assert spans_of(document.plan) == {"A/10": (3, 6), "B/10": (1, 3)}
        planner.press("Ctrl+Z")
    compiler.set()
    planner.settle()
    assert spans_of(document.plan) == {"A/10": (0, 3), "B/10": (1, 3)}
    assert status(planner).startswith("No better schedule follows")
    planner.press("Ctrl+Z")
    assert document.plan is two_jobs


def test_errors_in_the_plan_are_told_without_waiting(planner, compiler, tmp_path):
    planner.open_plan(plan_of(op("A", 3, "1 F", after="20"), crew={"F": 1}, end=20), tmp_path / "a.wplan")
    refusals = []
    planner.window.scheduler.failed.disconnect()
    planner.window.scheduler.failed.connect(lambda heading, _: refusals.append(heading))
    planner.press("F9", settle=False)
    planner.wait_until(lambda: refusals)
    assert refusals == ["Correct these errors, and then schedule again."]


@pytest.mark.parametrize("is_stopped", [False, True])
def test_other_work_says_why_it_waits_and_can_be_stopped(planner, compiler, is_stopped):
    ends, answer = [], 42

    def in_the_kernel():
        return answer

    in_the_kernel.__module__ = warm_up.__name__
    planner.window.scheduler.warm_up()
    planner.wait_until(lambda: status(planner) == warming.FIRST_START)
    planner.window.jobs.stopped.connect(ends.append)
    planner.window.jobs.start("A study", lambda _: compiled(in_the_kernel)(), ends.append)
    planner.wait_until(lambda: status(planner) == warming.WAITING)
    planner.press("Esc", settle=False) if is_stopped else compiler.set()
    planner.wait_until(lambda: ends)
    assert ends == ["A study" if is_stopped else answer]


@pytest.mark.parametrize("cause", ["no compiler", "no folder", "full disk"])
def test_the_window_compiles_by_itself_where_it_must_and_says_so(planner, cause, tmp_path, monkeypatch):
    go_on, write_failed = threading.Event(), threading.Event()

    def compile_here(goes_on):
        if cause == "full disk":
            write_failed.set()
        while goes_on() and not go_on.wait(0.01):
            pass

    monkeypatch.setattr(cache, "is_complete", lambda: False)
    monkeypatch.setattr(cache, "write_failed", write_failed)
    monkeypatch.setattr(cache, "CACHE_FOLDER", None if cause == "no folder" else tmp_path)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    monkeypatch.setattr(warm_up, "warm_up", compile_here)
    planner.window.scheduler.warm_up()
    planner.wait_until(
        lambda: status(planner) == (warming.FIRST_START if cause == "no compiler" else warming.EVERY_START)
    )
    go_on.set()
    planner.settle()
    assert status(planner) == ""
