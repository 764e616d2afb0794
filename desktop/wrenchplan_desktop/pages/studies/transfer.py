"""Nodes and arcs, or a table of supply against demand, beside the cheapest flow."""

from wrenchplan.schema.matrix import sheets_of
from wrenchplan.schema.study_tables import NODES, ROUTES, SUPPLY_AND_DEMAND
from wrenchplan.studies.network import DEMAND, SUPPLY
from wrenchplan_desktop.pages.studies.matrix_model import Form
from wrenchplan_desktop.pages.studies.tables_panel import TablesPanel


class Panel(TablesPanel):
    purpose = "Say where there is a surplus, where a need, and what each way costs. You get the cheapest moves."
    forms = (
        NODES,
        ROUTES,
        Form(
            SUPPLY_AND_DEMAND,
            f"Unit costs; blank: no way. A column {SUPPLY} and a row {DEMAND} hold the amounts. Right-click to add.",
            blank=(("From", "Site 1", "Site 2", SUPPLY), ("Store 1",), ("Store 2",), (DEMAND,)),
        ),
    )

    def is_used(self, sheet: str) -> bool:
        return (sheet == SUPPLY_AND_DEMAND.sheet) == (self.choices["table"] != "network")

    def choose_filled(self) -> None:
        plan = self.document.plan
        self.options["table"].setCurrentIndex(
            bool(sheets_of(plan, SUPPLY_AND_DEMAND.sheet) and not sheets_of(plan, NODES.sheet))
        )
