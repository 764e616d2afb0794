"""From a plan to its best schedule."""

import threading
from collections.abc import Callable, Collection
from dataclasses import replace

from wrenchplan.analysis.disturbance import baseline_starts, disturbance, promised_starts, renamed_work
from wrenchplan.checks.plan_check import data_problems, is_bad_input
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, PlanError, Problem, Severity, errors_among, refusal
from wrenchplan.model.records import Goal
from wrenchplan.scheduling.options import DEFAULT_SECONDS, MOST_THREADS, Method, Options, Selection, usable_cores
from wrenchplan.scheduling.outcome import Progress, Result
from wrenchplan.scheduling.run import Run
from wrenchplan.scheduling.selection import selection_problems


def schedule(
    plan: Plan,
    *,
    time_limit: float = DEFAULT_SECONDS,
    threads: int | None = None,
    seed: int = 0,
    goal: str | None = None,
    method: str = "auto",
    repeatable: bool = False,
    replan: bool = False,
    priorities: tuple[int, int] | None = None,
    types: Collection[str] = (),
    tags: Collection[str] = (),
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """Finds the best schedule that `time_limit` seconds of search allow; 0 gives the priority rule's.

    `goal` is "Workable", "Priority" or "Shortest", in place of the plan's own.
    A `repeatable` run counts work instead of seconds.
    `priorities` (from, to), `types` and `tags` select the orders. `progress` is called on the calling thread.
    `replan` disturbs the baseline least or, with none, the plan's own schedule.
    Setting `cancel` ends the run with the best schedule so far. Errors in the plan's data raise PlanError.
    """
    options = Options(
        goal=Goal(goal.capitalize()) if goal else plan.goal,
        time_limit=time_limit,
        threads=usable_cores() if threads is None else min(MOST_THREADS, threads),
        seed=seed,
        method=Method(method.lower()),
        repeatable=repeatable,
        selection=Selection(priorities, types, tags),
    )
    return schedule_with(plan, options, replan, progress, cancel)


def schedule_with(
    plan: Plan,
    options: Options,
    replan: bool,
    progress: Callable[[Progress], None] | None,
    cancel: threading.Event | None,
) -> Result:
    if progress:
        progress(Progress("Checking the plan", None))
    backlog = Backlog(plan, from_now=True)
    problems = data_problems(backlog)
    problems += selection_problems(backlog, options.selection)
    if any(map(is_bad_input, problems)):
        raise PlanError(errors_among(problems))
    if errors_among(problems):
        return Result(status="infeasible", plan=plan, goal=options.goal, problems=tuple(problems))
    run = backlog, options, problems, progress, cancel or threading.Event()
    return _replanned(*run) if replan else Run(*run).result()


def _replanned(
    backlog: Backlog,
    options: Options,
    problems: list[Problem],
    progress: Callable[[Progress], None] | None,
    cancel: threading.Event,
) -> Result:
    from wrenchplan.scheduling.replanning import left_alone, replanned

    plan, promised = backlog.plan, promised_starts(backlog.plan)
    if not promised or any(options.selection):
        cause = (
            "a replan is of all the work, and cannot be limited"
            if promised
            else "there is no baseline and no schedule to replan; schedule first"
        )
        raise refusal("no-schedule", cause)
    # New work is a break-in from the start, so that it can use the reserve. If it stays out, it is none after all.
    frozen = {promise.order for promise in plan.baseline}
    tasks = backlog.tasks.values() if frozen else ()
    old = {*promised, *left_alone(backlog, promised)} if frozen else set()
    new = {task.order.id for task in tasks if task.to_do and task.key not in old} - frozen
    backlog = Backlog(_with_break_ins(plan, new), from_now=True) if new else backlog
    result = replanned(backlog, options, problems, progress, cancel)
    if result is None:
        message = "the fixed starts could not be kept by mending, so everything was scheduled anew"
        result = Run(
            backlog,
            options,
            [Problem("scheduled-anew", Severity.WARNING, Place(), message), *problems],
            progress,
            cancel,
        ).result()
    if not result.found:
        return result
    backlog = Backlog(result.plan)
    changes = disturbance(backlog, baseline_starts(plan) or promised)
    renamed = tuple(key for key in renamed_work(plan, result.plan) if key not in changes.moved)
    added = {backlog.tasks[key].order.id for key in result.plan.schedule.spans}
    orders = _with_break_ins(plan, new & added).orders
    return replace(result, plan=replace(result.plan, orders=orders), changes=changes, renamed=renamed)


def _with_break_ins(plan: Plan, orders: Collection[str]) -> Plan:
    return replace(plan, orders=tuple(replace(one, break_in=True) if one.id in orders else one for one in plan.orders))
