"""Why there is no valid schedule: demands that clash, of which none can be spared."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from wrenchplan.checks.plan_check import data_problems, is_bad_input
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.preventive import preventive_from
from wrenchplan.model.problems import Place, Problem, Severity, errors_among
from wrenchplan.model.records import RuleKind, Window
from wrenchplan.model.words import listed
from wrenchplan.scheduling.search.feasibility import keep_fixed_starts
from wrenchplan.scheduling.search.workers import TimeSlice
from wrenchplan.scheduling.selection import needed_for_pins

LONGEST_TEST = 2.0  # seconds


class Demand(NamedTuple):
    """One thing that a planner could relax: a cell of a record, one entry of After, or a whole row."""

    sheet: str
    row: int | None
    column: str
    entry: str
    sentence: str
    operations: tuple[str, ...] = ()


def conflict_set(backlog: Backlog, time_slice: TimeSlice) -> list[Problem]:
    """The plan must be known to have no schedule. Demands are dropped for as long as that stays proven."""
    orders = needed_for_pins(backlog)
    demands = list(_demands(backlog, orders))

    def still_conflict(kept: list[Demand]) -> bool:
        relaxed = Backlog(_relaxed(backlog, orders, {demand[:4] for demand in set(demands) - set(kept)}))
        time_slice.count(0.005)
        if errors := errors_among(data_problems(relaxed)):
            return not any(map(is_bad_input, errors))
        return keep_fixed_starts(relaxed, time_slice, LONGEST_TEST).is_impossible

    clash = _deletion_filter(demands, still_conflict, lambda: time_slice.goes_on)
    keys = tuple(dict.fromkeys(key for demand in clash for key in demand.operations))
    advice = "relax any one of them" if time_slice.goes_on else "there was no time to narrow them down further"
    heading = f"No schedule can keep all of the following together; {advice}"
    return [Problem("fixed-start-clash", Severity.ERROR, Place(), heading, keys)] + [
        Problem(
            "fixed-start-clash", Severity.ERROR, backlog.plan.place(*demand[:3]), demand.sentence, demand.operations
        )
        for demand in clash
    ]


def _deletion_filter(
    demands: list[Demand], clash: Callable[[list[Demand]], bool], goes_on: Callable[[], bool]
) -> list[Demand]:
    size = len(demands)
    while size > 1:
        size, first = (size + 1) // 2, 0
        while first < len(demands) and goes_on():
            rest = demands[:first] + demands[first + size :]
            demands, first = (rest, first) if clash(rest) else (demands, first + size)
    return demands


def _demands(backlog: Backlog, orders: Collection[str]) -> Iterator[Demand]:
    plan, clock = backlog.plan, backlog.clock
    tasks = [task for task in backlog.tasks.values() if task.order.id in orders]

    def dates(sheet: str, row: int, name: str, record: Any, keys: tuple[str, ...]) -> Iterator[Demand]:
        if record.earliest_start:
            when = clock.words(clock.minute(record.earliest_start))
            yield Demand(
                sheet, row, "Earliest start", "", f"{name} cannot start before {when}: let it start sooner", keys
            )
        if record.deadline:
            when = clock.closing_words(clock.closing(record.deadline))
            yield Demand(sheet, row, "Deadline", "", f"{name} must be finished by {when}: give it longer", keys)

    if clock.end is not None:
        yield Demand("Plan", None, "End", "", f"the period ends {clock.closing_words(clock.end)}: make it longer")
    for row, order in enumerate(plan.orders):
        if order.id in orders:
            keys = tuple(task.key for task in backlog.tasks_of[order.id])
            yield from dates("Orders", row, order.id, order, keys)
            if order.ready_on:
                sentence = f"{order.id} is not ready until {clock.words(clock.minute(order.ready_on))}: make it sooner"
                yield Demand("Orders", row, "Ready on", "", sentence, keys)
    if held := tuple(task.key for task in tasks if preventive_from(task.order, plan.settings)):
        sentence = "preventive work may be done only so long before its Due: allow more days"
        yield Demand("Plan", None, "Preventive early (days)", "", sentence, held)
    for task in tasks:
        own = (task.key,)
        yield from dates("Operations", task.row, task.key, task.operation, own)
        if task.fixed is not None:
            sentence = f"{task.key} is fixed at {clock.words(task.fixed)}: move or remove the fixed start"
            yield Demand("Operations", task.row, "Fixed start", "", sentence, own)
        if task.operation.no_pause:
            yield Demand(
                "Operations", task.row, "No pause", "", f"{task.key} must run in one stretch: let it pause", own
            )
        if task.operation.qualifications:
            sentence = f"{task.key} requires qualifications that few hold: bring in more who have them"
            yield Demand("Operations", task.row, "Qualifications", "", sentence, own)
        if task.operation.fixed_names:
            sentence = f"{task.key} is kept for {listed(task.operation.fixed_names)}: let others do it"
            yield Demand("Operations", task.row, "Fixed names", "", sentence, own)
        for name in task.operation.after:
            sentence = f"{task.key} comes after {name}: remove the link, or let them overlap"
            yield Demand("Operations", task.row, "After", name, sentence, own)
    for row, link in enumerate(plan.links):
        if backlog.tasks[link.after].order.id in orders:
            sentence = f"{link.after} is linked to {link.before} ({link.type}): remove the link, or shorten its lag"
            yield Demand("Links", row, "To", "", sentence, (link.after, link.before))
    for group in backlog.groups:
        keys = tuple(key for keys in group.members for key in keys if backlog.tasks[key].order.id in orders)
        if keys:
            sentence = f"{listed(group.names)} have the rule {group.kind}: remove it"
            yield Demand("Rules", group.row, "Members", "", sentence, keys)
    stopped = {above for task in tasks for above in backlog.tag_tree.lineage(task.stopped_tag)}
    for tag, row in {window.tag: row for row, window in reversed(list(enumerate(plan.windows)))}.items():
        if tag in stopped:
            yield Demand("Windows", row, "TAG", tag, f"{tag} may be stopped only in its windows: widen them")
    for standby in backlog.standbys:
        if stopped.intersection(standby.members):
            sentence = f"{standby.at_least} of {listed(standby.members)} must keep running: remove the rule"
            yield Demand("Rules", standby.row, "Members", "", sentence)
    if plan.settings.load_percent < 100 or any(row.load_percent is not None for row in plan.resources):
        yield Demand(
            "Plan", None, "Load (%)", "", "a share of each trade's hours is kept for break-ins: raise the load"
        )
    used = {need.resource for task in tasks for need in task.operation.needs}
    for name, row in {resource.name: row for row, resource in reversed(list(enumerate(plan.resources)))}.items():
        if name in used:
            yield Demand("Resources", row, "Capacity", name, f"there are only so many of {name}: bring in more")
    for row, limit in enumerate(plan.limits):
        if limit.resource in used:
            column = "Max" if limit.minimum is None else "Min"
            yield Demand("Limits", row, column, "", f"area {limit.tag} has a limit on {limit.resource}: loosen it")


_CELLS: dict[str, tuple[str, datetime | bool | tuple[()] | None]] = {
    "Earliest start": ("earliest_start", None),
    "Deadline": ("deadline", None),
    "Fixed start": ("fixed_start", None),
    "No pause": ("no_pause", False),
    "Qualifications": ("qualifications", ()),
    "Fixed names": ("fixed_names", ()),
}


def _relaxed(backlog: Backlog, orders: Collection[str], dropped: set[tuple[str, int | None, str, str]]) -> Plan:
    """The plan cut down to these orders, without the dropped demands."""
    plan, rows = backlog.plan, {demand[:2] for demand in dropped}
    unlimited = {entry for sheet, _, _, entry in dropped if sheet == "Resources"}

    def cleared(sheet: str, row: int, record: Any) -> Any:
        if (sheet, row, "Ready on", "") in dropped:
            record = replace(record, ready_on=None, waiting_for="")
        return replace(record, **dict(cell for column, cell in _CELLS.items() if (sheet, row, column, "") in dropped))

    def kept_rows(sheet: str, records: tuple[Any, ...]) -> list[Any]:
        return [record for row, record in enumerate(records) if (sheet, row) not in rows]

    def takes_part(name: str) -> bool:
        return any(task.order.id in orders for task in backlog.member_tasks(name) or ())

    operations = (
        replace(
            cleared("Operations", row, operation),
            after=tuple(name for name in operation.after if ("Operations", row, "After", name) not in dropped),
        )
        for row, operation in enumerate(plan.operations)
        if operation.order in orders
    )
    standbys = [rule for rule in kept_rows("Rules", plan.rules) if rule.kind is RuleKind.KEEP_RUNNING]
    others = (rule for rule in kept_rows("Rules", plan.rules) if rule.kind is not RuleKind.KEEP_RUNNING)
    rules = (replace(rule, members=tuple(filter(takes_part, rule.members))) for rule in others)
    settings = replace(plan.settings, end=None) if ("Plan", None, "End", "") in dropped else plan.settings
    if ("Plan", None, "Load (%)", "") in dropped:
        settings = replace(settings, load_percent=100)
        plan = replace(plan, resources=tuple(replace(row, load_percent=None) for row in plan.resources))
    if ("Plan", None, "Preventive early (days)", "") in dropped:
        settings = replace(settings, preventive_early_days=None)
    free = {entry for sheet, _, _, entry in dropped if sheet == "Windows"}
    return replace(
        plan,
        settings=settings,
        orders=tuple(cleared("Orders", row, order) for row, order in enumerate(plan.orders) if order.id in orders),
        operations=tuple(operations),
        links=tuple(link for link in kept_rows("Links", plan.links) if takes_part(link.after)),
        rules=(*(rule for rule in rules if len(rule.members) > 1), *standbys),
        windows=tuple(Window(row.tag) if row.tag in free else row for row in plan.windows),
        resources=tuple(
            replace(row, capacity=None, from_people=False) if row.name in unlimited else row for row in plan.resources
        ),
        availability=tuple(row for row in plan.availability if row.resource not in unlimited),
        limits=tuple(kept_rows("Limits", plan.limits)),
        origins={},
    )
