"""A breakdown: work that starts at once with one team, and what has to give way to it."""

import threading
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from operator import attrgetter
from typing import NamedTuple

from wrenchplan.analysis.disturbance import disturbance_table
from wrenchplan.checks.plan_check import all_problems
from wrenchplan.editing import EditError
from wrenchplan.editing.bars import snapped
from wrenchplan.editing.earned import with_status_date
from wrenchplan.editing.records import backlog_of, with_operations_changed, with_records, with_spans
from wrenchplan.editing.rows import next_own_number
from wrenchplan.editing.week import as_planned, with_break_in
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import WEEK, Clock
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, Severity, errors_among
from wrenchplan.model.progress import Stopped
from wrenchplan.model.records import NO_TAG, OWN_TAG, Status
from wrenchplan.model.results import ResultTable
from wrenchplan.model.roster import teams_of
from wrenchplan.model.schedule import Schedule
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.cells import MOMENT, CellError, folded

SECONDS_FOR_A_TRY = 2
RECORDED = "To keep the Load, the status date is set to its start, and earlier work is recorded as planned."
NO_ROOM = "it found no room when it was entered as a breakdown"


class Breakdown(NamedTuple):
    """As it is typed."""

    machine: str
    what: str
    who: str  # such as "2 Fitter; 1 Crane", people's names, or both
    hours: str
    start: str


class Fitted(NamedTuple):
    plan: Plan
    key: str
    verdict: str
    sentences: list[str]
    table: ResultTable


def likely_start(plan: Plan, now: datetime) -> datetime:
    """The present step of time, while the period runs."""
    clock = Clock(plan.settings)
    minute = clock.minute(now) // clock.step * clock.step
    is_running = clock.now <= minute < (clock.end if clock.end is not None else clock.now + WEEK)
    return clock.moment(minute if is_running else clock.now)


def fitted_in(plan: Plan, typed: Breakdown, cancel: threading.Event | None = None) -> Fitted:
    """Earlier work is taken to have gone as planned, but the only progress recorded is that of interrupted work."""
    now, added = _start(plan, typed.start), _with_order(plan, typed)
    key = added.operations[-1].key
    then = as_planned(_with_order(with_status_date(plan, now), typed))
    known = _faults(plan)  # those in the past cannot be mended, and must not keep the breakdown out
    for attempt, note in _attempts(then, now):
        mended = None
        for seconds in (SECONDS_FOR_A_TRY, 0):  # the plain repair changes less, and so is likelier to suit the past
            if not (found := _mended(attempt, key, seconds, cancel)):
                break
            if _faults(whole := _with_the_past(added, then, found)) <= known:
                return _described(plan, whole, key, now, note)
            mended = found
        if mended:  # a Load holds from now on, but not over the whole period
            return _described(then, mended, key, now, f"{note} {RECORDED}".strip())
    why = "Its people are not free for so long before the period ends. It can be added, to wait in the backlog."
    waiting = with_spans(added, {key: None}, NO_ROOM)
    return Fitted(waiting, key, f"{added.orders[-1].id} does not fit", [why], ResultTable("Changes", (), ()))


