"""The head counts to try, beside their curves."""

from wrenchplan.schema.study_tables import FINISH_BY, TRADES
from wrenchplan.studies.catalogue import Study
from wrenchplan.studies.crew_size import CrewSizes
from wrenchplan.studies.crew_size.inputs import Trade, filled
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.pages.studies.tables_panel import TablesPanel


class Panel(TablesPanel):
    purpose = (
        "Schedules the plan with fewer and with more people. With a date to meet, you get the fewest that do. "
        "With no trades listed, the busiest are tried."
    )
    forms, settings, applying = (TRADES,), (FINISH_BY,), "Open as a scenario"
    answer: CrewSizes | None
    filling = ("Fill with the busiest trades", filled)

    def __init__(self, document: Document, study: Study) -> None:
        super().__init__(document, study)
        self.result.clicked.connect(self._open_point)

    def show_answer(self) -> None:
        super().show_answer()
        self.result.apply.setEnabled(bool(self.answer and self.answer.plan))

    def apply(self) -> None:
        if self.answer and self.answer.fewest and (plan := self.answer.plan):
            self.open_as_scenario(self.answer.fewest.name, lambda: plan)

    def _open_point(self, target: tuple[Trade, int]) -> None:
        if self.answer:
            point = next(point for point in self.answer.curves[target[0]] if point.people == target[1])
            self.open_as_scenario(point.name, point.scenario)
