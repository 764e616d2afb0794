"""The Resources page: trades and tools, absences, calendars and the plan's settings, with a week's preview."""

from collections.abc import Mapping
from datetime import date, datetime, time
from functools import partial

from PySide6.QtCore import QLocale, QObject, QPoint, Qt
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QTabWidget, QWidget

from wrenchplan.editing.cells import cell_text, with_settings
from wrenchplan.editing.public_holidays import Country, countries, holidays_of, with_days_off
from wrenchplan.editing.rows import next_name
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place
from wrenchplan.model.records import ROUND_THE_CLOCK, Availability, Resource, Shift
from wrenchplan.schema import tables
from wrenchplan.schema.cells import Kind, as_text
from wrenchplan.schema.tables import SETTINGS
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.model import Choices, GridModel, Mark, Texts, choices_for
from wrenchplan_desktop.grid.sheet import Sheet
from wrenchplan_desktop.grid.view import CellNote, Grid
from wrenchplan_desktop.pages.resources.week_preview import WeekPreview
from wrenchplan_desktop.preferences import remember, remembered
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.in_place import InPlace
from wrenchplan_desktop.widgets.layouts import column_of, splitter
from wrenchplan_desktop.widgets.plain_text import label
from wrenchplan_desktop.widgets.while_shown import WhileShown

ADVICE = (
    "For a second shift, add another row with the same name and that shift's calendar. Hover over a heading for help."
)


VALUE = 1


class SettingsModel(GridModel):
    """The plan's settings as a grid."""

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent, ("Setting", "Value", "What it does"), document)
        self.count = len(SETTINGS.columns)
        document.changed.connect(self.say_all_changed)
        document.problems_changed.connect(self.say_all_changed)

    def text(self, row: int, column: int) -> str:
        setting = SETTINGS.columns[row]
        return (setting.heading, cell_text(self.document.plan.settings, setting), setting.help)[column]

    def hint(self, row: int, column: int) -> str:
        return {"End": "open-ended", "Goal": self.document.plan.goal, "Load (%)": "100"}.get(
            SETTINGS.columns[row].heading, ""
        )

    def kind(self, row: int, column: int) -> Kind | None:
        return SETTINGS.columns[row].kind if column == VALUE else None

    def choices(self, row: int, column: int) -> Choices:
        return choices_for(self.document.plan, SETTINGS, SETTINGS.columns[row], None)

    def mark(self, row: int, column: int) -> Mark | None:
        problem = self.document.findings.at_cell.get((id(self.document.plan.settings), SETTINGS.columns[row].heading))
        return Mark(problem.severity, problem.message) if problem and column == VALUE else None

    def write(self, texts: Texts, name: str = "") -> None:
        typed = {SETTINGS.columns[row].heading: text for (row, _), text in texts.items()}
        self.document.attempt(name or f"Edit {next(iter(typed))}", lambda plan: with_settings(plan, typed))


class ResourcesPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.tabs, self.preview = document, QTabWidget(documentMode=True), WeekPreview()
        self.resources, self.absences = Sheet(document, tables.RESOURCES), Sheet(document, tables.AVAILABILITY)
        self.calendars = Sheet(document, tables.CALENDARS)
        self.settings = Grid(SettingsModel(self, document), "Settings")
        self.settings.set_characters((22, 34))
        self.settings.horizontalHeader().setStretchLastSection(True)
        self.resources.sheet.new_cells = _new_resource
        self.absences.sheet.new_cells = _new_absence
        self.calendars.sheet.new_cells = _new_shift
        grids = {
            self.resources: "Trades and tools",
            self.absences: "Absences",
            self.calendars: "Calendars",
            self.settings: "Settings",
        }
        for grid, name in grids.items():
            self.tabs.addTab(grid, name)
            grid.selectionModel().currentRowChanged.connect(self._turn_to_current)
        bar = ToolBar()
        self.add_row = action(self, "Add row", self._add_row, "plus-box-outline", "Ins")
        self.delete_rows = action(
            self, "Delete rows", lambda: self._sheet.delete_rows.trigger() if self._sheet else None, "delete-outline"
        )
        self.holidays = action(self, "Add public holidays…", self._ask_for_holidays, "calendar-star")
        for one in (self.add_row, self.delete_rows, self.holidays):
            bar.add(one)
        self.load = QDoubleSpinBox(minimum=1, maximum=100, singleStep=5, decimals=0, suffix="%")
        self.load.setKeyboardTracking(False)
        self.load.setAccessibleName("Load (%)")
        self.load.setToolTip("A trade's own Load (%), in its row, goes before this.")
        self.load.valueChanged.connect(self._set_load)
        bar.add_stretch()
        for widget in (label("Load: plan "), self.load, label(" of the hours, and keep the rest for break-ins  ")):
            bar.addWidget(widget)
        panes = splitter(Qt.Orientation.Vertical, (self.tabs, 370), (self.preview, 240))
        column_of(bar, panes, CellNote(ADVICE, *grids), inside=self, stretching=panes)
        self.setFocusProxy(self.resources)
        self.tabs.currentChanged.connect(self._turn_to_current)
        WhileShown(self, self._show_preview, document.changed)
        WhileShown(self, self._show_load, document.changed)

    def _show_load(self) -> None:
        settings = self._document.plan.settings
        self.load.blockSignals(True)
        self.load.setDecimals(1 if settings.load_percent % 1 else 0)
        self.load.setValue(settings.load_percent)
        self.load.blockSignals(False)
        self.load.setEnabled(settings.end is not None)

    def _set_load(self, percent: float) -> None:
        self._document.attempt("Set the load", lambda plan: with_settings(plan, {"Load (%)": as_text(percent)}))

    @property
    def _sheet(self) -> Sheet | None:
        grid = self.tabs.currentWidget()
        return grid if isinstance(grid, Sheet) else None

    def _current_record(self) -> object:
        if sheet := self._sheet:
            sheet.refresher.catch_up()
            return sheet.sheet.record(min(max(0, sheet.currentIndex().row()), len(sheet.sheet.rows) - 1))
        return None

    def _turn_to_current(self) -> None:
        record = self._current_record()
        day = record.start if isinstance(record, Availability) else None
        if isinstance(record, Shift) and isinstance(record.days, date):
            day = datetime.combine(record.days, time())
        self.preview.turn_to(self._document.plan, day)
        self.setFocusProxy(self.tabs.currentWidget())
        for one in (self.add_row, self.delete_rows):
            one.setEnabled(self._sheet is not None)
        self._show_preview()

    def _show_preview(self) -> None:
        plan = self._document.plan
        match self._current_record():
            case Resource(name=name) | Availability(resource=name):
                self.preview.show_of(plan, name, True)
            case Shift(calendar=name):
                self.preview.show_of(plan, name, False)
            case _:
                self.preview.show_of(plan, plan.settings.calendar, False)

    def _add_row(self) -> None:
        if sheet := self._sheet:
            sheet.add_row({}, f"Add a row to {sheet.sheet.table.sheet}", sheet.sheet.headings[0])

    def _ask_for_holidays(self) -> None:
        self.tabs.setCurrentWidget(self.calendars)
        record = self._current_record()
        calendar = record.calendar if isinstance(record, Shift) else ""
        ask_for_holidays(self, self._document, calendar, self.tabs.mapToGlobal(QPoint(220, 0)))

    def show_place(self, place: Place) -> None:
        sheet = {"Resources": self.resources, "Availability": self.absences, "Calendars": self.calendars}.get(
            place.sheet
        )
        self.tabs.setCurrentWidget(sheet or self.settings)
        if sheet:
            sheet.show_place(place)
        else:
            headings = [column.heading for column in tables.SETTINGS.columns]
            self.settings.go_to(headings.index(place.column) if place.column in headings else 0, VALUE)
            self.settings.setFocus()


