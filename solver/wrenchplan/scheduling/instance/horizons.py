"""How far the engine has to look in a plan that has no End."""

from collections import Counter

import numpy as np

from wrenchplan.model.clock import DAY, WEEK
from wrenchplan.model.timeline import Timeline, last_dated_minute
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.arrays import State
from wrenchplan.scheduling.kernel.records import NOWHERE


def first_timeline(structure: Structure, telling: Timeline) -> Timeline:
    if structure.backlog.clock.end is not None:
        return telling
    pins = [
        telling.of(task).finish(task.fixed, task.minutes) or 0 for task in structure.tasks if task.fixed is not None
    ]
    return Timeline(structure.backlog, max([0, *pins, *(task.earliest for task in structure.tasks)]) + 2 * WEEK)


def _longest_lags(structure: Structure) -> Counter[str]:
    lags: Counter[str] = Counter()
    for link in structure.dependencies:
        lags[link.before] = max(lags[link.before], link.lag)
    return lags


def time_for_the_rest(encoding: Encoding, state: State) -> int:
    """Minutes by which all that is left out would fit, one operation after another, if it can fit at all."""
    instance, timeline = encoding.instance, encoding.timeline
    out = np.flatnonzero(state.start == NOWHERE)
    if not len(out):
        return 0
    plain_from = last_dated_minute(timeline.backlog)
    ready = max(plain_from, int(state.finish.max()) * instance.slot_minutes) + DAY
    if timeline.length < ready + WEEK:
        return ready + WEEK
    weeks, lags = 1, _longest_lags(encoding.structure)
    for task, start in zip(encoding.tasks, state.start.tolist(), strict=True):
        if weekly := timeline.of(task).between(plain_from, plain_from + WEEK):
            weeks += 1 + (task.minutes + lags[task.key]) // weekly if start == NOWHERE else lags[task.key] // weekly
    last_deadline = int(instance.ops["deadline"][out].max()) * instance.slot_minutes
    return min(ready + weeks * WEEK, last_deadline)


def time_for_any_schedule(structure: Structure) -> int:
    """Minutes within which any work that has a valid schedule at all has one. A proof must look this far.

    Once all dates are past, every week is like the last. A week in which nothing is worked on or waited for can
    then be cut out of a schedule; and where every hour is like the last, so can any such moment.
    """
    backlog, lags = structure.backlog, _longest_lags(structure)
    plain_from = last_dated_minute(backlog)
    timeline = Timeline(backlog, plain_from + WEEK)
    weekly = [timeline.of(task).between(plain_from, plain_from + WEEK) for task in structure.tasks]
    used = {need.resource for task in structure.tasks for need in task.needs}
    is_steady = all(timeline.capacity(resource).edges[-2] <= plain_from for resource in used) and set(weekly) <= {WEEK}
    minutes = plain_from + backlog.clock.step
    for task, works in zip(structure.tasks, weekly, strict=True):
        if is_steady:
            minutes += task.minutes + lags[task.key]
        else:
            minutes += WEEK * (1 + sum(-(-part // works) for part in (task.minutes, lags[task.key]) if works))
    return minutes
