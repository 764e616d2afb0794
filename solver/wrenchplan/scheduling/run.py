"""One run of the scheduler on sound data: the priority rule, the search, and what is reported meanwhile."""

import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from wrenchplan.checks.obstacles import obstacles
from wrenchplan.model.backlog import Backlog, finish_of
from wrenchplan.model.clock import WEEK
from wrenchplan.model.problems import Problem, refusal
from wrenchplan.model.records import Assignment, Goal, Status
from wrenchplan.model.timeline import telling_timeline
from wrenchplan.scheduling.assignment.staffing import NAMING_SECONDS, Staffed, Staffing
from wrenchplan.scheduling.bounds.finish import finish_bound
from wrenchplan.scheduling.bounds.supply import most_labour
from wrenchplan.scheduling.instance.horizons import time_for_any_schedule
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.arrays import has_people
from wrenchplan.scheduling.kernel.flat import Counts
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints
from wrenchplan.scheduling.objectives.goals import GOALS
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.objective import Objective, Solution
from wrenchplan.scheduling.objectives.waiting import WAITING
from wrenchplan.scheduling.options import Method, Options
from wrenchplan.scheduling.outcome import Progress, Result
from wrenchplan.scheduling.priority_rule import FirstPlan, first_plan, unmet_fixed_start
from wrenchplan.scheduling.reporting import Reporter
from wrenchplan.scheduling.search.completing import closed_up, complete, complete_for, with_needed_work
from wrenchplan.scheduling.search.incumbent import Incumbent, LowerBound
from wrenchplan.scheduling.search.workers import Worker, WorkerPool
from wrenchplan.scheduling.selection import outside_selection
from wrenchplan.scheduling.under_way import without_pauses

SHARE_FOR_REPORTS = 0.06  # checking and wording a schedule takes time from the search
LEAST_SECONDS_BETWEEN_REPORTS = 0.25
MOST_CHOICES_FOR_A_PROOF = 300_000  # operations times slots, to which a plan with no End is stretched
MOST_OPERATIONS_FOR_FLOWS = 60
SHARE_FOR_HEADS, SHARE_IF_EASILY_NAMED, SHARE_IN_A_SMALL_PLAN, FEW_OPERATIONS = 0.55, 0.9, 0.3, 300
LAST_DESCENT = 100_000  # effort
MOST_TO_IMPROVE_ON_STOP = 2000  # operations; in a larger plan so little effort changes nothing


