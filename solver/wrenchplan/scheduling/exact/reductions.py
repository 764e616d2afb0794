"""Two ways to make an exact search smaller without losing its answer. Both need every operation to go in."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

import numpy as np

from wrenchplan.scheduling.constraints import NO_PAUSE, PRECEDENCE, kinds
from wrenchplan.scheduling.constraints.precedence import follow_link
from wrenchplan.scheduling.exact.subproblem import Subproblem, dates_of, state_with
from wrenchplan.scheduling.kernel.arrays import Instance, new_state
from wrenchplan.scheduling.kernel.insertion import clear
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints
from wrenchplan.scheduling.kernel.serial_generation import place_block
from wrenchplan.scheduling.objectives.term import ops_of


def progressive_pairs(instance: Instance) -> Iterator[tuple[int, int]]:
    """Pairs of twin operations of which the first may be made to start no later than the second.

    They come from the opening part of one order and the closing part of another, or from two whole orders. Giving
    each pair's earlier start to the first leaves the load and the finish as they were, and keeps every link.
    """
    kind_of = kinds(instance).T.tolist()
    orders = [ops_of(instance, order) for order in range(len(instance.orders))]
    # Swaps only ever favour the order that is sorted first, so they cannot undo each other for ever.
    orders.sort(key=lambda ops: -len(ops))
    openings: dict[Hashable, list[list[int]]] = defaultdict(list)
    for ops in orders:
        for size in range(len(ops), 0, -1):
            twins = (
                twin
                for twin in reversed(openings[_shape(instance, kind_of, ops[-size:])])
                if _may_swap(instance, twin, ops[-size:])
            )
            if twin := next(twins, None):
                yield from zip(twin, ops[-size:], strict=True)
                break
        for size in range(1, len(ops) + 1):
            openings[_shape(instance, kind_of, ops[:size])].append(ops[:size])


def _links(instance: Instance, op: int, side: str) -> list[tuple[int, ...]]:
    return list(instance.links[instance.ops[side][op] : instance.ops[f"{side}_end"][op]].tolist())


def _shape(instance: Instance, kind_of: list[list[int]], part: list[int]) -> Hashable:
    def of(op: int) -> Hashable:
        task = instance.ops[op]
        needs = frozenset(instance.needs[task["needs"] : task["needs_end"]].tolist())
        inner = frozenset(
            (part.index(other), *rest) for other, *rest in _links(instance, op, "before") if other in part
        )
        return int(task["duration"]), int(task["calendar"]), tuple(kind_of[op]), needs, inner

    return tuple(map(of, part))


def _may_swap(instance: Instance, early: list[int], late: list[int]) -> bool:
    def outer(op: int, side: str, part: list[int]) -> set[tuple[int, ...]]:
        return {link for link in _links(instance, op, side) if link[0] not in part}

    if any(link[0] in late for op in early for side in ("before", "after") for link in _links(instance, op, side)):
        return False
    return all(
        instance.ops["release"][one] <= instance.ops["release"][other]
        and instance.ops["deadline"][one] <= instance.ops["deadline"][other]
        and outer(one, "before", early) <= outer(other, "before", late)
        and outer(other, "after", late) <= outer(one, "after", early)
        for one, other in zip(early, late, strict=True)
    )


def freely_completable(subproblem: Subproblem) -> Subproblem:
    """Fixes the operations that can be placed out of all others' way. The subproblem then has a schedule if it had one.

    It may lose its shortest one, so the result serves only to ask whether a given finish can be met.
    """
    instance = subproblem.instance
    if not all(map(len, subproblem.choices.values())):
        return subproblem
    dates = {op: dates_of(instance, op, choices) for op, choices in subproblem.choices.items()}
    starts = _by_latest_finish(instance, dates)
    while colliding := [*_link_collisions(subproblem, dates, starts), *_room_collisions(instance, dates, starts)]:
        starts[colliding] = NOWHERE
    fixed = {
        op: instance.worked[instance.ops["calendar"][op], [starts[op]]].astype(np.int64)
        for op in dates
        if starts[op] != NOWHERE
    }
    return subproblem._replace(choices=subproblem.choices | fixed)


Dates = dict[int, tuple[Ints, Ints]]


def _by_latest_finish(instance: Instance, dates: Dates) -> Ints:
    state = new_state(instance)
    clear(instance, state)
    for block in dict.fromkeys(instance.ops["block"][sorted(dates, key=lambda op: dates[op][1][-1])].tolist()):
        place_block(instance, state, block, 0)
    starts = np.full(len(instance.ops), NOWHERE)
    is_ruled = kinds(instance, but=(PRECEDENCE, NO_PAUSE)).max(axis=0)  # the choices keep those two
    for op, (allowed, _) in dates.items():
        if state.start[op] in allowed and not is_ruled[op]:
            starts[op] = state.start[op]
    return starts


def _link_collisions(subproblem: Subproblem, dates: Dates, starts: Ints) -> Iterator[int]:
    instance, first = subproblem.instance, np.zeros(1, np.int64)

    def choice(op: int, unplaced: int) -> int:
        return unplaced if starts[op] == NOWHERE else int(np.searchsorted(dates[op][0], starts[op]))

    for op in dates:
        for n in range(instance.ops["before"][op], instance.ops["before_end"][op]):
            before = int(instance.links["op"][n])
            if starts[op] != NOWHERE or starts[before] != NOWHERE:
                follow_link(
                    instance, n, op, dates[before][instance.links["from_finish"][n]][[choice(before, -1)]], first
                )
                if first[0] > subproblem.choices[op][choice(op, 0)]:
                    yield before if starts[op] == NOWHERE else op


def _room_collisions(instance: Instance, dates: Dates, starts: Ints) -> Iterator[int]:
    state = state_with(instance, starts)
    may_want = np.zeros(state.remaining.shape, np.int64)
    needs = {op: instance.needs[instance.ops["needs"][op] : instance.ops["needs_end"][op]].tolist() for op in dates}
    for op, (may_start, may_finish) in dates.items():
        for _, amount, pool in needs[op] if starts[op] == NOWHERE else ():
            may_want[pool, may_start[0] : may_finish[-1]] += amount
    has_areas = np.isin(np.arange(len(instance.rows)), instance.rows["parent"])
    tight = may_want > state.remaining * ~has_areas[:, None]  # under TAG limits, any meeting counts
    for op in dates:
        if starts[op] != NOWHERE and any(tight[pool, starts[op] : state.finish[op]].any() for *_, pool in needs[op]):
            yield op
