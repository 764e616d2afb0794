"""Links and rules."""

import numpy as np

from wrenchplan.scheduling.exact.variables import Term, Variables
from wrenchplan.scheduling.kernel.arrays import NOWHERE, horizon
from wrenchplan.scheduling.kernel.critical_path import follow_link


def add_links(variables: Variables) -> None:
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


def _add_link(variables: Variables, link: int, before: int, after: int) -> None:
    origins, choices = variables.dates[before][variables.instance.links["from_finish"][link]], variables.choices[after]
    firsts = np.zeros_like(origins)
    follow_link(variables.instance, link, after, origins, firsts)
    first = variables.table(before, firsts, int(choices[0]), int(choices[-1]) + 1)
    variables.model.add(variables.slot[after] >= first).only_enforce_if(variables.when(after))


def add_rules(variables: Variables) -> None:
    instance, state = variables.instance, variables.subproblem.state
    together_rules = int(instance.blocks["rules_end"].max(initial=0))
    for number, rule in enumerate(instance.rules):
        lists = [
            instance.lists[m["ops"] : m["ops_end"]].tolist()
            for m in instance.members[rule["members"] : rule["members_end"]]
        ]
        if any(op in variables.subproblem.choices for ops in lists for op in ops):
            members = [[op for op in ops if op in variables.choices or state.start[op] != NOWHERE] for ops in lists]
            (_start_together if number < together_rules else _not_together)(variables, members)


def _any_present(variables: Variables, ops: list[int]) -> Term:
    present = variables.model.new_bool_var("")
    variables.model.add_bool_or([~present, *map(variables.present, ops)])
    for op in ops:
        variables.model.add_implication(variables.present(op), present)
    return present


def _start_together(variables: Variables, members: list[list[int]]) -> None:
    model = variables.model
    moment, happens = model.new_int_var(0, horizon(variables.instance), ""), model.new_bool_var("")
    for ops in members:
        leads = [model.new_bool_var("") for _ in ops]
        model.add_bool_or([~happens, *leads])
        for op, lead in zip(ops, leads, strict=True):
            model.add_implication(variables.present(op), happens)
            model.add_implication(lead, variables.present(op))
            model.add(moment <= variables.moment(op, False)).only_enforce_if(variables.when(op))
            model.add(moment == variables.moment(op, False)).only_enforce_if(lead)


def _not_together(variables: Variables, members: list[list[int]]) -> None:
    model, spans = variables.model, []
    for ops in filter(None, members):
        first, length, last = (model.new_int_var(0, horizon(variables.instance), "") for _ in range(3))
        for op in ops:
            model.add(first <= variables.moment(op, False)).only_enforce_if(variables.when(op))
            model.add(last >= variables.moment(op, True)).only_enforce_if(variables.when(op))
            model.add(length >= int(variables.instance.ops["duration"][op])).only_enforce_if(variables.when(op))
        spans.append(model.new_optional_interval_var(first, length, last, _any_present(variables, ops), ""))
    model.add_no_overlap(spans)
