"""The backlog: orders, their operations, and what ties those together."""

from wrenchplan.model import records
from wrenchplan.model.records import (
    NO_TAG,
    OWN_TAG,
    LinkType,
    Record,
    RuleKind,
    Status,
)
from wrenchplan.schema import cells
from wrenchplan.schema.cells import one_of
from wrenchplan.schema.columns import Column, Naming, OnDelete, Table, refers
from wrenchplan.schema.tables.common import (
    AT_TAG,
    BY_RESOURCE,
    DESCRIPTION,
    OF_OPERATION,
    OF_ORDER,
    ON_CALENDAR,
    dated,
    required,
    shown,
    since,
)


def _stops(help: str) -> Column:
    references = refers("Tags", on_delete=OnDelete.REFUSE, words=(OWN_TAG, NO_TAG))
    return Column("Stops", "stops", cells.STOPS, help, width=12, references=references)


def _is_standby(rule: records.Rule) -> bool:
    return rule.kind is RuleKind.KEEP_RUNNING


_STATUS = shown("Status", "status", one_of(Status), "Only Open and Started work is scheduled.")
_EARLIEST_START = dated("Earliest start", "earliest_start", cells.MOMENT, "No work before this.")
_DEADLINE = dated("Deadline", "deadline", cells.CLOSING_MOMENT, "Work that cannot be done by then is left out.")
_BREAK_IN = Column("Break-in", "break_in", cells.YES_OR_NO, "yes: it came in after the week was frozen.", width=11)
_ACTUALS = (
    Column("Actual (h)", "actual_hours", cells.HOURS, "Hours worked so far, counted as Duration is."),
    dated("Actual finish", "actual_finish", cells.MOMENT, "When it was done."),
)

