"""The three-point durations, beside the chances of each finish."""

from wrenchplan.schema.study_tables import DOUBTS, FINISH_BY, OPTIMISTIC, PESSIMISTIC, RUNS
from wrenchplan.studies.risk.inputs import filled
from wrenchplan_desktop.pages.studies.tables_panel import TablesPanel


class Panel(TablesPanel):
    purpose = (
        "Plays the schedule through many times, with durations between an optimistic and a pessimistic one. "
        "You get the chance of each finish date, and the work to watch."
    )
    forms, settings = (DOUBTS,), (FINISH_BY, OPTIMISTIC, PESSIMISTIC, RUNS)
    filling = ("Add the selected operations, or all", filled)
