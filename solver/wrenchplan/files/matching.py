"""References that differ from their name only in case, spacing or leading zeros, which Excel drops."""

from dataclasses import replace

from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation, Requirement
from wrenchplan.schema.cells import folded
from wrenchplan.schema.names import Names
from wrenchplan.schema.references import USES, known_names, mentions, with_names


def with_matched_names(plan: Plan) -> Plan:
    before = plan.operations
    for use in USES:
        if not use.is_of_a_study and (written := {name for _, name in mentions(plan, use)}):
            match = Names(known_names(plan, use.reference))
            new = {name: match(name) for name in written - match.exact if match(name) != name}
            plan = with_names(plan, use, new, adds_up=False)
    keys = {old.key: new.key for old, new in zip(before, plan.operations, strict=True) if old is not new}
    return _with_qualifications_matched(replace(plan, schedule=plan.schedule.renamed(keys)))


def _with_qualifications_matched(plan: Plan) -> Plan:
    """They have no table, so their first holder's spelling counts."""
    spellings = {folded(name): name for row in reversed(plan.people) for name in row.qualifications}

    def held(name: str) -> str:
        return spellings.get(folded(name), name)

    def asking(one: Operation) -> Operation:
        wanted = {held(name): Requirement(held(name), people) for name, people in one.qualifications}
        return replace(one, qualifications=tuple(wanted.values())) if wanted else one

    people = tuple(replace(one, qualifications=tuple(map(held, one.qualifications))) for one in plan.people)
    return replace(plan, people=people, operations=tuple(map(asking, plan.operations)))
