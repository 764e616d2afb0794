"""From the engine's starts to a checked and worded Result."""

from collections.abc import Mapping
from dataclasses import asdict

from wrenchplan.checks.obstacles import Obstacle
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Spans
from wrenchplan.model.clock import HOUR
from wrenchplan.model.figures import figures_of, workability_of
from wrenchplan.model.pacing import no_collecting
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import Goal
from wrenchplan.model.schedule import Schedule, Span
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.kernel.arrays import Ints, new_state
from wrenchplan.scheduling.kernel.insertion import restore
from wrenchplan.scheduling.objectives.left_out import LABOUR_LEFT_OUT
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.objective import Solution
from wrenchplan.scheduling.outcome import Result
from wrenchplan.scheduling.reasons import HAS_ROOM, NOT_WORTH_IT, reasons_left_out
from wrenchplan.scheduling.search.incumbent import Incumbent


class Reporter:
    def __init__(
        self,
        encoding: Encoding,
        obstacles: Mapping[str, Obstacle],
        warnings: tuple[Problem, ...] = (),
        is_workable: bool = False,
    ) -> None:
        self._if_it_fits = NOT_WORTH_IT if is_workable else HAS_ROOM
        self._encoding, self._obstacles, self._warnings = encoding, obstacles, warnings
        self.state, self._backlog = new_state(encoding.instance), encoding.timeline.backlog

    def plan_with(self, starts: Ints) -> Plan:
        return self._checked(starts)[0]

    def _checked(self, starts: Ints) -> tuple[Plan, Spans]:
        encoding, backlog = self._encoding, self._backlog
        spans = encoding.spans(starts)
        if broken := violations(backlog, spans, encoding.timeline):
            raise RuntimeError(f"the scheduler made a schedule that breaks a rule: {broken[0]}")
        restore(encoding.instance, self.state, starts)
        moments = {minute: backlog.clock.moment(minute) for minute in {m for span in spans.values() for m in span}}
        dated = {key: Span(moments[start], moments[finish]) for key, (start, finish) in spans.items()}
        reasons = reasons_left_out(encoding, starts, self._obstacles, self._if_it_fits)
        return backlog.plan.with_schedule(Schedule(dated, reasons)), spans

    def result(self, goal: Goal, incumbent: Incumbent, solution: Solution) -> Result:
        objective, score = incumbent.objective, solution.score
        with no_collecting():
            plan, spans = self._checked(solution.starts)
        figures, proven = figures_of(self._backlog, spans), incumbent.proven(score)
        is_optimal, most = proven == objective.provable, dict(figures.labour_hours_by_rank)
        for n, rank in enumerate(self._encoding.structure.ranks):
            level = objective.level_of(LABOUR_LEFT_OUT, n)
            if objective.is_priced(level):
                ops = objective.instance.ops
                most[str(rank)] = int(ops["labour"][incumbent.possible & (ops["rank"] == n)].sum()) / HOUR
            else:
                most[str(rank)] += (score[level] - incumbent.bound(level, score)) / HOUR
        if not objective.has(MAKESPAN):
            bound = figures.labour_hours if is_optimal else incumbent.most_labour / HOUR
        elif proven >= (level := objective.level_of(MAKESPAN)):
            bound = incumbent.bound(level, score) * self._encoding.slot_minutes / HOUR
        else:
            bound = 0
        return Result(
            status="optimal" if is_optimal else "feasible",
            plan=plan,
            goal=goal,
            **asdict(figures),
            workability=workability_of(self._encoding.timeline, spans),
            bound=bound,
            labour_bound_by_rank=most,
            terms=objective.values(self.state),
            problems=self._warnings,
        )
