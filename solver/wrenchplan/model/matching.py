"""Seats against those who could fill them: how many can be filled, and the sets of Hall's theorem."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from functools import reduce
from heapq import heappop, heappush
from operator import or_
from typing import TypeVar

Key = TypeVar("Key")
MOST_UNIONS = 40  # among sets that overlap; n of them have up to 2^n


def most_matched(wanted: Sequence[tuple[Collection[str], int]]) -> int:
    """Takes, for each kind of seat, who could fill it and how many there are."""
    # It runs for each team of a schedule. Building a graph for networkx takes longer than this does in all.
    kind_of: dict[str, int] = {}

    def fill_one(kind: int, tried: set[int]) -> bool:
        tried.add(kind)
        for name in sorted(wanted[kind][0], key=kind_of.__contains__):
            if name not in kind_of or (kind_of[name] not in tried and fill_one(kind_of[name], tried)):
                kind_of[name] = kind
                return True
        return False

    return sum(
        fill_one(kind, set()) for kind, (names, count) in enumerate(wanted) for _ in range(min(count, len(names)))
    )


def tightest_unions(
    sets: Mapping[Key, Collection[Hashable]], work: Mapping[Key, float]
) -> tuple[list[list[Key]], bool]:
    """The sets, and unions of those that overlap, each as the keys that lie inside it. And whether those are all.

    Where there are too many, those with most work for each member are taken.
    """
    bits: dict[Hashable, int] = {}
    keys_of: dict[int, list[Key]] = defaultdict(list)
    for key, members in sets.items():
        keys_of[sum(1 << bits.setdefault(member, len(bits)) for member in members)].append(key)
    groups: dict[int, list[int]] = {}
    for own in keys_of:
        joined = [whole for whole in groups if whole & own]
        groups[reduce(or_, joined, own)] = [*(one for whole in joined for one in groups.pop(whole)), own]
    found, is_all = [], True
    for whole, group in groups.items():
        unions = _unions(group, {own: sum(work[key] for key in keys_of[own]) for own in group})
        is_all &= len(unions) < MOST_UNIONS
        for union in dict.fromkeys([*sorted(unions, key=int.bit_count), whole]):
            found.append([key for own in group if own | union == union for key in keys_of[own]])
    return found, is_all


def _unions(sets: list[int], work: Mapping[int, float]) -> list[int]:
    found, seen, waiting = list(sets), set(sets), list[tuple[float, int]]()
    grown = 0
    while len(found) < MOST_UNIONS:
        for known in found[grown:]:
            for union in {known | other for other in sets if known & other} - seen:
                seen.add(union)
                heappush(waiting, (-sum(work[own] for own in sets if own | union == union) / union.bit_count(), union))
        if not waiting:
            break
        grown = len(found)
        found.append(heappop(waiting)[1])
    return found
