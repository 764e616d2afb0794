"""An operation's team and hours, where a list gives only some of them."""

from collections.abc import Collection

from wrenchplan.files.fingerprints import is_as_printed
from wrenchplan.files.lists.fields import ACTUAL_FIELDS, Said
from wrenchplan.files.lists.hours import hours_left
from wrenchplan.files.rows import Row
from wrenchplan.model.records import Need, Status
from wrenchplan.schema.cells import NEEDS, CellError
from wrenchplan.schema.tables import OPERATIONS

DURATION, ACTUAL, REMAINING = "Duration (h)", "Actual (h)", "Remaining (h)"


def completed(ours: Row, theirs: Row, said: Said, printed: str | None, tools: Collection[str]) -> tuple[Row, Said]:
    """A list that lacks the trade, the head count or the duration has them from the plan's own operation."""
    fields = said.fields
    has_people = "people" in fields or {"duration", "work"} <= fields
    has_trade = "trade" in fields or ("main_trade" in fields and not said.is_numbered)
    if has_people and has_trade and DURATION in said.headings:
        return theirs, said
    # Where the last list left the same open, the planner's team is an edit of their own.
    is_as_before = (
        printed is not None and "Needs" in theirs and is_as_printed(OPERATIONS, "Needs", theirs["Needs"], printed)
    )
    if is_as_before and DURATION in said.headings:
        return theirs, said
    row, other = dict(theirs), _needs(theirs)
    own = [need for need in _needs(ours) if need.resource not in tools]
    own.sort(key=lambda need: not other or need.resource != other[0].resource)  # the team that the list is about
    if own and other and "needs" not in fields:
        team = Need((other if has_people else own)[0].amount, (other if has_trade else own)[0].resource)
        row["Needs"] = NEEDS.write([team if need == own[0] else need for need in _needs(ours)])
    elif "needs" not in fields and not has_trade:
        row["Needs"] = ours.get("Needs")
    if own and own[0].amount and not has_people:
        is_labour = {ACTUAL: "actual_work" in fields, DURATION: "duration" not in fields}
        for heading in filter(is_labour.get, is_labour):
            if hours := _hours(row, heading):
                row[heading] = round(hours / own[0].amount, 6)
    if DURATION not in said.headings:
        row[DURATION] = ours.get(DURATION)
    if "Status" not in said.headings:  # with hours booked, it has begun unless the plan knows better
        row["Status"] = str(Status.STARTED) if ours.get("Status") == Status.OPEN else ours.get("Status")
    if _derives_remaining(row, said):
        row[REMAINING] = hours_left(_hours(row, DURATION), _hours(row, ACTUAL))
    elif _has_only_actuals(said):
        row[REMAINING] = None
    # What only repeats the plan must not be remembered as the file's word.
    echoed = {
        heading for heading in ("Needs", DURATION) if theirs.get(heading) != row.get(heading) == ours.get(heading)
    }
    return {h: cell for h, cell in row.items() if cell is not None}, said._replace(headings=said.headings - echoed)


def is_overrun(row: Row, said: Said) -> bool:
    return _derives_remaining(row, said) and 0 < _hours(row, DURATION) <= _hours(row, ACTUAL)


def _derives_remaining(row: Row, said: Said) -> bool:
    return _has_only_actuals(said) and row.get("Status") == Status.STARTED


def _has_only_actuals(said: Said) -> bool:
    return not said.fields.isdisjoint(ACTUAL_FIELDS) and "remaining" not in said.fields


def _hours(row: Row, heading: str) -> float:
    return cell if isinstance(cell := row.get(heading), int | float) else 0


def _needs(row: Row) -> tuple[Need, ...]:
    try:
        return tuple(NEEDS.read(row.get("Needs")))
    except CellError:
        return ()
