"""Nodes and arcs, or a table of supply against demand, beside the cheapest flow."""

from wrenchplan.schema.cells import AMOUNT
from wrenchplan.schema.matrix import sheets_of
from wrenchplan.studies.network import DEMAND, NODES, ROUTES, SUPPLY, TABLE
from wrenchplan_desktop.pages.studies.matrix_model import Form
from wrenchplan_desktop.pages.studies.tables_panel import TablesPanel


class Panel(TablesPanel):
    purpose = "Say where there is a surplus, where a need, and what each way costs. You get the cheapest moves."
    forms = (
        NODES,
        ROUTES,
        Form(
            TABLE,
            "source",
            AMOUNT,
            f"Unit costs; blank: no way. A column {SUPPLY} and a row {DEMAND} hold the amounts. Right-click to add.",
            column_noun="destination",
            blank=(("From", "Site 1", "Site 2", SUPPLY), ("Store 1",), ("Store 2",), (DEMAND,)),
        ),
    )

    def is_used(self, sheet: str) -> bool:
        return (sheet == TABLE) == (self.choices["table"] != "network")

    def choose_filled(self) -> None:
        plan = self.document.plan
        self.options["table"].setCurrentIndex(bool(sheets_of(plan, TABLE) and not sheets_of(plan, NODES.sheet)))
