"""The trades to level, beside their head counts before and after."""

from wrenchplan.schema.study_tables import LEVEL_PERIOD, WEIGHTS
from wrenchplan.studies.level.inputs import filled
from wrenchplan_desktop.pages.studies.tables_panel import TablesPanel


class Panel(TablesPanel):
    purpose = (
        "Moves work within the schedule, so that fewer people come and go. The same work is done by the same date. "
        "With no trades listed, all count alike."
    )
    forms, settings, applying = (WEIGHTS,), (LEVEL_PERIOD,), "Apply to the plan"
    filling = ("Fill with all trades", filled)

    def apply(self) -> None:
        if self.answer:
            self.document.change("Level the schedule", self.answer.plan)
            self.document.said.emit("The schedule is levelled. F9 would schedule it anew, and undo that.")
