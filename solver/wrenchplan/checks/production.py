"""Stops, windows, standby machines and the reserve, where what is asked for is impossible or doubtful."""

from collections import Counter
from collections.abc import Iterator

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.records import OWN_TAG, ResourceKind, RuleKind
from wrenchplan.model.words import counted, listed, number


def production_problems(backlog: Backlog) -> Iterator[Problem]:
    yield from _ranges(backlog.plan)
    yield from _idle_loads(backlog.plan)
    yield from _stops_without_tag(backlog)
    yield from _windows(backlog)
    yield from _standbys(backlog.plan)


def _ranges(plan: Plan) -> Iterator[Problem]:
    """A file's cells are held to these as they are read; a plan that a program has built is not."""

    def error(place: Place, message: str) -> Problem:
        return Problem("bad-cell", Severity.ERROR, place, message)

    loads = [("Plan", None, plan.settings.load_percent)]
    for sheet, row, load in (*loads, *(("Resources", n, one.load_percent) for n, one in enumerate(plan.resources))):
        # In the Plan sheet 0 would let nothing in at all; for one trade it keeps that trade for break-ins.
        if load is not None and not (0 <= load <= 100 and (load or row is not None)):
            least = "above 0" if row is None else "at least 0"
            yield error(
                plan.place(sheet, row, "Load (%)"), f"Load is {number(load)}%; it must be {least}, and at most 100"
            )
    if not 0 <= (together := plan.settings.keep_together_percent) <= 100:
        message = f"Keep together is {number(together)}%; it must be from 0 to 100"
        yield error(plan.place("Plan", None, "Keep together (%)"), message)
    for row, tag in enumerate(plan.tags):
        if not tag.stop_cost >= 0:
            message = f"the Stop cost of {tag.id} is {number(tag.stop_cost)}; it must be 0 or more"
            yield error(plan.place("Tags", row, "Stop cost"), message)


def _idle_loads(plan: Plan) -> Iterator[Problem]:
    def warning(sheet: str, row: int | None, message: str) -> Problem:
        return Problem("idle-load", Severity.WARNING, plan.place(sheet, row, "Load (%)"), message)

    no_end = "Load has no effect, as the plan has no End"
    if plan.settings.end is None and plan.settings.load_percent < 100:
        yield warning("Plan", None, no_end)
    last = {one.name: one.load_percent for one in plan.resources if one.load_percent is not None}
    for row, one in enumerate(plan.resources):
        if one.load_percent is None:
            continue
        if one.load_percent != last[one.name]:
            yield warning(
                "Resources", row, f"{one.name} has one Load for all its rows: the last, {number(last[one.name])}%"
            )
        elif one.load_percent < 100 and one.kind is ResourceKind.EQUIPMENT:
            yield warning("Resources", row, f"Load has no effect on {one.name}, as it is for trades only")
        elif one.load_percent < 100 and plan.settings.end is None:
            yield warning("Resources", row, no_end)


def _stops_without_tag(backlog: Backlog) -> Iterator[Problem]:
    plan, advice = backlog.plan, "give the order a TAG, or write the TAG that it stops under Stops"
    for row, order in enumerate(plan.orders):
        if order.tag:
            continue
        tasks = [t for t in backlog.tasks_of[order.id] if t.to_do and (t.operation.stops or order.stops) == OWN_TAG]
        if tasks:
            sheet, at = ("Orders", row) if order.stops == OWN_TAG else ("Operations", tasks[0].row)
            message = f"{order.id} stops its own TAG and has none, so it counts as stopping nothing; {advice}"
            keys = tuple(task.key for task in tasks)
            yield Problem("stops-nothing", Severity.WARNING, plan.place(sheet, at, "Stops"), message, keys)


def _windows(backlog: Backlog) -> Iterator[Problem]:
    plan, clock = backlog.plan, backlog.clock
    for row, window in enumerate(plan.windows):
        if window.start and window.end and clock.closing(window.end) <= clock.minute(window.start):
            yield Problem("bad-period", Severity.ERROR, plan.place("Windows", row, "To"), "To is not after From")
    for tag, rows in grouped_by(enumerate(plan.windows), lambda pair: pair[1].tag).items():
        ends = [(clock.closing(window.end), row) for row, window in rows if window.end]
        if tag and len(ends) == len(rows) and max(ends)[0] <= 0:
            message = (
                f"the last window of {tag} ended {clock.closing_words(max(ends)[0])}, so it can never be stopped; "
                "add its next window, or delete the old ones to allow any time"
            )
            yield Problem("past-windows", Severity.WARNING, plan.place("Windows", max(ends)[1], "To"), message)


def _standbys(plan: Plan) -> Iterator[Problem]:
    for row, rule in enumerate(plan.rules):
        members, place = list(dict.fromkeys(rule.members)), plan.place("Rules", row, "At least")
        if rule.kind is not RuleKind.KEEP_RUNNING:
            if rule.at_least is not None:
                yield Problem("at-least", Severity.WARNING, place, f"At least has no effect on {rule.kind}")
            continue
        at_least = 1 if rule.at_least is None else rule.at_least
        if twice := [member for member, count in Counter(rule.members).items() if count > 1]:
            place = plan.place("Rules", row, "Members")
            yield Problem("duplicate", Severity.ERROR, place, f"{twice[0]} is in this rule twice")
        elif members and at_least > len(members):
            message = f"{at_least} must keep running, and the rule has only {counted(len(members), 'member')}"
            yield Problem("at-least", Severity.ERROR, place, message)
        elif members and at_least == len(members):
            message = f"{listed(members)} must keep running with none to spare, so work can stop "
            message += (
                "them only while a TAG above them all is stopped" if members[1:] else "it only while a TAG above it is"
            )
            yield Problem("at-least", Severity.WARNING, place, message)
        elif at_least <= 0:
            yield Problem("at-least", Severity.WARNING, place, f"with At least {at_least}, the rule has no effect")
