"""Each place in a team goes to a person, who stays while they are on duty.

CP-SAT and the fast path count heads alone, which relaxes this rule. assignment/staffing.py goes on from their plans.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wrenchplan.model.words import hours, listed
from wrenchplan.scheduling.constraints.constraint import Constraint, each_its_own_kind, with_fields
from wrenchplan.scheduling.kernel.arrays import EFFORT, UNCOVERED, Instance, State, has_people
from wrenchplan.scheduling.kernel.calendars import finish_of, starts_by, starts_from
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints
from wrenchplan.scheduling.kernel.team_requests import BOOK, FIND_EARLIER, FIND_LATER, RELEASE, address_of_answers, ask
from wrenchplan.scheduling.kernel.workforce import NEXT_END, NEXT_FIRST, STEPS, Workforce

if TYPE_CHECKING:
    from wrenchplan.scheduling.instance.encoding import Encoding


STEPS_PER_EFFORT = 12


@internal
def past_lack_of_team(instance: Instance, state: State, op: int, k: int, step: int) -> int:
    """`k` where a start in this working slot finds a team, else the next start worth trying in that direction."""
    start, request = instance.slots[instance.ops[op].calendar, k], FIND_LATER if step > 0 else FIND_EARLIER
    steps = state.teams.marks[STEPS]
    slot = ask(instance.workforce, state.teams, request, op, start, finish_of(instance, op, start))
    state.marks[EFFORT] += 3 + (state.teams.marks[STEPS] - steps) // STEPS_PER_EFFORT
    if slot == NOWHERE:
        return k
    return (
        max(k + 1, starts_from(instance, op, slot, 0)) if step > 0 else min(k - 1, starts_by(instance, op, FAR, slot))
    )


@internal
def note_next_step(instance: Instance, state: State, op: int, finish: int) -> None:
    """When its first follower is likely to run, so that its people can be chosen for that too."""
    workforce, marks = instance.workforce, state.teams.marks
    marks[NEXT_END] = 0
    if workforce.teams[op].followers < workforce.teams[op].followers_end:
        follower = workforce.lists[workforce.teams[op].followers]
        k, task = starts_from(instance, follower, max(state.not_before[follower], finish), 0), instance.ops[follower]
        if state.start[follower] == NOWHERE and k + task.duration <= instance.worked[task.calendar, -1]:
            marks[NEXT_FIRST] = instance.slots[task.calendar, k]
            marks[NEXT_END] = finish_of(instance, follower, marks[NEXT_FIRST])


@inlined
def book_people(instance: Instance, state: State, op: int, sign: int) -> None:
    """The team that it last had at these times, or else the best."""
    if sign > 0:
        note_next_step(instance, state, op, state.finish[op])
    request = BOOK if sign > 0 else RELEASE
    state.marks[UNCOVERED] += ask(instance.workforce, state.teams, request, op, state.start[op], state.finish[op])


def with_people(instance: Instance, workforce: Workforce) -> Instance:
    teams, workforce = workforce.teams, workforce._replace(address=address_of_answers())
    return instance._replace(
        ops=with_fields(instance.ops, staffed=teams["places"] < teams["places_end"]), workforce=workforce
    )


class People(Constraint):
    def kinds(self, instance: Instance) -> Ints:
        return each_its_own_kind(instance.ops["staffed"] > 0)

    def lifted(self, instance: Instance) -> Instance | None:
        return instance._replace(ops=with_fields(instance.ops, staffed=0)) if has_people(instance) else None

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        task = encoding.tasks[op]
        wanted = f"needs {_team_words(encoding, op)} for {hours(task.minutes)}"
        if task.operation.one_team:
            return f"{wanted} as One team; no such team is on duty and free from start to finish {encoding.in_time(op)}"
        return f"{wanted}; too few are free for all of it {encoding.in_time(op)}, and nobody leaves a job unfinished"


class LoadByName(Constraint):
    """Where trades share people, hours count against the Load of each person's own trade."""

    def kinds(self, instance: Instance) -> Ints:
        return instance.ops["staffed"].copy()

    def lifted(self, instance: Instance) -> Instance | None:
        workforce = instance.workforce._replace(limits=np.full_like(instance.workforce.limits, FAR * FAR))
        return instance._replace(workforce=workforce) if (instance.workforce.limits < FAR * FAR).any() else None

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        return (
            f"needs {_team_words(encoding, op)} for {hours(encoding.tasks[op].minutes)}; "
            "those who are free for its order would take their own trade past its Load, which keeps a reserve"
        )


def _team_words(encoding: Encoding, op: int) -> str:
    seats = encoding.timeline.backlog.staff.seats(encoding.tasks[op].operation)
    return listed([f"{count} {seat}" for seat, count in seats.items()])
