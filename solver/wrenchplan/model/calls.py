"""The routines' calls as orders: which are orders already, and which are to become one."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator
from dataclasses import fields
from datetime import date, datetime, time
from itertools import chain, islice
from typing import Any, NamedTuple

from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.preventive import PREVENTIVE
from wrenchplan.model.problems import Place, refusal
from wrenchplan.model.records import FINISHED, CountsFrom, JobStep, Operation, Order, Routine, Settings, Status
from wrenchplan.model.routines import Call, Programme, call_of, first_due, monday_of, tolerance
from wrenchplan.model.size_limits import MOST_OPERATIONS, past_limit

STEP_FIELDS = tuple(one.name for one in fields(JobStep) if one.name not in ("job_plan", "unread"))


class Wanted(NamedTuple):
    """A call that is to become an order, and the overdue ones for which it stands as well."""

    call: Call
    missed: tuple[Call, ...] = ()


class Ending(NamedTuple):
    """How a call's order was finished."""

    is_done: bool  # else it was cancelled
    day: date | None


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def days_after(day: date, days: int) -> date:
    return date.fromordinal(min(max(1, day.toordinal() + days), date.max.toordinal()))


def last_day(settings: Settings) -> date:
    """Of the period's last week. A plan with no End takes the calls of its first week."""
    return days_after(monday_of(max(settings.start, settings.end or settings.start).date()), 6)


def is_own_number(order: str) -> bool:
    """Whether it was made here for a call, and not in the maintenance system."""
    return order[-7:-6] == "@" and order[-6:].isdigit()


def days_of(call: Call) -> tuple[date, date]:
    """The first and last Call due that mean this call: its order stays its own when Next due is moved a little."""
    routine, near = call.routine, 0
    if routine.every and not routine.on_days and routine.counts_from is CountsFrom.SCHEDULE:
        near = (routine.every.days - 1) // 2
    return max(call.earliest, days_after(call.due, -near)), min(call.latest, days_after(call.due, near))


def endings(plan: Plan, orders: Iterable[Order]) -> dict[str, Ending]:
    """Of those that are finished. With no Actual finish, it is the promised day, or the period's nearest to its due."""
    by_name, found = {order.id: order for order in orders}, {}
    steps = grouped_by((one for one in plan.operations if one.order in by_name), lambda one: one.order)
    promised = {one.order: one.finish for one in plan.baseline if one.order in by_name}
    start, end = plan.settings.start, plan.settings.end or datetime.max
    for name, order in by_name.items():
        own = steps.get(name, [])
        statuses = {order.status} if order.status in FINISHED or not own else {one.status for one in own}
        if statuses == {Status.CANCELLED}:
            found[name] = Ending(False, None)
        elif statuses.issubset(FINISHED):
            likely = promised.get(name) or max(start, min(order.call_due or start, end))
            finish = max((one.actual_finish for one in own if one.actual_finish), default=likely)
            found[name] = Ending(True, finish.date())
    return found


