"""References that differ from their name only in case, spacing or leading zeros, which Excel drops."""

from dataclasses import replace
from typing import TypeVar

from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation, Order, Requirement
from wrenchplan.schema.cells import folded, stop_word
from wrenchplan.schema.names import Names
from wrenchplan.schema.references import USES, known_names, mentions, with_names

Stopping = TypeVar("Stopping", Order, Operation)


def with_stop_words(plan: Plan) -> Plan:
    """Under Stops, x, 1 or N is yes or no, unless a TAG has that name."""
    typed = {one.stops for one in plan.orders} | {one.stops for one in plan.operations}
    unknown = typed - {tag.id for tag in plan.tags}
    words = {text: word for text in unknown if (word := stop_word(text)) not in ("", text)}

    def worded(one: Stopping) -> Stopping:
        return replace(one, stops=words[one.stops]) if one.stops in words else one

    if not words:
        return plan
    return replace(plan, orders=tuple(map(worded, plan.orders)), operations=tuple(map(worded, plan.operations)))


def with_matched_names(plan: Plan) -> Plan:
    plan = with_stop_words(plan)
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
