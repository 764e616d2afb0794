"""One run of the scheduler on sound data: the priority rule, the search, and what is reported of them."""

import threading
import time
from collections.abc import Callable
from dataclasses import asdict

from wrenchplan.checks.obstacles import obstacles
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import HOUR
from wrenchplan.model.figures import figures_of
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.records import Goal
from wrenchplan.model.schedule import Schedule, Span
from wrenchplan.model.timeline import telling_timeline
from wrenchplan.scheduling.bounds.finish import finish_bound
from wrenchplan.scheduling.kernel.arrays import NOWHERE
from wrenchplan.scheduling.kernel.placing import lay_out
from wrenchplan.scheduling.options import Options
from wrenchplan.scheduling.outcome import Progress, Result
from wrenchplan.scheduling.priority_rule import first_plan
from wrenchplan.scheduling.reasons import reasons_left_out
from wrenchplan.scheduling.search.priority import PrioritySearch
from wrenchplan.scheduling.search.record import Entry, Record, entry_of
from wrenchplan.scheduling.search.shortest import ShortestSearch
from wrenchplan.scheduling.search.team import Team
from wrenchplan.scheduling.structure import Structure
from wrenchplan.scheduling.warm_up import warm_up

SHARE_FOR_REPORTS = 0.08  # checking and wording a schedule takes time from the search
LEAST_SECONDS_BETWEEN_REPORTS = 0.25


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
        timeline = telling_timeline(backlog)
        self.obstacles = obstacles(timeline)
        self.encoding, self.board, self._stuck_job = first_plan(Structure(backlog, self.obstacles), timeline)
        self.net, self.shortest = self.encoding.net, options.goal is Goal.SHORTEST
        self.record = Record(entry_of(self.net, self.board, self.shortest))
        self._reported: Entry | None = None
        self._next_report = 0.0

    def result(self) -> Result:
        if self._stuck_job != NOWHERE:
            return self._none_found()
        if not self.options.time_limit or not len(self.net.ops):
            return self._result_of(self.record.best)
        self._watch(0.0, "Getting the search ready")
        warm_up(lambda: not self._cancel.is_set())
        began = time.perf_counter()
        if not self._cancel.is_set():
            team = Team(self.net, self.record, self.options, self._cancel, self._watch)
            (ShortestSearch if self.shortest else PrioritySearch)(team).run()
        return self._result_of(self.record.best, time.perf_counter() - began)

    def _tell(self, stage: str, share: float | None = None, best: Result | None = None) -> None:
        if self._progress:
            self._progress(Progress(stage, share, best))

    def _watch(self, share: float, stage: str = "Searching") -> None:
        best, now = self.record.best, time.perf_counter()
        is_news = self._reported is None or best.score < self._reported.score
        if self._progress and is_news and now >= self._next_report:
            self._reported = best
            self._tell(stage, share, self._result_of(best))
            self._next_report = now + max(
                LEAST_SECONDS_BETWEEN_REPORTS, (time.perf_counter() - now) / SHARE_FOR_REPORTS
            )
        else:
            self._tell(stage, share)

    def _result_of(self, entry: Entry, seconds: float = 0.0) -> Result:
        backlog, net = self.backlog, self.net
        spans = self.encoding.spans(entry.starts)
        if broken := violations(backlog, spans, self.encoding.timeline):
            raise RuntimeError(f"the scheduler made a schedule that breaks a rule: {broken[0]}")
        lay_out(net, self.board, entry.starts)
        moments = {minute: backlog.clock.moment(minute) for minute in {m for span in spans.values() for m in span}}
        schedule = Schedule(
            {key: Span(moments[start], moments[finish]) for key, (start, finish) in spans.items()},
            reasons_left_out(self.encoding, self.board, self.obstacles),
        )
        figures, proven = figures_of(backlog, spans), len(spans) == len(net.ops)
        if self.shortest:
            reached = entry.score[net.ranks + 1]
            slots = finish_bound(net, entry.starts, reached)
            bound, proven = slots * net.slot_minutes / HOUR, proven and slots == reached
        else:
            bound = int(net.ops["labour"].sum()) / HOUR
        return Result(
            status="optimal" if proven else "feasible",
            plan=backlog.plan.with_schedule(schedule),
            goal=self.options.goal,
            **asdict(figures),
            bound=bound,
            search_seconds=seconds,
            problems=self.warnings,
        )

    def _none_found(self) -> Result:
        job = self.net.jobs[self._stuck_job]
        task = next(task for task in self.encoding.tasks[job["ops"] : job["ops_end"]] if task.fixed is not None)
        message = (
            f"no way was found to keep the fixed start of {task.key} at {self.backlog.clock.words(task.fixed or 0)}: "
            "the work before it, or the rest of its order, does not fit; move or remove the fixed start"
        )
        place = self.backlog.plan.place("Operations", task.row, "Fixed start")
        problem = Problem("fixed-start-unmet", Severity.ERROR, place, message, (task.key,))
        return Result(
            status="unknown", plan=self.backlog.plan, goal=self.options.goal, problems=(problem, *self.warnings)
        )
