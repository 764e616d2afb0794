"""Links and rules between operations."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from wrenchplan.editing import EditError
from wrenchplan.editing.records import entry_for, set_fields, with_operations_changed, with_records
from wrenchplan.model.graph import knots, shortest_path
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Link, LinkType, Operation, Rule, RuleKind
from wrenchplan.schema.deleting import without_rows
from wrenchplan.schema.references import full_name
from wrenchplan.schema.tables import OPERATIONS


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
    if isinstance(new := _linked(operations[before], operations[after], terms), Link):
        return with_records(plan, links=(*plan.links, new))
    return with_operations_changed(plan, {after}, lambda _: new)


def _linked(predecessor: Operation, successor: Operation, terms: Terms) -> Operation | Link:
    """The successor with a longer After where the terms fit there, else a row for Links."""
    fits_after = not successor.after or (successor.setup_hours, successor.overlap_percent) == terms[1:]
    if terms.type is LinkType.FS and terms.setup_hours >= 0 and fits_after:
        entries = (*successor.after, entry_for(successor, predecessor.key))
        return replace(successor, after=entries, setup_hours=terms.setup_hours, overlap_percent=terms.overlap_percent)
    overlap = terms.overlap_percent / 100 * predecessor.duration_hours if terms.type is LinkType.FS else 0.0
    return Link(predecessor.key, successor.key, terms.type, round(terms.setup_hours - overlap, 6))


def with_links(plan: Plan, pairs: Iterable[tuple[str, str]]) -> Plan:
    for before, after in pairs:
        plan = with_link(plan, before, after)
    return plan


def without_operations(plan: Plan, rows: Collection[int]) -> Plan:
    if not rows:
        return plan
    return without_rows(with_chain_closed(plan, {plan.operations[row].key for row in rows}), OPERATIONS, rows)


def with_chain_closed(plan: Plan, keys: Collection[str]) -> Plan:
    """Before these operations are deleted: what follows them is to follow what they follow, unless it does already."""
    operations, leading = _by_key(plan), defaultdict[str, list[tuple[str, Terms]]](list)
    for key, one in operations.items():
        terms = Terms(LinkType.FS, one.setup_hours, one.overlap_percent)
        leading[key] += [(full_name(one, entry, operations), terms) for entry in one.after]
    for link in plan.links:
        leading[link.after].append((link.before, Terms(link.type, link.lag_hours)))

    def bridges(after: str) -> dict[str, Terms]:
        """Each leaves its operation as the first link did, and arrives with the terms of the last."""
        ways, found = [way for way in leading[after] if way[0] in keys], dict[str, Terms]()
        for gone, last in ways:  # grows as it goes
            for before, first in leading[gone]:
                kind = LinkType[first.type.name[0] + last.type.name[1]]
                way = before, last._replace(type=kind)
                if first.type.to_finish and not last.type.from_finish:
                    continue  # its finish was held, and only its start was waited for
                if before in keys:
                    ways += [] if way in ways else [way]
                elif before in operations and (before not in found or kind is LinkType.FS):
                    found[before] = way[1]
        return found

    def finished_before(ways: list[tuple[str, Terms]]) -> set[str]:
        seen = set[str]()
        for key, terms in ways:  # grows as it goes
            is_strict = terms.type is LinkType.FS and terms.setup_hours >= 0 and not terms.overlap_percent
            if is_strict and key not in seen and key not in keys:
                seen.add(key)
                ways += leading[key]
        return seen

    number = {key: n for n, key in enumerate(operations)}
    arcs = [(number[key], n) for after, n in number.items() for key, _ in leading[after] if key in number]
    knot = dict(zip(number, knots(len(number), arcs), strict=True))  # a circle that was there is not closed again
    linked, links = dict[str, Operation](), list(plan.links)
    for after in (key for key in operations if key not in keys):
        if found := bridges(after):
            plain = (way for key, terms in found.items() if terms.type is LinkType.FS for way in leading[key])
            implied = finished_before([*leading[after], *plain]) | {key for key, _ in leading[after]}
            for before in (key for key in found if key not in implied and knot[key] != knot[after]):
                successor = linked.get(after, operations[after])
                if isinstance(new := _linked(operations[before], successor, found[before]), Link):
                    links.append(new)
                else:
                    linked[after] = new
    closed = (linked.get(one.key, one) if operations[one.key] is one else one for one in plan.operations)
    return with_records(plan, operations=closed, links=links)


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
