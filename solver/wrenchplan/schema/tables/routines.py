"""Work that recurs."""

from wrenchplan.model import records
from wrenchplan.model.records import (
    CountsFrom,
    Status,
)
from wrenchplan.schema import cells
from wrenchplan.schema.cells import one_of
from wrenchplan.schema.columns import Column, Naming, OnDelete, Table, refers
from wrenchplan.schema.tables.common import DESCRIPTION, dated, required, shown
from wrenchplan.schema.tables.work import OPERATIONS, ORDERS

ROUTINES = Table(
    "Routines",
    "routines",
    records.Routine,
    (
        required("Routine", "id", cells.NAME, "A name or number that no other routine has."),
        DESCRIPTION,
        ORDERS.named("TAG"),
        required("Every", "every", cells.INTERVAL, "Such as 10 days, 4 weeks, 3 months or 1 year.", width=12),
        dated("Next due", "next_due", cells.MOMENT, "When it next falls due. Blank: Last done plus Every."),
        dated("Last done", "last_done", cells.MOMENT, "When it was last finished."),
        Column("Counts from", "counts_from", one_of(CountsFrom), "Completion: the count restarts when a call is done."),
        Column(
            "Early (days)",
            "early_days",
            cells.HEAD_COUNT,
            "How early a call may be done. Blank: a fifth of Every, up to 28.",
        ),
        Column(
            "Late (days)",
            "late_days",
            cells.HEAD_COUNT,
            "How late a call may be done. Blank: a fifth of Every, up to 28.",
        ),
        Column(
            "Replaces",
            "replaces",
            cells.NAMES,
            "Routines that it includes. Their calls are dropped where this one falls due.",
            references=refers("Routines", on_delete=OnDelete.DROP_NAME),
        ),
        ORDERS.named("Priority"),
        ORDERS.named("Stops"),
        shown("Status", "status", one_of(Status), "Only an Open or Started routine falls due."),
        Column("Duration (h)", "duration_hours", cells.HOURS, "Working hours of a call with one step."),
        OPERATIONS.named("Needs"),
        Column(
            "Job plan",
            "job_plan",
            cells.NAME,
            "Its steps, in place of Duration and Needs.",
            references=refers("Job plans", on_delete=OnDelete.REFUSE),
        ),
        Column("On days", "on_days", cells.WEEKDAY_LIST, "With Every in weeks or days: such as Mon; Thu."),
        dated("Until", "until", cells.MOMENT, "It does not fall due after this day."),
        Column(
            "Day of month", "day_of_month", cells.DAY_OF_MONTH, "Its usual day, while Next due is in a shorter month."
        ),
    ),
    identity=("Routine",),
    naming=Naming("routine", "id"),
    since=3,
)
JOB_PLANS = Table(
    "Job plans",
    "job_steps",
    records.JobStep,
    (
        required(
            "Job plan", "job_plan", cells.NAME, "Rows with the same name are the steps of one job plan.", width=18
        ),
        required("Operation", "id", cells.NAME, "The step's number within the job plan.", width=12),
        *map(OPERATIONS.named, ("Description", "Duration (h)", "Needs")),
        Column("After", "after", cells.NAMES, "Steps of this job plan that come first, such as 10; 20.", width=10),
        *map(OPERATIONS.named, ("Setup (h)", "Overlap (%)", "Calendar", "No pause", "Qualifications", "Crew")),
        *map(OPERATIONS.named, ("Stops", "One team")),
    ),
    identity=("Job plan", "Operation"),
    naming=Naming("job plan", "job_plan", is_unique=False),
    since=3,
)
CALL_WEEKS = Table(
    "Call weeks",
    "call_weeks",
    records.CallWeek,
    (
        required(
            "Routine",
            "routine",
            cells.NAME,
            "From the Routines sheet.",
            references=refers("Routines", on_delete=OnDelete.DELETE_ROW),
        ),
        required("Call due", "due", cells.MOMENT, "The day on which the call falls due.", width=17),
        required("Week", "week", cells.MOMENT, "The Monday of the week in which it is to be done.", width=17),
        Column("Pinned", "pinned", cells.YES_OR_NO, "yes: levelling leaves it in that week.", width=10),
    ),
    identity=("Routine", "Call due"),
    since=3,
)
