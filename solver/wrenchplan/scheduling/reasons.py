"""Why each operation stays in the backlog, in a planner's words."""

from collections.abc import Mapping

import numpy as np

from wrenchplan.checks.obstacles import Obstacle, period_words
from wrenchplan.model.areas import SITE
from wrenchplan.model.backlog import Task
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import RuleKind
from wrenchplan.model.words import hours, listed
from wrenchplan.scheduling.instance.critical_path import earliest_dates, possible_operations
from wrenchplan.scheduling.instance.encoding import Encoding, RowMeaning
from wrenchplan.scheduling.kernel import diagnosis
from wrenchplan.scheduling.kernel.arrays import NOWHERE, State


def reasons_left_out(encoding: Encoding, state: State, obstacles: Mapping[str, Obstacle]) -> dict[str, str]:
    instance = encoding.instance
    reasons = {key: obstacle.reason for key, obstacle in obstacles.items()}
    tally = np.zeros(len(instance.rows), np.int64)
    starts, possible = state.start.tolist(), possible_operations(instance)
    undated = np.flatnonzero(earliest_dates(instance).start == NOWHERE)
    for job in np.unique(instance.ops["job"][state.start == NOWHERE]).tolist():
        give_way()
        cause, culprit, row = diagnosis.diagnose(instance, state, job, tally)
        if cause == diagnosis.FULL and not possible[culprit]:  # too long for the period, whatever other work there is
            cause, culprit, row = (
                diagnosis.NO_TIME,
                int(undated[np.searchsorted(undated, instance.jobs["ops"][job])]),
                NOWHERE,
            )
        at_fault = encoding.tasks[culprit]
        sentence = _sentence(encoding, state, cause, culprit, row)
        for op in range(instance.jobs["ops"][job], instance.jobs["ops_end"][job]):
            task = encoding.tasks[op]
            if starts[op] != NOWHERE:
                continue
            if task is at_fault or cause == diagnosis.TIED:
                reasons[task.key] = sentence
            elif task.order is at_fault.order:
                reasons[task.key] = f"operation {at_fault.operation.id}: {sentence}"
            else:
                reasons[task.key] = f"goes with {at_fault.key}: {sentence}"
    return reasons


def _sentence(encoding: Encoding, state: State, cause: int, op: int, row: int) -> str:
    task, instance, backlog = encoding.tasks[op], encoding.instance, encoding.timeline.backlog
    if cause == diagnosis.FULL:
        return _no_room(encoding, task, encoding.meanings[row])
    if cause == diagnosis.WAITS:
        before = instance.links["op"][instance.ops["before"][op] : instance.ops["before_end"][op]]
        missing = [b for b in before.tolist() if state.start[b] == NOWHERE]
        outside = [b for b in missing if instance.ops["job"][b] != instance.ops["job"][op]] or missing
        return f"waits for {listed(list(dict.fromkeys(encoding.tasks[b].key for b in outside)))}, not scheduled"
    if cause == diagnosis.NO_TIME:
        why = (
            "after the work before it"
            if instance.ops["before"][op] < instance.ops["before_end"][op]
            else "in one stretch"
        )
        return f"cannot be finished {_in_time(encoding, task)} {why}"
    job = instance.ops["job"]
    ours = {task.key} if cause == diagnosis.APART else {encoding.tasks[n].key for n in np.flatnonzero(job == job[op])}
    rules = [group for group in backlog.groups if any(ours.intersection(keys) for keys in group.members)]
    together = [group for group in rules if group.kind is RuleKind.START_TOGETHER]
    if cause == diagnosis.TIED and together:
        return f"no moment was found at which {listed(together[0].names)} can start together"
    others = [name for g in rules for name, keys in zip(g.names, g.members, strict=True) if not ours & set(keys)]
    return f"must not run together with {listed(others) or 'its rule partners'}, and finds no time apart"


def _in_time(encoding: Encoding, task: Task) -> str:
    backlog = encoding.timeline.backlog
    if task.deadline is not None and task.deadline <= encoding.timeline.length:
        return f"by its deadline ({backlog.clock.closing_words(task.deadline)})"
    return "this week" if period_words(backlog) == "this week" else f"in {period_words(backlog)}"


def _no_room(encoding: Encoding, task: Task, row: RowMeaning) -> str:
    areas = encoding.timeline.backlog.areas[row.resource]
    amount = next(need.amount for need in task.needs if need.resource == row.resource)
    wanted = f"needs {amount} {row.resource} for {hours(task.minutes)}"
    if row.area != SITE:
        return f"{wanted}; area {row.area} allows {areas.maximum[row.area]}, and other work there takes them"
    kept = " or kept for other areas" if areas.reserved() and not row.heads_only else ""
    return f"{wanted}; too few are free {_in_time(encoding, task)}, as they are booked{kept}"
