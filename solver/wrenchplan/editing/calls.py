"""Calls are pinned to weeks and become orders, and the maintenance system's orders are matched to their calls."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from wrenchplan.analysis.call_matching import matches
from wrenchplan.checks.plan_check import data_problems, is_bad_input
from wrenchplan.editing.bars import refitted
from wrenchplan.editing.records import set_fields, with_custom_columns_listed, with_records, with_spans
from wrenchplan.editing.renaming import followed
from wrenchplan.editing.routine_dates import with_dates_updated
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.calls import Calls, Wanted, endings, is_own_number, last_day, midnight
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, Problem, errors_among, refuse_errors
from wrenchplan.model.records import FINISHED, CallWeek, Order, Status
from wrenchplan.model.results import ResultTable
from wrenchplan.model.routines import Call, monday_of
from wrenchplan.model.schedule import ARRIVED_LATER
from wrenchplan.model.words import counted, date_digits, number
from wrenchplan.schema.deleting import without_rows
from wrenchplan.schema.tables import CALL_WEEKS, JOB_PLANS, OPERATIONS, ORDERS, ROUTINES, SETTINGS

AFTER_THE_FREEZE = "it arrived after the week was frozen"


class AddedCalls(NamedTuple):
    plan: Plan
    added: dict[str, Wanted]  # by order
    matched: dict[str, Call]

    @property
    def overdue(self) -> list[str]:
        start = self.plan.settings.start.date()
        return [name for name, one in self.added.items() if one.missed or one.call.latest < start]

    def words(self) -> str:
        """Such as "12 calls of the routines (2 overdue)"."""
        overdue = f" ({number(len(self.overdue))} overdue)" if self.overdue else ""
        return f"{counted(len(self.added), 'call')} of the routines{overdue}"

    def done_words(self) -> str:
        matched = f", and matched {counted(len(self.matched), 'order')} to the routines" if self.matched else ""
        return f"Added {self.words()} as orders{matched}."

    def table(self) -> ResultTable:
        """The overdue ones first."""
        start, rows = self.plan.settings.start.date(), []
        for name, (call, missed) in self.added.items():
            note = "overdue" if call.latest < start else ""
            if missed:
                note = f"overdue since {date_digits(missed[0].due)}; stands for {counted(len(missed) + 1, 'call')}"
            rows.append((name, call, note))
        rows += ((name, call, "this order is the call already") for name, call in self.matched.items())
        lines = [
            (name, call.routine.description, call.routine.tag, *map(date_digits, call[1:]), note)
            for name, call, note in sorted(rows, key=lambda row: (not row[2], row[1].due))
        ]
        return ResultTable("Calls", ("Order", "Description", "TAG", "Call due", "From", "To", "Note"), lines)


def add_calls(plan: Plan) -> Plan:
    """The plan with an order for each of the period's calls that is not one yet. Bad data raises PlanError."""
    return checked_calls(plan).plan


def checked_calls(plan: Plan) -> AddedCalls:
    if plan.routines:
        refuse_errors(filter(is_bad_input, data_problems(Backlog(plan))))
    return with_calls(plan)


def calls_to_offer(plan: Plan, problems: Iterable[Problem]) -> AddedCalls:
    """None while the routines have errors, which their orders would inherit."""
    sheets = {table.sheet for table in (SETTINGS, ROUTINES, JOB_PLANS, CALL_WEEKS)}
    is_in_doubt = any(one.code == "too-large" or one.place.sheet in sheets for one in errors_among(problems))
    if not is_in_doubt:
        with suppress(PlanError):  # too many, which scheduling says
            return with_calls(plan)
    return AddedCalls(plan, {}, {})


def with_calls(plan: Plan) -> AddedCalls:
    if not plan.routines:
        return AddedCalls(plan, {}, {})
    plan, matched = with_calls_matched(plan)
    calls = Calls(plan := with_dates_updated(plan))
    orders, operations = calls.records(wanted := calls.wanted(last_day(plan.settings)))
    if orders:
        plan = with_records(plan, orders=(*plan.orders, *orders), operations=(*plan.operations, *operations))
        plan = with_custom_columns_listed(plan, OPERATIONS)
        if plan.schedule.spans or plan.baseline:
            reason = AFTER_THE_FREEZE if plan.baseline else ARRIVED_LATER
            plan = with_spans(plan, dict.fromkeys(one.key for one in operations), reason)
    return AddedCalls(plan, {order.id: one for order, one in zip(orders, wanted, strict=True)}, matched)


