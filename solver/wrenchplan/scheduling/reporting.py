"""From the engine's starts to a checked and worded Result."""

from collections.abc import Mapping
from dataclasses import asdict, replace

from wrenchplan.checks.names import name_problems
from wrenchplan.checks.obstacles import Obstacle
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Spans
from wrenchplan.model.clock import HOUR
from wrenchplan.model.figures import figures_of, team_figures_of, workability_of
from wrenchplan.model.pacing import no_collecting
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, Severity, refuse_errors
from wrenchplan.model.records import Assignment, Goal
from wrenchplan.model.roster import Roster
from wrenchplan.model.schedule import Schedule, Span
from wrenchplan.scheduling.assignment import with_assignments
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.kernel.arrays import Instance, new_state
from wrenchplan.scheduling.kernel.records import Ints, Table
from wrenchplan.scheduling.kernel.workforce import NO_TEAMS
from wrenchplan.scheduling.objectives.left_out import LABOUR_LEFT_OUT
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.objective import Objective, Solution
from wrenchplan.scheduling.outcome import Result
from wrenchplan.scheduling.reasons import HAS_ROOM, NOT_WORTH_IT, reasons_left_out
from wrenchplan.scheduling.search.completing import resume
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
        self._backlog = encoding.timeline.backlog

    def plan_with(self, starts: Ints) -> Plan:
        """Work that has moved has no names in it."""
        return self._checked(self._encoding.instance, starts, NO_TEAMS.turns)[0]

    def _checked(self, instance: Instance, starts: Ints, turns: Table) -> tuple[Plan, Spans]:
        encoding, backlog = self._encoding, self._backlog
        spans = encoding.spans(starts)
        if broken := violations(backlog, spans, encoding.timeline):
            refuse_errors(broken)
            raise RuntimeError(f"the scheduler made a schedule that breaks a rule: {broken[0]}")
        moments = {minute: backlog.clock.moment(minute) for minute in {m for span in spans.values() for m in span}}
        dated = {key: Span(moments[start], moments[finish]) for key, (start, finish) in spans.items()}
        reasons = reasons_left_out(encoding, instance, starts, turns, self._obstacles, self._if_it_fits)
        return backlog.plan.with_schedule(Schedule(dated, reasons)), spans

    def unproven(
        self, goal: Goal, objective: Objective, solution: Solution, names: tuple[Assignment, ...] | None
    ) -> Result:
        """With no bounds."""
        instance, timeline, problems = objective.instance, self._encoding.timeline, self._warnings
        with no_collecting():
            plan, spans = self._checked(instance, solution.starts, solution.turns)
            workability = workability_of(timeline, spans)
            if names is not None:
                plan = with_assignments(plan, names, self._backlog.plan.assignments)
                timeline = timeline.with_names(plan)
                problems += tuple(name_problems(timeline, spans))
                workability = replace(workability, teams=team_figures_of(timeline, spans, Roster(timeline, spans)))
        if broken := [problem for problem in problems if problem.severity is Severity.VIOLATION]:
            raise RuntimeError(f"the people were named in a way that breaks a rule: {broken[0]}")
        return Result(
            status="feasible",
            plan=plan,
            goal=goal,
            **asdict(figures_of(self._backlog, spans)),
            workability=workability,
            terms=objective.values(resume(instance, new_state(instance), solution.starts, solution.turns)),
            problems=problems,
        )

    def result(
        self, goal: Goal, incumbent: Incumbent, solution: Solution, names: tuple[Assignment, ...] | None = None
    ) -> Result:
        objective, score = incumbent.objective, solution.score
        found, proven = self.unproven(goal, objective, solution, names), incumbent.proven(score)
        is_optimal, most = proven == objective.provable, dict(found.labour_hours_by_rank)
        for n, rank in enumerate(self._encoding.structure.ranks):
            level = objective.level_of(LABOUR_LEFT_OUT, n)
            if objective.is_priced(level):
                ops = objective.instance.ops
                most[str(rank)] = int(ops["labour"][incumbent.possible & (ops["rank"] == n)].sum()) / HOUR
            else:
                most[str(rank)] += (score[level] - incumbent.bound(level, score)) / HOUR
        if not objective.has(MAKESPAN):
            bound = found.labour_hours if is_optimal else incumbent.most_labour / HOUR
        elif proven >= (level := objective.level_of(MAKESPAN)):
            bound = incumbent.bound(level, score) * self._encoding.slot_minutes / HOUR
        else:
            bound = 0
        return replace(found, status="optimal" if is_optimal else "feasible", bound=bound, labour_bound_by_rank=most)
