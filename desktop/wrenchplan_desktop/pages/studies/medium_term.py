"""The prices of extra hours and the orders' windows, beside the load by period."""

from wrenchplan.schema.study_tables import (
    CAPACITY_SHARE,
    CHAIN_SHARE,
    DETAILED,
    EXTRA,
    ORDER_WINDOWS,
    PERIOD_DAYS,
    PERIODS,
)
from wrenchplan.studies.medium_term.inputs import filled
from wrenchplan_desktop.pages.studies.tables_panel import TablesPanel


class Panel(TablesPanel):
    purpose = (
        "Spreads the orders over the coming periods, so that each is done when due and the extra hours cost least. "
        "One period is then scheduled in detail."
    )
    forms, settings = (EXTRA, ORDER_WINDOWS), (PERIODS, PERIOD_DAYS, CAPACITY_SHARE, CHAIN_SHARE, DETAILED)
    applying = "Open the period as a scenario"
    filling = ("Add the trades and the selected orders", filled)

    def show_answer(self) -> None:
        super().show_answer()
        self.result.apply.setEnabled(self.answer.plan is not None)

    def apply(self) -> None:
        if answer := self.answer:
            period = answer.outcome.outlook.detailed
            self.open_as_scenario(f"Period {period + 1}, from {answer.outcome.periods[period]}", lambda: answer.plan)
