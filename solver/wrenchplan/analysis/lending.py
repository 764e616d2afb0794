"""People who work outside their own trade: whom each trade lends, and whom it borrows."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.backlog import Spans
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import Operation
from wrenchplan.model.roster import Roster
from wrenchplan.model.seating import seating, seats_to_name
from wrenchplan.model.staff import Staff
from wrenchplan.model.timeline import Numbers, Steps, Timeline

Trades = tuple[str, ...]  # those of one person, their own first
MOST_ROUNDS = 200


class Loan(NamedTuple):
    """One unbroken stretch in which Names has someone in a place of another trade than their own."""

    start: int
    end: int
    key: str
    person: str
    trade: str


class Lending(NamedTuple):
    """Head counts of one trade, from each edge to the next."""

    edges: Numbers
    capacity: Numbers  # its own people on duty, with those borrowed and without those lent
    lent: Numbers
    borrowed: Numbers
    borrowable: Numbers  # those whom other trades could still spare


def people_by_trades(staff: Staff) -> dict[Trades, list[str]]:
    """Those who have several."""
    people = (person for trade, own in staff.of_trade.items() if trade in staff.shared_trades for person in own)
    found = grouped_by(people, lambda one: (one.trade, *sorted(staff.shared_trades.intersection(one.trades[1:]))))
    return {trades: [person.name for person in own] for trades, own in found.items() if trades[1:]}


def trades_worked(staff: Staff, operation: Operation, team: Collection[str]) -> dict[str, str]:
    """By name. Someone for whom the team has no place, which the checker flags, counts in their own trade."""
    people = [staff.people[name] for name in sorted(team)]
    if not any(person.other_trades for person in people):
        return {person.name: person.trade for person in people}
    trades = seating(staff, seats_to_name(staff, operation), people).trades
    return {person.name: trade or person.trade for person, trade in zip(people, trades, strict=True)}


def named_loans(timeline: Timeline, spans: Spans) -> list[Loan]:
    backlog, staff = timeline.backlog, timeline.backlog.staff
    return list(loans_in(timeline, Roster(timeline, spans))) if staff.shared_trades and backlog.plan.assignments else []


def loans_in(timeline: Timeline, roster: Roster) -> Iterator[Loan]:
    staff = timeline.backlog.staff
    for key, turns in roster.of_operation.items():
        if not any(staff.people[turn.person].other_trades for turn in turns):
            continue
        give_way()
        for start, end in pairwise(sorted({edge for turn in turns for edge in turn[:2]})):
            team = {turn.person: turn for turn in turns if turn.start <= start < turn.end}
            for name, trade in trades_worked(staff, timeline.backlog.tasks[key].operation, team).items():
                for first, last in team[name].worked if trade != staff.people[name].trade else ():
                    on_duty = timeline.duty(name).within(max(start, first), min(end, last))
                    yield from (Loan(*stretch, key, name, trade) for stretch in on_duty)


def lendings(timeline: Timeline, use: Mapping[str, Steps], loans: Sequence[Loan]) -> dict[str, Lending]:
    """Takes the use of every trade that shares people. Where the names leave one short, it borrows whom it must."""
    staff, trades = timeline.backlog.staff, list(use)
    groups = {own: names for own, names in people_by_trades(staff).items() if own[0] in use}
    group_of = {name: n for n, names in enumerate(groups.values()) for name in names}
    able = tuple(tuple(map(trades.index, own)) for own in groups)
    on_duty = [timeline.on_duty(names) for names in groups.values()]
    own = [timeline.own_capacity(trade) for trade in trades]
    heads = [
        timeline.on_duty(p.name for p in staff.of_trade.get(t, ())).plus(timeline.unnamed_hands(t)) for t in trades
    ]
    most = [timeline.capacity(trade) for trade in trades]
    every = (*use.values(), *on_duty, *own, *heads, *most)
    edges = np.unique(
        np.concatenate([*(one.edges for one in every), np.array([one[:2] for one in loans], int).ravel()])
    )
    edges = edges[(edges >= 0) & (edges <= timeline.length)]

    def table(lines: Collection[Steps]) -> Numbers:
        return np.array([line.at(edges[:-1]) for line in lines], np.int64).reshape(-1, len(edges) - 1)

    homes = [own[0] for own in able]
    placed = np.zeros((len(groups), len(trades), len(edges) - 1), np.int64)  # by group, trade and step
    placed[range(len(groups)), homes] = table(on_duty)
    for loan in (loan for loan in loans if loan.person in group_of and loan.trade in use):
        group, steps = group_of[loan.person], slice(*np.searchsorted(edges, loan[:2]))
        is_home = placed[group, homes[group], steps] > 0  # someone who is named twice is lent once
        placed[group, homes[group], steps] -= is_home
        placed[group, trades.index(loan.trade), steps] += is_home
    is_home = (np.arange(len(trades)) == np.array(homes, int)[:, None])[:, :, None]
    used, limit = table(use.values()), table(most)
    others = table(heads) - (table(on_duty)[:, None] * is_home).sum(axis=0)  # those who have one trade
    wanted = np.minimum(used, limit) - others
    for step in np.flatnonzero((placed.sum(axis=0) < wanted).any(axis=0)).tolist():
        state = tuple(map(tuple, placed[:, :, step].tolist()))
        placed[:, :, step] = _covered(able, state, tuple(wanted[:, step].clip(0).tolist()))
    away = placed * ~is_home
    lent, borrowed = (away.sum(axis=1)[:, None] * is_home).sum(axis=0), away.sum(axis=0)
    capacity = np.maximum(table(own) + borrowed - lent, np.minimum(used, others + placed.sum(axis=0)))
    capacity = capacity.clip(0, limit)
    spare, borrowable = (capacity - used).clip(0), np.zeros_like(used)
    for n in range(len(trades)):
        at_home = (placed * is_home)[[n in own[1:] for own in able]].sum(axis=0)
        borrowable[n] = np.minimum(np.minimum(at_home, spare).sum(axis=0), limit[n] - capacity[n])
    return {trade: Lending(edges, capacity[n], lent[n], borrowed[n], borrowable[n]) for n, trade in enumerate(trades)}


@lru_cache(4096)
def _covered(
    able: tuple[tuple[int, ...], ...], state: tuple[tuple[int, ...], ...], wanted: tuple[int, ...]
) -> list[list[int]]:
    """Moves people along the shortest augmenting paths, until no trade that is short can get another."""
    placed = [list(line) for line in state]
    spare = [sum(line[n] for line in placed) - count for n, count in enumerate(wanted)]
    for short in range(len(wanted)):
        while spare[short] < 0:
            reached, gives = [short], dict[int, tuple[int, int]]()  # a trade gives one of this group to that trade
            for taker in reached:
                for group, giver in ((n, giver) for n, own in enumerate(able) if taker in own for giver in own):
                    if placed[group][giver] and giver not in reached:
                        reached.append(giver)
                        gives[giver] = group, taker
            if (giver := next((one for one in reached if spare[one] > 0), short)) == short:
                break
            spare[giver], spare[short] = spare[giver] - 1, spare[short] + 1
            while giver != short:
                group, taker = gives[giver]
                placed[group][giver] -= 1
                placed[group][taker] += 1
                giver = taker
    return placed


def lendable_minutes(timeline: Timeline, cuts: Numbers) -> dict[Trades, NDArray[np.float64]]:
    """The time on duty, from each cut to the next, of people who can add to the capacity of another trade."""
    staff, found = timeline.backlog.staff, defaultdict[Trades, list[str]](list)
    for (own, *others), names in people_by_trades(staff).items():
        if (counted := [trade for trade in others if trade in staff.counted_trades]) and own in timeline.backlog.trades:
            found[own, *counted] += names
    return {trades: timeline.on_duty(names).totals(cuts) for trades, names in found.items()}


def minutes_shared_out(timeline: Timeline, work: Counter[str], cuts: Numbers) -> dict[str, NDArray[np.float64]]:
    """Each resource's time on duty, from each cut to the next, with everybody counted once.

    People with several trades divide their time so that the trades' work lasts as nearly the same time as it can.
    """
    minutes = {name: timeline.own_capacity(name).totals(cuts) for name in timeline.backlog.areas}
    lendable, total = lendable_minutes(timeline, cuts), {name: own.sum() for name, own in minutes.items()}
    spent = {trades: dict.fromkeys(trades, 0.0) | {trades[0]: own.sum()} for trades, own in lendable.items()}
    for _ in range(MOST_ROUNDS):
        moved = 0.0
        for own, giver, taker in ((one, a, b) for one in spent.values() for a in one for b in one if work[b]):
            to_even = total[giver] - (total[giver] + total[taker]) * work[giver] / (work[giver] + work[taker])
            step = max(0.0, min(own[giver], to_even))
            for name, change in ((giver, -step), (taker, step)):
                own[name], total[name] = own[name] + change, total[name] + change
            moved += step
        if moved < 1:
            break
    for trades, own in spent.items():
        for trade in (trade for trade in trades[1:] if own[trade]):
            lent = lendable[trades] * own[trade] / lendable[trades].sum()
            minutes[trades[0]], minutes[trade] = minutes[trades[0]] - lent, minutes[trade] + lent
    return {name: own.clip(0) for name, own in minutes.items()}
