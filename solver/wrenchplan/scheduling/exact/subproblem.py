"""A part of a plan that is handed to an exact model, while the rest stays as it is."""

from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.instance.critical_path import earliest_dates, latest_dates
from wrenchplan.scheduling.kernel.arrays import Instance, State, new_state
from wrenchplan.scheduling.kernel.critical_path import list_starts
from wrenchplan.scheduling.kernel.insertion import restore
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints


class Subproblem(NamedTuple):
    """An operation that is neither free nor in the state stays out."""

    instance: Instance
    state: State  # the work that stays where it is
    choices: dict[int, Ints]  # for each free operation, the working slots in which it may start
    required: bool  # every free operation must go in


def subproblem_of(
    instance: Instance, kept: Ints, free: Ints, *, required: bool = False, finish_by: int = FAR
) -> Subproblem:
    """`kept` holds the starts of a valid schedule, or NOWHERE throughout. `free` lists operations by number."""
    starts = kept.copy()
    starts[free] = NOWHERE
    state = state_with(instance, starts)
    early, late = np.maximum(earliest_dates(instance).start, 0), np.full(len(starts), finish_by)
    if required:
        starts[free] = 0
        late = latest_dates(instance, starts, finish_by).finish
    found, choices = np.zeros(instance.worked.shape[1], np.int64), {}
    for op in np.sort(free).tolist():
        choices[op] = found[: list_starts(instance, state, op, int(early[op]), int(late[op]), found)].copy()
    return Subproblem(instance, state, choices, required)


def whole_problem(instance: Instance, wanted: Ints | None = None, finish_by: int = FAR) -> Subproblem:
    """Everything is free. With `wanted`, just those operations go in, and all of them."""
    nothing, free = np.full(len(instance.ops), NOWHERE), np.arange(len(instance.ops)) if wanted is None else wanted
    return subproblem_of(instance, nothing, free, required=wanted is not None, finish_by=finish_by)


def dates_of(instance: Instance, op: int, choices: Ints) -> tuple[Ints, Ints]:
    """The start and the finish, in slots, that go with each choice."""
    slots, duration = instance.slots[instance.ops["calendar"][op]], instance.ops["duration"][op]
    starts = slots[choices].astype(np.int64)
    return starts, slots[choices + duration - 1].astype(np.int64) + 1 if duration else starts


def state_with(instance: Instance, starts: Ints) -> State:
    """A state with exactly these starts, valid or not, and with no pin added."""
    state, ops = new_state(instance), instance.ops.copy()
    ops["fixed"] = 0
    restore(instance._replace(ops=ops), state, starts)
    return state
