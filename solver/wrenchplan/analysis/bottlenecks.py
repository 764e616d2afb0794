"""The resources that hold the plan back most."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from wrenchplan.analysis.floats import Floats
from wrenchplan.analysis.load import loads, planned_by_own_trade
from wrenchplan.checks.obstacles import NOT_FOR_LACK_OF_PEOPLE, obstacles, with_followers
from wrenchplan.model.backlog import Spans, finish_of
from wrenchplan.model.records import Goal
from wrenchplan.model.timeline import Steps, Timeline, telling_timeline
from wrenchplan.model.words import hours
from wrenchplan.model.working_time import WorkingTime


class Bottleneck(NamedTuple):
    resource: str
    share_used: float  # of its hours on duty in which its work can be done at all
    chain_minutes: int  # of critical work that waits for it to come from other such work
    wanted_minutes: int  # that the work left in the backlog would take of it
    is_capped: bool = False  # the share is that of the hours that its Load allows
    lending: str = ""  # the hours that it lends and borrows, in words

    def describe(self) -> str:
        parts = (
            f"{self.share_used:.0%} {'of what its Load allows is ' if self.is_capped else ''}booked",
            self.lending,
            self.chain_minutes and f"{hours(self.chain_minutes)} of critical work queues for it",
            self.wanted_minutes and f"the backlog wants {hours(self.wanted_minutes)} more",
        )
        return ", ".join(str(part) for part in parts if part)


def bottlenecks(timeline: Timeline, spans: Spans, floats: Floats, goal: Goal) -> list[Bottleneck]:
    """For a shutdown, by their part in the critical chain. For a week, the most booked of those that are wanted.

    A trade that shares people has room where its own are idle, or others who could work in it.
    """
    backlog, staff = timeline.backlog, timeline.backlog.staff
    across_trades = {name for name, pool in staff.pools.items() if pool.trades}
    used, wanted, chain, usable = Counter[str](), Counter[str](), Counter[str](), defaultdict(set)
    blocked = obstacles(telling_timeline(backlog)) if len(spans) < len(backlog.tasks) else {}
    shut_out = with_followers(backlog, {key: one for key, one in blocked.items() if one.code in NOT_FOR_LACK_OF_PEOPLE})
    planned = planned_by_own_trade(timeline, spans if timeline.load_shares else {})
    for key, task in backlog.tasks.items():
        for amount, resource in task.needs if task.to_do and (key in spans or key not in shut_out) else ():
            (used if key in spans else wanted)[resource] += amount * task.minutes
            usable[resource].add(timeline.of(task))
    queues = {(arc.resource, arc.after) for arc in floats.chain if arc.resource}
    for pool, key in [queue for queue in queues if queue[0] in across_trades]:
        queues |= {(name, key) for _, name in backlog.tasks[key].needs if name in staff.pools[pool].trades}
    for resource, key in queues:
        chain[resource] += backlog.tasks[key].minutes
    last_finish = finish_of(spans)
    until = last_finish if goal is Goal.SHORTEST else backlog.clock.end or last_finish
    found, sharing = [], {one.resource: one for one in loads(timeline, spans, until)} if staff.shared_trades else {}
    for resource in (name for name in backlog.areas if name in usable and name not in across_trades):
        on_duty, load = timeline.capacity(resource), sharing.get(resource)
        borrowable = 0
        if load and load.lending:
            on_duty = Steps(load.edges, load.capacity + load.lending.borrowable)
            lenders = {person.trade for person in staff.able_in.get(resource, ())} - {resource}
            allowed = sum(max(0, timeline.load_limit(trade) - planned[trade]) for trade in lenders & backlog.trades)
            borrowable = min(allowed, round(Steps(load.edges, load.lending.borrowable).totals([0, until])[0]))
        works = WorkingTime(stretch for one in usable[resource] for stretch in one.within(0, until))
        room = int(on_duty.values @ np.diff([works.worked_by(edge) for edge in on_duty.edges.tolist()]))
        if room and not on_duty.is_unlimited:
            on_chain = chain[resource] if goal is Goal.SHORTEST else 0
            share, capped = used[resource] / room, 0.0
            borrowed, words = (load.borrowed_minutes, load.lending_words) if load else (0, "")
            if resource in timeline.load_shares and (limit := timeline.load_limit(resource) + borrowed + borrowable):
                capped = (planned[resource] + borrowed) / limit
            found.append(Bottleneck(resource, max(share, capped), on_chain, wanted[resource], capped > share, words))
    return sorted(found, key=lambda one: (-one.chain_minutes, not one.wanted_minutes, -one.share_used))
