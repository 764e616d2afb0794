"""Random numbers and sorting that need no memory of their own."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.records import Ints

# A sort key holds its value in the high bits and a number below 2**20 in the low ones.
INDEX_BITS = 20
INDEX_MASK = (1 << INDEX_BITS) - 1
RADIX_BITS = 8
RADIX = 1 << RADIX_BITS


@inlined
def below(rng: NDArray[np.uint64], count: int) -> int:
    """A random number from 0 to `count` - 1 (SplitMix64)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(((bits >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32))  # type: ignore[return-value]


@inlined
def chance(rng: NDArray[np.uint64]) -> float:
    """A random number above 0 and below 1."""
    return (below(rng, 1 << 30) + 0.5) / (1 << 30)


@internal
def sort(keys: Ints, count: int) -> None:
    """Sorts the first `count` keys (Shell's method)."""
    gap = 1
    while gap * 7 < count:
        gap = gap * 9 // 4 + 1
    while gap > 0:
        for n in range(gap, count):
            key, at = keys[n], n
            while at >= gap and keys[at - gap] > key:
                keys[at] = keys[at - gap]
                at -= gap
            keys[at] = key
        gap = gap * 4 // 9 if gap > 2 else gap - 1


@internal
def copy(source: NDArray[Any], target: NDArray[Any]) -> None:
    for n in range(len(source)):
        target[n] = source[n]


@inlined
def first_difference(score: Ints, other: Ints) -> int:
    """Below 0 where the first row of numbers is the smaller, compared from the left."""
    for n in range(len(score)):
        if score[n] != other[n]:
            return score[n] - other[n]
    return 0


@inlined
def fill(target: NDArray[Any], value: int) -> None:
    for n in range(len(target)):
        target[n] = value


@inlined
def radix_sort(items: NDArray[np.uint32], keys: Ints, highest: int, scratch: NDArray[np.uint32]) -> None:
    """By `keys[item]`, keeping the order of equals. `scratch` has RADIX more places than there are items."""
    tally, ordered, shift = scratch[:RADIX], scratch[RADIX:], 0
    while highest >> shift:
        fill(tally, 0)
        for item in items:
            tally[keys[item] >> shift & RADIX - 1] += 1
        before = 0
        for digit in range(min(RADIX, (highest >> shift) + 1)):
            tally[digit], before = before, before + tally[digit]
        for item in items:
            digit = keys[item] >> shift & RADIX - 1
            ordered[tally[digit]] = item
            tally[digit] += 1
        copy(ordered, items)
        shift += RADIX_BITS
