"""A plan becomes the kernel's arrays on a grid of slots, and the kernel's starts become minutes again."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from wrenchplan.checks.obstacles import period_words
from wrenchplan.model.backlog import Spans
from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.problems import Place, refusal
from wrenchplan.model.records import ROUND_THE_CLOCK
from wrenchplan.model.size_limits import MOST_SLOT_CELLS, past_limit
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import hours
from wrenchplan.model.working_time import WorkingTime
from wrenchplan.scheduling.constraints import CONSTRAINTS
from wrenchplan.scheduling.constraints.capacity import rows_of
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.arrays import ALWAYS, MOMENT, STOP, Instance
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints, Lists, Records, Table, records
from wrenchplan.scheduling.kernel.simd import WIDTH

SHORTEST_NIGHT = 4 * HOUR  # a shorter pause in the plan's calendar is a break


class Encoding:
    def __init__(self, structure: Structure, timeline: Timeline, moments: Iterable[int] = ()) -> None:
        """The grid is made fine enough to have an edge at each of the further `moments`."""
        self.structure, self.timeline, self.tasks = structure, timeline, structure.tasks
        self._calendars = {timeline.calendar(ROUND_THE_CLOCK): ALWAYS}
        numbers = [self._calendars.setdefault(timeline.of(task), len(self._calendars)) for task in self.tasks]
        for further in (one for rule in CONSTRAINTS for one in rule.calendars(timeline)):
            self._calendars.setdefault(further, len(self._calendars))
        used = dict.fromkeys(need.resource for task in self.tasks for need in task.needs)
        self.calendar_of = np.array(numbers, np.int64)
        self.slot_minutes = grid = math.gcd(self._grid(used), *moments)
        self.horizon = timeline.length // grid
        self.meanings = [meaning for resource in used for meaning in rows_of(timeline, resource)]
        self._refuse_too_fine()

        self.ops, self.lists, jobs = structure.ops.copy(), Lists(structure.lists.parts), structure.jobs.copy()
        self.ops["duration"] = [task.minutes // grid for task in self.tasks]
        self.ops["calendar"] = np.where(self.ops["duration"] > 0, numbers, ALWAYS)  # a milestone can fall at any time
        self.stops = records(STOP, 0)  # three rules fill it in
        self.moments, mornings = self._moments()
        of_rules = {name: table for rule in CONSTRAINTS for name, table in rule.encode(self).items()}
        jobs["ruled"] = np.maximum.reduceat(self.ops["ruled"], jobs["ops"])
        worked, slots, works = self._calendar_tables()
        self.instance = Instance(
            ops=self.ops,
            rules=structure.rules,
            blocks=structure.blocks,
            jobs=jobs,
            units=structure.units,
            orders=structure.orders,
            moments=self.moments,
            mornings=mornings,
            lists=self.lists.joined(),
            worked=worked,
            slots=slots,
            works=works,
            slot_minutes=grid,
            ranks=len(structure.ranks),
            partial=timeline.backlog.plan.settings.partial_orders,
            keep_together=timeline.backlog.plan.settings.keep_together_percent / 100,
            **of_rules,
        )

    def _grid(self, resources: dict[str, None]) -> int:
        """The longest slot on whose edges everything can start. Deadlines need no edge: they round down."""
        moments = {value for task in self.tasks for value in (task.minutes, task.earliest, task.fixed or 0)}
        moments.update(link.lag for link in self.structure.dependencies)
        edges = {edge for works in self._calendars for edge in (*works.starts, *works.ends)}
        edges.update(self.timeline.duty_edges())
        edges.update(*(self.timeline.capacity(resource).edges.tolist() for resource in resources))
        return math.gcd(*moments, *(edges - {self.timeline.length})) or self.timeline.backlog.clock.step

    def _refuse_too_fine(self) -> None:
        backlog = self.timeline.backlog
        tallies = 2 * len({stop.tag for stop in backlog.stops}) + sum(len(one.members) + 1 for one in backlog.standbys)
        if (cells := self.horizon * 2 * (len(self.meanings) + len(self._calendars) + tallies)) > MOST_SLOT_CELLS:
            message = (
                f"planning {self.timeline.length // DAY:,} days in steps of {hours(self.slot_minutes)} takes too much "
                f"memory: the scheduler's tables would have {past_limit(cells, 'entries', MOST_SLOT_CELLS)}; "
                "shorten the period, look for a mistyped year, or put dates and shifts on whole steps"
            )
            raise refusal("too-large", message, Place("Plan"))

    def _calendar_tables(self) -> tuple[Table, Table, NDArray[np.uint32]]:
        worked = np.zeros((len(self._calendars), self.horizon + 1), np.int32)
        slots = np.full_like(worked, self.horizon)
        for works, calendar in self._calendars.items():
            mask = self._mask(works)
            np.cumsum(mask, out=worked[calendar, 1:])
            slots[calendar, : worked[calendar, -1]] = np.flatnonzero(mask)
        bits = np.diff(worked, append=worked[:, -1:]).astype(np.uint32)
        for covered in (1 << n for n in range(WIDTH.bit_length() - 1)):
            bits[:, :-covered] |= bits[:, covered:] << covered
        return worked, slots, bits

    def _mask(self, works: WorkingTime) -> Table:
        mask = np.zeros(self.horizon, np.int32)
        for start, end in works.stretches():
            mask[start // self.slot_minutes : end // self.slot_minutes] = 1
        return mask

    def _moments(self) -> tuple[Records, Ints]:
        works, grid = self.timeline.calendar(), self.slot_minutes
        slots, midnight = np.arange(self.horizon + 1), self.timeline.backlog.clock.first_midnight
        edges = np.array([(-1, -1), *works.stretches()], np.int64)
        lengths = np.diff(edges).ravel()
        worked = np.interp(
            slots * grid, edges.ravel(), np.stack((lengths.cumsum() - lengths, lengths.cumsum()), 1).ravel()
        )
        pauses = edges[1:].ravel()[1:-1].reshape(-1, 2)
        nights = pauses[pauses[:, 1] - pauses[:, 0] >= SHORTEST_NIGHT]
        evenings, mornings, day = nights[:, 0] // grid, -(-nights[:, 1] // grid), (slots * grid - midnight) // DAY
        moments = records(
            MOMENT,
            len(slots),
            worked=worked.round(),
            nights_begun=np.searchsorted(evenings, slots),
            nights_ended=np.searchsorted(mornings, slots, side="right"),
            day=day,
            day_end=np.minimum(np.searchsorted(day, day, side="right"), self.horizon),
        )
        return moments, np.append(mornings, self.horizon + 1)

    def calendar_number(self, works: WorkingTime) -> int:
        return self._calendars[works]

    def in_time(self, op: int) -> str:
        """In words, the time that an operation has."""
        backlog, deadline = self.timeline.backlog, self.tasks[op].deadline
        if deadline is not None and deadline <= self.timeline.length:
            return f"by its deadline ({backlog.clock.closing_words(deadline)})"
        if governing := self.timeline.governing_tag(self.tasks[op].stopped_tag):
            return f"while {governing} is released"
        return "this week" if period_words(backlog) == "this week" else f"in {period_words(backlog)}"

    def starts(self, spans: Spans) -> Ints:
        minutes = (spans.get(task.key) for task in self.tasks)
        return np.array([span[0] // self.slot_minutes if span else NOWHERE for span in minutes], np.int64)

    def finishes(self, starts: Ints) -> Ints:
        ops, is_work = self.instance.ops, (starts != NOWHERE) & (self.instance.ops["duration"] > 0)
        last = np.where(is_work, self.instance.worked[ops["calendar"], starts] + ops["duration"] - 1, 0)
        return np.where(is_work, self.instance.slots[ops["calendar"], last] + 1, starts)

    def spans(self, starts: Ints) -> Spans:
        placed = np.flatnonzero(starts != NOWHERE)
        minutes = zip(
            *((slots[placed] * self.slot_minutes).tolist() for slots in (starts, self.finishes(starts))), strict=True
        )
        return {self.tasks[op].key: span for op, span in zip(placed.tolist(), minutes, strict=True)}
