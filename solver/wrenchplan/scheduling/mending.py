"""Mending the schedule that people have seen. A replan goes back to the baseline; this starts from what stands now."""

import threading
import time
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from wrenchplan.analysis.disturbance import Disturbance, disturbance, renamed_work
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import HOUR
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Goal, Status
from wrenchplan.model.schedule import ARRIVED_LATER, TAKEN_OUT
from wrenchplan.scheduling.engine import schedule, schedule_with
from wrenchplan.scheduling.objectives.prices import CHANGED_NAME, DROPPED_OPERATION, MOST_RANKS_APART, RANK_FACTOR
from wrenchplan.scheduling.options import DEFAULT_SECONDS, Options
from wrenchplan.scheduling.outcome import Progress, Result
from wrenchplan.scheduling.replanning.mending_goal import WORTH_POWER

MOST_SINGLE_TRIES = 12  # of orders that fit by head count, but not all together with names


def mend(
    plan: Plan,
    *,
    since: Plan | None = None,
    fills: bool = True,
    time_limit: float = DEFAULT_SECONDS,
    repeatable: bool = False,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """The valid schedule nearest to the plan's own, names included. Its `changes` are counted from that one.

    Until the week is frozen, new orders compete by rank, and so do those that were edited `since` that earlier plan.
    With `fills`, the rest of the backlog then takes room that is free, and moves nothing. In a frozen week, only
    promised work that has dropped out does either.
    """
    cancel, until = cancel or threading.Event(), time.perf_counter() + time_limit
    options = Options(goal=plan.goal, time_limit=time_limit, repeatable=repeatable, mends=True)
    standing = _as_it_stands(plan, since)
    result = schedule_with(standing, options, True, progress, cancel)
    if time_limit and result.found and _count_of_changes(plan, result) > 0:
        # The search counts heads first, so with names the plain repair may disturb less.
        plain = schedule_with(standing, replace(options, time_limit=0), True, None, cancel)
        result = min((result, plain) if plain.found else (result,), key=partial(_harm, Backlog(plan)))
    if not result.found:
        return replace(result, plan=plan)
    if fills and not cancel.is_set():
        waiting = {one.order for one in plan.baseline} or {one.id for one in plan.orders}
        result = _filled(result, waiting, lambda: not cancel.is_set() and (repeatable or time.perf_counter() < until))
    spans = result.plan.schedule.spans
    by_hand = {key: why for key, why in plan.schedule.reasons.items() if why == TAKEN_OUT and key not in spans}
    dated = replace(result.plan.schedule, reasons={**result.plan.schedule.reasons, **by_hand})
    mended = replace(result.plan, baseline=plan.baseline, schedule=dated)
    changes = disturbance(Backlog(mended), {key: span.start for key, span in plan.schedule.spans.items()})
    if spans == plan.schedule.spans and set(mended.assignments) == set(plan.assignments):
        mended = replace(mended, assignments=plan.assignments)
    return replace(result, plan=mended, changes=changes, renamed=renamed_work(plan, mended))


def _count_of_changes(plan: Plan, result: Result) -> float:
    old, new = plan.schedule.spans, result.plan.schedule.spans
    moved = sum(new[key].start != old[key].start for key in old.keys() & new.keys())
    renamed = len(renamed_work(plan, result.plan))
    return moved + DROPPED_OPERATION * len(old.keys() - new.keys()) + CHANGED_NAME * renamed


def _harm(backlog: Backlog, result: Result) -> tuple[float, float]:
    """Urgent work comes first whatever it moves. Other work is weighed against the changes."""
    tasks = [backlog.tasks[key] for key in result.plan.schedule.spans]
    ranks = sorted(set(backlog.ranks.values()))
    worth = {rank: RANK_FACTOR ** (WORTH_POWER * min(n, MOST_RANKS_APART)) for n, rank in enumerate(reversed(ranks))}
    gained = sum(worth[backlog.ranks[task.order.id]] * task.labour_minutes / HOUR for task in tasks)
    is_all_wanted = result.goal is Goal.SHORTEST
    urgent = (
        t for t in tasks if is_all_wanted or t.order.priority <= 1 or t.order.break_in or t.status is Status.STARTED
    )
    return -sum(task.labour_minutes for task in urgent), _count_of_changes(backlog.plan, result) - gained


def _as_it_stands(plan: Plan, since: Plan | None) -> Plan:
    """A replan leaves alone what has a reason to be out, and takes the baseline's starts before the schedule's."""
    edited = _edited(since, plan) if since else set()
    if not plan.baseline:
        arrived = {one.order for one in plan.operations if plan.schedule.reasons.get(one.key) == ARRIVED_LATER}
        return _with_a_chance(plan, arrived | edited)
    if plan.schedule.spans:
        plan = replace(plan, baseline=tuple(replace(one, start=None) for one in plan.baseline))
    return _with_a_chance(plan, edited & {one.order for one in plan.baseline})


def _edited(before: Plan, plan: Plan) -> set[str]:
    orders = {one.id for one in set(plan.orders).difference(before.orders)}
    return orders | {one.order for one in set(plan.operations).difference(before.operations)}


def _with_a_chance(plan: Plan, orders: Collection[str]) -> Plan:
    keys = {one.key for one in plan.operations if one.order in orders}
    reasons = {key: why for key, why in plan.schedule.reasons.items() if key not in keys or why == TAKEN_OUT}
    return replace(plan, schedule=replace(plan.schedule, reasons=reasons))


def _filled(result: Result, waiting: Collection[str], goes_on: Callable[[], bool]) -> Result:
    def tried(orders: Collection[str]) -> tuple[Result, Disturbance, bool]:
        trial = schedule(_with_a_chance(result.plan, orders), replan=True, time_limit=0)
        changes = trial.changes or Disturbance()
        is_harmless = trial.found and not (changes.moved or changes.dropped or trial.renamed)
        return replace(trial, problems=result.problems), changes, is_harmless

    if not (result.left and result.plan.schedule.spans):
        return result
    trial, changes, is_harmless = tried(waiting)
    if is_harmless:
        return trial if changes.added else result
    backlog = Backlog(trial.plan)
    fitting = dict.fromkeys(backlog.tasks[key].order.id for key in changes.added)
    for order in sorted(fitting, key=backlog.ranks.__getitem__)[:MOST_SINGLE_TRIES]:
        if goes_on():
            trial, changes, is_harmless = tried({order})
            result = trial if is_harmless and changes.added else result
    return result