class Calls:
    """What has become of a plan's calls."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.programme = plan, Programme(plan)
        self.start = plan.settings.start.date()
        named = [order for order in plan.orders if order.routine in self.programme.routines]
        finished = endings(plan, named)
        self.open = grouped_by((order for order in named if order.id not in finished), lambda order: order.routine)
        self.ended: dict[str, dict[date, Ending]] = {}  # by routine and due date
        dated = ((one.order, one.actual_finish) for one in plan.archive if one.call_due and one.actual_finish)
        days = dict(sorted(dated))
        for row in sorted((one for one in plan.archive if one.call_due), key=lambda one: one.status is Status.DONE):
            finish = days.get(row.order) if row.status is Status.DONE else None
            self._end(row.routine, row.call_due, Ending(row.status is Status.DONE, finish and finish.date()))
        for order in (order for order in named if order.id in finished):
            self._end(order.routine, order.call_due, finished[order.id])
        self._given = grouped_by((row for row in plan.call_weeks if row.due and row.week), lambda row: row.routine)
        self._weeks = grouped_by(chain(*self._given.values()), lambda row: (row.routine, row.due and row.due.date()))

    def _end(self, routine: str, due: datetime | None, ending: Ending) -> None:
        if due:
            self.ended.setdefault(routine, {})[due.date()] = ending

    def replacers(self, routine: Routine) -> set[str]:
        """The routines that include it, directly or through others."""
        found, waiting = set[str](), [routine.id]
        while waiting:
            new = {one.id for one in self.programme.replaced_by.get(waiting.pop(), ())} - found
            found |= new
            waiting += new
        return found - {routine.id}

    def is_ordered(self, call: Call) -> bool:
        routine, (first, last) = call.routine, days_of(call)
        own = self.programme.ordered.get(routine.id, [])
        return bisect_left(own, (routine.id, first)) < bisect_right(own, (routine.id, last))

    def week(self, call: Call) -> date:
        """Its Monday. A levelled week is forgotten once it is out of the call's tolerance, and a pinned one is not."""
        for row in self._weeks.get((call.routine.id, call.due), ()):
            if row.week:
                monday = monday_of(row.week.date())
                if row.pinned or monday_of(call.earliest) <= monday <= call.latest:
                    return monday
        return monday_of(call.due)

    def is_missed(self, call: Call, day: date) -> bool:
        """Its tolerance was over before that day, and so was any later week to which it is pinned."""
        return call.latest < day and ((monday := self.week(call)) <= call.latest or monday < monday_of(day))

    def unordered(self, routine: Routine, last: date) -> Iterator[Call]:
        """From Next due on. They are listed a year at a time, as most callers want only the first."""
        first = first_due(routine)
        while first and first <= last:
            until = min(last, days_after(first, 364))
            yield from (call for call in self.programme.calls_of(routine, first, until) if not self.is_ordered(call))
            first = days_after(until, 1) if until < last else None

    def wanted(self, last: date, looking_ahead: bool = False) -> list[Wanted]:
        """Those whose week has come by that day. Looking ahead, each call is taken to be done when it is due."""
        found = {name: self._wanted(routine, last, looking_ahead) for name, routine in self.programme.routines.items()}
        overdue = {name for name, own in found.items() if own and (own[0].missed or self.is_overdue(own[0].call))}
        for name, orders in self.open.items():
            calls = (call_of(self.programme.routines[name], one.call_due.date()) for one in orders if one.call_due)
            overdue.update(name for call in calls if self.is_overdue(call))
        for own in found.values():
            if own and self.is_overdue(own[0].call) and overdue & self.replacers(own[0].call.routine):
                del own[0]  # the overdue routine that includes it makes up for both
        return [one for own in found.values() for one in own]

    def is_overdue(self, call: Call) -> bool:
        return self.is_missed(call, self.start)

    def _wanted(self, routine: Routine, last: date, looking_ahead: bool) -> list[Wanted]:
        give_way()
        pins = (row.due.date() for row in self._given.get(routine.id, ()) if row.pinned and row.due)
        calls = self.unordered(routine, max([days_after(last, tolerance(routine)[0]), *pins]))
        if routine.counts_from is CountsFrom.COMPLETION and not looking_ahead:
            calls = islice(calls, 0 if routine.id in self.open else 1)
        come = [call for call in calls if self.week(call) <= last]
        current = [Wanted(call) for call in come if not self.is_overdue(call)]
        ordered = (call_of(routine, due) for _, due in self.programme.ordered.get(routine.id, ())) if come else ()
        made_up_to = max((call.due for call in ordered if call.earliest <= last), default=date.min)
        is_counted = routine.counts_from is CountsFrom.SCHEDULE
        if missed := [call for call in come if self.is_overdue(call) and (call.due > made_up_to or not is_counted)]:
            # The latest stands for the rest, so that the orders alone tell which calls are dealt with.
            soon = last_day(self.plan.settings)
            later = [one for one in current if one.call.due > missed[-1].due and self.week(one.call) <= soon]
            stands = later[0].call if later else missed.pop()
            return [Wanted(stands, tuple(missed)), *(one for one in current if one.call != stands)]
        return current

    def records(self, wanted: Iterable[Wanted]) -> tuple[list[Order], list[Operation]]:
        """Refuses to make more than a plan may hold."""
        orders, operations, wanted = list[Order](), list[Operation](), list(wanted)
        count = len(self.plan.operations) + sum(len(self.programme.steps(one.call.routine)) for one in wanted)
        if count > MOST_OPERATIONS:
            message = (
                f"with {len(wanted):,} calls of the routines the plan would have "
                f"{past_limit(count, 'operations', MOST_OPERATIONS)}; shorten the period, or the job plans"
            )
            raise refusal("too-large", message, Place("Routines"))
        taken = {*(order.id for order in self.plan.orders), *(one.order for one in self.plan.archive)}
        for call, missed in wanted:
            give_way()
            routine, name = call.routine, _number(call, taken)
            taken.add(name)
            since = f" (overdue since {missed[0].due.isoformat()})" if missed else ""
            orders.append(
                Order(
                    name,
                    (routine.description or routine.id) + since,
                    routine.tag,
                    routine.priority,
                    type=PREVENTIVE,
                    earliest_start=midnight(min(call.earliest, self._pinned_early(call))),
                    due=midnight(call.latest),
                    stops=routine.stops,
                    routine=routine.id,
                    call_due=midnight(call.due),
                )
            )
            operations += (operation_of(step, name) for step in self.programme.steps(routine))
        return orders, operations

    def _pinned_early(self, call: Call) -> date:
        monday = self.week(call)
        return monday if days_after(monday, 6) < call.earliest else date.max


def _number(call: Call, taken: Collection[str]) -> str:
    """No maintenance system puts an @ into its numbers. A slash or semicolon would be misread in a list of names."""
    stem = call.routine.id.replace("/", "-").replace(";", "-")
    while (name := f"{stem}@{call.due:%y%m%d}") in taken:
        stem += "+"
    return name


def operation_of(step: JobStep, order: str) -> Operation:
    values: dict[str, Any] = {name: getattr(step, name) for name in STEP_FIELDS}
    return Operation(order, **values)