def _new_resource(plan: Plan, typed: dict[str, str]) -> dict[str, str]:
    name = next_name((one.name for one in plan.resources if one.name.startswith("Trade ")), "Trade 1")
    return {"Resource": name, "Capacity": "1"} | typed


def _new_absence(plan: Plan, typed: dict[str, str]) -> dict[str, str]:
    day = typed.get("From", as_text(plan.settings.start))[:10]
    resource = plan.resources[0].name if plan.resources else ""
    return {"Resource": resource, "From": day, "To": day, "Change": "-1"} | typed


def _new_shift(plan: Plan, typed: dict[str, str]) -> dict[str, str]:
    of_windows = {window.calendar for window in plan.windows}
    worked = [shift.calendar for shift in plan.calendars if shift.calendar not in of_windows]
    name = worked[-1] if worked else plan.settings.calendar.replace(ROUND_THE_CLOCK, "Day")
    hours = (
        {} if typed.get("Days", "")[:1].isdigit() else {"From": "07:00", "To": "15:00"}
    )  # a date is a day off at first
    return {"Calendar": name, "Days": "Mon-Fri", **hours} | typed


def ask_for_holidays(parent: QWidget, document: Document, calendar: str, at: QPoint) -> None:
    """Asks for a country, and adds its public holidays to a calendar."""
    if not document.plan.calendars:
        document.refuse("Add a calendar first: 24/7 has no days off.")
        return
    form = partial(_holidays_form, parent, document, calendar)
    document.jobs.start("Looking up the countries", lambda _: countries(), lambda found: form(found).open_at(at))


def _holidays_form(parent: QWidget, document: Document, calendar: str, known: list[Country]) -> InPlace:
    country, region, target, settings = QComboBox(), QComboBox(), QComboBox(), document.plan.settings
    years = range(settings.start.year, (settings.end or settings.start).year + 2)

    def list_regions(index: int) -> None:
        region.clear()
        region.addItems(["Whole country", *known[index].regions])

    def add() -> None:
        code = known[country.currentIndex()].code
        part = region.currentText() if region.currentIndex() else ""
        name = target.currentText()
        remember("country", code)

        def take(days: Mapping[date, str]) -> None:
            document.change("Add public holidays", with_days_off(document.plan, name, days))

        document.jobs.start("Looking up the holidays", lambda _: holidays_of(code, part, years), take)

    country.currentIndexChanged.connect(list_regions)
    country.addItems([one.name for one in known])
    country.setStyleSheet("combobox-popup: 0")
    usual = remembered("country", QLocale.territoryToCode(QLocale().territory()))
    country.setCurrentIndex(next((n for n, one in enumerate(known) if one.code == usual), 0))
    target.addItems(list(dict.fromkeys(shift.calendar for shift in document.plan.calendars)))
    target.setCurrentText(calendar)
    title = f"Public holidays of {years[0]} to {years[-1]}"
    return InPlace(parent, title, {"Country": country, "Region": region, "Calendar": target}, add)
