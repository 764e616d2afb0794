"""The small forms of the week: the status date, and a break-in order."""

from collections.abc import Callable
from datetime import datetime, time, timedelta
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QWidget

from wrenchplan.editing import EditError
from wrenchplan.editing.cells import cell_text, with_settings
from wrenchplan.editing.rows import new_order_cells
from wrenchplan.editing.week import with_break_in
from wrenchplan.model.plan import Plan
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.tables import OPERATIONS, ORDERS, SETTINGS
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.cell_editor import field_for
from wrenchplan_desktop.widgets.in_place import InPlace


def ask_for_status_date(parent: QWidget, document: Document, at: QPoint) -> None:
    settings = document.plan.settings
    now = datetime.now().replace(minute=0, second=0, microsecond=0)
    is_this_week = settings.start <= now <= datetime.combine(settings.end or now, time.max)
    known = cell_text(settings, SETTINGS.named("Status date")) or as_text(now if is_this_week else settings.start)
    field = field_for(document.plan, SETTINGS, "Status date", known)

    def dated(plan: Plan) -> Plan:
        plan = with_settings(plan, {"Status date": field.value})
        for cell in (cell for cell in plan.settings.unread if cell.heading == "Status date"):
            raise EditError(f"{cell.reason}.")
        return plan

    apply = partial(document.attempt, "Set the status date", dated)
    InPlace(parent, "Progress is known up to", {"Status date": field}, apply).open_at(at)


def ask_for_break_in(parent: QWidget, document: Document, at: QPoint, then: Callable[[], object]) -> None:
    plan = document.plan
    trade = next((f"2 {row.name}" for row in plan.resources), "")
    now = plan.settings.status_date or plan.settings.start
    tomorrow = as_text(datetime.combine(now, time()) + timedelta(days=1))
    of_order = {
        "Description": field_for(plan, ORDERS, "Description"),
        "Order": field_for(plan, ORDERS, "Order", new_order_cells(plan)["Order"]),
        "TAG": field_for(plan, ORDERS, "TAG"),
        "Priority": field_for(plan, ORDERS, "Priority", "1"),
        "Deadline": field_for(plan, ORDERS, "Deadline", tomorrow, "Blank: wherever it disturbs least"),
    }
    of_operation = {
        "Duration (h)": field_for(plan, OPERATIONS, "Duration (h)", "2"),
        "Needs": field_for(plan, OPERATIONS, "Needs", trade),
    }
    fields = dict(list(of_order.items())[:1]) | of_operation | of_order

    def add() -> bool:
        order, operation = (
            {heading: field.value for heading, field in own.items()} for own in (of_order, of_operation)
        )
        if is_added := document.attempt("Add a break-in order", lambda plan: with_break_in(plan, order, operation)):
            then()
        return is_added

    form = InPlace(parent, "Urgent work, to be fitted in by a replan", fields, add)
    for field in fields.values():
        field.finished.connect(lambda with_tab: form.focusNextChild() if with_tab else form.accept())
    form.open_at(at)
