"""Why each operation stays in the backlog, in a planner's words.

The rules that can be lifted are all taken away, and put back one by one. The reason is the first that keeps a job out.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from wrenchplan.checks.obstacles import Obstacle
from wrenchplan.model.pacing import give_way
from wrenchplan.scheduling.constraints import CAPACITY, CONSTRAINTS, NO_PAUSE, PRECEDENCE
from wrenchplan.scheduling.constraints.constraint import Constraint
from wrenchplan.scheduling.constraints.reserve import Reserve
from wrenchplan.scheduling.instance.critical_path import earliest_dates
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.kernel.arrays import ALL_LOAD, Instance, State, new_state
from wrenchplan.scheduling.kernel.diagnosis import CAUSE, FITS, FULL, NO_TIME, diagnose
from wrenchplan.scheduling.kernel.insertion import restore
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints, Table

HAS_ROOM = "there is room for it now; schedule again, or drag it in"
NOT_WORTH_IT = (
    "it fits only in pieces or with a long stop, which costs more than the work is worth; "
    'move the control towards "fill every hour", or drag it in'
)


def reasons_left_out(
    encoding: Encoding,
    instance: Instance,
    starts: Ints,
    turns: Table,
    obstacles: Mapping[str, Obstacle],
    if_it_fits: str,
) -> dict[str, str]:
    reasons = {key: obstacle.reason for key, obstacle in obstacles.items()}
    is_out, state = (starts == NOWHERE).tolist(), new_state(instance)
    state.teams.turns[:] = turns
    for job, rule, culprit, row in _verdicts(instance, state, starts):
        give_way()
        at_fault = encoding.tasks[culprit]
        if rule is CAPACITY and _passes_load(instance, state, job, row):
            rule = Reserve()  # the people may be booked as well, but no other arrangement of them would help
        seen = _as_tried(instance, state, job, culprit) if rule is PRECEDENCE else state
        sentence = rule.reason(encoding, seen, culprit, row) if rule else if_it_fits
        for op in range(instance.jobs["ops"][job], instance.jobs["ops_end"][job]):
            task = encoding.tasks[op]
            if not is_out[op]:
                continue
            if task.order is not at_fault.order:
                reasons[task.key] = f"goes with {at_fault.key}: {sentence}"
            elif task is not at_fault and rule and rule.is_about_one_operation:
                reasons[task.key] = f"operation {at_fault.operation.id}: {sentence}"
            else:
                reasons[task.key] = sentence
    return reasons


def _as_tried(instance: Instance, state: State, job: int, culprit: int) -> State:
    """The job's earlier operations count as placed: they are out because of this one, which does not wait for them."""
    start = state.start.copy()
    start[instance.jobs["ops"][job] : culprit] = 0
    return state._replace(start=start)


def _passes_load(instance: Instance, state: State, job: int, row: int) -> bool:
    """Whether the job would take the trade of this row past its Load."""
    ops = slice(instance.jobs["ops"][job], instance.jobs["ops_end"][job])
    if not len(own := np.flatnonzero(instance.reserves["row"] == row)):
        return False
    wanted = sum(
        int(load["amount"]) * int(task["duration"])
        for task in instance.ops[ops][state.start[ops] == NOWHERE]
        for load in instance.loads[task["loads"] : task["loads_end"]]
        if load["reserve"] == own[0]
    )
    return wanted > max(0, int(instance.reserves["limit"][own[0]] - state.load[own[0], ALL_LOAD]))


def _verdicts(instance: Instance, state: State, starts: Ints) -> Iterator[tuple[int, Constraint | None, int, int]]:
    """Each job that is left out, with the rule behind that, its operation and its limit. With no rule, it would fit."""
    stages: list[tuple[Constraint | None, Instance]] = []
    for rule in reversed(CONSTRAINTS):
        if (lifted := rule.lifted(instance)) is not None:
            stages.insert(0, (rule, instance))
            instance = lifted
    jobs = np.unique(instance.ops["job"][starts == NOWHERE])
    for added, stage in ((None, instance), *stages) if len(jobs) else ():
        verdicts, undated = np.zeros((len(jobs), 3), np.int64), earliest_dates(stage).start == NOWHERE
        restore(stage, state, starts)
        diagnose(stage, state, jobs, np.zeros(len(stage.rows), np.int64), verdicts)
        is_bound = added.kinds(stage) > 0 if added else undated
        for job, (cause, culprit, row) in zip(jobs.tolist(), verdicts.tolist(), strict=True):
            first, end = stage.jobs["ops"][job], stage.jobs["ops_end"][job]
            if cause == FITS:
                continue
            # Too long for the period whatever other work there is, or else bound by the rule that was put back.
            if (added or cause == FULL) and not is_bound[culprit] and is_bound[first:end].any():
                cause, culprit = NO_TIME, int(first + is_bound[first:end].argmax())
            elif not added and cause == FULL and undated[culprit]:
                cause = NO_TIME
            has_links = stage.ops["before"][culprit] < stage.ops["before_end"][culprit]
            own = (
                CAPACITY
                if cause == FULL
                else PRECEDENCE
                if has_links or not stage.ops["no_pause"][culprit]
                else NO_PAUSE
            )
            yield job, added or own, culprit, row
        jobs = jobs[verdicts[:, CAUSE] == FITS]
    yield from ((job, None, int(instance.jobs["ops"][job]), NOWHERE) for job in jobs.tolist())