class Run:
    def __init__(
        self,
        backlog: Backlog,
        options: Options,
        warnings: list[Problem],
        progress: Callable[[Progress], None] | None,
        cancel: threading.Event,
    ) -> None:
        self.backlog, self.options, self.warnings = backlog, options, tuple(warnings)
        self._progress, self._cancel = progress, cancel
        self._tell("Placing the work by priority")
        self._telling = telling_timeline(backlog)
        self._obstacles = obstacles(self._telling) | outside_selection(backlog, options.selection)
        self._structure = Structure(backlog, self._obstacles)
        self._reported: tuple[Solution, Result] | None = None
        self._parents: tuple[Ints, list[Counts]] | None = None
        self._looked_at: Solution | None = None
        self._staffing: Staffing | None = None
        self._names_people = options.names_people and bool(backlog.staff.people)
        self._shares, self._counted = (0.0, 1.0), 0.0  # of the time limit: the present search's, and the work done
        self._next_report, self._seconds, self._stopped_in_report = 0.0, 0.0, False

    def result(self) -> Result:
        first = first_plan(self._structure, self._telling)
        if (minutes := self._time_wanted(first)) > first.encoding.timeline.length:
            first = first_plan(self._structure, self._telling, minutes)
        if first.stuck_job != NOWHERE:
            from wrenchplan.scheduling.search.no_schedule import Attempt

            self._tell("Looking for a way to keep the fixed starts")
            attempt = Attempt(first, self.options, self._cancel)
            self._seconds = attempt.seconds
            if attempt.spans is None:
                status, problems = attempt.verdict, (*attempt.problems, *self.warnings)
                return Result(
                    status=status,
                    plan=self.backlog.plan,
                    goal=self.options.goal,
                    search_seconds=self._seconds,
                    problems=problems,
                )
            first = first_plan(self._structure, self._telling, finish_of(attempt.spans))
            complete(first.encoding.instance, first.state, first.encoding.starts(attempt.spans))
        _refuse_unless_method_applies(self.options, first)
        return replace(self._improved(first), search_seconds=self._seconds)

    def _time_wanted(self, first: FirstPlan) -> int:
        """With no End: whole orders pack less tightly than the priority rule's plan, and so do teams that stay."""
        if self.backlog.clock.end is not None:
            return 0
        finish = int(first.state.finish.max(initial=0)) * first.encoding.slot_minutes
        for_orders = 2 * first.encoding.timeline.length if self.options.goal is Goal.WORKABLE else 0
        return max(for_orders, 2 * finish + WEEK if self._names_people else 0)

    def _improved(self, first: FirstPlan) -> Result:
        searches = self.options.time_limit > self._seconds and len(first.encoding.tasks) > 0
        first, sees_all_time = self._looking_far_enough(first) if searches else (first, False)
        objective = Objective(first.encoding.instance, GOALS[self.options.goal])
        if objective.is_workable:  # only urgent and pinned work keep the places that the priority rule gave them
            kept = with_needed_work(objective.instance, objective.instance.orders["urgent"] > 0)
            complete_for(objective, first.state, np.where(kept, first.state.start, NOWHERE))
        self.incumbent = incumbent = Incumbent(objective, objective.solution(first.state))
        self._reporter = Reporter(first.encoding, self._obstacles, self.warnings, objective.is_workable)
        if self._names_people and first.encoding.tasks:
            self._staffing = Staffing(first.encoding, objective, _names_to_keep(self.backlog), self.options.seed)
        if self.backlog.clock.end is not None:
            incumbent.most_labour = min(incumbent.most_labour, most_labour(first.encoding))
        if objective.has(MAKESPAN) and incumbent.work_is_settled:
            least = finish_bound(objective.instance, incumbent.best.starts, incumbent.finish)
            incumbent.add_bound(LowerBound(objective.before(MAKESPAN, incumbent.best.score), least))
        by_rule = incumbent.best
        if searches and (incumbent.has_ties_to_break or not incumbent.is_optimal):
            self._search(sees_all_time)
        if objective.has(WAITING) and incumbent.has_ties_to_break:
            incumbent.offer(closed_up(objective, first.state, incumbent.best))
        if self._stopped_in_report and self._reported:  # it is as fresh as any, and Stop need not wait for another
            return self._reported[1]
        incumbent.best = without_pauses(objective, first.encoding.tasks, incumbent.best)
        if self._staffing:
            return self._with_people(self._staffing, (incumbent.best, by_rule))
        return self._reporter.result(self.options.goal, incumbent, incumbent.best)

    def _with_people(self, staffing: Staffing, plans: Iterable[Solution]) -> Result:
        """From the first of these in which the pinned work finds its teams."""
        self._tell("Naming the people", min(1.0, self._seconds / self.options.time_limit) if self._seconds else None)
        searches = self.options.time_limit > 0 and staffing.can_bind and self._is_ready(people=True)
        began, relaxed = time.perf_counter(), self.incumbent
        staffed = next(filter(None, (staffing.staffed(plan.starts, NAMING_SECONDS) for plan in plans)), None)
        if staffed is None:
            cause = "no team is free to stay on its work from start to finish; move the fixed start, or clear One team"
            problems = (
                unmet_fixed_start(self.backlog, staffing.unstaffed_pin(relaxed.best.starts), cause),
                *self.warnings,
            )
            return Result(status="unknown", plan=self.backlog.plan, goal=self.options.goal, problems=problems)
        self.incumbent = incumbent = _incumbent_of(staffed, relaxed)
        if searches:
            from wrenchplan.scheduling.search.with_people import search_with_people

            naming = NAMING_SECONDS if self.options.repeatable else time.perf_counter() - began
            used = self._counted if self.options.repeatable else self._seconds
            left = self.options.time_limit - used - 1.5 * naming  # the last swaps take half as long again
            pool = WorkerPool(incumbent, replace(self.options, time_limit=max(0, left)), self._cancel, self._watch)
            self._shares = 1 - pool.options.time_limit / self.options.time_limit, 1.0
            pool.parents = self._parents or pool.parents
            search_with_people(pool, staffing, relaxed.best, self.backlog.clock.end is not None)
        best = without_pauses(staffed.objective, self._structure.tasks, staffed.or_fuller(incumbent.best))
        is_moved = (best.starts != relaxed.best.starts).any()
        best, names = staffing.finished(staffed.objective, best, NAMING_SECONDS / 2 * is_moved)
        self._seconds += time.perf_counter() - began if self.options.time_limit else 0
        return self._reporter.result(self.options.goal, incumbent, best, names)

    def _looking_far_enough(self, first: FirstPlan) -> tuple[FirstPlan, bool]:
        """Whether work that is left out can never go in may depend on weeks that the first plan did not need."""
        encoding = first.encoding
        if self.backlog.clock.end is not None or (first.state.start != NOWHERE).all():
            return first, True
        enough = time_for_any_schedule(self._structure)
        if encoding.timeline.length < enough <= MOST_CHOICES_FOR_A_PROOF * encoding.slot_minutes // len(encoding.tasks):
            spans, first = encoding.spans(first.state.start), first_plan(self._structure, self._telling, enough)
            complete(first.encoding.instance, first.state, first.encoding.starts(spans))
        return first, first.encoding.timeline.length >= enough

    def _is_ready(self, people: bool = False) -> bool:
        """Compiles what the search needs. False where it is stopped meanwhile."""
        from wrenchplan.scheduling.warm_up import warm_up

        incumbent, objective, is_stopped = self.incumbent, self.incumbent.objective, self._cancel.is_set
        has_other_ties = objective.size - objective.provable > objective.has(WAITING)
        fills = people or has_other_ties or not (objective.has(MAKESPAN) and incumbent.work_is_settled)
        warm_up(
            lambda: not is_stopped(),
            shortens=objective.has(MAKESPAN),
            fills=fills,
            closes=objective.has(WAITING),
            names=people,
        )
        return not is_stopped()

    def _search(self, sees_all_time: bool) -> None:
        self._watch(0.0, "Getting the search ready")
        from wrenchplan.scheduling.search.local_search import locally_improved
        from wrenchplan.scheduling.search.strategy import Strategy

        if not self._is_ready(self._staffing is not None):
            return
        incumbent, objective, began = self.incumbent, self.incumbent.objective, time.perf_counter()
        self._shares = 0.0, self._share_for_heads()
        seconds = (self.options.time_limit - self._seconds) * self._shares[1]
        seconds -= 0 if self.options.repeatable else min(seconds / 2, time.perf_counter() - began)
        pool = WorkerPool(incumbent, replace(self.options, time_limit=seconds), self._cancel, self._watch)
        Strategy(pool, self.backlog.clock.end is not None, sees_all_time).run()
        if self._cancel.is_set() and not objective.has(WAITING) and len(pool.instance.ops) <= MOST_TO_IMPROVE_ON_STOP:
            worker = Worker(pool.instance, 0, self.options.seed)
            incumbent.offer(locally_improved(objective, worker, incumbent.best, LAST_DESCENT))
        self._seconds, self._counted = self._seconds + time.perf_counter() - began, pool.seconds_used
        self._parents = pool.parents

    def _share_for_heads(self) -> float:
        """Of the time limit. The search with people gets more where it is likely to have work to do."""
        staffing, best = self._staffing, self.incumbent.best
        if not staffing:
            return 1.0
        if staffing.can_bind and self.incumbent.objective.is_workable:
            return SHARE_FOR_HEADS
        has_one_team = staffing.people.workforce.teams["one_team"].any()
        if not (staffing.can_bind and (has_one_team or len(staffing.named(best.starts, 0.0).unstaffed))):
            return SHARE_IF_EASILY_NAMED
        return SHARE_IN_A_SMALL_PLAN if len(best.starts) <= FEW_OPERATIONS else SHARE_FOR_HEADS

    def _tell(self, stage: str, share: float | None = None, best: Result | None = None) -> None:
        if self._progress:
            self._progress(Progress(stage, share and min(share, 1.0), best))

    def _watch(self, share: float, stage: str = "Searching") -> None:
        best, now = self.incumbent.best, time.perf_counter()
        share = self._shares[0] + share * (self._shares[1] - self._shares[0])
        if not (self._progress and best is not self._looked_at and now >= self._next_report) or self._cancel.is_set():
            self._tell(stage, share)
            return
        self._looked_at, news = best, self._report(best)
        took = time.perf_counter() - now
        self._reported, self._stopped_in_report = news or self._reported, self._cancel.is_set() and took > 0.05
        self._next_report = now + max(LEAST_SECONDS_BETWEEN_REPORTS, took / SHARE_FOR_REPORTS)
        self._tell(stage, share, news and news[1])

    def _report(self, best: Solution) -> tuple[Solution, Result] | None:
        """None unless, with its people, it is better than the last."""
        incumbent, names = self.incumbent, None
        if self._staffing and not has_people(incumbent.objective.instance):
            if not (staffed := self._staffing.staffed(best.starts, NAMING_SECONDS / 10)):
                return None
            incumbent, best = _incumbent_of(staffed, incumbent), staffed.solution
        if self._reported and best.score >= self._reported[0].score:
            return None
        if self._staffing:
            best, names = self._staffing.finished(incumbent.objective, best, 0.0)
        return best, self._reporter.result(self.options.goal, incumbent, best, names)


