"""The TAG tree, and what its minimums and maximums mean for one resource."""

from collections.abc import Collection, Mapping

from wrenchplan.model.records import Limit, Tag

SITE = ""  # the root above every TAG


class TagTree:
    def __init__(self, tags: Collection[Tag]) -> None:
        self.parent = {tag.id: tag.parent for tag in tags}
        self.stop_cost = {tag.id: tag.stop_cost for tag in tags}
        self._lineages: dict[str, tuple[str, ...]] = {}

    def lineage(self, tag: str) -> tuple[str, ...]:
        """The TAG and those above it, nearest first and without the site."""
        if tag not in self._lineages:
            line: dict[str, None] = {}
            above = tag
            while above != SITE and above not in line:  # the second test ends a cycle, which the checks report
                line[above] = None
                above = self.parent.get(above, SITE)
            self._lineages[tag] = tuple(line)
        return self._lineages[tag]


class Areas:
    """The TAGs that limit one resource, as a tree of their own under the site."""

    def __init__(self, tree: TagTree, limits: Mapping[str, Limit]) -> None:
        self._tree, self._nearest = tree, dict[str, str]()
        self.minimum = {tag: limit.minimum or 0 for tag, limit in limits.items()}
        self.maximum = {tag: limit.maximum for tag, limit in limits.items() if limit.maximum is not None}
        self.deepest_first = sorted(limits, key=lambda tag: -len(tree.lineage(tag)))
        self.parent = {tag: next((above for above in tree.lineage(tag)[1:] if above in limits), SITE) for tag in limits}
        self.reserved_below = dict.fromkeys([*limits, SITE], 0)
        for tag in self.deepest_first:
            self.reserved_below[self.parent[tag]] += self.reserved(tag)

    def reserved(self, area: str = SITE) -> int:
        """What an area claims while nothing is being done."""
        return max(self.minimum.get(area, 0), self.reserved_below[area])

    def area_of(self, tag: str) -> str:
        """The nearest limited TAG at or above this one."""
        if tag not in self._nearest:
            self._nearest[tag] = next((above for above in self._tree.lineage(tag) if above in self.parent), SITE)
        return self._nearest[tag]

    def lone_claims(self, tag: str, amount: int) -> dict[str, int]:
        """The claims from a TAG's area up to the site, when `amount` work there and nobody anywhere else."""
        claims, area, extra = {}, self.area_of(tag), amount
        while True:
            claims[area] = max(self.minimum.get(area, 0), self.reserved_below[area] + extra)
            if area == SITE:
                return claims
            extra = claims[area] - self.reserved(area)
            area = self.parent[area]

    def too_tight(self, tag: str, amount: int) -> str | None:
        """The area whose Max never lets `amount` work at this TAG."""
        if not self.maximum:
            return None
        claims = self.lone_claims(tag, amount)
        return next((area for area, claim in claims.items() if claim > self.maximum.get(area, claim)), None)

    def on_duty_needed(self, tag: str, amount: int) -> int:
        """How many must be on duty for `amount` to work at this TAG while nothing else runs."""
        claimed = self.lone_claims(tag, amount)[SITE]
        return amount if claimed == self.reserved() else claimed