def _start(plan: Plan, text: str) -> datetime:
    try:
        start: datetime = MOMENT.read(text)
    except CellError as error:
        raise EditError(f'From: "{text}" {error}.') from error
    clock = Clock(plan.settings)
    if clock.minute(start) < clock.now:
        raise EditError(f"From: nothing can start before {clock.words(clock.now)}.")
    if clock.end is not None and clock.minute(start) >= clock.end:
        raise EditError("From: the period is over by then. Roll to next week first.")
    return clock.moment(clock.minute(start) // clock.step * clock.step)


def _with_order(plan: Plan, typed: Breakdown) -> Plan:
    for question, answer in (("what is wrong", typed.what), ("who does it", typed.who), ("how long", typed.hours)):
        if not answer.strip():
            raise EditError(f"Say {question}.")
    if typed.machine.strip() and plan.tags and folded(typed.machine) not in {folded(tag.id) for tag in plan.tags}:
        raise EditError(f"There is no TAG named {typed.machine}. Choose one from the list, or leave Machine blank.")
    people = {folded(one.name): one for one in plan.people}
    needs, named = [], {}
    for entry in filter(None, (part.strip() for part in typed.who.split(";"))):
        if person := people.get(folded(entry)) or people.get(folded(entry.removeprefix("1 "))):
            named[person.name] = person
        else:
            needs.append(entry)
    counted_trades = {folded(entry.lstrip("0123456789 ")) for entry in needs}  # named people are among those
    by_trade = grouped_by(
        (one for one in named.values() if folded(one.trade) not in counted_trades), attrgetter("trade")
    )
    needs += (f"{len(own)} {trade}" for trade, own in by_trade.items())
    order = {"Order": next_own_number(plan), "Description": typed.what, "TAG": typed.machine, "Type": "Breakdown"}
    step = {"Duration (h)": typed.hours, "Needs": "; ".join(needs), "Fixed names": "; ".join(named)}
    added = with_break_in(plan, order, step)
    if added.operations[-1].duration_hours <= 0:
        raise EditError("How long: give more than 0 hours.")
    return added


def _attempts(plan: Plan, now: datetime) -> Iterator[tuple[Plan, str]]:
    """From what is wanted down to what can be had. The breakdown is the last order."""
    order, step = plan.orders[-1], plan.operations[-1]
    backlog = backlog_of(plan, {order.id})
    task, clock = backlog.tasks[step.key], backlog.clock
    span = snapped(Timeline(backlog, clock.now + 2 * WEEK + 10 * task.minutes), task, clock.now)
    has_names = any(need.resource in one.trades for need in step.needs for one in plan.people)
    for start in (clock.moment(span[0]), None) if span else ():
        for one_team in (True, False) if has_names else (False,):
            for stops in (OWN_TAG, "") if order.tag else ("",):
                notes = (
                    "" if start else "It cannot start at once, as its people are off duty or on pinned work.",
                    "" if one_team or not has_names else "No one team can stay to the end, so it is handed over.",
                    "" if stops or not order.tag else f"{order.tag} may not be stopped then, so no stop is counted.",
                )
                own = replace(order, stops=stops, earliest_start=now)
                steps = (*plan.operations[:-1], replace(step, fixed_start=start, one_team=one_team))
                yield replace(plan, orders=(*plan.orders[:-1], own), operations=steps), " ".join(filter(None, notes))


def _mended(plan: Plan, key: str, seconds: float, cancel: threading.Event | None) -> Plan | None:
    from wrenchplan.scheduling.mending import mend

    try:
        result = mend(plan, fills=False, time_limit=seconds, cancel=cancel)
    except PlanError as error:
        raise EditError(f"Correct the plan's errors first, such as {errors_among(error.problems)[0]}.") from error
    if cancel and cancel.is_set():
        raise Stopped
    is_mended = result.found and not any(problem.code == "scheduled-anew" for problem in result.problems)
    if not (is_mended and (span := result.plan.schedule.spans.get(key))):
        return None
    return with_operations_changed(result.plan, {key}, lambda one: replace(one, fixed_start=span.start))


def _faults(plan: Plan) -> set[tuple[str, tuple[str, ...]]]:
    return {(one.code, one.operations) for one in all_problems(Backlog(plan)) if one.severity is not Severity.WARNING}


def _with_the_past(plan: Plan, then: Plan, mended: Plan) -> Plan:
    """`then` has the progress that was only supposed. Work that it has finished, or that goes on, is as it was."""
    teams, new_teams, spans = teams_of(then), teams_of(mended), mended.schedule.spans

    def goes_on(key: str) -> bool:
        is_same_team = teams.get(key, {}).keys() == new_teams.get(key, {}).keys()
        return is_same_team and spans.get(key) == then.schedule.spans.get(key)

    pairs = list(zip(plan.operations, then.operations, strict=True))
    kept = {old.key for old, new in pairs if old != new and (new.status is Status.DONE or goes_on(old.key))}
    interrupted = {old.order for old, new in pairs if old != new and old.key not in kept}
    # An order that cannot go on this week must have its earlier steps done, to stay whole.
    stranded = {one.order for one in plan.operations if one.key in then.schedule.spans and one.key not in spans}
    # So must one that stops a TAG and goes on later, since its stop was mended without those steps.
    moved = {one.order for one in plan.operations if spans.get(one.key) != then.schedule.spans.get(one.key)}
    stopping = {one.id for one in plan.orders if one.stops not in ("", NO_TAG)}
    stranded |= moved & (stopping | {one.order for one in plan.operations if one.stops not in ("", NO_TAG)})
    kept -= {one.key for one in plan.operations if one.order in stranded}
    supposed = {old.id for old, new in zip(plan.orders, then.orders, strict=True) if old != new}
    supposed -= interrupted | stranded
    dated = {key: span for key, span in plan.schedule.spans.items() if key in kept}
    reasons = {key: why for key, why in mended.schedule.reasons.items() if key not in kept}
    return with_records(
        replace(plan, schedule=Schedule({**spans, **dated}, reasons)),
        orders=(old if old.id in supposed else new for old, new in zip(plan.orders, mended.orders, strict=True)),
        operations=(a if a.key in kept else b for a, b in zip(plan.operations, mended.operations, strict=True)),
        assignments=(
            *(one for one in plan.assignments if one.operation in kept),
            *(one for one in mended.assignments if one.operation not in kept),
        ),
    )


def _described(before: Plan, plan: Plan, key: str, now: datetime, note: str) -> Fitted:
    backlog = Backlog(plan)
    clock, span, old = backlog.clock, plan.schedule.spans[key], before.schedule.spans
    team = f", with {listed(list(names), 4)}" if (names := teams_of(plan).get(key)) else ""
    when = f"{clock.words(clock.minute(span.start))} to {clock.closing_words(clock.minute(span.finish))}"
    table = disturbance_table(backlog, {name: one.start for name, one in old.items()}, before)
    rows = [row for row in table.rows if row[0] != key and row[1] != "Does not fit"]
    pairs = zip(before.operations, plan.operations, strict=False)
    for was, one in (pair for pair in pairs if pair[0] != pair[1] and pair[1].status is Status.STARTED):
        if goes_on := plan.schedule.spans.get(one.key):
            task, left = backlog.tasks[one.key], f"{number(one.remaining_hours or 0)} h are left"
            what = "Interrupted" if clock.minute(goes_on.start) > clock.minute(span.start) else "Handed over"
            rows = [row for row in rows if row[0] != was.key]
            rows.insert(
                0, (one.key, what, task.title, task.order.priority, old[one.key].start, goes_on.start, None, left)
            )
    kinds = grouped_by(rows, lambda row: str(row[1]))
    counts = "; ".join(f"{what.lower()}: {counted(len(own), 'operation')}" for what, own in kinds.items())
    sentences = [f"{counts.capitalize()}." if rows else "Nothing has to give way.", note]
    if any(one.start < now for one in old.values()):
        sentences.append("Earlier work is taken to have gone as planned.")
    if plan.operations[:-1] != before.operations[: len(plan.operations) - 1]:
        sentences.append("Work that has begun and gives way gets its progress recorded.")
    table = ResultTable("Changes", (*table.headings[:4], "Was", *table.headings[5:]), rows)
    return Fitted(plan, key, f"{plan.orders[-1].id} runs from {when}{team}", list(filter(None, sentences)), table)
