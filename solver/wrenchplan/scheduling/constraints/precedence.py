"""Links, with their lags, and each operation's own dates."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from wrenchplan.model.words import listed
from wrenchplan.scheduling.constraints.constraint import Constraint, each_its_own_kind
from wrenchplan.scheduling.kernel.arrays import LIMIT, LINK, Instance, State
from wrenchplan.scheduling.kernel.calendars import starts_by, starts_from
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, Records, ranges, records

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Variables
    from wrenchplan.scheduling.instance.encoding import Encoding


@inlined
def earliest_target(instance: Instance, link: int, origin: int) -> int:
    """The first moment that a link allows its successor, given the predecessor's."""
    lag, calendar = instance.links[link].lag, instance.links[link].calendar
    if lag == 0:
        return origin
    k = instance.worked[calendar, origin] + lag - 1
    return 0 if k < 0 else instance.slots[calendar, min(k, instance.slots.shape[1] - 1)] + 1


@inlined
def latest_origin(instance: Instance, link: int, target: int) -> int:
    lag, calendar = instance.links[link].lag, instance.links[link].calendar
    if lag == 0:
        return target
    k = instance.worked[calendar, target] - lag
    return -1 if k < 0 else instance.slots[calendar, min(k, instance.slots.shape[1] - 1)]


@inlined
def first_choice(instance: Instance, state: State, op: int, not_before: int, links_end: int) -> int:
    """The first working slot that dates and the placed predecessors, up to that link, allow as a start."""
    start, finish = max(instance.ops[op].release, not_before), 0
    for n in range(instance.ops[op].before, links_end):
        link = instance.links[n]
        if state.start[link.op] != NOWHERE:
            bound = earliest_target(instance, n, state.finish[link.op] if link.from_finish else state.start[link.op])
            if link.to_finish:
                finish = max(finish, bound)
            else:
                start = max(start, bound)
    return starts_from(instance, op, start, finish)


@inlined
def last_choice(instance: Instance, state: State, op: int, finish_by: int, links_end: int) -> int:
    start, finish = FAR, min(instance.ops[op].deadline, state.marks[LIMIT], finish_by)
    for n in range(instance.ops[op].after, links_end):
        link = instance.links[n]
        if state.start[link.op] != NOWHERE:
            bound = latest_origin(instance, n, state.finish[link.op] if link.to_finish else state.start[link.op])
            if link.from_finish:
                finish = min(finish, bound)
            else:
                start = min(start, bound)
    return starts_by(instance, op, start, finish)


@inlined
def window(instance: Instance, state: State, op: int, not_before: int, finish_by: int) -> tuple[int, int]:
    """The first and last working slot that dates and the links to placed operations allow as a start."""
    first = first_choice(instance, state, op, not_before, instance.ops[op].before_end)
    return first, last_choice(instance, state, op, finish_by, instance.ops[op].after_end)


@inlined
def predecessors_placed(instance: Instance, state: State, op: int) -> bool:
    for n in range(instance.ops[op].before, instance.ops[op].before_end):
        if state.start[instance.links[n].op] == NOWHERE:
            return False
    return True


@compiled
def follow_link(instance: Instance, link: int, successor: int, origins: Ints, firsts: Ints) -> None:
    """For each moment of the predecessor, the first working slot in which the link lets the successor start."""
    for n in range(len(origins)):
        bound, to_finish = earliest_target(instance, link, origins[n]), instance.links[link].to_finish
        firsts[n] = starts_from(instance, successor, bound * (1 - to_finish), bound * to_finish)


class Precedence(Constraint):
    def encode(self, encoding: Encoding) -> dict[str, Any]:
        """Each link twice: sorted by successor and naming the predecessor, then the other way round."""
        ops, number, grid = encoding.ops, encoding.structure.number, encoding.slot_minutes
        ops["release"] = [(task.earliest if task.fixed is None else task.fixed) // grid for task in encoding.tasks]
        ops["deadline"] = [FAR if task.deadline is None else task.deadline // grid for task in encoding.tasks]
        table = [
            (number[link.before], number[link.after], link.lag, link.type.from_finish, link.type.to_finish)
            for link in encoding.structure.dependencies
        ]
        before, after, lag, from_finish, to_finish = np.array(table, np.int64).reshape(-1, 5).T
        columns = {"lag": lag // grid, "from_finish": from_finish, "to_finish": to_finish}
        halves: list[Records] = []
        for side, owner, other in (("before", after, before), ("after", before, after)):
            order = np.argsort(owner, kind="stable")
            ops[side], ops[f"{side}_end"] = np.add(ranges(owner[order], len(ops)), len(table) * len(halves))
            halves.append(records(LINK, len(table), op=other, calendar=encoding.calendar_of[before], **columns)[order])
        ops["before_pin"][before[ops["fixed"][after] > 0]] = 1
        np.maximum.at(ops["lag_before"], after, lag * from_finish)
        np.maximum.at(ops["lag_after"], before, lag * from_finish)
        return {"links": np.concatenate(halves)}

    def kinds(self, instance: Instance) -> Ints:
        """The shortcuts know links and dates, but not pins."""
        return each_its_own_kind(instance.ops["fixed"])

    def add_to_model(self, variables: Variables) -> None:
        """Links with placed work are already in the free operations' choices."""
        instance, model = variables.instance, variables.model
        for op in variables.subproblem.choices:
            for n in range(instance.ops["after"][op], instance.ops["after_end"][op]):
                if variables.subproblem.state.start[instance.links["op"][n]] != NOWHERE:
                    model.add_bool_or([variables.present(op)])
            for n in range(instance.ops["before"][op], instance.ops["before_end"][op]):
                before = int(instance.links["op"][n])
                if variables.when(before) and variables.present(before) is not variables.present(op):
                    model.add_implication(variables.present(op), variables.present(before))
                if op in variables.choices and before in variables.choices:
                    _add_link(variables, n, before, op)

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        ops = encoding.instance.ops
        before = encoding.instance.links["op"][ops["before"][op] : ops["before_end"][op]].tolist()
        if missing := [b for b in before if state.start[b] == NOWHERE]:
            outside = [b for b in missing if ops["job"][b] != ops["job"][op]] or missing
            return f"waits for {listed(list(dict.fromkeys(encoding.tasks[b].key for b in outside)))}, not scheduled"
        why = "after the work before it" if before else "and leave time for the work after it"
        return f"cannot be finished {encoding.in_time(op)} {why}"


def _add_link(variables: Variables, link: int, before: int, after: int) -> None:
    origins, choices = variables.dates[before][variables.instance.links["from_finish"][link]], variables.choices[after]
    firsts = np.zeros_like(origins)
    follow_link(variables.instance, link, after, origins, firsts)
    first = variables.table(before, firsts, int(choices[0]), int(choices[-1]) + 1)
    variables.model.add(variables.slot[after] >= first).only_enforce_if(variables.when(after))