def with_calls_matched(plan: Plan) -> tuple[Plan, dict[str, Call]]:
    """Orders from the maintenance system get their Routine and Call due, and take the place of ours."""
    if not plan.routines:
        return plan, {}
    calls = Calls(plan)
    if not (matched := dict(matches(calls))):
        return plan, {}
    ours = {(one.routine, one.call_due.date()): one for one in plan.orders if one.call_due and is_own_number(one.id)}
    twins = {name: ours[key].id for name, call in matched.items() if (key := (call.routine.id, call.due)) in ours}
    done = {
        name: ending.day or calls.start
        for name, call in matched.items()
        if name not in twins and (ending := calls.ended.get(call.routine.id, {}).get(call.due)) and ending.is_done
    }
    plan = with_records(
        plan, orders=(_as_call(one, matched[one.id]) if one.id in matched else one for one in plan.orders)
    )
    return without_twins(_done_on(plan, done), twins), matched


def _as_call(order: Order, call: Call) -> Order:
    dates = {
        "earliest_start": order.earliest_start or midnight(call.earliest),
        "due": order.due or midnight(call.latest),
    }
    return set_fields(order, routine=call.routine.id, call_due=midnight(call.due), **dates)


def _done_on(plan: Plan, days: dict[str, date]) -> Plan:
    """These orders' work has been done under another number."""
    if not days:
        return plan
    operations = (
        replace(one, status=Status.DONE, remaining_hours=None, actual_finish=midnight(days[one.order]))
        if one.order in days and one.status not in FINISHED
        else one
        for one in plan.operations
    )
    return refitted(with_records(plan, operations=operations), set(days))


def without_twins(plan: Plan, twins: dict[str, str]) -> Plan:
    """Takes our number by theirs. Where ours is scheduled, promised or begun, it keeps its operations."""
    if not twins:
        return plan
    worked = {one.order for one in plan.operations if one.status is not Status.OPEN or one.key in plan.schedule.spans}
    worked |= {one.order for one in plan.baseline} | {one.id for one in plan.orders if one.status is not Status.OPEN}
    worked |= set(twins.values()).difference(twins[one.order] for one in plan.operations if one.order in twins)
    theirs = {twins[one.id]: one for one in plan.orders if one.id in twins and twins[one.id] in worked}
    ended = endings(plan, theirs.values())
    plan = _done_on(plan, {twins[name]: ending.day for name, ending in ended.items() if ending.day})
    leaving = {name if own in worked else own for name, own in twins.items()}
    plan = without_rows(plan, ORDERS, [row for row, one in enumerate(plan.orders) if one.id in leaving])

    def renamed(ours: Order, other: Order) -> Order:
        status = other.status if ours.status is Status.OPEN or other.status in FINISHED else ours.status
        return replace(other, status=status, stops=other.stops or ours.stops, earliest_start=ours.earliest_start)

    orders = (renamed(one, theirs[one.id]) if one.id in theirs else one for one in plan.orders)
    named = followed(plan, with_records(plan, orders=orders), ORDERS)
    return refitted(named, {one.id for one in theirs.values()})


def with_call_in(plan: Plan, call: Call, monday: date, is_pinned: bool) -> Plan:
    """A call that is in its due week and not pinned needs no row."""
    name, rows = call.routine.id, list(plan.call_weeks)
    own = [n for n, row in enumerate(rows) if row.routine == name and row.due and row.due.date() == call.due]
    custom = rows[own[0]].custom if own else ()
    for n in reversed(own):
        del rows[n]
    if is_pinned or custom or monday != monday_of(call.due):
        row = CallWeek(name, midnight(call.due), midnight(monday), is_pinned, custom=custom)
        rows.insert(own[0] if own else len(rows), row)
    return replace(plan, call_weeks=tuple(rows), origins=plan.origins_without("Call weeks"))
