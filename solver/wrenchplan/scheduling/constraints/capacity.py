"""Capacities and TAG limits. A row holds one limit on one resource; exact/cumulative.py has them for CP-SAT."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from wrenchplan.model.areas import SITE
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import hours, listed
from wrenchplan.scheduling.constraints.constraint import Constraint
from wrenchplan.scheduling.kernel.arrays import NEED, ROW, Instance, State
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, Records, Table, ranges, records
from wrenchplan.scheduling.kernel.simd import WIDTH, excess, less, load, minus, spread, store

if TYPE_CHECKING:
    from wrenchplan.scheduling.instance.encoding import Encoding


class RowMeaning(NamedTuple):
    resource: str
    area: str  # the TAG whose Min and Max the row holds, or the site
    heads_only: bool = False  # the plain head count, for the minutes in which fewer are on duty than are reserved


@inlined
def counts_against(instance: Instance, op: int, row: int) -> bool:
    for n in range(instance.ops[op].needs, instance.ops[op].needs_end):
        own = instance.needs[n].row
        while own != row and own != NOWHERE:
            own = instance.rows[own].parent
        if own == row:
            return True
    return False


@inlined
def pool_of(instance: Instance, row: int) -> int:
    while instance.rows[row].parent != NOWHERE:
        row = instance.rows[row].parent
    return row


@inlined
def full_row(instance: Instance, state: State, op: int, slot: int) -> int:
    """The first limit that leaves no room for the operation in this slot, or NOWHERE."""
    for n in range(instance.ops[op].needs, instance.ops[op].needs_end):
        row, amount = instance.needs[n].row, instance.needs[n].amount
        while amount > 0:
            free = state.profile[row, slot]
            if free < amount:
                return row
            if instance.rows[row].parent == NOWHERE:
                break
            amount -= max(0, free - instance.rows[row].threshold)
            row = instance.rows[row].parent
    return NOWHERE


@inlined
def short_slots(instance: Instance, state: State, op: int, slot: int) -> int:
    """`full_row` for WIDTH slots from this one on: a bit for each that has no room."""
    short = 0
    for n in range(instance.ops[op].needs, instance.ops[op].needs_end):
        row, amount = instance.needs[n].row, spread(instance.needs[n].amount, -1)
        while True:
            free = load(state.profile, row * state.profile.shape[1] + slot)
            short |= less(free, amount)
            if row == instance.needs[n].pool:
                break
            amount = excess(amount, excess(free, spread(instance.rows[row].threshold, -1)))
            row = instance.rows[row].parent
    return short


@inlined
def book(instance: Instance, state: State, op: int, sign: int) -> None:
    task, slot, finish = instance.ops[op], state.start[op], state.finish[op]
    while slot < finish:
        mask = instance.works[task.calendar, slot] & ((1 << min(WIDTH, finish - slot)) - 1)
        for n in range(task.needs, task.needs_end):
            row, amount = instance.needs[n].row, spread(sign * instance.needs[n].amount, mask)
            while True:
                at = row * state.profile.shape[1] + slot
                free = load(state.profile, at)
                store(state.profile, at, minus(free, amount))
                if row == instance.needs[n].pool:
                    break
                threshold = spread(instance.rows[row].threshold, -1)
                amount = minus(excess(threshold, minus(free, amount)), excess(threshold, free))
                row = instance.rows[row].parent
        if slot + WIDTH >= finish:
            break
        slot = instance.slots[task.calendar, instance.worked[task.calendar, slot + WIDTH]]


class Capacity(Constraint):
    def encode(self, encoding: Encoding) -> dict[str, Any]:
        needs, rows = _needs_and_rows(encoding)
        return {"needs": needs, "rows": rows, "capacity": _capacity_table(encoding)}

    def kinds(self, instance: Instance) -> Ints:
        """The shortcuts read the needs themselves."""
        return np.zeros(len(instance.ops), np.int64)

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        task, (resource, area, heads_only) = encoding.tasks[op], encoding.meanings[row]
        areas = encoding.timeline.backlog.areas[resource]
        amount = next(need.amount for need in task.needs if need.resource == resource)
        wanted = f"needs {amount} {resource} for {hours(task.minutes)}"
        if (pool := encoding.timeline.backlog.staff.pools.get(resource)) and pool.trades:
            own = listed(
                [f"{n} {name}" for n, name in task.operation.needs if name in pool.trades] or [f"{amount} of them"]
            )
            lack = f"too few who can work as {resource} are free {encoding.in_time(op)}"
            return f"needs {own} for {hours(task.minutes)}; {lack}"
        if area != SITE:
            return f"{wanted}; area {area} allows {areas.maximum[area]}, and other work there takes them"
        kept = " or kept for other areas" if areas.reserved() and not heads_only else ""
        if encoding.ops["before"][op] < encoding.ops["before_end"][op]:
            wanted += " after the steps before it"
        return f"{wanted}; too few are free {encoding.in_time(op)}, as they are booked{kept}"


def rows_of(timeline: Timeline, resource: str) -> list[RowMeaning]:
    areas, on_duty = timeline.backlog.areas[resource], timeline.capacity(resource).values
    rows = [RowMeaning(resource, area) for area in (SITE, *areas.deepest_first)]
    if np.any((on_duty > 0) & (on_duty < areas.reserved())):
        rows.append(RowMeaning(resource, SITE, heads_only=True))
    return rows


def _needs_and_rows(encoding: Encoding) -> tuple[Records, Records]:
    ops, all_areas = encoding.ops, encoding.timeline.backlog.areas
    row_of: dict[tuple[str, str, bool], int] = {meaning: row for row, meaning in enumerate(encoding.meanings)}
    needs = []
    for op, task in enumerate(encoding.tasks):
        for amount, resource in task.needs if task.minutes else ():
            area = all_areas[resource].area_of(task.order.tag)
            needs.append((op, row_of[resource, area, False], amount, row_of[resource, SITE, False]))
            if (heads := row_of.get((resource, SITE, True))) is not None:
                needs.append((op, heads, amount, heads))
    op_of, row, amounts, pool = np.array(needs, np.int64).reshape(-1, 4).T
    ops["needs"], ops["needs_end"] = ranges(op_of, len(ops))
    parents, thresholds = [], []
    for resource, area, _ in encoding.meanings:
        areas = all_areas[resource]
        parents.append(NOWHERE if area == SITE else row_of[resource, areas.parent[area], False])
        thresholds.append(areas.maximum.get(area, FAR) - areas.minimum.get(area, 0))
    users = encoding.lists.add([(need[3], need[0]) for need in needs], len(encoding.meanings))
    return (
        records(NEED, len(needs), row=row, amount=amounts, pool=pool),
        records(ROW, len(encoding.meanings), parent=parents, threshold=thresholds, users=users),
    )


def _capacity_table(encoding: Encoding) -> Table:
    room = np.zeros((len(encoding.meanings), encoding.horizon), np.int32)
    minutes = np.arange(encoding.horizon, dtype=np.int64) * encoding.slot_minutes
    for row, (resource, area, heads_only) in enumerate(encoding.meanings):
        areas = encoding.timeline.backlog.areas[resource]
        if area != SITE:
            room[row] = areas.maximum.get(area, FAR) - areas.reserved_below[area]
        else:
            on_duty = np.minimum(encoding.timeline.capacity(resource).at(minutes), FAR)
            room[row] = on_duty if heads_only else np.maximum(on_duty - areas.reserved(), 0)
    return room
