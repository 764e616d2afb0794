"""What a list's columns can stand for."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from wrenchplan.model.records import Cell
from wrenchplan.schema import cells
from wrenchplan.schema.cells import Kind, folded

KEEP, SKIP, WEEK_MARKS = "", "skip", "week_marks"
TRADE_HOURS, TRADE_PEOPLE = "trade_hours", "trade_people"
FOR_SEVERAL_COLUMNS = (SKIP, WEEK_MARKS, TRADE_HOURS, TRADE_PEOPLE)
# A choice that also says in what unit plain numbers are.
WITH_UNIT = {f"{field}_{unit}": (field, unit) for field in ("duration", "work") for unit in ("minutes", "days")}


class Field(NamedTuple):
    words: str
    kind: Kind = cells.TEXT
    of_order: str = ""  # the heading of ours that takes its cells as they are
    of_operation: str = ""
    of_routine: str = ""


FIELDS = {
    KEEP: Field("Keep as a column of my own"),
    SKIP: Field("Leave out"),
    "order": Field("Order"),
    "order_description": Field("Order's description", of_order="Description"),
    "order_status": Field("Order's status"),
    "user_status": Field("User status"),
    "done": Field("Done, where it has yes, x or a date"),
    "cancelled": Field("Cancelled, where it has yes, x or a date"),
    "percent_done": Field("Per cent done", cells.PERCENT),
    "priority": Field("Priority"),
    "priority_text": Field("Priority in words"),
    "type": Field("Type", of_order="Type"),
    "functional_location": Field("Functional location, whose parts give the TAG tree"),
    "location": Field("Equipment or location, as a TAG"),
    "location_description": Field("Location's description"),
    "earliest_start": Field("Earliest start", cells.MOMENT, "Earliest start"),
    "earliest_time": Field("Earliest start's time"),
    "due": Field("Due", cells.CLOSING_MOMENT, "Due"),
    "due_time": Field("Due time"),
    "start": Field("Planned start, for the duration"),
    "finish": Field("Planned finish, for the duration"),
    "start_time": Field("Planned start's time"),
    "finish_time": Field("Planned finish's time"),
    "deadline": Field("Deadline", cells.CLOSING_MOMENT, "Deadline"),
    "stops": Field("Stops: yes, no or a TAG"),
    "also_stops": Field("Stops, in a second column"),
    "condition": Field("System condition, where 0 is a stop"),
    "waiting_for": Field("Waiting for", of_order="Waiting for"),
    "ready_on": Field("Ready on, such as when parts arrive", cells.MOMENT, "Ready on"),
    "parent": Field("Parent order of a task"),
    "operation": Field("Operation"),
    "sub_operation": Field("Sub-operation"),
    "operation_description": Field("Operation's description", of_operation="Description"),
    "operation_status": Field("Operation's status"),
    "trade": Field("Trade or work centre"),
    "main_trade": Field("Main work centre, for operations with none"),
    "people": Field("Number of people", cells.HEAD_COUNT),
    "duration": Field("Hours (duration)", cells.HOURS),
    "duration_minutes": Field("Duration in minutes"),
    "duration_days": Field("Duration in days"),
    "duration_unit": Field("Duration's unit"),
    "work": Field("Work (people × duration)", cells.HOURS),
    "work_minutes": Field("Work in minutes"),
    "work_days": Field("Work in days"),
    "work_unit": Field("Work's unit"),
    TRADE_HOURS: Field("Hours of the trade that the heading names"),
    TRADE_PEOPLE: Field("People of the trade that the heading names"),
    "actual_work": Field("Actual work", cells.HOURS),
    "actual_duration": Field("Actual duration", cells.HOURS),
    "actual_finish": Field("Actual finish", cells.MOMENT, of_operation="Actual finish"),
    "remaining": Field("Remaining (h)", cells.HOURS, of_operation="Remaining (h)"),
    "after": Field("After (predecessors)"),
    "successor": Field("Successors"),
    "link_type": Field("Link's type: FS, SS, FF or SF"),
    "lag": Field("Link's lag", cells.SIGNED_HOURS),
    "outline": Field("Outline level, which shows the summary rows"),
    "needs": Field("Needs, such as 2 Mechanic; 1 Crane", of_operation="Needs"),
    "crew": Field("Crew", of_operation="Crew"),
    "qualifications": Field("Qualifications", of_operation="Qualifications"),
    "setup": Field("Setup (h)", cells.HOURS, of_operation="Setup (h)"),
    "overlap": Field("Overlap (%)", cells.PERCENT, of_operation="Overlap (%)"),
    "operation_earliest": Field("Operation's earliest start", cells.MOMENT, of_operation="Earliest start"),
    "fixed_start": Field("Fixed start", cells.MOMENT, of_operation="Fixed start"),
    "operation_deadline": Field("Operation's deadline", cells.CLOSING_MOMENT, of_operation="Deadline"),
    "no_pause": Field("No pause", of_operation="No pause"),
    "one_team": Field("One team", of_operation="One team"),
}
ROUTINE_FIELDS = {
    "routine": Field("Routine, PM or maintenance plan", of_order="Routine"),
    "routine_item": Field("Item of a maintenance plan"),
    "frequency": Field("Frequency, such as monthly or 3M"),
    "frequency_unit": Field("Frequency's unit"),
    "meter_frequency": Field("Frequency by a meter"),
    "meter_rate": Field("Meter's units a day", cells.AMOUNT),
    "next_due": Field("Routine's Next due", cells.MOMENT, of_routine="Next due"),
    "last_done": Field("Routine's Last done", cells.MOMENT, of_routine="Last done"),
    "first_due": Field("Routine's first date, which may be long past", cells.MOMENT),
    "until": Field("Routine's last date", cells.MOMENT, of_routine="Until"),
    "on_days": Field("Routine's days of the week", of_routine="On days"),
    "counts_from": Field("Counts from: schedule or completion", of_routine="Counts from"),
    "early_days": Field("Early (days)", cells.HEAD_COUNT, of_routine="Early (days)"),
    "late_days": Field("Late (days)", cells.HEAD_COUNT, of_routine="Late (days)"),
    "replaces": Field("Replaces (routines)", of_routine="Replaces"),
    "active": Field("Routine is active: yes or no"),
    "job_plan": Field("Job plan", of_routine="Job plan"),
    "call_date": Field("Call's due date", cells.MOMENT, "Call due"),
    "call_status": Field("Call's status"),
    WEEK_MARKS: Field("A week, marked where it is due"),
}
FIELDS |= ROUTINE_FIELDS
RECURRING_FIELDS = ("frequency", "frequency_unit", "meter_frequency", "call_date", WEEK_MARKS)
ACTUAL_FIELDS = ("actual_work", "actual_duration")
STOP_FIELDS = ("stops", "also_stops", "condition")
# What an order's field is called where it is an operation's.
AS_OPERATIONS = {
    "order_status": "operation_status",
    "order_description": "operation_description",
    "earliest_start": "operation_earliest",
    "deadline": "operation_deadline",
}
USUAL_FIELDS = (
    *("order", "order_description", "order_status", "location", "trade", "people"),
    *("duration", "duration_minutes", "duration_days", "work", "priority", "due"),
)


def varies(orders: Sequence[Cell], cells: Sequence[Cell]) -> bool:
    """Within any order. In a row that leaves its order blank, a blank means "as above"."""
    first: dict[Cell, Cell] = {}
    above = None
    for order, cell in zip(orders, cells, strict=True):
        above = above if order is None else order
        if (
            first.setdefault(above, cell) != cell
            and not (order is None is cell)
            and folded(first[above]) != folded(cell)
        ):
            return True
    return False


class Said(NamedTuple):
    """What a list says of each record. All else in it is a default, which a merge must not take for a change."""

    headings: frozenset[str]  # ours
    fields: frozenset[str] = frozenset()  # the list's own columns, from which those were worked out
    is_numbered: bool = True  # else the operation is made of its order's row


Carried = Mapping[str, Sequence[Said]]  # by sheet, in the order of the plan's records
