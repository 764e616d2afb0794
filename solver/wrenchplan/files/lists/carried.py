"""Which of our headings a list speaks of, so that a merge leaves the others alone."""

from wrenchplan.files.lists.columns import Columns
from wrenchplan.files.lists.fields import STOP_FIELDS, TRADE_HOURS, WEEK_MARKS, Said
from wrenchplan.files.lists.routine_columns import RoutineColumns


def _says_no_status(columns: Columns) -> bool:
    """A blank Actual finish does not reopen work."""
    return not columns.has("order_status", "user_status", "operation_status", "done", "cancelled")


def said_of_order(lists: frozenset[Columns], has_status: bool) -> Said:
    headings = {heading for one in lists for heading in (*one.of_order, *one.custom_of_order)}
    if any(one.has("order_status", "user_status", "operation_status") for one in lists):
        headings.add("Waiting for")
    if not has_status and all(map(_says_no_status, lists)):
        headings.discard("Status")
    if any(one.has(*STOP_FIELDS) for one in lists):
        headings.add("Stops")
    return Said(frozenset(headings), frozenset(field for one in lists for field in one.fields))


def said_of_operation(
    columns: Columns, is_numbered: bool, borrowed: tuple[str, ...], has_status: bool, has_hours: bool
) -> Said:
    headings = {
        *columns.of_operation,
        *["After"] * columns.has("after", "successor"),
        *(columns.custom_of_operation if is_numbered else ()),
    }
    if is_numbered and columns.has(*STOP_FIELDS):
        headings.add("Stops")
    headings |= columns.of_order.keys() & borrowed
    if not (has_hours and columns.has("duration", "work", TRADE_HOURS, "finish", "finish_time")):
        headings -= {"Duration (h)"} if columns.has("needs") else {"Duration (h)", "Needs"}
    if not has_status and _says_no_status(columns):
        headings.discard("Status")
    return Said(frozenset(headings), frozenset(columns.fields), is_numbered)


def said_of_routine(columns: RoutineColumns) -> Said:
    headings = {*columns.of_routine, *columns.custom_of_order}
    if columns.has("first_due", "call_date", WEEK_MARKS):
        headings |= {"Next due", "Day of month"}
    if columns.has("call_date"):
        headings |= {"Last done", "Status"}
    if columns.has(WEEK_MARKS):
        headings |= {"Until", "Replaces", "Early (days)", "Late (days)"}
    if columns.has(*STOP_FIELDS):
        headings.add("Stops")
    if columns.has("duration", "work"):
        headings |= {"Duration (h)", "Job plan"}
    if columns.has("needs") or (columns.has("duration", "work") and columns.has("trade", "main_trade")):
        headings.add("Needs")
    return Said(frozenset(headings), frozenset(columns.fields))
