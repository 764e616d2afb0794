"""Load (%): a share of each trade's hours is kept for break-ins. Pinned orders count, but are never refused for it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from wrenchplan.model.areas import SITE
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.staff import Pool, Seat
from wrenchplan.model.timeline import Steps, Timeline
from wrenchplan.model.words import hours, listed, number
from wrenchplan.scheduling.constraints.constraint import Constraint, with_fields
from wrenchplan.scheduling.kernel.arrays import (
    ALL_LOAD,
    FIRST_DAY,
    LOAD,
    OVER_DAY_LIMITS,
    RESERVE,
    UNPINNED_LOAD,
    Instance,
    State,
)
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Floats, Ints, owners_of, ranges, records

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Variables
    from wrenchplan.scheduling.instance.encoding import Encoding


@inlined
def full_reserve(instance: Instance, state: State, op: int) -> int:
    """The first trade whose limit leaves no room for the operation, or NOWHERE."""
    task = instance.ops[op]
    for n in range(task.loads, task.loads_end):
        reserve = instance.loads[n].reserve
        is_over = (
            state.load[reserve, ALL_LOAD] + instance.loads[n].amount * task.duration > instance.reserves[reserve].limit
        )
        if is_over and (state.load[reserve, UNPINNED_LOAD] or not instance.orders[task.order].pinned):
            return reserve
    return NOWHERE


@inlined
def count_load(instance: Instance, state: State, op: int, sign: int) -> None:
    task = instance.ops[op]
    for n in range(task.loads, task.loads_end):
        work = sign * instance.loads[n].amount * task.duration
        state.load[instance.loads[n].reserve, ALL_LOAD] += work
        state.load[instance.loads[n].reserve, UNPINNED_LOAD] += 0 if instance.orders[task.order].pinned else work


@internal
def book_load(instance: Instance, state: State, op: int, sign: int) -> None:
    """For the period, and day by day."""
    count_load(instance, state, op, sign)
    task, slot = instance.ops[op], state.start[op]
    while slot < state.finish[op]:
        day, end = instance.moments[slot].day, min(instance.moments[slot].day_end, state.finish[op])
        slots = instance.worked[task.calendar, end] - instance.worked[task.calendar, slot]
        for n in range(task.loads, task.loads_end):
            reserve, work = instance.loads[n].reserve, sign * instance.loads[n].amount * slots
            over = state.load[reserve, FIRST_DAY + day] - instance.day_limits[reserve, day]
            state.load[reserve, FIRST_DAY + day] += work
            state.marks[OVER_DAY_LIMITS] += max(0, over + work) - max(0, over)
        slot = end


def loads_on(instance: Instance, reserve: int) -> list[tuple[int, int]]:
    """Each operation that counts against it, with its people."""
    op_of = owners_of(instance.ops, "loads")
    own = instance.loads["reserve"] == reserve
    return list(zip(op_of[own].tolist(), instance.loads["amount"][own].tolist(), strict=True))


def _by_own_trade(timeline: Timeline, resource: str) -> dict[str, Steps]:
    """Where trades share people: those who serve a trade or a pool, by the trade whose Load they count against."""
    staff = timeline.backlog.staff
    pool = staff.pools.get(resource)
    if resource in staff.shared_trades & staff.counted_trades:
        pool = Pool(staff.holders(Seat(resource)), trades=(resource,))
    if not (pool and pool.trades):
        return {}
    names = {trade: list[str]() for trade in pool.trades} | grouped_by(
        sorted(pool.people), lambda name: staff.people[name].trade
    )
    return {
        trade: timeline.on_duty(own).plus(timeline.unnamed_hands(trade), trade in pool.trades)
        for trade, own in names.items()
    }


def _shares(timeline: Timeline, resource: str) -> dict[str, float]:
    """The Loads that limit a trade or a pool."""
    lenders = _by_own_trade(timeline, resource) if timeline.load_shares else {}
    trades = [trade for trade in lenders if trade in timeline.backlog.staff.counted_trades] if lenders else [resource]
    return {trade: timeline.load_shares[trade] for trade in trades if trade in timeline.load_shares}


def _allowed(timeline: Timeline, resource: str, cuts: Ints | list[int]) -> Floats:
    """Minutes of work, from each cut to the next."""
    shares, total = _shares(timeline, resource), np.zeros(len(cuts) - 1)
    for trade, on_duty in (_by_own_trade(timeline, resource) or {resource: timeline.capacity(resource)}).items():
        most = timeline.own_capacity(trade).totals(cuts) * shares[trade] if trade in shares else np.inf
        total += np.minimum(on_duty.totals(cuts), most)
    return total


def _limit(timeline: Timeline, resource: str) -> int:
    """Pinned work may overload one of several trades, and leave the others their hours."""
    backlog, shares = timeline.backlog, _shares(timeline, resource)
    limit = int(_allowed(timeline, resource, [0, backlog.clock.end or 0])[0])
    tasks = (task for order in backlog.pinned_orders for task in backlog.tasks_of[order] if task.to_do)
    pinned = sum(amount * task.minutes for task in tasks for amount, name in task.needs if name == resource)
    may_overload = len(_by_own_trade(timeline, resource)) > 1 and pinned > min(map(timeline.load_limit, shares))
    return limit + pinned if may_overload else limit


class Reserve(Constraint):
    is_about_one_operation = False

    def encode(self, encoding: Encoding) -> dict[str, Any]:
        timeline, grid = encoding.timeline, encoding.slot_minutes
        rows = {meaning.resource: row for row, meaning in enumerate(encoding.meanings) if meaning[1:] == (SITE, False)}
        number = {name: n for n, name in enumerate(name for name in rows if _shares(timeline, name))}
        counted = (pair for pair in enumerate(encoding.tasks if number else ()) if not pair[1].order.break_in)
        loads = [
            (op, number[name], n)
            for op, task in counted
            for n, name in task.needs
            if name in number and n * task.minutes
        ]
        op_of, reserve, amount = np.array(loads, np.int64).reshape(-1, 3).T
        encoding.ops["loads"], encoding.ops["loads_end"] = ranges(op_of, len(encoding.ops))
        midnights = np.searchsorted(encoding.moments["day"], np.arange(encoding.moments["day"][-1] + 2)) * grid
        by_day = [_allowed(timeline, name, midnights) // grid for name in number]
        limits = [_limit(timeline, name) // grid for name in number]
        return {
            "loads": records(LOAD, len(loads), reserve=reserve, amount=amount),
            "reserves": records(RESERVE, len(number), row=[rows[name] for name in number], limit=limits),
            "day_limits": np.array(by_day, np.int64).reshape(len(number), len(midnights) - 1),
        }

    def kinds(self, instance: Instance) -> Ints:
        """The shortcuts only change when work is done, and not which."""
        return np.zeros(len(instance.ops), np.int64)

    def add_to_model(self, variables: Variables) -> None:
        instance, model = variables.instance, variables.model
        for reserve, limit in enumerate(instance.reserves["limit"].tolist()):
            work = {op: n * int(instance.ops["duration"][op]) for op, n in loads_on(instance, reserve)}
            counted, is_only_pinned = variables.may_be_placed(work), model.new_bool_var("")
            unpinned = [op for op in counted if not instance.orders["pinned"][instance.ops["order"][op]]]
            model.add_bool_and([~variables.present(op) for op in unpinned]).only_enforce_if(is_only_pinned)
            model.add(sum(work[op] * (1 - variables.absent(op)) for op in counted) <= limit).only_enforce_if(
                ~is_only_pinned
            )

    def lifted(self, instance: Instance) -> Instance | None:
        reserves = with_fields(instance.reserves, limit=FAR * FAR)
        return instance._replace(reserves=reserves) if len(instance.loads) else None

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        instance, grid, job = encoding.instance, encoding.slot_minutes, encoding.instance.jobs[encoding.ops["job"][op]]
        wanted, left = np.zeros(len(instance.reserves), np.int64), instance.reserves["limit"] - state.load[:, ALL_LOAD]
        for task in instance.ops[job["ops"] : job["ops_end"]][state.start[job["ops"] : job["ops_end"]] == NOWHERE]:
            loads = instance.loads[task["loads"] : task["loads_end"]]
            wanted[loads["reserve"]] += loads["amount"] * task["duration"]
        worst = int(np.where(wanted > 0, wanted - left, -FAR).argmax())
        trade = encoding.meanings[instance.reserves["row"][worst]].resource
        percents = dict.fromkeys(f"{number(100 * share)}%" for share in _shares(encoding.timeline, trade).values())
        limit = f"Load is set to {listed(list(percents))}"
        rest = f"only {hours(left[worst] * grid)} more" if left[worst] > 0 else "no more"
        return f"needs {hours(wanted[worst] * grid)} of {trade}; {limit} to keep a reserve, so {rest} can be planned"
