"""What was promised, and what became of it."""

from dataclasses import replace

from wrenchplan.model import records
from wrenchplan.schema import cells
from wrenchplan.schema.columns import Column, Table
from wrenchplan.schema.tables.common import (
    DESCRIPTION,
    required,
    shown,
    since,
)
from wrenchplan.schema.tables.work import OPERATIONS, ORDERS


def _as_history(table: Table, *headings: str) -> tuple[Column, ...]:
    return tuple(replace(table.named(heading), references=()) for heading in headings)


_WHY_MISSED = Column("Why missed", "reason", cells.NAME, "Such as No parts, or a reason of your own.", width=18)
BASELINE = Table(
    "Baseline",
    "baseline",
    records.Promise,
    (
        required("Order", "order", cells.NAME, "The week as it was frozen."),
        required("Operation", "operation", cells.NAME, "Its number within the order."),
        required("Start", "start", cells.MOMENT, "As promised.", width=17),
        required("Finish", "finish", cells.MOMENT, "As promised.", width=17),
        shown("Labour (h)", "labour_hours", cells.AMOUNT, "Duration times people, as promised."),
        *since(3, Column("People", "people", cells.NAMES, "Who was named for it.", width=22), _WHY_MISSED),
    ),
    identity=("Order", "Operation"),
    since=2,
)
EARNED = Table(
    "Earned hours",
    "earned",
    records.Earned,
    (
        required("Status date", "status_date", cells.MOMENT, "An earlier status date of a shutdown.", width=17),
        shown("Earned (h)", "earned_hours", cells.AMOUNT, "Labour of the baseline that was done by then."),
        shown("Added (h)", "added_hours", cells.AMOUNT, "Labour that was known by then, and is not in the baseline."),
        shown("Added done (h)", "added_done_hours", cells.AMOUNT, "Of that, done by then."),
    ),
    identity=("Status date",),
    since=3,
)
ARCHIVE = Table(
    "Archive",
    "archive",
    records.Archived,
    (
        required("Week", "week", cells.MOMENT, "The start of the week after which it was archived.", width=17),
        required("Order", "order", cells.NAME, "A finished order."),
        required("Operation", "operation", cells.NAME, "Its number within the order."),
        DESCRIPTION,
        *_as_history(ORDERS, "TAG", "Type", "Priority", "Break-in", "Status"),
        *_as_history(OPERATIONS, "Duration (h)", "Needs", "Actual (h)", "Actual finish"),
        ORDERS.named("Routine"),
        ORDERS.named("Call due"),
        OPERATIONS.named("From job plan"),
    ),
    identity=("Week", "Order", "Operation"),
    since=2,
)
MISSED = Table(
    "Missed work",
    "missed",
    records.Missed,
    (
        required("Week", "week", cells.MOMENT, "The start of the week for which it was promised.", width=17),
        required("Order", "order", cells.NAME, "An order that was not done as promised."),
        required("Operation", "operation", cells.NAME, "Its number within the order."),
        DESCRIPTION,
        *_as_history(ORDERS, "TAG"),
        BASELINE.named("Labour (h)"),
        replace(_WHY_MISSED, always_written=True),
    ),
    identity=("Week", "Order", "Operation"),
    since=3,
)
WEEKS = Table(
    "Weeks",
    "weeks",
    records.WeekRecord,
    (
        required("Week", "start", cells.MOMENT, "The start of a week that has been rolled over.", width=17),
        shown("Promised (h)", "promised_hours", cells.AMOUNT, "Labour in the baseline, without break-in work."),
        shown("Kept (h)", "kept_hours", cells.AMOUNT, "Of that, done in the week."),
        shown("Promised orders", "promised_orders", cells.HEAD_COUNT, "Orders in the baseline."),
        shown("Kept orders", "kept_orders", cells.HEAD_COUNT, "Of those, with all promised work done in the week."),
        shown("Worked (h)", "worked_hours", cells.AMOUNT, "Labour of all work that was done in the week."),
        shown("Break-in (h)", "break_in_hours", cells.AMOUNT, "Of that, break-in work."),
        shown("Backlog (weeks)", "backlog_weeks", cells.AMOUNT, "Ready labour over a week's capacity."),
        shown("Overdue orders", "overdue_orders", cells.HEAD_COUNT, "Not finished, and past their Due."),
        *since(
            3,
            Column(
                "Calls", "due_calls", cells.HEAD_COUNT, "Calls and preventive orders that were finished or overdue."
            ),
            Column("Calls in tolerance", "kept_calls", cells.HEAD_COUNT, "Of those, done within tolerance or by Due."),
        ),
    ),
    identity=("Week",),
    since=2,
)
