"""The single figures that studies take, all on one sheet."""

from typing import Any

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem
from wrenchplan.model.size_limits import MOST_PERIODS, MOST_RUNS
from wrenchplan.schema.cells import CLOSING_MOMENT, HEAD_COUNT, HOURS, PERCENT, CellError, Kind, as_text
from wrenchplan.schema.names import Names
from wrenchplan.studies.fields import above_nought, name_field
from wrenchplan.studies.listing import Field, ListForm, Listing, lines_of, read_cell

FINISH_BY = Field("Finish by", CLOSING_MOMENT, "The date to meet")
LEVEL_PERIOD = Field("Levelling period (h)", above_nought(HOURS), "A head count holds for so long: 8 for shifts", 24)
RUNS = Field("Runs", above_nought(HEAD_COUNT, MOST_RUNS), "How often the plan is played through", 1000)
OPTIMISTIC = Field("Optimistic (%)", PERCENT, "Of the duration, for work with no figure of its own", 80)
PESSIMISTIC = Field("Pessimistic (%)", above_nought(HEAD_COUNT, 1000), "The same, at its worst", 150)
PERIODS = Field("Periods", above_nought(HEAD_COUNT, MOST_PERIODS), "How many to plan, from the plan's Start", 13)
PERIOD_DAYS = Field("Period (days)", above_nought(HEAD_COUNT, 92), "The length of each", 7)
CHAIN_SHARE = Field("Chain safety (%)", above_nought(PERCENT), "Of a period, that a chain of work may take", 90)
CAPACITY_SHARE = Field("Capacity safety (%)", above_nought(PERCENT), "Of the hours on duty, that may be planned", 85)
DETAILED = Field("Period to schedule", above_nought(HEAD_COUNT), "The one that is worked out in detail", 1)
_ALL = (
    FINISH_BY, LEVEL_PERIOD, RUNS, OPTIMISTIC, PESSIMISTIC, PERIODS, PERIOD_DAYS, CHAIN_SHARE, CAPACITY_SHARE, DETAILED,
)  # fmt: skip
_KNOWN = {name: field for field in _ALL for name in (field.heading, field.heading.partition(" (")[0])}

SETTINGS = ListForm(
    "Study settings",
    (name_field("Setting", "setting", lambda _: _KNOWN), Field("Value", Kind(lambda cell: cell), "Its value")),
)


def setting_rows(listing: Listing) -> dict[str, int]:
    match = Names(_KNOWN)
    names = ((match(as_text(listing.cell(row, 0)).strip()), row) for row in range(listing.count))
    return {_KNOWN[name].heading: row for name, row in names if name in _KNOWN}


class StudySettings:
    def __init__(self, plan: Plan, problems: list[Problem]) -> None:
        self._problems = problems
        self.lines = {_KNOWN[line["Setting"]].heading: line for line in lines_of(SETTINGS, plan, problems)}

    def __getitem__(self, field: Field) -> Any:
        """The default stands in for a faulty value, which is reported."""
        if (line := self.lines.get(field.heading)) is not None:
            try:
                return read_cell(field, line["Value"])
            except CellError as error:
                self._problems.append(line.problem("Value", "bad-cell", f"{field.heading}: {error}"))
        return field.default

    def place(self, field: Field) -> Place:
        line = self.lines.get(field.heading)
        return line.place("Value") if line else Place(SETTINGS.sheet, column=field.heading)
