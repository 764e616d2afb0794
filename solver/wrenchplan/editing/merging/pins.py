"""The moment at which a Start that was typed in Excel pins its operation."""

from datetime import datetime, time

from wrenchplan.editing.merging.changes import Change, Sort
from wrenchplan.editing.merging.sides import Sides
from wrenchplan.editing.records import backlog_of
from wrenchplan.model.clock import DAY
from wrenchplan.model.timeline import Timeline
from wrenchplan.schema.cells import MOMENT, CellError, as_text
from wrenchplan.schema.tables import OPERATIONS


def usable_pins(sides: Sides, changes: list[Change]) -> list[Change]:
    """The other changes stay as they are. A date alone means the first minute that the operation can work that day."""
    moments: dict[Change, datetime] = {}
    for pin in (change for change in changes if change.sort is Sort.PIN):
        try:
            moments[pin] = MOMENT.read(pin.theirs)
        except CellError as error:
            sides.note(
                "bad-start", OPERATIONS, "Start", f'"{as_text(pin.theirs)}" {error}; nothing is pinned', pin.name
            )
    if days := {pin: moments.pop(pin) for pin in list(moments) if moments[pin].time() == time()}:
        moments |= _in_working_time(sides, days)
    return [
        change._replace(theirs=moments[change]) if change.sort is Sort.PIN else change
        for change in changes
        if change.sort is not Sort.PIN or change in moments
    ]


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
            sides.note(
                "bad-start",
                OPERATIONS,
                "Start",
                f"there is no working time on {as_text(day)}; nothing is pinned",
                pin.name,
            )
    return moments
