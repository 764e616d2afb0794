"""Which orders from the maintenance system are calls of the routines."""

from collections.abc import Iterator
from datetime import date
from itertools import islice

from wrenchplan.model.calls import Calls, days_after, days_of, is_own_number
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import FINISHED, CountsFrom, Order, Routine, Status
from wrenchplan.model.routines import Call, call_of, first_due, tolerance
from wrenchplan.schema.cells import folded


def matches(calls: Calls) -> Iterator[tuple[str, Call]]:
    """Each call takes one order at most."""
    plan, routines = calls.plan, calls.programme.routines
    jobs = grouped_by(
        ((job, one) for one in routines.values() for job in {folded(one.description), folded(one.job_plan)} if job),
        lambda pair: (pair[1].tag, pair[0]),
    )
    made = [(one.order, one.routine, one.call_due.date()) for one in plan.archive if one.call_due]
    made += ((one.id, one.routine, one.call_due.date()) for one in plan.orders if one.call_due)
    taken = {(routine, due) for name, routine, due in made if not is_own_number(name)}
    ours = grouped_by({(routine, due) for name, routine, due in made if is_own_number(name)}, lambda key: key[0])
    live = grouped_by((one for one in plan.orders if is_own_number(one.id)), lambda one: one.routine)
    for order in (one for one in plan.orders if not is_own_number(one.id) and one.status is not Status.CANCELLED):
        give_way()
        if order.routine not in routines:
            own = [one for _, one in jobs.get((order.tag, folded(order.description)), ())]
        elif not order.call_due:
            own = [routines[order.routine]]
        else:  # it says which call it is
            for twin in live.get(order.routine, ()):
                call = twin.call_due and call_of(routines[order.routine], twin.call_due.date())
                if call and (span := days_of(call))[0] <= order.call_due.date() <= span[1]:
                    live[order.routine].remove(twin)
                    yield order.id, call
                    break
            continue
        days = [one.date() for one in (order.due, order.earliest_start, order.deadline) if one]
        found = [
            (abs((call.due - days[0]).days) if days else 0, call.due, routine.id, call)
            for routine in own
            for call in _candidates(calls, routine, [due for _, due in ours.get(routine.id, ())], order, days)
            if (routine.id, call.due) not in taken
        ]
        if found:
            call = min(found, key=lambda one: one[:3])[3]
            taken.add((call.routine.id, call.due))
            yield order.id, call


def _candidates(calls: Calls, routine: Routine, ours: list[date], order: Order, days: list[date]) -> list[Call]:
    """An order that names its routine may be up to half an interval off. With no date, it is the first open call."""
    if not routine.every:
        return []
    is_named, reach = order.routine == routine.id, max(*tolerance(routine), routine.every.days // 2)
    if is_named and order.status not in FINISHED and (not days or routine.counts_from is CountsFrom.COMPLETION):
        waiting = [call_of(routine, due) for due in ours if due not in calls.ended.get(routine.id, ())]
        last = days_after(max(calls.start, first_due(routine) or calls.start), 366 + routine.every.days)
        return waiting or list(islice(calls.unordered(routine, last), 1))
    around = (calls.programme.calls_of(routine, days_after(day, -reach), days_after(day, reach)) for day in days)
    found = [call for own in around for call in own if not calls.is_ordered(call)]
    found += (call_of(routine, due) for due in ours)
    half = routine.every.days // 2 if is_named else 0
    return [c for c in found if any(c.earliest <= day <= c.latest or abs((day - c.due).days) <= half for day in days)]
