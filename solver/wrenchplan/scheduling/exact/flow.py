"""Capacities as flows of people: from the workshop, from job to job, and back. A linear model for small plans."""

from itertools import permutations

from ortools.sat.python import cp_model

from wrenchplan.scheduling.exact.variables import Expression, Variables
from wrenchplan.scheduling.kernel.records import owners_of


def add_flows(variables: Variables) -> None:
    """All the work must follow one calendar, on which every capacity is steady."""
    instance, model = variables.instance, variables.model
    ops = [op for op in variables.choices if instance.ops["needs"][op] < instance.ops["needs_end"][op]]
    duration = instance.ops["duration"].tolist()
    precedes = {pair: model.new_bool_var("") for pair in permutations(ops, 2)}
    for (one, other), is_first in precedes.items():
        # CP-SAT makes the big-M rows of these itself, and also reasons on them directly.
        model.add(variables.slot[other] >= variables.slot[one] + duration[one]).only_enforce_if(is_first)
        model.add(variables.slot[other] < variables.slot[one] + duration[one]).only_enforce_if(~is_first)
        if one < other:
            model.add(is_first + precedes[other, one] <= 1)
    for op in ops:
        for link in instance.links[instance.ops["before"][op] : instance.ops["before_end"][op]]:
            if link["from_finish"] and not link["to_finish"] and link["lag"] >= 0 and link["op"] in ops:
                model.add(precedes[link["op"], op] == 1)
    # With the starts decided first, earliest first, the flows are left with an easy task.
    model.add_decision_strategy(list(variables.slot.values()), cp_model.CHOOSE_LOWEST_MIN, cp_model.SELECT_MIN_VALUE)
    op_of = owners_of(instance.ops, "needs")
    for row in range(len(instance.rows)):
        own = instance.needs["row"] == row
        needs = dict(zip(op_of[own].tolist(), instance.needs["amount"][own].tolist(), strict=True))
        _add_flow(variables, {op: needs[op] for op in ops if op in needs}, int(instance.capacity[row].max()), precedes)


def _add_flow(
    variables: Variables, needs: dict[int, int], capacity: int, precedes: dict[tuple[int, int], Expression]
) -> None:
    model = variables.model
    sent = {op: model.new_int_var(0, need, "") for op, need in needs.items()}
    passed = {pair: model.new_int_var(0, min(needs[op] for op in pair), "") for pair in permutations(needs, 2)}
    model.add(sum(sent.values()) <= capacity)
    for pair, people in passed.items():
        model.add(people <= min(needs[op] for op in pair) * precedes[pair])
        if sum(needs[op] for op in pair) > capacity:  # implied, but hard to see from the flows
            model.add_bool_or([precedes[pair], precedes[pair[1], pair[0]]])
    for op, need in needs.items():
        model.add(sent[op] + sum(passed[other, op] for other in needs if other != op) == need)
        model.add(sum(passed[op, other] for other in needs if other != op) <= need)  # the rest go back
