"""From the engine's starts to a checked and worded Result."""

from collections.abc import Mapping
from dataclasses import asdict

from wrenchplan.checks.obstacles import Obstacle
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Spans
from wrenchplan.model.clock import HOUR
from wrenchplan.model.figures import figures_of
from wrenchplan.model.pacing import no_collecting
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import Goal
from wrenchplan.model.schedule import Schedule, Span
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.kernel.arrays import Ints, new_state
from wrenchplan.scheduling.kernel.insertion import restore
from wrenchplan.scheduling.outcome import Result
from wrenchplan.scheduling.reasons import reasons_left_out
from wrenchplan.scheduling.search.incumbent import Incumbent, Solution


class Reporter:
    def __init__(
        self, encoding: Encoding, obstacles: Mapping[str, Obstacle], warnings: tuple[Problem, ...] = ()
    ) -> None:
        self._encoding, self._obstacles, self._warnings = encoding, obstacles, warnings
        self._state, self._backlog = new_state(encoding.instance), encoding.timeline.backlog

    def plan_with(self, starts: Ints) -> Plan:
        return self._checked(starts)[0]

    def _checked(self, starts: Ints) -> tuple[Plan, Spans]:
        encoding, backlog = self._encoding, self._backlog
        spans = encoding.spans(starts)
        if broken := violations(backlog, spans, encoding.timeline):
            raise RuntimeError(f"the scheduler made a schedule that breaks a rule: {broken[0]}")
        restore(encoding.instance, self._state, starts)
        moments = {minute: backlog.clock.moment(minute) for minute in {m for span in spans.values() for m in span}}
        dated = {key: Span(moments[start], moments[finish]) for key, (start, finish) in spans.items()}
        return backlog.plan.with_schedule(
            Schedule(dated, reasons_left_out(encoding, self._state, self._obstacles))
        ), spans

    def result(self, incumbent: Incumbent, solution: Solution) -> Result:
        instance = self._encoding.instance
        with no_collecting():
            plan, spans = self._checked(solution.starts)
        figures, proven = figures_of(self._backlog, spans), incumbent.proven(solution.score)
        room = {
            str(rank): solution.score[n] - incumbent.bound(n, solution.score)
            for n, rank in enumerate(self._encoding.structure.ranks)
        }
        if incumbent.shortest:
            bound = (
                incumbent.bound(instance.ranks + 1, solution.score)
                * instance.slot_minutes
                / HOUR
                * (proven > instance.ranks)
            )
        else:
            bound = figures.labour_hours if proven == incumbent.figures else incumbent.most_labour / HOUR
        return Result(
            status="optimal" if proven == incumbent.figures else "feasible",
            plan=plan,
            goal=Goal.SHORTEST if incumbent.shortest else Goal.PRIORITY,
            **asdict(figures),
            bound=bound,
            labour_bound_by_rank={
                rank: hours + room.get(rank, 0) / HOUR for rank, hours in figures.labour_hours_by_rank.items()
            },
            problems=self._warnings,
        )
