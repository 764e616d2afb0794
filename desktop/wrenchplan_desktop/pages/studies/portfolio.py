"""The third step of the order book: the jobs and what they need, beside the use of each period."""

from wrenchplan.schema.study_tables import AVAILABLE, JOB_NEEDS, JOB_TYPES
from wrenchplan.studies.portfolio.filling import filled
from wrenchplan_desktop.pages.studies.tables_panel import TablesPanel


class Panel(TablesPanel):
    purpose = (
        "Say what each period has, and what each job needs and is worth. You get the jobs to take on, and when. "
        "This is step 3 of 3 for an order book."
    )
    forms = (JOB_TYPES, JOB_NEEDS, AVAILABLE)
    filling = ("Fill from the selected orders", filled)
