"""The plan as a whole: its period and goal, and what is printed of it."""

from wrenchplan.model import paper, records
from wrenchplan.model.records import (
    Goal,
)
from wrenchplan.schema import cells
from wrenchplan.schema.cells import one_of
from wrenchplan.schema.columns import Column, Table
from wrenchplan.schema.tables.common import ON_CALENDAR, required, shown, since

SETTINGS = Table(
    "Plan",
    "settings",
    records.Settings,
    (
        Column("Name", "name", cells.TEXT, "The title on screen and on paper."),
        required("Start", "start", cells.MOMENT, "When the period begins."),
        Column("End", "end", cells.CLOSING_MOMENT, "When the period ends. Blank: open-ended.", takes_remarks=True),
        shown("Step (min)", "step_minutes", cells.STEP_MINUTES, "Durations, setups and lags round up to this."),
        Column(
            "Goal",
            "goal",
            one_of(Goal),
            "Workable keeps jobs together, Priority fills the period, Shortest finishes soonest. "
            "Blank: Priority where there is an End, else Shortest.",
        ),
        shown("Calendar", "calendar", cells.NAME, "The calendar of whatever names none.", references=ON_CALENDAR),
        shown("Partial orders", "partial_orders", cells.YES_OR_NO, "Whether part of an order may be scheduled."),
        shown("No pause up to (h)", "no_pause_up_to_hours", cells.HOURS, "Work this short runs in one stretch."),
        *since(
            2,
            Column(
                "Status date",
                "status_date",
                cells.MOMENT,
                "Progress is known up to then. No work is planned before it.",
            ),
        ),
        *since(
            3,
            Column(
                "Load (%)",
                "load_percent",
                cells.LOAD,
                "How much of each trade's hours to plan. The rest is kept for break-ins. Blank: 100.",
            ),
            Column(
                "Keep together (%)",
                "keep_together_percent",
                cells.PERCENT,
                "For the goal Workable: 0 fills every hour, 100 keeps jobs together. Blank: 50.",
            ),
            Column(
                "Preventive early (days)",
                "preventive_early_days",
                cells.HEAD_COUNT,
                "How long before its Due a preventive order with no Routine may start. Blank: at any time.",
            ),
        ),
    ),
    required=True,
)
PRINT_PACK = Table(
    "Print pack",
    "pack",
    records.PackReport,
    (
        required("Report", "report", one_of(paper.REPORTS), "They are printed in this order. No rows: the usual ones."),
        shown("Paper", "paper", one_of(paper.PAPER_SIZES), "Its size."),
        shown("Portrait", "is_portrait", cells.YES_OR_NO, "yes: upright. no: landscape."),
        shown("Font size", "points", cells.FONT_SIZE, "In points."),
        Column("Filter", "filter", cells.NAME, "Only work in which all these words are found."),
        Column("Group by", "grouping", one_of(paper.GROUPINGS), "For the Gantt chart. Blank: Order."),
        Column("Columns", "columns", cells.some_of(paper.GANTT_COLUMNS), "For the Gantt chart. Blank: all."),
        Column(
            "Days a page",
            "days_across",
            cells.HEAD_COUNT,
            "For the Gantt chart. 0: the whole period. Blank: as many as keep the bars readable.",
        ),
        Column("Page a group", "page_for_each_group", cells.YES_OR_NO, "yes: each group begins a new page."),
        Column("Summaries", "only_summaries", cells.YES_OR_NO, "yes: one line for each order or group."),
    ),
    identity=("Report", "Filter", "Group by"),
    since=3,
)
