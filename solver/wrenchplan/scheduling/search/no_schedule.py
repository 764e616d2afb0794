"""What is done when the priority rule cannot keep the fixed starts."""

import threading
from dataclasses import replace

from wrenchplan.model.backlog import Spans
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.scheduling.options import Options
from wrenchplan.scheduling.outcome import Verdict
from wrenchplan.scheduling.priority_rule import FirstPlan
from wrenchplan.scheduling.search.clash import explain_clash
from wrenchplan.scheduling.search.record import Record, entry_of
from wrenchplan.scheduling.search.rescue import keep_fixed_starts
from wrenchplan.scheduling.search.team import Stint, Team
from wrenchplan.scheduling.warm_up import warm_up

LEAST_SECONDS = 3.0  # whatever the time limit, as there is otherwise no plan at all


class Attempt:
    """Ends with the `spans` of the pinned work, or else with a `verdict` and the `problems` behind it."""

    def __init__(self, first: FirstPlan, options: Options, cancel: threading.Event) -> None:
        net, self._backlog = first.encoding.net, first.encoding.timeline.backlog
        self.spans: Spans | None = None
        self.verdict: Verdict = "unknown"
        self.problems = [self._not_found(first)]
        warm_up(lambda: not cancel.is_set(), shortens=False, fills=False)
        options = replace(options, time_limit=max(options.time_limit, LEAST_SECONDS))
        team = Team(net, Record(net, entry_of(net, first.board, False), False), options, cancel, lambda _: None)
        team.run(team.seconds_left, None, self._work)
        self.seconds = team.seconds_used

    def _work(self, stint: Stint) -> None:
        self.spans, is_impossible = keep_fixed_starts(self._backlog, stint, stint.seconds)
        if is_impossible:
            self.verdict = "infeasible"
            stint.seconds = max(stint.seconds_used, stint.seconds - 0.2)  # so that there is time to word the answer
            self.problems = explain_clash(self._backlog, stint)

    def _not_found(self, first: FirstPlan) -> Problem:
        job = first.encoding.net.jobs[first.stuck_job]
        task = next(task for task in first.encoding.tasks[job["ops"] : job["ops_end"]] if task.fixed is not None)
        message = (
            f"no way was found to keep the fixed start of {task.key} at {self._backlog.clock.words(task.fixed or 0)}: "
            "the work before it, or the rest of its order, does not fit; move or remove the fixed start"
        )
        place = self._backlog.plan.place("Operations", task.row, "Fixed start")
        return Problem("fixed-start-unmet", Severity.ERROR, place, message, (task.key,))
