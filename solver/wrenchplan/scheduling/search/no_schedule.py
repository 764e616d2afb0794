"""What is done when the priority rule cannot keep the fixed starts."""

import threading
from dataclasses import replace

from wrenchplan.model.backlog import Spans
from wrenchplan.model.problems import Problem
from wrenchplan.scheduling.objectives.goals import MOST_WORK
from wrenchplan.scheduling.objectives.objective import Objective
from wrenchplan.scheduling.options import Options
from wrenchplan.scheduling.outcome import Verdict
from wrenchplan.scheduling.priority_rule import FirstPlan, unmet_fixed_start
from wrenchplan.scheduling.search.conflict_set import conflict_set
from wrenchplan.scheduling.search.feasibility import keep_fixed_starts
from wrenchplan.scheduling.search.incumbent import Incumbent
from wrenchplan.scheduling.search.workers import TimeSlice, WorkerPool
from wrenchplan.scheduling.warm_up import warm_up

LEAST_SECONDS = 3.0  # whatever the time limit, as there is otherwise no plan at all
SECONDS_FOR_WORDING = 0.2


class Attempt:
    """Ends with the `spans` of the pinned work, or else with a `verdict` and the `problems` behind it."""

    def __init__(self, first: FirstPlan, options: Options, cancel: threading.Event) -> None:
        instance, self._backlog = first.encoding.instance, first.encoding.timeline.backlog
        self.spans: Spans | None = None
        self.verdict: Verdict = "unknown"
        self.problems = [self._not_found(first)]
        warm_up(lambda: not cancel.is_set(), shortens=False, fills=False, closes=False, names=False)
        options = replace(options, time_limit=max(options.time_limit, LEAST_SECONDS))
        objective = Objective(instance, [MOST_WORK])
        pool = WorkerPool(Incumbent(objective, objective.solution(first.state)), options, cancel)
        pool.run(pool.seconds_left, None, self._work)
        self.seconds = pool.seconds_used

    def _work(self, time_slice: TimeSlice) -> None:
        self.spans, is_impossible = keep_fixed_starts(self._backlog, time_slice, time_slice.seconds)
        if is_impossible:
            self.verdict = "infeasible"
            time_slice.seconds = max(time_slice.seconds_used, time_slice.seconds - SECONDS_FOR_WORDING)
            self.problems = conflict_set(self._backlog, time_slice)

    def _not_found(self, first: FirstPlan) -> Problem:
        job = first.encoding.instance.jobs[first.stuck_job]
        task = next(task for task in first.encoding.tasks[job["ops"] : job["ops_end"]] if task.fixed is not None)
        cause = "the work before it, or the rest of its order, does not fit; move or remove the fixed start"
        return unmet_fixed_start(self._backlog, task, cause)
