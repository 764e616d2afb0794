"""Tells whether a plan is plain enough for the fast path, and translates it for that."""

import numpy as np

from wrenchplan.scheduling.constraints import kinds
from wrenchplan.scheduling.kernel.arrays import ALWAYS, FAR, NOWHERE, Instance, Ints, State
from wrenchplan.scheduling.kernel.flat import BATCH, Counts, Flat
from wrenchplan.scheduling.kernel.simd import LANES

LARGEST_CAPACITY = 255
MOST_OPERATIONS_TO_THIN = 5000


class Flattening:
    """Check `applies` before anything else. The fast path only finds orders of placing, so it may overlook a rule."""

    def __init__(self, instance: Instance, state: State) -> None:
        self._instance, self._state, ops = instance, state, instance.ops
        calendars = np.unique(ops["calendar"][ops["duration"] > 0])
        self._calendar = int(calendars[0]) if len(calendars) else ALWAYS
        self._worked = instance.worked[self._calendar].astype(np.int64)
        self._slots = instance.slots[self._calendar, : self._worked[-1]].astype(np.int64)
        self.applies = (
            len(calendars) == 1
            and len(self._slots) > 0
            and self._is_plain()
            and self._read_needs()
            and self._read_links()
        )

    def _is_plain(self) -> bool:
        ops = self._instance.ops
        return not (
            (self._state.start == NOWHERE).any()
            or kinds(self._instance).any()
            or (ops["deadline"] < FAR // 2).any()
            or (self._calendar != ALWAYS and ops["release"][ops["duration"] == 0].any())
        )

    def _read_needs(self) -> bool:
        instance = self._instance
        if (instance.needs["row"] != instance.needs["pool"]).any():
            return False
        room = instance.capacity[:, self._slots]
        wanted = np.bincount(instance.needs["row"], instance.needs["amount"], len(instance.rows))
        least, peak = room.min(axis=1), (instance.capacity - self._state.remaining).max(axis=1)
        scarce = np.flatnonzero((least < wanted) & ((least <= LARGEST_CAPACITY) | (2 * peak > least)))
        self._capacity = room[scarce, 0]
        kept = np.isin(instance.needs["row"], scarce)
        self._need_op = np.repeat(np.arange(len(instance.ops)), instance.ops["needs_end"] - instance.ops["needs"])[kept]
        self._need_resource = np.searchsorted(scarce, instance.needs["row"][kept])
        self._need_amount = instance.needs["amount"][kept]
        return bool((room[scarce] == self._capacity[:, None]).all() and (self._capacity <= LARGEST_CAPACITY).all())

    def _read_links(self) -> bool:
        instance, duration = self._instance, self._instance.ops["duration"]
        links = instance.links[: len(instance.links) // 2]
        before, after = (
            links["op"],
            np.repeat(np.arange(len(instance.ops)), instance.ops["before_end"] - instance.ops["before"]),
        )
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
        longest = int(head.max() + ops["duration"].sum() + np.maximum(self._gap, 0).sum())
        row_length = (longest // LANES + 4 | 1) * LANES  # an odd number of blocks spreads the rows over the cache
        links, link_op, link_gap = padded_links(count, self._before, self._after, self._gap)
        spare_row = len(self._capacity) * row_length
        needs, (need_row, need_amount) = _padded(
            self._need_op, count, (self._need_resource * row_length, spare_row), (self._need_amount, 0)
        )
        # Each padding need gets a row of its own, so that its write does not hold up the next one's read.
        need_row += np.where(need_row == spare_row, np.arange(len(need_row)) % BATCH * row_length, 0)
        # With one scarce resource the task is pure packing, lengths seldom differ, and the tighter plan is the better
        # parent. With several, breaking ties so was measured to do harm.
        work = np.bincount(self._need_op, self._need_amount, count) * ops["duration"]
        return Flat(
            duration=ops["duration"].astype(np.uint32),
            head=np.stack((head, np.zeros_like(head))),
            links=links,
            link_op=link_op,
            link_gap=link_gap,
            needs=needs,
            need_row=need_row.astype(np.uint32),
            need_amount=need_amount.astype(np.uint32),
            weight=work / work.sum() if len(self._capacity) == 1 else np.zeros(0),
            capacity=self._capacity.astype(np.uint32),
            room=np.repeat(np.append(self._capacity, [0] * BATCH).astype(np.uint8), row_length),
            finish=np.zeros(count + 1, np.int64),
            tally=np.zeros(row_length, np.uint32),
            used=np.zeros(1, np.int64),
        )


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
