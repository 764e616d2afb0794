"""Hours by area and resource: what is allocated there, and what more the area could have had."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wrenchplan.analysis.load import Load
from wrenchplan.checks.overloads import claims_of
from wrenchplan.model.areas import SITE
from wrenchplan.model.backlog import Spans
from wrenchplan.model.timeline import Timeline


class AreaMinutes(NamedTuple):
    allocated: int  # at or below the TAG
    idle: int | None  # on duty, not at work, not kept for other areas and within every Max; None where unlimited
    wanted: int  # by the area's work that is left out


class AreaHours:
    def __init__(self, timeline: Timeline, spans: Spans, loads: Sequence[Load], until: int) -> None:
        self._backlog = backlog = timeline.backlog
        self._allocated, self._wanted = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
        at_tag = Counter[tuple[bool, str, str]]()
        for key, task in backlog.tasks.items():
            for amount, resource in task.operation.needs if task.to_do else ():
                at_tag[key in spans, task.order.tag, resource] += amount * task.minutes
        for (is_in, tag, resource), minutes in at_tag.items():
            for above in (*backlog.tag_tree.lineage(tag), SITE):
                (self._allocated if is_in else self._wanted)[above, resource] += minutes
        self._idle = {
            load.resource: _idle(timeline, load, until) for load in loads if load.available_minutes is not None
        }

    def of(self, tag: str, resource: str) -> AreaMinutes:
        by_area = self._idle.get(resource)
        idle = None if by_area is None else by_area[None if tag == SITE else self._backlog.areas[resource].area_of(tag)]
        return AreaMinutes(self._allocated[tag, resource], idle, self._wanted[tag, resource])


def _idle(timeline: Timeline, load: Load, until: int) -> dict[str | None, int]:
    """By limited area; SITE is for work outside them all, and None for the plant as a whole."""
    areas = timeline.backlog.areas[load.resource]
    lengths = np.diff(np.clip(load.edges, timeline.backlog.clock.now, until))
    claims = claims_of(timeline, load.resource, load.booked, load.edges)
    unused = np.maximum(0, load.capacity - load.used)
    free = {SITE: np.maximum(0, load.capacity - claims[SITE])}
    for area in reversed(areas.deepest_first):
        free[area] = np.maximum(0, areas.minimum[area] - claims[area]) + free[areas.parent[area]]
        if area in areas.maximum:
            free[area] = np.clip(areas.maximum[area] - claims[area], 0, free[area])
    return {None: int(unused @ lengths)} | {
        area: int(np.minimum(room, unused) @ lengths) for area, room in free.items()
    }
