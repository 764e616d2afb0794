"""Orders as the jobs of a portfolio, in hours by period."""

import math
from collections import Counter
from collections.abc import Collection

import numpy as np

from wrenchplan.analysis.dates import earliest_spans, link_arcs
from wrenchplan.analysis.lending import minutes_shared_out
from wrenchplan.model.backlog import Backlog, Task
from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import refuse_errors
from wrenchplan.model.records import Cell
from wrenchplan.model.timeline import UNLIMITED, Timeline
from wrenchplan.schema.cells import AMOUNTS
from wrenchplan.schema.study_tables import AVAILABLE, JOB_NEEDS, JOB_TYPES, PERIOD_DAYS, PERIODS
from wrenchplan.studies.listing import StudySettings, too_long_periods
from wrenchplan.studies.portfolio.inputs import USUAL_LOSS
from wrenchplan.studies.workload import hours_needed, picked_work

A_PRIORITY_HIGHER = 5  # times the weight of an hour
WIDEST_SPREAD = 10_000  # between the first priority and the last, so that many of them still give figures that compare
WHEN_LATE = 0.5  # of the weight


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    """An order is spread evenly over as many periods as it needs alone."""
    backlog, settings = Backlog(plan), StudySettings(plan, [])
    count, length, work = settings[PERIODS], settings[PERIOD_DAYS] * DAY, picked_work(backlog, selection)
    refuse_errors(too_long_periods(settings))
    timeline, tasks = Timeline(backlog, count * length), [task for own in work.values() for task in own]
    keys, wanted = [task.key for task in tasks], hours_needed(tasks)
    spans = earliest_spans(timeline, keys, link_arcs(backlog, set(keys)))
    minutes = Counter({name: round(hours * HOUR) for name, hours in wanted.items()})
    on_duty = minutes_shared_out(timeline, minutes, np.arange(count + 1) * length)
    has = {name: np.minimum(on_duty[name] / HOUR * timeline.load_shares.get(name, 1), UNLIMITED) for name in wanted}
    worth, jobs, needs = _worth_of_an_hour(backlog, work), list[tuple[Cell, ...]](), []
    for name, own in work.items():
        hours, order = hours_needed(own), own[0].order
        edges = [edge for task in own for edge in spans.get(task.key, ())] or [0]
        by_hours = (total / max(1, has[resource].max()) for resource, total in hours.items())
        periods = min(count, math.ceil(max((max(edges) - min(edges)) / length, *by_hours)))
        first = min(min(edges) // length, count - periods) + 1
        due, deadline = (
            date and min(count, max(first + periods - 1, math.ceil(backlog.clock.closing(date) / length)))
            for date in (order.due, order.deadline)
        )
        weight = round(worth[name] * max(1, sum(task.labour_minutes for task in own) / HOUR), 2)
        weights = [weight] * (due - periods + 1) + [weight * WHEN_LATE] if due and due < count else [weight]
        can_be_done = not order.waits_indefinitely and all(task.key in spans for task in own)
        fixed = first if can_be_done and name in backlog.pinned_orders else None
        jobs.append((name, AMOUNTS.write(weights), USUAL_LOSS, first, deadline, 0, int(can_be_done), fixed))
        needs += [(name, one, AMOUNTS.write([round(total / periods, 2)] * periods)) for one, total in hours.items()]
    available = [(resource, AMOUNTS.write(line.round(2)), 0) for resource, line in has.items()]
    return [AVAILABLE.sheet_with(available), JOB_TYPES.sheet_with(jobs), JOB_NEEDS.sheet_with(needs)]


def _worth_of_an_hour(backlog: Backlog, work: dict[str, list[Task]]) -> dict[str, float]:
    """Started work stands above priority 1."""
    priorities = {order: backlog.ranks[order][:2] for order in work}
    lowest_first = sorted(set(priorities.values()), reverse=True)
    step = min(A_PRIORITY_HIGHER, WIDEST_SPREAD ** (1 / max(1, len(lowest_first) - 1)))
    return {order: step ** lowest_first.index(priority) for order, priority in priorities.items()}
