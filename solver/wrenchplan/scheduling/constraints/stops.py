"""Stops: the span of an order's work that stops a TAG. The state counts them, for downtime and for Keep running."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from wrenchplan.model.backlog import Stop
from wrenchplan.scheduling.constraints.constraint import Constraint
from wrenchplan.scheduling.constraints.members import extent, member_ops
from wrenchplan.scheduling.kernel.arrays import MEMBER, STOP, STOP_COST, TAG, UNCOVERED, Instance, State
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints, records

if TYPE_CHECKING:
    from wrenchplan.scheduling.instance.encoding import Encoding


COST_STEPS = 100  # whole numbers stand for Stop costs
HIGHEST_COST = 1_000_000


@inlined
def is_uncovered(instance: Instance, state: State, standby: int, slot: int, more: int) -> bool:
    """Whether a Keep running rule is broken in this slot, were so many more of its members stopped."""
    rule = instance.standbys[standby]
    for row in range(rule.rows, rule.rows_end):
        more += state.tallies[row, slot] > 0
    return more > rule.most_stopped and state.tallies[rule.rows_end, slot] == 0


@inlined
def _added_cost(instance: Instance, state: State, tag: int, slot: int, sign: int) -> int:
    """Counts one stop in or out. While a TAG is stopped, its cost stands for that of all below it."""
    state.tallies[tag, slot] += sign
    if state.tallies[tag, slot] != (sign > 0):
        return 0
    cost = sign * (instance.tags[tag].cost - state.tallies[len(instance.tags) + tag, slot])
    while instance.tags[tag].parent != NOWHERE:
        tag = instance.tags[tag].parent
        state.tallies[len(instance.tags) + tag, slot] += cost
        if state.tallies[tag, slot]:
            return 0
    return cost


@internal
def _count(instance: Instance, state: State, number: int, first: int, end: int, sign: int) -> None:
    stop = instance.stops[number]
    for slot in range(first, end):
        state.marks[STOP_COST] += _added_cost(instance, state, stop.tag, slot, sign)
    for slot in range(first, end if stop.rows < stop.rows_end else first):
        for n in range(stop.standbys, stop.standbys_end):
            state.marks[UNCOVERED] -= is_uncovered(instance, state, instance.lists[n], slot, 0)
        for n in range(stop.rows, stop.rows_end):
            state.tallies[instance.lists[n], slot] += sign
        for n in range(stop.standbys, stop.standbys_end):
            state.marks[UNCOVERED] += is_uncovered(instance, state, instance.lists[n], slot, 0)


@internal
def count_stop(instance: Instance, state: State, op: int, start: int, finish: int, sign: int) -> None:
    """Counts what an operation adds to its stop. Call it while the operation has no dates."""
    number = instance.ops[op].stop
    first, last = extent(instance, state, instance.stops[number].member)
    if last == NOWHERE:
        first = last = finish
    _count(instance, state, number, start, first, sign)
    _count(instance, state, number, last, finish, sign)


def stops_of(encoding: Encoding) -> list[Stop]:
    """In the order of `Instance.stops`."""
    number = encoding.structure.number
    stops = (
        stop._replace(operations=tuple(key for key in stop.operations if key in number))
        for stop in encoding.timeline.backlog.stops
    )
    return [stop for stop in stops if stop.operations]


def stop_ops(instance: Instance, stop: int) -> list[int]:
    return member_ops(instance, int(instance.stops["member"][stop]))


class Stops(Constraint):
    """They forbid nothing by themselves. Windows and Keep running fill in the rest of each record."""

    def encode(self, encoding: Encoding) -> dict[str, Any]:
        structure, tree, stops = encoding.structure, encoding.timeline.backlog.tag_tree, stops_of(encoding)
        number = {tag: n for n, tag in enumerate(dict.fromkeys(stop.tag for stop in stops))}
        above = {tag: [number[one] for one in tree.lineage(tag) if one in number] for tag in number}
        inside = [(n, structure.number[key]) for n, stop in enumerate(stops) for key in stop.operations]
        encoding.ops["stop"][[op for _, op in inside]] = [n for n, _ in inside]
        members = records(MEMBER, len(stops), ops=encoding.lists.add(inside, len(stops)), rule=NOWHERE)
        topmost = np.array([above[stop.tag][-1] for stop in stops], np.int64)
        first, end = encoding.lists.add(list(zip(topmost.tolist(), range(len(stops)), strict=True)), len(number))
        encoding.stops = records(
            STOP,
            len(stops),
            member=len(structure.members) + np.arange(len(stops)),
            tag=[number[stop.tag] for stop in stops],
            released=NOWHERE,
            related=(first[topmost], end[topmost]),
        )
        costs = [round(min(tree.stop_cost.get(tag, 1), HIGHEST_COST) * COST_STEPS) for tag in number]
        tags = records(TAG, len(number), parent=[(*line, NOWHERE)[1] for line in above.values()], cost=costs)
        return {"members": np.concatenate((structure.members, members)), "stops": encoding.stops, "tags": tags}

    def kinds(self, instance: Instance) -> Ints:
        return np.zeros(len(instance.ops), np.int64)
