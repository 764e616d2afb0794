"""The portfolio's sheets, from orders of the plan."""

import math
from collections import Counter
from collections.abc import Collection

import numpy as np

from wrenchplan.analysis.dates import earliest_spans, link_arcs
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import HOUR, WEEK
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import refusal
from wrenchplan.model.timeline import UNLIMITED, Timeline
from wrenchplan.schema.cells import AMOUNTS
from wrenchplan.schema.study_tables import AVAILABLE, JOB_NEEDS, JOB_TYPES, PERIODS
from wrenchplan.studies.listing import StudySettings

MOST_ORDERS = 300
USUAL_LOSS = 2.0  # without any, a weight would say whether a job is done, and not when


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    """Hours by week. An order is spread evenly over as many weeks as it needs alone, and weighs its labour hours."""
    backlog, count = Backlog(plan), StudySettings(plan, [])[PERIODS]
    orders = dict.fromkeys(backlog.tasks[key].order.id for key in selection if key in backlog.tasks)
    work = {order: [task for task in backlog.tasks_of[order] if task.to_do] for order in orders}
    work = {order: own for order, own in work.items() if any(task.minutes and task.operation.needs for task in own)}
    if not 0 < len(work) <= MOST_ORDERS:
        raise refusal("selection", f"first select up to {MOST_ORDERS} orders on the Backlog or the Schedule page")
    timeline, cuts = Timeline(backlog, count * WEEK), np.arange(count + 1) * WEEK
    keys = [task.key for own in work.values() for task in own]
    spans, weekly, jobs, needs = earliest_spans(timeline, keys, link_arcs(backlog, set(keys))), {}, [], []
    for order, own in work.items():
        hours = Counter[str]()
        for task in own:
            hours.update({resource: amount * task.minutes / HOUR for amount, resource in task.operation.needs})
        for resource in hours:
            weekly[resource] = np.minimum(timeline.capacity(resource).totals(cuts) / HOUR, UNLIMITED)
        edges = [edge for task in own for edge in spans.get(task.key, ())] or [0]
        by_hours = (total / max(1, weekly[resource].max()) for resource, total in hours.items())
        weeks = min(count, math.ceil(max((max(edges) - min(edges)) / WEEK, *by_hours)))
        first, due = min(min(edges) // WEEK, count - weeks) + 1, own[0].order.due
        last = min(count, max(first + weeks - 1, math.ceil(backlog.clock.closing(due) / WEEK))) if due else None
        jobs.append((order, sum(task.labour_minutes for task in own) / HOUR, USUAL_LOSS, first, last, 0, 1))
        needs += [(order, name, AMOUNTS.write([round(total / weeks, 2)] * weeks)) for name, total in hours.items()]
    available = [(resource, AMOUNTS.write(line.round(2)), 0) for resource, line in weekly.items()]
    return [AVAILABLE.sheet_with(available), JOB_TYPES.sheet_with(jobs), JOB_NEEDS.sheet_with(needs)]
