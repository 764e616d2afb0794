"""Tells whether a plan is plain enough for the fast path, and translates it for that."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain, islice, product

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.constraints import NOT_TOGETHER, PRECEDENCE, kinds
from wrenchplan.scheduling.constraints.members import member_ops
from wrenchplan.scheduling.exact.subproblem import state_with
from wrenchplan.scheduling.kernel.arrays import ALWAYS, Instance, State
from wrenchplan.scheduling.kernel.flat import BATCH, Counts, Flat
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints, owners_of
from wrenchplan.scheduling.kernel.simd import LANES

LARGEST_CAPACITY = 255
MOST_OPERATIONS_TO_THIN = 5000
MOST_SUBSETS = 8  # of the areas below one limit


class Flattening:
    """Check `applies` before anything else. The fast path only finds orders of placing, so it may overlook a rule."""

    def __init__(self, instance: Instance, state: State) -> None:
        self._instance, self._state, ops = instance, state, instance.ops
        calendars = np.unique(ops["calendar"][ops["duration"] > 0])
        self._calendar = int(calendars[0]) if len(calendars) else ALWAYS
        self._finish = int(state.finish.max())
        self._worked = instance.worked[self._calendar].astype(np.int64)
        self._slots = instance.slots[self._calendar, : self._worked[-1]].astype(np.int64)
        self.applies = (
            len(calendars) == 1
            and len(self._slots) > 0
            and self._is_plain()
            and self._read_links()
            and self._read_needs()
        )

    def _is_plain(self) -> bool:
        instance, ops = self._instance, self._instance.ops
        return not (
            (self._state.start == NOWHERE).any()
            or kinds(instance, but=(PRECEDENCE, NOT_TOGETHER)).any()
            or len(instance.blocks) < len(ops)
            or (ops["duration"][NOT_TOGETHER.kinds(instance) > 0] == 0).any()
            or (self._calendar != ALWAYS and ops["release"][ops["duration"] == 0].any())
        )

    def _read_needs(self) -> bool:
        """Each subset of areas under a limit, and each Not together rule, is one resource. Pins are booked already."""
        instance, ops, needs = self._instance, self._instance.ops, self._instance.needs
        pinned = state_with(instance, np.where(ops["fixed"], ops["release"], NOWHERE))
        room, op_of = pinned.remaining[:, self._slots], owners_of(ops, "needs")
        kept, peak = (
            (room - instance.rows["threshold"][:, None]).clip(0),
            (instance.capacity - self._state.remaining).max(axis=1),
        )
        resources: list[tuple[Ints, Ints, Ints]] = []  # who needs it, how much, and what there is by working slot
        for row in range(len(instance.rows)):
            subsets = list(islice(_subsets(instance.rows["parent"], kept.any(axis=1), row), MOST_SUBSETS + 1))
            if len(subsets) > MOST_SUBSETS:
                return False
            for subset in subsets:
                own, there = (
                    np.isin(needs["row"], subset) & (ops["fixed"][op_of] == 0),
                    room[row] + kept[subset[1:]].sum(axis=0),
                )
                if there.min() < needs["amount"][own].sum() and (
                    there.min() <= LARGEST_CAPACITY or 2 * peak[row] > there.min()
                ):
                    resources.append((op_of[own], needs["amount"][own], there))
        for first, end in instance.rules.tolist():
            members = np.array([member_ops(instance, member)[0] for member in range(first, end)])
            busy = (pinned.start[members, None] <= self._slots) & (self._slots < pinned.finish[members, None])
            free = members[ops["fixed"][members] == 0]
            resources.append((free, np.ones_like(free), 1 - busy.max(axis=0)))
        self._need_op, self._need_amount = (np.concatenate([op_of[:0], *(one[n] for one in resources)]) for n in (0, 1))
        self._need_resource = np.repeat(np.arange(len(resources)), [len(one[0]) for one in resources])
        self._room = np.array([one[2] for one in resources], np.int64).reshape(-1, len(self._slots))
        return bool((self._room <= LARGEST_CAPACITY).all())

    def _read_links(self) -> bool:
        instance, duration = self._instance, self._instance.ops["duration"]
        links = instance.links[: len(instance.links) // 2]
        before, after = links["op"], owners_of(instance.ops, "before")
        gap = links["lag"] - duration[before] * (1 - links["from_finish"]) - duration[after] * links["to_finish"]
        needed = ~_implied(len(instance.ops), before, after, gap)
        self._before, self._after, self._gap = before[needed], after[needed], gap[needed]
        # A list sorted by start, or by finish, must have every predecessor first.
        keeps_order = gap >= -np.minimum(duration[before], duration[after])
        return bool(keeps_order.all() and ((links["lag"] == 0) | (links["calendar"] == self._calendar)).all())

    def flat(self) -> Flat:
        """A new one for each thread."""
        ops = self._instance.ops
        count, head = len(ops), self._worked[np.minimum(ops["release"], len(self._worked) - 1)]
        longest = int(self._worked[self._finish] + head.max() + ops["duration"].sum() + np.maximum(self._gap, 0).sum())
        row_length = (longest // LANES + 4 | 1) * LANES  # an odd number of blocks spreads the rows over the cache
        links, link_op, link_gap = padded_links(count, self._before, self._after, self._gap)
        spare_row = len(self._room) * row_length
        needs, (need_row, need_amount) = _padded(
            self._need_op, count, (self._need_resource * row_length, spare_row), (self._need_amount, 0)
        )
        # Each padding need gets a row of its own, so that its write does not hold up the next one's read.
        need_row += np.where(need_row == spare_row, np.arange(len(need_row)) % BATCH * row_length, 0)
        # With one scarce resource the task is pure packing, lengths seldom differ, and the tighter plan is the better
        # parent. With several, breaking ties so was measured to do harm.
        work = np.bincount(self._need_op, self._need_amount, count) * ops["duration"]
        most = self._room.max(axis=1)
        np.maximum.at(most, self._need_resource, self._need_amount)  # so that everything fits in the end
        return Flat(
            duration=ops["duration"].astype(np.uint32),
            head=np.stack((head, np.zeros_like(head))),
            links=links,
            link_op=link_op,
            link_gap=link_gap,
            needs=needs,
            need_row=need_row.astype(np.uint32),
            need_amount=need_amount.astype(np.uint32),
            weight=work / work.sum() if len(self._room) == 1 else np.zeros(0),
            capacity=np.tile(most.astype(np.uint8)[:, None], (2, 1, row_length)),
            shortest=np.zeros(2, np.int64),
            room=np.zeros((len(most) + BATCH) * row_length, np.uint8),
            finish=np.zeros(count + 1, np.int64),
            tally=np.zeros(row_length, np.uint32),
            used=np.array([row_length, 0]),
        )

    def aim(self, flat: Flat, finish: int) -> int:
        """Sets a plan's mirror to start from just before this finish. Returns that length, in working slots.

        A deadline becomes a least time after the operation, so a list is no longer than that only if it keeps them all.
        """
        length = int(self._worked[finish]) - 1
        deadlines = self._worked[np.minimum(self._instance.ops["deadline"], len(self._worked) - 1)]
        flat.head[1] = (length - np.where(self._instance.ops["fixed"], flat.head[0] + flat.duration, deadlines)).clip(0)
        if not self._is_steady:
            flat.capacity[:] = flat.capacity[..., -1:].copy()
            flat.capacity[0, :, : length + 1] = self._room[:, : length + 1]
            flat.capacity[1, :, :length] = self._room[:, :length][:, ::-1]
            differing = np.flatnonzero((flat.capacity[0] != flat.capacity[1]).any(axis=0))
            flat.shortest[1], flat.used[:] = length, (len(flat.tally), differing.max(initial=0) + 1)
        return length

    @cached_property
    def _is_steady(self) -> bool:
        return bool((self._room == self._room[:, :1]).all())


def _subsets(parent: Ints, has_minimum: NDArray[np.bool_], row: int) -> Iterator[list[int]]:
    """The row with each choice of the areas below it that keep a Min, as in exact/cumulative.py."""
    choices = (
        [*islice(_subsets(parent, has_minimum, child), MOST_SUBSETS + 1), *([[]] if has_minimum[child] else [])]
        for child in np.flatnonzero(parent == row).tolist()
    )
    return ([row, *chain(*chosen)] for chosen in product(*choices))


def padded_links(count: int, before: Ints, after: Ints, gap: Ints) -> tuple[Counts, Counts, Ints]:
    """Flat's `links`, `link_op` and `link_gap`."""
    owners, others = np.concatenate((after, before + count)), np.concatenate((before, after))
    edges, (other, gaps) = _padded(owners, 2 * count, (others, count), (np.tile(gap, 2), 0))
    return np.stack((edges[: count + 1], edges[count:])), other.astype(np.uint32), gaps


