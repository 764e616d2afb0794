"""The list from which the network's order is chosen. Its first line stands for the whole plan."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QObject

from wrenchplan.model.records import Order
from wrenchplan_desktop.widgets.plain_text import tip
from wrenchplan_desktop.widgets.table import DISPLAY, TOOLTIP, TableModel


class OrderList(TableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, ("Order",))
        self.orders: Sequence[Order] = ()
        self.count = 1

    def set_orders(self, orders: Sequence[Order]) -> None:
        self.beginResetModel()
        self.orders, self.count = orders, len(orders) + 1
        self.endResetModel()

    def cell(self, row: int, column: int, role: int) -> Any:
        if role not in (DISPLAY, TOOLTIP):
            return None
        text = f"{self.orders[row - 1].id}  {self.orders[row - 1].description}" if row else "Whole plan, orders folded"
        return text if role == DISPLAY else tip(text)
