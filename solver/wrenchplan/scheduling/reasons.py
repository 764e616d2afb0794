"""Why each operation stays in the backlog, in a planner's words."""

from collections.abc import Mapping

import numpy as np

from wrenchplan.checks.obstacles import Obstacle
from wrenchplan.model.pacing import give_way
from wrenchplan.scheduling.constraints import CAPACITY, NO_PAUSE, NOT_TOGETHER, PRECEDENCE, START_TOGETHER
from wrenchplan.scheduling.constraints.constraint import Constraint
from wrenchplan.scheduling.instance.critical_path import earliest_dates, possible_operations
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.kernel import diagnosis
from wrenchplan.scheduling.kernel.arrays import NOWHERE, Instance, State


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
        sentence = _rule_behind(instance, cause, culprit).reason(encoding, state, culprit, row)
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


def _rule_behind(instance: Instance, cause: int, op: int) -> Constraint:
    task = instance.ops[op]
    if cause == diagnosis.FULL:
        return CAPACITY
    if cause in (diagnosis.WAITS, diagnosis.NO_TIME):
        return PRECEDENCE if task["before"] < task["before_end"] else NO_PAUSE
    return START_TOGETHER if cause == diagnosis.TIED and task["together"] else NOT_TOGETHER
