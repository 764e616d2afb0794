"""Who and what does the work, and when they are on duty."""

from wrenchplan.model import records
from wrenchplan.model.records import (
    ROUND_THE_CLOCK,
    ResourceKind,
)
from wrenchplan.schema import cells
from wrenchplan.schema.cells import one_of
from wrenchplan.schema.columns import Column, Naming, OnDelete, Table, refers
from wrenchplan.schema.tables.common import (
    BY_RESOURCE,
    OF_OPERATION,
    OF_PERSON,
    OF_RESOURCE,
    ON_CALENDAR,
    dated,
    required,
    shown,
    since,
)

RESOURCES = Table(
    "Resources",
    "resources",
    records.Resource,
    (
        required("Resource", "name", cells.NAME, "A trade or a tool. Further rows are further shifts.", width=22),
        shown("Kind", "kind", one_of(ResourceKind), "Only a Trade's hours count as labour."),
        Column("Capacity", "capacity", cells.HEAD_COUNT, "How many are on duty. Blank: unlimited."),
        Column(
            "Calendar",
            "calendar",
            cells.NAME,
            "When they are on duty. Blank: the plan's calendar.",
            references=ON_CALENDAR,
        ),
        *since(2, Column("From people", "from_people", cells.YES_OR_NO, "yes: the People sheet counts, not Capacity.")),
        *since(
            3,
            Column(
                "Load (%)",
                "load_percent",
                cells.LOAD,
                "How much of this trade's hours to plan. Blank: the plan's Load (%).",
            ),
        ),
    ),
    identity=("Resource", "Calendar"),
    naming=Naming("trade or tool", "name", is_unique=False),
)
AVAILABILITY = Table(
    "Availability",
    "availability",
    records.Availability,
    (
        required("Resource", "resource", cells.NAME, "From the Resources sheet.", width=22, references=OF_RESOURCE),
        required("From", "start", cells.MOMENT, "When the change begins.", width=17),
        required("To", "end", cells.CLOSING_MOMENT, "When it ends. A date alone includes that day.", width=17),
        required("Change", "change", cells.SIGNED_COUNT, "Such as -2 for two people away."),
    ),
    identity=("Resource", "From"),
)
CALENDARS = Table(
    "Calendars",
    "calendars",
    records.Shift,
    (
        required("Calendar", "calendar", cells.NAME, "Its name. 24/7 is built in."),
        required("Days", "days", cells.DAYS, "Such as Mon-Fri. A date, or a range of them, replaces those days' rows."),
        Column("From", "start", cells.TIME_OF_DAY, "When work begins. With no times, the day is off."),
        Column("To", "end", cells.TIME_OF_DAY, "When work ends. At or before From: on the next day."),
    ),
    identity=("Calendar", "Days", "From"),
    naming=Naming("calendar", "calendar", is_unique=False, built_in=(ROUND_THE_CLOCK,)),
)
PEOPLE = Table(
    "People",
    "people",
    records.Person,
    (
        required("Person", "name", cells.NAME, "A name that nobody else has.", width=24),
        required("Trade", "trade", cells.NAME, "From the Resources sheet.", width=22, references=BY_RESOURCE),
        *since(
            3,
            Column(
                "Other trades",
                "other_trades",
                cells.NAMES,
                "Such as Welder; Rigger. They work in their own trade first.",
                width=22,
                references=refers("Resources", on_delete=OnDelete.DROP_NAME),
            ),
        ),
        Column("Crew", "crew", cells.NAME, "People of one crew are named together where they can be."),
        Column(
            "Calendar",
            "calendar",
            cells.NAME,
            "When they are on duty. Blank: their trade's calendar.",
            references=ON_CALENDAR,
        ),
        Column("Efficiency (%)", "efficiency_percent", cells.EFFICIENCY, "125 does 5 hours' work in 4. Blank: 100."),
        Column(
            "Qualifications", "qualifications", cells.QUALIFICATIONS, "Such as High voltage; Confined space.", width=44
        ),
        *since(3, Column("Personnel number", "personnel_number", cells.NAME, "Theirs in SAP, for the upload sheet.")),
    ),
    identity=("Person",),
    naming=Naming("person", "name"),
    since=2,
)
ABSENCES = Table(
    "Absences",
    "absences",
    records.Absence,
    (
        required("Person", "person", cells.NAME, "From the People sheet.", width=24, references=OF_PERSON),
        required("From", "start", cells.MOMENT, "When they leave.", width=17),
        dated(
            "To", "end", cells.CLOSING_MOMENT, "When they are back. A date alone includes that day. Blank: From's day."
        ),
    ),
    identity=("Person", "From"),
    since=2,
)
NAMES = Table(
    "Names",
    "assignments",
    records.Assignment,
    (
        required("Operation", "operation", cells.NAME, "As Order/Operation.", width=18, references=OF_OPERATION),
        required(
            "Person",
            "person",
            cells.NAME,
            "Scheduling replaces these; Fixed names stay.",
            width=24,
            references=OF_PERSON,
        ),
        required("From", "start", cells.MOMENT, "When they join the operation.", width=17),
        required("To", "end", cells.MOMENT, "When they leave it.", width=17),
    ),
    identity=("Operation", "Person", "From"),
    since=2,
)
