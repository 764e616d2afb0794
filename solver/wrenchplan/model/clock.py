"""The one place where dates become minutes from the plan's Start, and back."""

import math
from collections.abc import Iterable
from datetime import datetime, time, timedelta

from wrenchplan.model.records import Settings
from wrenchplan.model.size_limits import MOST_YEARS
from wrenchplan.model.words import day_words

HOUR = 60
DAY = 24 * HOUR
WEEK = 7 * DAY
LONGEST_PERIOD = (MOST_YEARS * 365 + 2) * DAY

_MINUTE = timedelta(minutes=1)


class Clock:
    def __init__(self, settings: Settings) -> None:
        self.start = settings.start
        self.step = settings.step_minutes
        self.end = self.closing(settings.end) if settings.end else None
        self.now = max(0, self.minute(settings.status_date)) if settings.status_date else 0
        self.first_midnight = self.minute(datetime.combine(self.start, time()))  # at or before Start

    def minute(self, moment: datetime) -> int:
        return (moment - self.start) // _MINUTE

    def closing(self, moment: datetime) -> int:
        """Where a date closes a period, one with no time means the end of that day."""
        return self.minute(moment) + (DAY if moment.time() == time() else 0)

    def moment(self, minute: int) -> datetime:
        return self.start + _MINUTE * minute

    def closing_moment(self, minute: int) -> datetime:
        """What `closing` turns into that minute."""
        return self.moment(minute - DAY if self.moment(minute).time() == time() else minute)

    def midnights(self, stretches: Iterable[tuple[int, int]]) -> list[int]:
        """Those that begin the days on which any of the stretches lie."""
        first = self.first_midnight
        days = {day for start, end in stretches for day in range((start - first) // DAY, (end - 1 - first) // DAY + 1)}
        return [first + day * DAY for day in sorted(days)]

    def round_up(self, minutes: float) -> int:
        # Rounding first keeps 0.1 h times 60 from becoming a hair over 6 minutes.
        return math.ceil(round(minutes, 4) / self.step) * self.step if minutes else 0

    def words(self, minute: int) -> str:
        """A moment as a planner says it. The year shows only where it is not the plan's."""
        moment = self.moment(minute)
        year = "" if moment.year == self.start.year else f" {moment.year}"
        day = day_words(moment) + year
        return f"{day} {moment.hour:02}:{moment.minute:02}"

    def closing_words(self, minute: int) -> str:
        """Like `words`, but midnight reads as 24:00 of the day that it closes."""
        if self.moment(minute).time() == time():
            return self.words(minute - 1).replace("23:59", "24:00")
        return self.words(minute)
