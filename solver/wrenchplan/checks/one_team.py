"""Whether any team could stay on an operation from start to finish, with the plant empty."""

from collections import Counter
from functools import cache

from wrenchplan.model.backlog import Task
from wrenchplan.model.clock import WEEK
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.seating import Seats, seats_to_name
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import hours, listed
from wrenchplan.model.working_time import WorkingTime

FOR_EVER = 2**40
ADVICE = "split it into shorter operations, or clear One team"


class Stays:
    """Only the places that must have a name count, so what it rules out is certain."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._of_duty, self._why_not = cache(self._unbroken), cache(self._without_a_team)

    def why_no_team(self, task: Task, start: int | None = None) -> str:
        """Empty where a team may stay: from this start, or else from some start."""
        timeline, staff = self._timeline, self._timeline.backlog.staff
        if not (task.operation.one_team and task.minutes and staff.counted_trades):
            return ""
        seats = tuple(
            (seat, count)
            for seat, count in seats_to_name(staff, task.operation)
            if seat.trade in staff.counted_trades and not (seat.is_plain and timeline.unnamed_hands(seat.trade).total)
        )
        works = timeline.of(task)
        done = works.worked_by(task.earliest if start is None else start)
        return self._why_not(seats, works, task.minutes, done, start is not None) if seats else ""

    def _unbroken(self, works: WorkingTime, duty: WorkingTime) -> WorkingTime:
        """The parts of a working time that someone sees through, counted in its working minutes."""
        timeline = self._timeline
        stays = WorkingTime((works.worked_by(start), works.worked_by(end)) for start, end in duty.stretches())
        last_week = works.worked_by(timeline.length - WEEK), works.total
        if timeline.backlog.clock.end is None and not stays.pauses(*last_week):  # and so it goes on
            return WorkingTime([*stays.stretches(), (works.total, FOR_EVER)])
        return stays

    def _without_a_team(self, seats: Seats, works: WorkingTime, minutes: int, earliest: int, is_fixed: bool) -> str:
        staff, wanted = self._timeline.backlog.staff, Counter(dict(seats))
        of_duty = grouped_by(frozenset[str]().union(*map(staff.holders, wanted)), self._timeline.duty)
        stays = [
            (start, end, names)
            for duty, names in of_duty.items()
            for start, end in self._of_duty(works, duty).within(earliest, FOR_EVER)
            if start == earliest or not is_fixed
        ]
        long_enough = [stay for stay in stays if stay[1] - stay[0] >= minutes]
        # A team can begin when the last of its people does.
        for begun in sorted({start for start, _, _ in long_enough}):
            there = {name for start, end, names in long_enough if start <= begun <= end - minutes for name in names}
            if staff.most_seated(wanted, there) == wanted.total():
                return ""
        team = listed([f"{count} {seat}" for seat, count in seats])
        longest = max((end - start for start, end, _ in stays), default=0)
        cause = f"nobody who can do it is on duty for more than {hours(longest)} of it in a row"
        if long_enough or not longest:
            cause = f"no team of {team} is on duty for all of it"
        return f"takes {hours(minutes)} with One team, and {cause}; {ADVICE}"
