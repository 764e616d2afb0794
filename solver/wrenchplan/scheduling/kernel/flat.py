"""The fast path: plans in which all work follows one calendar, and whose rules can be read as resources and dates.

There, time is a plain count of working slots, and a plan read backwards is a plan too. Direction 1 is that mirror.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.records import Floats, Ints
from wrenchplan.scheduling.kernel.simd import LANES, have_capacity, high_zeros, low_zeros, take_capacity

Counts = NDArray[np.uint32]  # unsigned, which spares each use as an index the test for counting from the end
BATCH = 4  # lists are padded to a multiple of this, so that the processor can foresee their loops


@by_reference
class Flat(NamedTuple):
    """Operation n's links are `links[direction, n]` up to `links[direction, n + 1]`, and likewise its needs."""

    duration: Counts
    head: Ints  # [direction, operation]: its earliest start, which is the least time after it in the other direction
    links: Counts
    link_op: Counts  # one past the last operation for padding
    link_gap: Ints  # from the predecessor's finish
    needs: Counts
    need_row: Counts  # where the resource begins in `room`
    need_amount: Counts
    weight: Floats  # by operation, its share of all work; empty where ties between lengths are not broken
    capacity: NDArray[np.uint8]  # [direction, resource, slot]
    shortest: Ints  # by direction: the least length that can be trusted
    room: NDArray[np.uint8]
    finish: Ints
    tally: Counts  # by slot, for sorting
    used: Ints  # how many slots the last schedule took, and in how many the two directions' capacities differ


@inlined
def _free_from(flat: Flat, op: int, slot: int) -> Any:
    free = ~np.uint64(0)
    for batch in range(flat.needs[op], flat.needs[op + np.uint32(1)], BATCH):
        for n in range(BATCH):
            need = np.uint64(batch + n)
            free &= have_capacity(flat.room, flat.need_row[need] + slot, flat.need_amount[need])
    return free


@inlined
def _first_fit(flat: Flat, op: int, slot: int) -> int:
    length = 0 + flat.duration[op]  # as a signed number
    while True:
        free = runs = _free_from(flat, op, slot)
        covered = 1
        for _ in range(6):  # doubling up to LANES leaves a bit wherever a long enough run begins
            step = min(covered, length - covered)
            runs &= runs >> np.uint64(step)
            covered += step
        if runs == 0:
            slot += LANES - high_zeros(~free)
            continue
        slot += low_zeros(runs)
        while covered < length:
            further = low_zeros(~_free_from(flat, op, slot + covered))
            covered += further
            if further < LANES:
                break
        if covered >= length:
            return slot
        slot += covered + 1


@internal
def place_list(flat: Flat, direction: int, order: Counts) -> int:
    """Places each operation at its earliest, in this order. Returns the length, and leaves the finishes in `flat`."""
    row_length, stale = len(flat.tally), max(flat.used[0], flat.used[1])
    for resource in range(flat.capacity.shape[1]):
        row, capacity = flat.room[resource * row_length :], flat.capacity[direction, resource]
        for slot in range(stale):
            row[slot] = capacity[slot]
    links, head, tail, length = (
        flat.links[direction],
        flat.head[direction],
        flat.head[1 - direction],
        flat.shortest[direction],
    )
    for op in order:
        start, duration = head[op], np.int64(flat.duration[op])
        for batch in range(links[op], links[op + np.uint32(1)], BATCH):
            for n in range(BATCH):
                link = np.uint64(batch + n)
                start = max(start, flat.finish[flat.link_op[link]] + flat.link_gap[link])
        if duration:
            start = _first_fit(flat, op, start)
        for done in range(0, duration, LANES):
            for batch in range(flat.needs[op], flat.needs[op + np.uint32(1)], BATCH):
                for n in range(BATCH):
                    need = np.uint64(batch + n)
                    take_capacity(
                        flat.room,
                        flat.need_row[need] + start + done,
                        flat.need_amount[need],
                        min(LANES, duration - done),
                    )
        flat.finish[op] = start + duration
        length = max(length, start + duration + tail[op])
    flat.used[0] = length
    return length


@internal
def mirror_list(flat: Flat, order: Counts, mirrored: Counts) -> None:
    """Lists the operations of the last schedule from the latest finish to the earliest."""
    tally, before = flat.tally, 0
    for slot in range(flat.used[0] + 1):
        tally[slot] = 0
    for op in order:
        tally[np.uint64(flat.finish[op])] += 1
    for slot in range(flat.used[0], -1, -1):
        before += tally[np.uint64(slot)]
        tally[np.uint64(slot)] = before
    for op in order:  # filling each slot's places from the back keeps successors first among equals
        finish = np.uint64(flat.finish[op])
        tally[finish] -= 1
        mirrored[tally[finish]] = op
