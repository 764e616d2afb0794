"""Writes MS Project XML. MS Project reads elements only in the schema's order, which is that of the arguments here."""

from collections.abc import Iterator
from datetime import time, timedelta

from wrenchplan.files.projects.mspdi import codes
from wrenchplan.files.projects.mspdi.task_writer import duration, task_elements
from wrenchplan.files.projects.mspdi.tree import collection, element, values
from wrenchplan.files.projects.project import (
    NOTES_FIELD,
    OWN_FIELDS,
    Calendar,
    Hours,
    Period,
    Project,
    Supply,
    time_of_day,
)
from wrenchplan.model.clock import HOUR
from wrenchplan.model.records import Status

PROJECT_2010 = 14  # the first version with manually scheduled and inactive tasks
WORK, DAILY, WORK_IN_HOURS = 1, 1, 2


def xml_of(project: Project) -> bytes:
    used = (name for task in project.activities for name in task.fields if name != NOTES_FIELD)
    field_ids = dict(zip(dict.fromkeys((*OWN_FIELDS, *used)), codes.TEXT_FIELDS, strict=False))
    heading = values(
        SaveVersion=PROJECT_2010,
        Title=project.name,
        ScheduleFromStart=True,
        StartDate=project.start,
        FinishDate=max((task.finish for task in project.activities if task.finish), default=project.start),
        CurrencyCode="XXX",  # the schema asks for one, and this is the code for none
        CalendarUID=project.calendar,
        MinutesPerDay=8 * HOUR,
        MinutesPerWeek=40 * HOUR,
        DaysPerMonth=20,
        DefaultTaskType=codes.FIXED_DURATION,
        DurationFormat=codes.IN_HOURS,
        WorkFormat=WORK_IN_HOURS,
        NewTasksAreManual=True,
        ProjectExternallyEdited=False,
    )
    definitions = (
        element("ExtendedAttribute", values(FieldID=field_id, FieldName=f"Text{n}", Alias=name))
        for n, (name, field_id) in enumerate(field_ids.items(), 1)
    )
    parts = (
        f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<Project xmlns="{codes.NAMESPACE}">\n{heading}\n',
        collection("ExtendedAttributes", definitions),
        collection("Calendars", map(_calendar, project.calendars)),
        collection("Tasks", task_elements(project, field_ids)),
        collection("Resources", map(_resource, project.supplies)),
        collection("Assignments", _assignments(project)),
        "</Project>\n",
    )
    return "".join(parts).encode()


def _calendar(calendar: Calendar) -> str:
    days = ((code, calendar.week[day]) for code, day in codes.WEEKDAYS.items() if day in calendar.week)
    exceptions = (
        element(
            "Exception",
            values(EnteredByOccurrences=False),
            element("TimePeriod", values(FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")),
            values(Occurrences=(last - first).days + 1, Type=DAILY),
            _hours(hours),
        )
        for first, last, hours, _ in calendar.special_days
    )
    base = calendar.base
    return element(
        "Calendar",
        values(UID=calendar.uid, Name=calendar.name, IsBaseCalendar=not base, BaseCalendarUID=base or -1),
        collection("WeekDays", (element("WeekDay", values(DayType=code), _hours(hours)) for code, hours in days)),
        collection("Exceptions", exceptions),
    )


def _hours(hours: Hours) -> str:
    clocks = ([time_of_day(minute).isoformat() for minute in stretch] for stretch in hours)
    times = (element("WorkingTime", values(FromTime=start, ToTime=end)) for start, end in clocks)
    return values(DayWorking=bool(hours)) + collection("WorkingTimes", times)


def _resource(supply: Supply) -> str:
    return element(
        "Resource",
        values(UID=supply.uid, ID=supply.uid, Name=supply.name, Type=WORK, IsNull=False, Code=supply.code),
        values(Group=supply.kind, MaxUnits=supply.periods[0].units, CalendarUID=supply.calendar),
        collection("AvailabilityPeriods", map(_period, supply.periods) if supply.periods[1:] else ()),
    )


def _period(period: Period) -> str:
    end = period.end or codes.LAST_MOMENT
    if end.time() == time():  # MS Project names a period's last day, not the one after it
        end -= timedelta(minutes=1)
    start = period.start or codes.FIRST_MOMENT
    return element("AvailabilityPeriod", values(AvailableFrom=start, AvailableTo=end, AvailableUnits=period.units))


def _assignments(project: Project) -> Iterator[str]:
    tasks = {task.uid: task for task in project.activities}
    for number, (uid, supply, units) in enumerate(project.assignments, 1):
        task = tasks[uid]
        work, is_done = round(task.minutes * units), task.status is Status.DONE
        actual = work if is_done else 0
        yield element(
            "Assignment",
            values(UID=number, TaskUID=uid, ResourceUID=supply, PercentWorkComplete=100 if is_done else 0),
            values(ActualWork=duration(actual), Finish=task.finish, RemainingWork=duration(work - actual)),
            values(Start=task.start, Units=units, Work=duration(work)),
        )
