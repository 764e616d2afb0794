"""Links and rules between operations."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from wrenchplan.editing import EditError
from wrenchplan.editing.records import entry_for, set_fields, with_operations_changed, with_records
from wrenchplan.model.graph import shortest_path
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Link, LinkType, Operation, Rule, RuleKind
from wrenchplan.schema.references import full_name


class Terms(NamedTuple):
    type: LinkType = LinkType.FS
    setup_hours: float = 0.0  # for the other types, the lag
    overlap_percent: float = 0.0


def _by_key(plan: Plan) -> dict[str, Operation]:
    return {operation.key: operation for operation in plan.operations}


def terms_of(plan: Plan, before: str, after: str) -> Terms | None:
    operations = _by_key(plan)
    successor = operations[after]
    if any(full_name(successor, entry, operations) == before for entry in successor.after):
        return Terms(LinkType.FS, successor.setup_hours, successor.overlap_percent)
    return next(
        (Terms(link.type, link.lag_hours) for link in plan.links if (link.before, link.after) == (before, after)), None
    )


def without_link(plan: Plan, before: str, after: str) -> Plan:
    def unlinked(one: Operation) -> Operation:
        kept = tuple(entry for entry in one.after if full_name(one, entry, {before}) != before)
        lags = {} if kept or not one.after else {"setup_hours": 0.0, "overlap_percent": 0.0}
        return set_fields(one, after=kept, **lags)

    links = (link for link in plan.links if (link.before, link.after) != (before, after))
    return with_records(with_operations_changed(plan, {after}, unlinked), links=links)


def with_link(plan: Plan, before: str, after: str, terms: Terms | None = None) -> Plan:
    """Adds the link, or changes its terms. Setup and overlap belong to all of an After, so an odd one goes to Links."""
    known = terms_of(plan, before, after)
    if known is not None and terms in (None, known):
        return plan
    if known is None:
        _refuse_cycle(plan, before, after)
    plan, terms = without_link(plan, before, after), terms or Terms()
    operations = _by_key(plan)
    successor = operations[after]
    fits_after = not successor.after or (successor.setup_hours, successor.overlap_percent) == terms[1:]
    if terms.type is LinkType.FS and terms.setup_hours >= 0 and fits_after:
        entries = (*successor.after, entry_for(successor, before))
        linked = replace(successor, after=entries, setup_hours=terms.setup_hours, overlap_percent=terms.overlap_percent)
        return with_operations_changed(plan, {after}, lambda _: linked)
    overlap = terms.overlap_percent / 100 * operations[before].duration_hours if terms.type is LinkType.FS else 0.0
    return with_records(
        plan, links=(*plan.links, Link(before, after, terms.type, round(terms.setup_hours - overlap, 6)))
    )


def with_links(plan: Plan, pairs: Iterable[tuple[str, str]]) -> Plan:
    for before, after in pairs:
        plan = with_link(plan, before, after)
    return plan


def _refuse_cycle(plan: Plan, before: str, after: str) -> None:
    if before == after:
        raise EditError("An operation cannot follow itself.", (before,))
    operations, linked = _by_key(plan), defaultdict(list)
    for link in plan.links:
        linked[link.after].append(link.before)
    keys, number, earlier = [before], {before: 0}, []
    for key in keys:  # grows to all that `before` waits for
        own = operations.get(key)
        sources = [*(full_name(own, entry, operations) for entry in own.after), *linked[key]] if own else []
        for source in sources:
            if number.setdefault(source, len(keys)) == len(keys):
                keys.append(source)
        earlier.append([number[source] for source in sources])
    if after in number:
        circle = [keys[n] for n in reversed(shortest_path(earlier, 0, number[after]))]
        raise EditError(f"That link would close a circle: {' → '.join([*circle, after])}", tuple(circle))


def with_rule(plan: Plan, kind: RuleKind, members: Sequence[str]) -> Plan:
    if len(members) < 2:
        raise EditError("Select two or more operations or orders for a rule.")
    if any(rule.kind is kind and set(rule.members) == set(members) for rule in plan.rules):
        return plan
    return with_records(plan, rules=(*plan.rules, Rule(kind, tuple(members))))
