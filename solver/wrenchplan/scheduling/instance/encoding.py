"""A plan becomes the kernel's arrays on a grid of slots, and the kernel's starts become minutes again."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from wrenchplan.model.areas import SITE
from wrenchplan.model.backlog import Spans
from wrenchplan.model.clock import DAY
from wrenchplan.model.problems import Place, refusal
from wrenchplan.model.records import ROUND_THE_CLOCK
from wrenchplan.model.size_limits import MOST_SLOT_CELLS
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import hours
from wrenchplan.model.working_time import WorkingTime
from wrenchplan.scheduling.instance.structure import Lists, Structure, ranges, records
from wrenchplan.scheduling.kernel import arrays
from wrenchplan.scheduling.kernel.arrays import ALWAYS, FAR, NOWHERE, Instance, Ints, Records, Table


class RowMeaning(NamedTuple):
    resource: str
    area: str  # the TAG whose Min and Max the row holds, or the site
    heads_only: bool = False  # the plain head count, for the minutes in which fewer are on duty than are reserved


class Encoding:
    def __init__(self, structure: Structure, timeline: Timeline, moments: Iterable[int] = ()) -> None:
        """The grid is made fine enough to have an edge at each of the further `moments`."""
        self.structure, self.timeline, self.tasks = structure, timeline, structure.tasks
        self._calendars = {timeline.calendar(ROUND_THE_CLOCK): ALWAYS}
        calendar_of = [self._calendars.setdefault(timeline.of(task), len(self._calendars)) for task in self.tasks]
        used = dict.fromkeys(need.resource for task in self.tasks for need in task.needs)
        self.slot_minutes = grid = math.gcd(self._grid(used), *moments)
        self.horizon = timeline.length // grid
        self.meanings = [meaning for resource in used for meaning in self._rows_of(resource)]
        self._refuse_too_fine()

        ops = structure.ops.copy()
        ops["duration"] = [task.minutes // grid for task in self.tasks]
        ops["calendar"] = np.where(ops["duration"] > 0, calendar_of, ALWAYS)  # a milestone can fall at any time
        ops["release"] = [(task.earliest if task.fixed is None else task.fixed) // grid for task in self.tasks]
        ops["deadline"] = [FAR if task.deadline is None else task.deadline // grid for task in self.tasks]
        lists = Lists(structure.lists.parts)
        needs, rows = self._needs_and_rows(ops, lists)
        worked, slots = self._calendar_tables()
        self.instance = Instance(
            ops=ops,
            links=self._links(ops, calendar_of),
            needs=needs,
            rows=rows,
            members=structure.members,
            rules=structure.rules,
            blocks=structure.blocks,
            jobs=structure.jobs,
            orders=structure.orders,
            lists=lists.joined(),
            worked=worked,
            slots=slots,
            capacity=self._capacity_table(),
            slot_minutes=grid,
            ranks=len(structure.ranks),
            partial=timeline.backlog.plan.settings.partial_orders,
        )

    def _grid(self, resources: dict[str, None]) -> int:
        """The longest slot on whose edges everything can start. Deadlines need no edge: they round down."""
        moments = {value for task in self.tasks for value in (task.minutes, task.earliest, task.fixed or 0)}
        moments.update(link.lag for link in self.structure.dependencies)
        edges = {edge for works in self._calendars for edge in (*works.starts, *works.ends)}
        edges.update(*(self.timeline.capacity(resource).edges.tolist() for resource in resources))
        return math.gcd(*moments, *(edges - {self.timeline.length})) or self.timeline.backlog.clock.step

    def _refuse_too_fine(self) -> None:
        if self.horizon * 2 * (len(self.meanings) + len(self._calendars)) > MOST_SLOT_CELLS:
            message = (
                f"planning {self.timeline.length // DAY:,} days in steps of {hours(self.slot_minutes)} takes too much "
                "memory; shorten the period, look for a mistyped year, or put dates and shifts on whole steps"
            )
            raise refusal("too-large", message, Place("Plan"))

    def _rows_of(self, resource: str) -> list[RowMeaning]:
        areas, on_duty = self.timeline.backlog.areas[resource], self.timeline.capacity(resource).values
        rows = [RowMeaning(resource, area) for area in (SITE, *areas.deepest_first)]
        if np.any((on_duty > 0) & (on_duty < areas.reserved())):
            rows.append(RowMeaning(resource, SITE, heads_only=True))
        return rows

    def _needs_and_rows(self, ops: Records, lists: Lists) -> tuple[Records, Records]:
        all_areas = self.timeline.backlog.areas
        row_of: dict[tuple[str, str, bool], int] = {meaning: row for row, meaning in enumerate(self.meanings)}
        needs = []
        for op, task in enumerate(self.tasks):
            for amount, resource in task.needs if task.minutes else ():
                area = all_areas[resource].area_of(task.order.tag)
                needs.append((op, row_of[resource, area, False], amount, row_of[resource, SITE, False]))
                if (heads := row_of.get((resource, SITE, True))) is not None:
                    needs.append((op, heads, amount, heads))
        op_of, row, amounts, pool = np.array(needs, np.int64).reshape(-1, 4).T
        ops["needs"], ops["needs_end"] = ranges(op_of, len(ops))
        parents, thresholds = [], []
        for resource, area, _ in self.meanings:
            areas = all_areas[resource]
            parents.append(NOWHERE if area == SITE else row_of[resource, areas.parent[area], False])
            thresholds.append(areas.maximum.get(area, FAR) - areas.minimum.get(area, 0))
        users = lists.add([(need[3], need[0]) for need in needs], len(self.meanings))
        return (
            records(arrays.NEED, len(needs), row=row, amount=amounts, pool=pool),
            records(arrays.ROW, len(self.meanings), parent=parents, threshold=thresholds, users=users),
        )

    def _capacity_table(self) -> Table:
        room = np.zeros((len(self.meanings), self.horizon), np.int32)
        minutes = np.arange(self.horizon, dtype=np.int64) * self.slot_minutes
        for row, (resource, area, heads_only) in enumerate(self.meanings):
            areas = self.timeline.backlog.areas[resource]
            if area != SITE:
                room[row] = areas.maximum.get(area, FAR) - areas.reserved_below[area]
            else:
                on_duty = np.minimum(self.timeline.capacity(resource).at(minutes), FAR)
                room[row] = on_duty if heads_only else np.maximum(on_duty - areas.reserved(), 0)
        return room

    def _calendar_tables(self) -> tuple[Table, Table]:
        worked = np.zeros((len(self._calendars), self.horizon + 1), np.int32)
        slots = np.full_like(worked, self.horizon)
        for works, calendar in self._calendars.items():
            mask = self._mask(works)
            np.cumsum(mask, out=worked[calendar, 1:])
            slots[calendar, : worked[calendar, -1]] = np.flatnonzero(mask)
        return worked, slots

    def _mask(self, works: WorkingTime) -> Table:
        mask = np.zeros(self.horizon, np.int32)
        for start, end in works.stretches():
            mask[start // self.slot_minutes : end // self.slot_minutes] = 1
        return mask

    def _links(self, ops: Records, calendar_of: list[int]) -> Records:
        """Each link twice: sorted by successor and naming the predecessor, then the other way round."""
        number = self.structure.number
        table = [
            (number[link.before], number[link.after], link.lag, link.type.from_finish, link.type.to_finish)
            for link in self.structure.dependencies
        ]
        before, after, lag, from_finish, to_finish = np.array(table, np.int64).reshape(-1, 5).T
        calendar = np.array(calendar_of, np.int64)[before]
        columns = {"lag": lag // self.slot_minutes, "from_finish": from_finish, "to_finish": to_finish}
        halves: list[Records] = []
        for side, owner, other in (("before", after, before), ("after", before, after)):
            order = np.argsort(owner, kind="stable")
            ops[side], ops[f"{side}_end"] = np.add(ranges(owner[order], len(ops)), len(table) * len(halves))
            halves.append(records(arrays.LINK, len(table), op=other, calendar=calendar, **columns)[order])
        return np.concatenate(halves)

    def starts(self, spans: Spans) -> Ints:
        minutes = (spans.get(task.key) for task in self.tasks)
        return np.array([span[0] // self.slot_minutes if span else NOWHERE for span in minutes], np.int64)

    def spans(self, starts: Ints) -> Spans:
        placed = np.flatnonzero(starts != NOWHERE)
        start, ops = starts[placed], self.instance.ops[placed]
        last = self.instance.worked[ops["calendar"], start] + ops["duration"] - 1
        finish = np.where(ops["duration"] > 0, self.instance.slots[ops["calendar"], last] + 1, start)
        minutes = zip((start * self.slot_minutes).tolist(), (finish * self.slot_minutes).tolist(), strict=True)
        return {self.tasks[op].key: span for op, span in zip(placed.tolist(), minutes, strict=True)}
