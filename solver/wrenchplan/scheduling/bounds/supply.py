"""Pools of work and the room that is there for them. Every bound on hours or finish rests on these."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.kernel.arrays import Instance
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints, owners_of

MOST_CALENDARS = 6  # of one limit, that get a pool of their own


class Pool(NamedTuple):
    """Operations that draw on one limit, and can work only in some of its slots."""

    ops: Ints
    amounts: Ints
    room: Ints  # by slot


def pools(instance: Instance) -> Iterator[Pool]:
    works = np.diff(instance.worked, axis=1) > 0
    inside = [~(works & ~calendar).any(axis=1) for calendar in works]  # [p][q]: q works only where p does
    for row, (ops, amounts, kept) in enumerate(_users_by_row(instance)):
        if not len(ops):
            continue
        room, calendars = instance.capacity[row].astype(np.int64) + kept, instance.ops["calendar"][ops]
        room = np.minimum(room, amounts.sum())
        present, counts = np.unique(calendars, return_counts=True)
        yield Pool(ops, amounts, room * works[present].any(axis=0))
        for calendar in present[np.argsort(-counts, kind="stable")][:MOST_CALENDARS]:
            if not (chosen := inside[calendar][calendars]).all():
                yield Pool(ops[chosen], amounts[chosen], room * works[calendar])


def _users_by_row(instance: Instance) -> list[tuple[Ints, Ints, int]]:
    """For each limit: who draws on it, how much, and what the Mins below it keep for those who do."""
    op_of = owners_of(instance.ops, "needs")
    by_row = np.argsort(instance.needs["row"], kind="stable")
    edges = np.searchsorted(instance.needs["row"][by_row], np.arange(len(instance.rows) + 1))
    needs: list[list[Ints]] = [[by_row[:0]] for _ in instance.rows]
    kept = [0] * len(instance.rows)
    parents = instance.rows["parent"].tolist()
    for row in range(len(instance.rows)):
        slack = max(0, int(instance.capacity[row].max(initial=0) - instance.rows["threshold"][row]))
        above = row
        while above != NOWHERE:
            needs[above].append(by_row[edges[row] : edges[row + 1]])
            kept[above] += slack * (above != row)
            above = parents[above]
    joined = map(np.concatenate, needs)
    return [(op_of[own], instance.needs["amount"][own], keep) for own, keep in zip(joined, kept, strict=True)]


def most_labour(encoding: Encoding) -> int:
    """Minutes: for each trade, the lesser of its work and its hours on duty."""
    timeline, wanted = encoding.timeline, Counter[str]()
    for task in encoding.tasks:
        for amount, resource in task.operation.needs:
            wanted[resource] += amount * task.minutes
    return sum(min(wanted[trade], timeline.capacity(trade).total) for trade in timeline.backlog.trades & wanted.keys())
