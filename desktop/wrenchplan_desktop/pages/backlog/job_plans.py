"""Making a job plan of an order, and giving orders a job plan's steps."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from wrenchplan.editing.job_plans import job_plan_names, ties_left_out, with_job_plan_applied, with_job_plan_from
from wrenchplan.model.records import Order
from wrenchplan.model.words import listed, number
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.widgets.in_place import InPlace
from wrenchplan_desktop.widgets.plain_text import label

FIELD_WIDTH = 300


def ask_for_new_job_plan(parent: QWidget, document: Document, orders: Sequence[Order], at: QPoint) -> None:
    if len(orders) != 1:
        document.refuse("Select the one order whose operations are to be the job plan.")
        return
    order, name = orders[0], QLineEdit(orders[0].description)
    name.setMinimumWidth(FIELD_WIDTH)
    fields: dict[str, QWidget] = {"Job plan": name}
    if ties := ties_left_out(document.plan, order):
        fields[""] = label(f"A job plan has only After, so {number(ties)} of its links and rules stay behind.", "muted")

    def make() -> bool:
        if is_made := document.attempt("Make a job plan", lambda plan: with_job_plan_from(plan, order, name.text())):
            document.said.emit(f"The job plan {document.plan.job_steps[-1].job_plan} is on the Year page.")
        return is_made

    InPlace(parent, f"Keep the operations of {order.id} as a job plan", fields, make).open_at(at)


def ask_for_job_plan(parent: QWidget, document: Document, orders: Sequence[Order], at: QPoint) -> None:
    names, chosen = job_plan_names(document.plan), [order.id for order in orders]
    if not (names and chosen):
        document.refuse("Select the orders first." if names else "There is no job plan yet. Make one from an order.")
        return
    choice = QComboBox()
    choice.addItems(sorted(names, key=str.casefold))
    choice.setFixedWidth(FIELD_WIDTH)

    def apply() -> bool:
        name = choice.currentText()
        return document.attempt("Apply a job plan", lambda plan: with_job_plan_applied(plan, chosen, name))

    InPlace(parent, f"Add a job plan's steps to {listed(chosen, 2)}", {"Job plan": choice}, apply).open_at(at)
