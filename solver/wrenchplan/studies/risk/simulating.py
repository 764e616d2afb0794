"""Plays a schedule through with other durations, in each operation's own working time. All times are minutes."""

from bisect import bisect_right
from collections import defaultdict
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.analysis.dates import Arc, span_from, start_allowed_by
from wrenchplan.analysis.floats import schedule_arcs
from wrenchplan.model.backlog import Spans, Task
from wrenchplan.model.graph import forward_order, knots
from wrenchplan.model.records import LinkType, Status
from wrenchplan.model.timeline import Timeline
from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, Records, ranges, record_of, records

OP = record_of("pattern floor no_pause arcs arcs_end")
ARC = record_of("op lag from_finish to_finish")
STRETCHES_LOOKED_AT = 40  # for one in which work need not pause
MOST_PASSES = 12


@by_reference
class Chain(NamedTuple):
    """Pattern p has the stretches from `first_stretch[p]` up to the next one's. Its last one has no end."""

    ops: Records
    arcs: Records  # by the operation that they lead to
    first_stretch: Ints
    opens: Ints
    closes: Ints
    worked: Ints  # before each stretch
    passes: int  # more than one where arcs lead back


@by_reference
class Run(NamedTuple):
    start: Ints
    finish: Ints
    allowed: Ints  # by arc
    is_critical: Ints


@inlined
def _stretch(chain: Chain, pattern: int, keys: Ints, value: int) -> int:
    """The pattern's last one whose key is at most the value, or its first."""
    low, high = chain.first_stretch[pattern], chain.first_stretch[pattern + 1]
    while high - low > 1:
        middle = (low + high) // 2
        if keys[middle] <= value:
            low = middle
        else:
            high = middle
    return int(low)


@inlined
def _worked_by(chain: Chain, pattern: int, moment: int) -> int:
    n = _stretch(chain, pattern, chain.opens, moment)
    return int(chain.worked[n] + max(0, min(moment, chain.closes[n]) - chain.opens[n]))


@inlined
def _moment_of(chain: Chain, pattern: int, worked: int) -> int:
    n = _stretch(chain, pattern, chain.worked, worked)
    return int(chain.opens[n] + max(0, worked - chain.worked[n]))


@inlined
def _allowed(chain: Chain, run: Run, op: int, minutes: int, n: int) -> int:
    arc, pattern = chain.arcs[n], chain.ops[op].pattern
    moment = int(run.finish[arc.op] if arc.from_finish else run.start[arc.op])
    if arc.lag:
        own = chain.ops[arc.op].pattern
        worked = _worked_by(chain, own, moment) + arc.lag
        moment = 0 if worked <= 0 else _moment_of(chain, own, worked - 1) + 1
    if arc.to_finish and minutes:
        return _moment_of(chain, pattern, _worked_by(chain, pattern, moment - 1) + 1 - minutes)
    return moment


@inlined
def _start_from(chain: Chain, op: int, minutes: int, moment: int) -> int:
    pattern = chain.ops[op].pattern
    start = _moment_of(chain, pattern, _worked_by(chain, pattern, moment))
    if chain.ops[op].no_pause:
        first = _stretch(chain, pattern, chain.opens, start)
        for n in range(first, min(first + STRETCHES_LOOKED_AT, chain.first_stretch[pattern + 1] - 1)):
            if max(start, chain.opens[n]) + minutes <= chain.closes[n]:
                return int(max(start, chain.opens[n]))
    return start


@inlined
def _play(chain: Chain, run: Run, durations: Ints) -> bool:
    has_moved = False
    for op in range(len(chain.ops)):
        minutes, pattern, ready = durations[op], chain.ops[op].pattern, chain.ops[op].floor
        for n in range(chain.ops[op].arcs, chain.ops[op].arcs_end):
            run.allowed[n] = _allowed(chain, run, op, minutes, n)
            ready = max(ready, run.allowed[n])
        start = _start_from(chain, op, minutes, ready) if minutes else ready
        has_moved |= start != run.start[op]
        run.start[op] = start
        run.finish[op] = (
            _moment_of(chain, pattern, _worked_by(chain, pattern, start) + minutes - 1) + 1 if minutes else start
        )
    return has_moved


@inlined
def _mark_critical(chain: Chain, run: Run, last: int) -> None:
    """Back from the last finish, along the arcs that set each start."""
    for op in range(len(chain.ops)):
        run.is_critical[op] = run.finish[op] == last
    for _ in range(min(chain.passes, 3)):
        for op in range(len(chain.ops) - 1, -1, -1):
            if run.is_critical[op]:
                ready = chain.ops[op].floor
                for n in range(chain.ops[op].arcs, chain.ops[op].arcs_end):
                    ready = max(ready, run.allowed[n])
                for n in range(chain.ops[op].arcs, chain.ops[op].arcs_end):
                    run.is_critical[chain.arcs[n].op] |= run.allowed[n] == ready


@compiled
def simulate(chain: Chain, run: Run, durations: NDArray[np.int64], finishes: Ints, times_critical: Ints) -> None:
    """One run for each row of `durations`. `run` is left with the last."""
    for n in range(len(durations)):
        for op in range(len(chain.ops)):
            run.start[op] = run.finish[op] = NOWHERE
        for _ in range(chain.passes):
            if not _play(chain, run, durations[n]):
                break
        finishes[n] = 0
        for op in range(len(chain.ops)):
            finishes[n] = max(finishes[n], run.finish[op])
        _mark_critical(chain, run, finishes[n])
        for op in range(len(chain.ops)):
            times_critical[op] += run.is_critical[op]


def chain_of(timeline: Timeline, spans: Spans) -> tuple[Chain, list[Task]]:
    """What each operation waits for: links, rules and people. The planned durations give the planned times."""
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
