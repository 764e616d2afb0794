"""Asks for a country, and adds its public holidays to a calendar."""

from collections.abc import Mapping
from datetime import date

from PySide6.QtCore import QLocale, QPoint
from PySide6.QtWidgets import QComboBox, QWidget

from wrenchplan.editing.public_holidays import Country, countries, holidays_of, with_days_off
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.preferences import remember, remembered
from wrenchplan_desktop.widgets.in_place import InPlace


def ask_for_holidays(parent: QWidget, document: Document, calendar: str, at: QPoint) -> None:
    if not document.plan.calendars:
        document.refuse("Add a calendar first: 24/7 has no days off.")
        return
    document.jobs.start(
        "Looking up the countries",
        lambda _: countries(),
        lambda found: _form(parent, document, calendar, found).open_at(at),
    )


def _form(parent: QWidget, document: Document, calendar: str, known: list[Country]) -> InPlace:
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
