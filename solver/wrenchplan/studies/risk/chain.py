"""A schedule as what each operation waits for: links, rules, and the people who come from another job."""

from bisect import bisect_right
from collections import defaultdict
from itertools import accumulate

import numpy as np

from wrenchplan.analysis.dates import Arc, span_from, start_allowed_by
from wrenchplan.analysis.floats import schedule_arcs
from wrenchplan.model.backlog import Spans, Task
from wrenchplan.model.graph import forward_order, knots
from wrenchplan.model.records import LinkType, Status
from wrenchplan.model.timeline import Timeline
from wrenchplan.scheduling.kernel.arrays import FAR, ranges, records
from wrenchplan.studies.risk.simulating import ARC, OP, Chain

MOST_PASSES = 12


def chain_of(timeline: Timeline, spans: Spans) -> tuple[Chain, list[Task]]:
    """With the planned durations it gives the planned times."""
    given = schedule_arcs(timeline, spans)
    kept = [arc for arc in given if start_allowed_by(timeline, arc, spans[arc.before]) <= spans[arc.after][0]]
    arcs, floors = _with_other_waits(timeline, spans, kept)
    keys = sorted(spans, key=spans.__getitem__)
    number = {key: n for n, key in enumerate(keys)}
    pairs = [(number[arc.before], number[arc.after]) for arc in arcs]
    knot = knots(len(keys), pairs)
    keys = [keys[n] for n in forward_order(len(keys), [(a, b) for a, b in pairs if a < b or knot[a] != knot[b]])]
    number, tasks = {key: n for n, key in enumerate(keys)}, [timeline.backlog.tasks[key] for key in keys]
    arcs.sort(key=lambda arc: number[arc.after])
    patterns = {works: n for n, works in enumerate(dict.fromkeys(map(timeline.of, tasks)))}
    stretches = [[*works.stretches(), (timeline.length, FAR)] for works in patterns]
    chain = Chain(
        records(
            OP,
            len(tasks),
            pattern=[patterns[timeline.of(task)] for task in tasks],
            floor=[floors[key] for key in keys],
            no_pause=[task.no_pause for task in tasks],
            arcs=ranges(np.array([number[arc.after] for arc in arcs], np.int64), len(tasks)),
        ),
        records(
            ARC,
            len(arcs),
            op=[number[arc.before] for arc in arcs],
            lag=[arc.lag for arc in arcs],
            from_finish=[arc.type.from_finish for arc in arcs],
            to_finish=[arc.type.to_finish for arc in arcs],
        ),
        np.cumsum([0, *map(len, stretches)]),
        np.array([start for own in stretches for start, _ in own]),
        np.array([end for own in stretches for _, end in own]),
        np.array([one for own in stretches for one in accumulate((b - a for a, b in own[:-1]), initial=0)]),
        MOST_PASSES if any(number[arc.before] > number[arc.after] for arc in arcs) else 1,
    )
    return chain, tasks


def _with_other_waits(timeline: Timeline, spans: Spans, arcs: list[Arc]) -> tuple[list[Arc], dict[str, int]]:
    """Where no arc explains a start, it waits for the job of its trade that has just ended, or else for its time."""
    backlog, floors, ready = timeline.backlog, {}, defaultdict[str, int](int)
    ended: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for key, (_, finish) in sorted(spans.items(), key=lambda item: item[1][1]):
        for need in backlog.tasks[key].needs if backlog.tasks[key].minutes else ():
            ended[need.resource].append((finish, key))
    together = [arc for arc in arcs if arc.type is LinkType.SS and not arc.is_link]  # these would explain each other
    for arc in set(arcs).difference(together):
        ready[arc.after] = max(ready[arc.after], start_allowed_by(timeline, arc, spans[arc.before]))
    explained = set()
    for key, span in spans.items():
        task = backlog.tasks[key]
        is_held = task.fixed is not None or task.status is Status.STARTED
        floors[key] = span[0] if is_held else min(span[0], max(task.earliest, backlog.clock.now))
        if span_from(timeline, task, max(floors[key], ready[key])) == span:
            explained.add(key)
    at_once = (arc for arc in together if spans[arc.before][0] == spans[arc.after][0])
    explained |= {arc.after for arc in at_once if arc.before in explained}
    for key, span in spans.items():
        if key not in explained:
            task = backlog.tasks[key]
            of_trades = (ended[resource] for _, resource in task.needs)
            lasts = ((own, bisect_right(own, span[0], key=lambda one: one[0])) for own in of_trades)
            finish, before = max((own[n - 1] for own, n in lasts if n), default=(0, ""))
            if before and span_from(timeline, task, finish) == span:
                arcs.append(Arc(before, key))
            else:
                floors[key] = span[0]
    return arcs, floors
