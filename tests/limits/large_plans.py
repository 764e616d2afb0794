"""Plans with a mistyped year or figure, or at a limit. Each trial has a pattern for what must come of it."""

import json
from contextlib import suppress
from dataclasses import replace

from tests.builders import op, plan_of
from tests.limits.small_plan import small_plan
from wrenchplan import check, save, schedule
from wrenchplan.analysis.floats import Floats
from wrenchplan.analysis.waiting import about_operation
from wrenchplan.files.wplan import plan_from_wplan, wplan_bytes
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.records import Rule, Status, Tag
from wrenchplan.model.size_limits import MOST_MATRIX_NAMES, MOST_MEMBERS, MOST_OPERATIONS, MOST_TAG_LEVELS
from wrenchplan.model.timeline import timeline_for
from wrenchplan.schema import cells
from wrenchplan.schema.matrix import chosen_matrices
from wrenchplan.schema.study_tables import PERIODS, STUDY_SETTINGS
from wrenchplan.studies.listing import StudySettings

ALL_FITS = "^4 scheduled"


def with_cell(sheet, row, heading, value):
    """Open-ended, since an End would hide what lies beyond it."""
    document = json.loads(wplan_bytes(small_plan()))
    del document["Plan"]["End"]
    (document[sheet] if row is None else document[sheet][row])[heading] = value
    return plan_from_wplan(json.dumps(document).encode(), "file")


def main_job(make):
    def trial(folder):
        plan = make()
        if not any(problem.severity == "error" for problem in check(plan)):
            backlog = Backlog(plan)
            spans = backlog.spans(plan.schedule)
            timeline = timeline_for(backlog, spans)
            floats = Floats(timeline, spans, plan.goal)
            assert all(about_operation(timeline, spans, floats, key) for key in spans)
        if plan.schedule != small_plan().schedule or plan.settings.end:  # the Gantt and Load sheets follow these
            save(plan, folder / "plan.xlsx")
        result = schedule(plan, time_limit=0)
        errors = [str(problem) for problem in result.problems if problem.severity == "error"]
        return " ".join(
            errors or [f"{len(result.plan.schedule.spans)} scheduled", *result.plan.schedule.reasons.values()]
        )

    return trial


def by_the_minute(trades):
    operations = [op(f"{n}/10", (n + 1) / 60, f"1 T{n}") for n in range(trades)]
    return plan_of(*operations, crew={f"T{n}": 1 for n in range(trades)}, end=24 * 1820, settings={"step_minutes": 1})


def with_tag_levels(count):
    return plan_of(op("A", 1), tags=[Tag(f"T{n}", f"T{n - 1}" if n > 1 else "") for n in range(1, count + 1)])


def with_members(count):
    plan = plan_of(*(op(f"{n}/10", 1) for n in range(count)))
    return replace(plan, rules=(Rule(members=tuple(order.id for order in plan.orders)),))


def too_many_operations(_):
    plan = plan_of(op("A", 1))
    return "\n".join(map(str, check(replace(plan, operations=plan.operations * (MOST_OPERATIONS + 1)))))


def a_chain_of_finished_work(_):
    done = [op(f"A/{n + 1}", 1, after=str(n), status=Status.DONE) for n in range(1000)]
    waiting = [op(f"B/{n}", 1, after=f"A/{n + 1}") for n in range(1000)]
    links = Backlog(plan_of(op("A/0", 1), *reversed(done), *reversed(waiting))).dependencies
    return f"{len(links)} after {sorted({link.before for link in links})}"


def a_matrix(rows, columns):
    def trial(_):
        lines = [[None, *map(str, range(columns))], *([str(n), 1.0] for n in range(rows))]
        _, (matrix,), _ = chosen_matrices(Plan(other_sheets=(OtherSheet.of("Costs", lines),)), None, "Costs")
        return f"{len(matrix.rows)} by {len(matrix.columns)}"

    return trial


def too_many_periods(_):
    problems = []
    count = StudySettings(Plan(other_sheets=(STUDY_SETTINGS.sheet_with([["Periods", 2027]]),)), problems)[PERIODS]
    return f"{count} {problems[0]}"


