"""What the window knows of each page, in the order of the side bar."""

from typing import NamedTuple

from wrenchplan.studies.catalogue import STUDIES
from wrenchplan_desktop.help.manual import FIRST_WEEK


class PageFacts(NamedTuple):
    name: str
    icon: str
    topic: str  # in the manual
    sheets: tuple[str, ...] = ()  # those that are edited on it
    report: str = ""  # what Ctrl+P offers


_STUDY_SHEETS = tuple(sheet for study in STUDIES.values() for sheet in study.sheets)
PAGES = (
    PageFacts("Start", "home-outline", FIRST_WEEK),
    PageFacts("Backlog", "format-list-checks", "window.md#backlog", ("Orders", "Operations", "Links", "Rules")),
    PageFacts("Schedule", "chart-gantt", "window.md#schedule", report="gantt"),
    PageFacts("Network", "graph-outline", "window.md#network", report="network"),
    PageFacts("Plant", "factory", "window.md#plant", ("Tags", "Limits", "Windows"), "tags"),
    PageFacts(
        "Resources",
        "account-hard-hat-outline",
        "window.md#resources",
        ("Plan", "Resources", "Availability", "Calendars"),
    ),
    PageFacts("People", "account-group-outline", "people.md", ("People", "Absences", "Names")),
    PageFacts("Studies", "lightbulb-on-outline", "studies.md", _STUDY_SHEETS),
    PageFacts("Week", "calendar-check-outline", "week.md", ("Baseline", "Weeks", "Archive"), "review"),
    PageFacts("Reports", "printer-outline", "printing.md"),
)
