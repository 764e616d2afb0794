"""Pinning a routine's call to a week."""

from dataclasses import replace
from datetime import date

from wrenchplan.analysis.year import as_moment
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import CallWeek
from wrenchplan.model.routines import Call, monday_of


def with_call_in(plan: Plan, call: Call, monday: date, is_pinned: bool) -> Plan:
    """A call that is in its due week and not pinned needs no row."""
    name, rows = call.routine.id, list(plan.call_weeks)
    own = [n for n, row in enumerate(rows) if row.routine == name and row.due and row.due.date() == call.due]
    custom = rows[own[0]].custom if own else ()
    for n in reversed(own):
        del rows[n]
    if is_pinned or custom or monday != monday_of(call.due):
        row = CallWeek(name, as_moment(call.due), as_moment(monday), is_pinned, custom=custom)
        rows.insert(own[0] if own else len(rows), row)
    origins = {sheet: origin for sheet, origin in plan.origins.items() if sheet != "Call weeks"}
    return replace(plan, call_weeks=tuple(rows), origins=origins)
