"""Names that stand twice, and names that lead nowhere."""

import difflib
from collections import Counter
from collections.abc import Collection, Iterator

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.graph import cycles
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.records import RuleKind
from wrenchplan.schema.columns import Reference, Table
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.names import Names
from wrenchplan.schema.references import TABLES, USES, known_names, mentions, records_of, row_names
from wrenchplan.schema.tables import LIMITS, OPERATIONS, RECORD_TABLES, SETTINGS

MOST_NAMES_TO_SUGGEST_FROM, LONGEST_TO_SUGGEST_FOR = 300, 200
MOST_SUGGESTIONS = 100  # for one column


def reference_problems(backlog: Backlog) -> Iterator[Problem]:
    yield from _duplicates(backlog.plan)
    yield from unknown_names(backlog.plan, of_studies=False)
    yield from _repeated_members(backlog)
    yield from _tag_cycles(backlog.plan)


def _duplicates(plan: Plan) -> Iterator[Problem]:
    limits = {n: f"on {x.resource} at {x.tag}" for n, x in enumerate(plan.limits) if x.tag and x.resource}
    named = [(LIMITS, LIMITS.columns[0], "the limit", limits)] + [
        (table, table.name_column, table.naming.noun, row_names(plan, table))
        for table in RECORD_TABLES
        if table.naming and table.naming.is_unique and table.name_column
    ]
    for table, column, noun, names in named:
        records, first = records_of(plan, table), dict[str, int]()
        for row, name in names.items():
            is_repeated = first.setdefault(name, row) != row
            if is_repeated and all(getattr(records[row], table.named(one).field) for one in table.identity):
                message = f"{noun} {name} is already in {plan.place(table.sheet, first[name], column.heading).cell}"
                yield Problem("duplicate", Severity.ERROR, plan.place(table.sheet, row, column.heading), message)


def unknown_names(plan: Plan, of_studies: bool) -> Iterator[Problem]:
    """In a study's sheet they stop only that study, and so are warnings here."""
    for use in USES:
        if use.reference.is_open or use.is_of_a_study != of_studies or not (found := mentions(plan, use)):
            continue
        assert isinstance(use.table, Table)
        known, messages = Names(known_names(plan, use.reference)), dict[str, str]()
        listing = Listing(use.table, plan) if of_studies else None
        for row, name in found:
            if (known(name) if listing else name) in known.exact:
                continue
            if name not in messages:
                # One operation's number is always close to another's.
                may_suggest = len(messages) < MOST_SUGGESTIONS and OPERATIONS.sheet not in use.reference.sheets
                hint = suggestion(name, known.exact) if may_suggest else ""
                messages[name] = unknown_name(use.reference, name) + hint
            if listing:
                yield Problem("unknown-name", Severity.WARNING, listing.place(row, use.column.heading), messages[name])
            else:
                place = plan.place(use.table.sheet, None if use.table is SETTINGS else row, use.column.heading)
                yield Problem("unknown-name", Severity.ERROR, place, messages[name])


def unknown_name(reference: Reference, name: str) -> str:
    if OPERATIONS.sheet not in reference.sheets:
        homes = f"in the {' or '.join(reference.sheets)} sheet"
        return f'"{name}" is not {" nor ".join((*reference.words, homes))}'
    nouns = [naming.noun for sheet in reversed(reference.sheets) if (naming := TABLES[sheet].naming)]
    advice = "" if "/" in name or nouns[1:] else "; write it as Order/Operation"
    return f'there is no {" or ".join(nouns)} "{name}"{advice}'


def suggestion(name: str, known: Collection[str]) -> str:
    if len(known) > MOST_NAMES_TO_SUGGEST_FROM or len(name) > LONGEST_TO_SUGGEST_FOR:
        return ""
    close = difflib.get_close_matches(name, sorted(known), n=1, cutoff=0.75)
    return f'; did you mean "{close[0]}"?' if close else ""


def _repeated_members(backlog: Backlog) -> Iterator[Problem]:
    plan = backlog.plan
    for row, rule in enumerate(plan.rules):
        if rule.kind is RuleKind.KEEP_RUNNING:
            continue
        place = plan.place("Rules", row, "Members")
        mentions = Counter(task.key for name in rule.members for task in backlog.member_tasks(name) or ())
        if twice := [key for key, count in mentions.items() if count > 1]:
            yield Problem("duplicate", Severity.ERROR, place, f"{twice[0]} is in this rule twice", tuple(twice))
        elif len(rule.members) == 1:
            yield Problem("lone-member", Severity.WARNING, place, "a rule with one member has no effect")


def _tag_cycles(plan: Plan) -> Iterator[Problem]:
    row_of = {tag.id: row for row, tag in enumerate(plan.tags) if tag.id}
    arcs = [(row, row_of[tag.parent]) for row, tag in enumerate(plan.tags) if tag.parent in row_of]
    for path in cycles(len(plan.tags), arcs):
        message = "these TAGs are each other's parents: " + " → ".join(plan.tags[row].id for row in path)
        yield Problem("cycle", Severity.ERROR, plan.place("Tags", path[0], "Parent"), message)
