"""The first step of the order book: the means and the orders, beside what can be accepted."""

from wrenchplan.editing.order_book import with_orders_passed_on
from wrenchplan.schema.study_tables import KINDS, MEANS, ORDER_BOOK, OUTPUTS
from wrenchplan_desktop.pages.studies.tables_panel import TablesPanel


class Panel(TablesPanel):
    purpose = (
        "Say how much you have of each resource, and its output on each kind of work. You get the greatest value "
        "that they can produce, and which orders still fit. This is step 1 of 3 for an order book."
    )
    forms, applying = (MEANS, KINDS, OUTPUTS, ORDER_BOOK), "Pass on to step 3"

    def apply(self) -> None:
        answer = self.answer
        if answer and self.document.attempt(
            "Pass the orders on", lambda plan: with_orders_passed_on(plan, answer.verdicts)
        ):
            self.document.said.emit(
                "In Job types, the accepted orders must now be done, and those that do not fit cannot be."
            )
