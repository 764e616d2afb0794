"""The kinds of array that the kernel reads, and the making of them."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.pacing import give_way

Records = NDArray[Any]
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Table = NDArray[np.int32]

NOWHERE = -1
FAR = 1_000_000_000


def record_of(fields: str) -> np.dtype[Any]:
    return np.dtype([(name, np.int64) for name in fields.split()])


def new_rng(seed: int) -> NDArray[np.uint64]:
    return np.random.SeedSequence(abs(seed)).generate_state(1, np.uint64).astype(np.uint64)


def ranges(owners: Sequence[int] | Ints, count: int) -> tuple[Ints, Ints]:
    """Where each owner's entries begin and end, in a list that is sorted by owner."""
    edges = np.searchsorted(np.asarray(owners, np.int64), np.arange(count + 1))
    return edges[:-1], edges[1:]


def owners_of(table: Records, field: str) -> Ints:
    """The reverse of `ranges`: the record that each entry belongs to."""
    return np.repeat(np.arange(len(table)), table[f"{field}_end"] - table[field])


def records(dtype: np.dtype[Any], count: int, **columns: Any) -> Records:
    give_way()
    table = np.zeros(count, dtype)
    for name, column in columns.items():
        if isinstance(column, tuple):
            table[name], table[f"{name}_end"] = column
        else:
            table[name] = column
    return table


class Lists:
    """Gathers the lists of numbers that records point to."""

    def __init__(self, parts: Iterable[Ints] = ()) -> None:
        self.parts = [np.zeros(0, np.int64), *parts]

    def add(self, pairs: Collection[tuple[int, int]], owners: int) -> tuple[Ints, Ints]:
        """Takes (owner, number) pairs, and returns each owner's range."""
        table = np.unique(np.array(list(pairs), np.int64).reshape(-1, 2), axis=0)
        offset = sum(map(len, self.parts))
        self.parts.append(table[:, 1])
        first, end = ranges(table[:, 0], owners)
        return first + offset, end + offset

    def joined(self) -> Ints:
        return np.concatenate(self.parts)