def _incumbent_of(staffed: Staffed, relaxed: Incumbent) -> Incumbent:
    incumbent = Incumbent(staffed.objective, staffed.solution)
    incumbent.learn_from(relaxed)
    return incumbent


def _names_to_keep(backlog: Backlog) -> list[Assignment]:
    """Those of work that is under way or pinned. Other names would only hold a new schedule back."""
    kept = {key for key, task in backlog.tasks.items() if task.status is Status.STARTED or task.fixed is not None}
    return [one for one in backlog.plan.assignments if one.operation in kept]


def _refuse_unless_method_applies(options: Options, first: FirstPlan) -> None:
    instance, causes = first.encoding.instance, {}
    if options.method in (Method.FLOW, Method.FREE_COMPLETION):
        causes["it needs the goal Shortest"] = not any(MAKESPAN in level.prices for level in GOALS[options.goal])
        causes["all the work must fit"] = bool((first.state.start == NOWHERE).any())
    if options.method is Method.FLOW:
        calendars = np.unique(instance.ops["calendar"][instance.ops["duration"] > 0])
        capacity = instance.capacity[:, np.diff(instance.worked[calendars]).any(axis=0)]
        causes |= {
            f"it takes at most {MOST_OPERATIONS_FOR_FLOWS} operations": len(instance.ops) > MOST_OPERATIONS_FOR_FLOWS,
            "all work must follow one calendar": len(calendars) > 1,
            "capacities must not change over time": bool((capacity != capacity[:, :1]).any()),
            "it takes no TAG limits": bool((instance.rows["parent"] != NOWHERE).any()),
        }
    if unmet := [cause for cause, holds in causes.items() if holds]:
        message = f"the {options.method} method cannot schedule this plan: {'; '.join(unmet)}. Use another method."
        raise refusal("method", message)