def _padded(owners: Ints, count: int, *columns: tuple[Ints, int]) -> tuple[Counts, list[Ints]]:
    """Sorts the columns by owner, and fills each owner's entries up to whole batches with the column's padding."""
    order, sizes = np.argsort(owners, kind="stable"), np.bincount(owners, minlength=count)
    edges = np.concatenate(([0], np.cumsum(-(-sizes // BATCH) * BATCH)))
    places = np.arange(len(owners)) + (edges[:-1] - np.cumsum(sizes) + sizes)[owners[order]]
    filled = [np.full(edges[-1], padding, np.int64) for _, padding in columns]
    for target, (column, _) in zip(filled, columns, strict=True):
        target[places] = column[order]
    return edges.astype(np.uint32), filled


def _implied(count: int, before: Ints, after: Ints, gap: Ints) -> np.ndarray:
    """The plain links that a chain of other links makes true anyway."""
    implied = np.zeros(len(gap), bool)
    if count <= MOST_OPERATIONS_TO_THIN:
        ancestors = [0] * count
        for link in np.lexsort((-before, after)).tolist():
            if gap[link] >= 0:
                tail, head = int(before[link]), int(after[link])
                implied[link] = gap[link] == 0 and ancestors[head] >> tail & 1
                ancestors[head] |= ancestors[tail] | 1 << tail
    return implied
