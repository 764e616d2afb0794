"""What differs between the plan and the file, and on which side it has changed."""

from collections.abc import Iterator
from datetime import datetime, time

from wrenchplan.editing.merging.changes import RESULT_HEADINGS, WHOLE_SHEET, Change, Sort, name_of, order_key
from wrenchplan.editing.merging.sides import Sides
from wrenchplan.editing.records import backlog_of
from wrenchplan.files.fingerprints import are_same, is_as_printed, printed_sheet
from wrenchplan.files.rows import Row
from wrenchplan.model.calls import is_own_number
from wrenchplan.model.clock import DAY
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import OtherSheet
from wrenchplan.model.records import FINISHED, Status
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import counted
from wrenchplan.schema.cells import MOMENT, CellError, as_text, folded
from wrenchplan.schema.columns import Table
from wrenchplan.schema.tables import NAMES, OPERATIONS, ORDERS


def changes_between(sides: Sides) -> list[Change]:
    changes, gone = list[Change](), set[str]()
    for table in sides.tables:
        changes += _of_their_rows(sides, table)
        for change in _of_absent_rows(sides, table, gone):
            changes.append(change)
            gone.add(change.key)
    return [*usable_pins(sides, changes), *_of_other_sheets(sides)]


def _of_other_sheets(sides: Sides) -> Iterator[Change]:
    ours = {folded(sheet.name): sheet for sheet in sides.plan.other_sheets}
    for sheet in sides.incoming.plan.other_sheets:
        own = ours.get(folded(sheet.name), OtherSheet(sheet.name, ()))
        if own.rows != sheet.rows:
            key, printed = printed_sheet(sheet)
            sort = Sort.CHANGED if own.rows else Sort.NEW
            if key in sides.base and printed_sheet(own)[1] not in (sides.base[key], printed):
                sort = Sort.KEPT if printed == sides.base[key] else Sort.CONFLICT
            sizes = (counted(len(one.rows), "row") for one in (own, sheet))
            yield Change(sort, WHOLE_SHEET, sheet.name, sheet.name, sort in (Sort.CHANGED, Sort.NEW), "", *sizes)


def _of_their_rows(sides: Sides, table: Table) -> Iterator[Change]:
    ours = sides.ours[table]
    for key, row in sides.theirs[table].items():
        give_way()
        if key in ours:
            yield from _of_cells(sides, table, key, ours[key], row)
            continue
        is_of_deleted = (
            table is OPERATIONS and order_key(key) in sides.base and order_key(key) not in sides.ours[ORDERS]
        )
        if key not in sides.base and not is_of_deleted:
            yield Change(Sort.NEW, table, key, name_of(table, row), True, theirs=row.get("Description"))
        elif table is not NAMES:
            yield Change(Sort.KEPT, table, key, name_of(table, row), False, "", "deleted", row.get("Description"))


def _of_absent_rows(sides: Sides, table: Table, gone: set[str]) -> Iterator[Change]:
    if table is OPERATIONS and not sides.tells_missing_operations:
        return
    new_steps = sides.theirs[OPERATIONS].keys() - sides.ours[OPERATIONS].keys() if table is ORDERS else ()
    added_to = set(map(order_key, new_steps))
    for key, row in sides.ours[table].items():
        if key in sides.theirs[table] or (table is OPERATIONS and order_key(key) in gone):
            continue
        if key in sides.superseded:
            yield Change(Sort.DELETED, table, key, name_of(table, row), True, ours=row.get("Description"))
        elif key in sides.base and not sides.incoming.is_foreign:
            is_untouched = key not in added_to and all(
                is_as_printed(table, heading, row[heading], sides.base[key])
                for heading in row.keys() - RESULT_HEADINGS - {*table.identity}
            )
            yield Change(Sort.DELETED, table, key, name_of(table, row), is_untouched, ours=row.get("Description"))
        elif (
            table in (ORDERS, OPERATIONS)
            and (key in sides.base or not sides.base)
            and row.get("Status") not in FINISHED
            and not is_own_number(as_text(row.get("Order")))  # the maintenance system has never heard of it
        ):
            yield Change(
                Sort.MISSING, table, key, name_of(table, row), False, "Status", row.get("Status"), str(Status.DONE)
            )


def _of_cells(sides: Sides, table: Table, key: str, ours: Row, theirs: Row) -> Iterator[Change]:
    printed, said, name = sides.base.get(key), sides.said.get(key), name_of(table, ours)
    for heading in ours | theirs if ours != theirs else ():
        mine, other = ours.get(heading), theirs.get(heading)
        if heading in table.identity or (said and heading not in said.headings) or (other is None and printed is None):
            continue
        if are_same(table, heading, mine, other):
            continue
        they_changed = printed is None or not is_as_printed(table, heading, other, printed)
        we_changed = printed is not None and not is_as_printed(table, heading, mine, printed)
        if table is OPERATIONS and heading in RESULT_HEADINGS:
            is_repinned = (not said or "Fixed start" in said.headings) and not are_same(
                table, "", theirs.get("Fixed start"), ours.get("Fixed start")
            )
            if heading == "Start" and they_changed and other is not None and not is_repinned:
                is_edit = printed is not None and not sides.incoming.is_foreign
                yield Change(Sort.PIN, table, key, name, is_edit, "Fixed start", mine, other)
        elif they_changed:
            is_closed = heading == "Status" and other in FINISHED
            if we_changed and not (is_closed and mine not in FINISHED):
                yield Change(Sort.CONFLICT, table, key, name, False, heading, mine, other)
            else:
                yield Change(Sort.CLOSED if is_closed else Sort.CHANGED, table, key, name, True, heading, mine, other)
        elif other is not None:
            yield Change(Sort.KEPT, table, key, name, False, heading, mine, other)


def usable_pins(sides: Sides, changes: list[Change]) -> list[Change]:
    """The other changes stay as they are. A date alone means the first minute that the operation can work that day."""
    moments: dict[Change, datetime] = {}
    for pin in (change for change in changes if change.sort is Sort.PIN):
        try:
            moments[pin] = MOMENT.read(pin.theirs)
        except CellError as error:
            _refuse(sides, pin, f'"{as_text(pin.theirs)}" {error}')
    if days := {pin: moments.pop(pin) for pin in list(moments) if moments[pin].time() == time()}:
        moments |= _in_working_time(sides, days)
    usable = (change for change in changes if change.sort is not Sort.PIN or change in moments)
    return [change._replace(theirs=moments[change]) if change.sort is Sort.PIN else change for change in usable]


def _in_working_time(sides: Sides, days: dict[Change, datetime]) -> dict[Change, datetime]:
    backlog = backlog_of(sides.plan, {as_text(sides.ours[OPERATIONS][pin.key].get("Order")) for pin in days})
    clock, moments = backlog.clock, {}
    timeline = Timeline(backlog, clock.minute(max(days.values())) + DAY)
    for pin, day in days.items():
        if isinstance(pin.ours, datetime) and pin.ours.date() == day.date():
            continue  # only its time was dropped
        task = backlog.tasks.get(pin.name)
        works = timeline.for_moving(task) if task else timeline.calendar()
        start = works.next_start(max(0, clock.minute(day)))
        if start is not None and clock.moment(start).date() == day.date():
            moments[pin] = clock.moment(start)
        else:
            _refuse(sides, pin, f"there is no working time on {as_text(day)}")
    return moments


def _refuse(sides: Sides, pin: Change, cause: str) -> None:
    sides.note("bad-start", OPERATIONS, "Start", f"{cause}; nothing is pinned", pin.name)
