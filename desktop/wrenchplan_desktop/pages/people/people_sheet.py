"""The list of people, from which they are also marked absent."""

from PySide6.QtWidgets import QMenu

from wrenchplan.editing.rows import next_name
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import ResourceKind
from wrenchplan.schema import tables
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.sheet import Sheet
from wrenchplan_desktop.pages.people.absences import add_absence_entries, ask_for_absence


class PeopleSheet(Sheet):
    def __init__(self, document: Document) -> None:
        super().__init__(document, tables.PEOPLE)
        self.sheet.new_cells = _new_person

    @property
    def selected_names(self) -> list[str]:
        return [self._document.plan.people[index].name for index in self.selected_indices()]

    def fill_menu(self, menu: QMenu, column: int) -> None:
        if names := self.selected_names:
            add_absence_entries(menu, self, self._document, names, self.below_current())
        super().fill_menu(menu, column)

    def ask_for_absence(self) -> None:
        if names := self.selected_names:
            ask_for_absence(self, self._document, names, self.below_current())
        else:
            self._document.refuse("Select a person first.")


def _new_person(plan: Plan, typed: dict[str, str]) -> dict[str, str]:
    trades = [person.trade for person in plan.people[-1:]]
    trades += [one.name for one in plan.resources if one.kind is ResourceKind.TRADE]
    name = next_name((person.name for person in plan.people if person.name.startswith("Person ")), "Person 1")
    return {"Person": name, "Trade": "".join(trades[:1])} | typed