def long_cells(_):
    """So long that a pattern that backtracks would count as a hang."""
    texts = ("x" + " " * 600_000 + "x", "1" * 300_000 + "x")
    kinds, read = [kind for kind in vars(cells).values() if isinstance(kind, cells.Kind)], 0
    for kind, text in ((kind, text) for kind in kinds for text in texts):
        with suppress(cells.CellError):
            read += bool(kind.read(text))
    return f"{read} read"


MISTYPED = {
    (
        "Plan",
        None,
        "End",
        "2072-01-15",
    ): "^refused: Plan .End.: End is more than five years after Start; check the year",
    ("Plan", None, "End", "2031-12-31"): ALL_FITS,
    ("Plan", None, "End", "20277-01-15"): "^refused: Plan .End.: .* is not a date",
    ("Plan", None, "Start", "1972-01-11"): "B/10 is fixed at .*2027.*, but",
    ("Plan", None, "Status date", "2172-01-11"): "not ready until .*2172",
    ("Orders", 0, "Due", "2172-01-13"): ALL_FITS,
    ("Orders", 0, "Due", "2702-01-13"): "^refused: Orders row 2 .Due.: .* is not between the years 1950 and 2199",
    ("Operations", 1, "Earliest start", "2172-01-11"): "not ready until .*2172.*, after the next five years",
    (
        "Operations",
        2,
        "Fixed start",
        "2172-01-13 08:00",
    ): "B/10 is fixed at .*2172.*, but cannot be finished within five years",
    ("Operations", 0, "Finish", "2172-01-11 10:00"): ALL_FITS,
    ("Operations", 4, "Actual finish", "2172-01-11"): ALL_FITS,
    ("Absences", 0, "To", "2172-01-14"): ALL_FITS,
    ("Operations", 2, "Duration (h)", 999_999): "B/10 is fixed at .*, but cannot be",
    ("Operations", 2, "Duration (h)", 1_000_000): '^refused: Operations row 4 .*"1000000" is too large',
    ("Links", 0, "Lag (h)", -999_999): ALL_FITS,
}
PLANS = {
    **{" ".join(map(str, cell)): (lambda cell=cell: with_cell(*cell), words) for cell, words in MISTYPED.items()},
    "five years by the minute": (lambda: by_the_minute(2), "^2 scheduled"),
    "five years by the minute, with many trades": (
        lambda: by_the_minute(40),
        "^refused: Plan: planning 1,821 days in steps of 1 min takes too much memory: .* have [0-9,]+ entries",
    ),
    "the deepest TAG": (lambda: with_tag_levels(MOST_TAG_LEVELS), "^1 scheduled"),
    "too deep a TAG": (
        lambda: with_tag_levels(20_000),
        "^refused: Tags row 102 .Parent.: T101 is more than 100 levels",
    ),
    "too many members": (
        lambda: with_members(MOST_MEMBERS + 1),
        "^refused: Rules row 2 .* 1,001 members, and the limit",
    ),
}
TRIALS = {name: (main_job(make), pattern) for name, (make, pattern) in PLANS.items()} | {
    "too many operations": (
        too_many_operations,
        "^Operations row 250002 .* 250,001 operations, and the limit is[^\n]*$",
    ),
    "a chain of finished work": (a_chain_of_finished_work, "^1000 after .'A/0'.$"),
    "the largest matrix": (a_matrix(MOST_MATRIX_NAMES, MOST_MATRIX_NAMES), "^2000 by 2000"),
    "too high a matrix": (a_matrix(MOST_MATRIX_NAMES + 1, 2), "^refused: Costs A2002: the table has 2,001 rows, and"),
    "too wide a matrix": (a_matrix(2, MOST_MATRIX_NAMES + 1), "^refused: Costs BXZ1: the table has 2,001 columns, and"),
    "too many periods": (too_many_periods, "^13 Study settings B2 .*104"),
    "long cells": (long_cells, "^[1-9][0-9]* read"),
}
