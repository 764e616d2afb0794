"""The second step of the order book: the sites' durations, beside their line of balance."""

from wrenchplan.editing.order_book import with_weights_passed_on
from wrenchplan.schema.study_tables import FLOW_LINE
from wrenchplan.studies.flow_line import filled
from wrenchplan_desktop.pages.studies.matrix_model import Form
from wrenchplan_desktop.pages.studies.tables_panel import TablesPanel


class Panel(TablesPanel):
    purpose = (
        "Say how long each trade works at each site. Work on a site never waits, and you get the order of sites "
        "that takes least time. This is step 2 of 3 for an order book."
    )
    forms = (
        Form(
            FLOW_LINE,
            "Durations, with the trades in working order. Right-click to add a site or a trade.",
            blank=(("Site", "Trade 1", "Trade 2", "Trade 3"), ("Site 1",), ("Site 2",), ("Site 3",)),
        ),
    )
    applying = "Pass on to step 3"
    filling = ("Fill from the selected orders", filled)

    def apply(self) -> None:
        answer = self.answer
        if answer and self.document.attempt(
            "Pass the weights on", lambda plan: with_weights_passed_on(plan, answer.data["weights"])
        ):
            self.document.said.emit(
                "In Job types, the sites now have these weights, so that the first are done soonest."
            )
