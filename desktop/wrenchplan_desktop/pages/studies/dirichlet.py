"""Nodes and arcs with resistances, beside the flow that spreads through them."""

from wrenchplan.schema.study_tables import CONDUCTORS, NODES
from wrenchplan_desktop.pages.studies.tables_panel import TablesPanel


class Panel(TablesPanel):
    purpose = (
        "For water in pipes, or current in wires. Give each arc its resistance, and each node its surplus or its "
        "potential. You get every flow and potential."
    )
    forms = (NODES, CONDUCTORS)
