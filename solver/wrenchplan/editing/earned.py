"""Keeping the earned hours of each status date, which the operations' progress alone cannot tell later."""

from dataclasses import replace
from datetime import datetime

from wrenchplan.analysis.earned_hours import scope_of
from wrenchplan.editing.records import with_records
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Earned, Goal


def with_status_date(plan: Plan, now: datetime | None) -> Plan:
    return with_earned_kept(plan, replace(plan, settings=replace(plan.settings, status_date=now)))


def with_earned_kept(before: Plan, plan: Plan) -> Plan:
    """When a frozen shutdown's status date moves on, the progress that was known `before` goes on record."""
    left, now = before.settings.status_date, plan.settings.status_date
    if not (left and now and before.settings.start < left < now and plan.baseline and plan.goal is Goal.SHORTEST):
        return plan
    if any(one.status_date and one.status_date >= left for one in plan.earned):  # the date had been put back
        return plan
    scope = scope_of(before, left)
    return with_records(plan, earned=(*plan.earned, Earned(left, scope.earned, scope.added, scope.added_done)))