ORDERS = Table(
    "Orders",
    "orders",
    records.Order,
    (
        required("Order", "id", cells.NAME, "The work order's number."),
        DESCRIPTION,
        Column("TAG", "tag", cells.NAME, "Where the work is, from the Tags sheet.", width=18, references=AT_TAG),
        shown("Priority", "priority", cells.HEAD_COUNT, "1 is highest."),
        _STATUS,
        Column("Type", "type", cells.NAME, "Such as Preventive or Corrective."),
        _EARLIEST_START,
        dated("Due", "due", cells.CLOSING_MOMENT, "Orders due in the period go first within their priority."),
        _DEADLINE,
        *since(2, _BREAK_IN),
        *since(
            3,
            _stops("yes: its own TAG stands still from its first start to its last finish. Or name the TAG that does."),
            Column(
                "Waiting for",
                "waiting_for",
                cells.WAITING_FOR,
                "Such as parts or a permit. With no Ready on, it stays in the backlog.",
                width=16,
            ),
            dated("Ready on", "ready_on", cells.MOMENT, "When what it waits for will be there. No work before this."),
            Column(
                "Routine",
                "routine",
                cells.NAME,
                "The routine whose call it is.",
                references=refers("Routines", on_delete=OnDelete.DROP_NAME, is_open=True),
            ),
            dated("Call due", "call_due", cells.MOMENT, "The day on which that call falls due."),
        ),
    ),
    identity=("Order",),
    naming=Naming("order", "id"),
    required=True,
)
OPERATIONS = Table(
    "Operations",
    "operations",
    records.Operation,
    (
        required("Order", "order", cells.NAME, "The order that it belongs to.", references=OF_ORDER),
        required("Operation", "id", cells.NAME, "Its number within the order.", width=12),
        DESCRIPTION,
        required("Duration (h)", "duration_hours", cells.HOURS, "Working hours. 0 is a milestone."),
        Column("Needs", "needs", cells.NEEDS, "Such as 2 Mechanic; 1 Crane A.", width=30, references=BY_RESOURCE),
        Column(
            "After",
            "after",
            cells.NAMES,
            "Operations that come first, such as 10; 4711/30.",
            width=10,
            references=refers("Operations", on_delete=OnDelete.DROP_NAME, is_relative=True),
        ),
        Column("Setup (h)", "setup_hours", cells.HOURS, "A wait after those in After.", width=12),
        Column("Overlap (%)", "overlap_percent", cells.PERCENT, "How much of those in After may still be to do."),
        _EARLIEST_START,
        dated("Fixed start", "fixed_start", cells.MOMENT, "It must start exactly then."),
        _DEADLINE,
        _STATUS,
        Column("Remaining (h)", "remaining_hours", cells.HOURS, "Replaces Duration for work that has begun.", width=15),
        Column(
            "Calendar",
            "calendar",
            cells.NAME,
            "It works only in this calendar's hours.",
            width=12,
            references=ON_CALENDAR,
        ),
        Column("No pause", "no_pause", cells.YES_OR_NO, "yes: it runs in one stretch.", width=12),
        *since(
            2,
            Column(
                "Qualifications",
                "qualifications",
                cells.REQUIREMENTS,
                "Such as Confined space, which all must hold; or High voltage (1), which one must.",
                width=22,
            ),
            Column("Crew", "crew", cells.NAME, "Its people are named first.", width=12),
            Column(
                "Fixed names",
                "fixed_names",
                cells.NAMES,
                "It waits for these people, and they do it.",
                width=22,
                references=refers("People", on_delete=OnDelete.DROP_NAME),
            ),
            Column("Standard duration (h)", "standard_hours", cells.HOURS, "At 100% efficiency.", width=21),
            *_ACTUALS,
        ),
        *since(
            3,
            _stops("yes: it stops its order's TAG. Or name the TAG that it stops. Blank: as its order says."),
            Column(
                "One team", "one_team", cells.YES_OR_NO, "yes: the same people work from start to finish.", width=12
            ),
            Column(
                "From job plan",
                "job_plan",
                cells.NAME,
                "The job plan whose step it is. Its Actual (h) then tests that step's estimate.",
                references=refers("Job plans", on_delete=OnDelete.DROP_NAME, is_open=True),
            ),
            Column("Done by", "done_by", cells.NAMES, "Who was named for it when it was marked done.", width=22),
        ),
    ),
    identity=("Order", "Operation"),
    naming=Naming("operation", "key"),
    required=True,
)
# The schedule stands in the Operations sheet, and apart from the operations in a Plan.
RESULTS = Table(
    "Operations",
    "schedule",
    Record,
    (
        dated("Start", "start", cells.MOMENT, "When it is scheduled to start.", False),
        dated("Finish", "finish", cells.MOMENT, "When it is scheduled to finish.", False),
        Column("Why not scheduled", "reason", cells.TEXT, "Why it stays in the backlog.", width=60),
    ),
)
LINKS = Table(
    "Links",
    "links",
    records.Link,
    (
        required(
            "From", "before", cells.NAME, "The predecessor, as Order/Operation.", width=18, references=OF_OPERATION
        ),
        required("To", "after", cells.NAME, "The successor, as Order/Operation.", width=18, references=OF_OPERATION),
        shown("Type", "type", one_of(LinkType), "FS: from the predecessor's finish to the successor's start."),
        Column("Lag (h)", "lag_hours", cells.SIGNED_HOURS, "In the predecessor's working time. May be negative."),
    ),
    identity=("From", "To"),
)
RULES = Table(
    "Rules",
    "rules",
    records.Rule,
    (
        required("Rule", "kind", one_of(RuleKind), "What the members must do.", width=16),
        required(
            "Members",
            "members",
            cells.NAMES,
            "Orders or operations, such as 4711; 4712/20. For Keep running, TAGs.",
            width=50,
            references=(
                *refers(
                    "Operations",
                    "Orders",
                    on_delete=OnDelete.DROP_NAME,
                    fewest=2,
                    where=lambda rule: not _is_standby(rule),
                ),
                *refers("Tags", on_delete=OnDelete.DROP_NAME, fewest=2, where=_is_standby),
            ),
        ),
        *since(
            3,
            Column(
                "At least",
                "at_least",
                cells.HEAD_COUNT,
                "For Keep running: how many of the TAGs must run at all times. Blank: 1.",
            ),
        ),
    ),
    identity=("Rule", "Members"),
)
