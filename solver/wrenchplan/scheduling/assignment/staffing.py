"""From a schedule that counts heads to one with people: it is named, and what cannot be named is moved."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.records import Assignment
from wrenchplan.scheduling.assignment.encoding import PeopleEncoding
from wrenchplan.scheduling.assignment.gaps import GapFiller
from wrenchplan.scheduling.assignment.naming import (
    CHAIN_LENGTHS,
    STEPS_PER_SECOND,
    Naming,
    as_table,
    hand_overs,
    with_room_for,
)
from wrenchplan.scheduling.assignment.rows import assignments_of, earlier_turns
from wrenchplan.scheduling.constraints.people import with_people
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.kernel.arrays import UNCOVERED, new_state
from wrenchplan.scheduling.kernel.insertion import clear
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, Table, new_rng
from wrenchplan.scheduling.kernel.serial_generation import place_near
from wrenchplan.scheduling.kernel.workforce import END, OVER_LOAD, Workforce
from wrenchplan.scheduling.objectives.objective import Objective, Solution
from wrenchplan.scheduling.priority_rule import turns_by_rank
from wrenchplan.scheduling.search.completing import complete_for, resume

NAMING_SECONDS = 0.3
MOST_HANDED_OVER = 50  # operations; where more lack a team, hand-overs are no exception any more


class Staffed(NamedTuple):
    objective: Objective  # its instance has the people
    solution: Solution  # hand-overs are only in pinned work
    handed_over: Solution | None  # people leave jobs in it, and each time for one that ranks higher

    def or_fuller(self, solution: Solution) -> Solution:
        """Hand-overs are taken only where they let in work that the goal puts before all else."""
        levels = self.objective.work_levels
        return (
            self.handed_over
            if self.handed_over and self.handed_over.score[:levels] < solution.score[:levels]
            else solution
        )


class Staffing:
    def __init__(self, encoding: Encoding, relaxed: Objective, earlier: Sequence[Assignment], seed: int) -> None:
        self._encoding, self._relaxed, self._seed = encoding, relaxed, seed
        edges = np.arange(encoding.horizon + 1) * encoding.slot_minutes
        self.people = PeopleEncoding(encoding.timeline, encoding.tasks, edges, earlier)
        self._is_fixed = relaxed.instance.ops["fixed"] > 0

    @property
    def can_bind(self) -> bool:
        """Else names are given to those who are free, and no work waits for them."""
        return not self.people.workforce.seats["optional"].all()

    def _naming(self, starts: Ints, workforce: Workforce | None = None) -> Naming:
        ends = self._encoding.finishes(starts)
        naming = Naming(workforce or self.people.workforce, starts, ends, self._seed)
        return naming if workforce else naming.prefer(earlier_turns(self.people, starts, ends))

    def named(self, starts: Ints, seconds: float, longest_chain: int = FAR) -> Naming:
        naming = self._naming(starts)
        naming.fill(int(seconds * STEPS_PER_SECOND), longest_chain=longest_chain)
        return naming

    def staffed(self, starts: Ints, seconds: float) -> Staffed | None:
        """None where no way is found to keep the fixed starts. The seconds are counted as work, and are few."""
        naming, steps = self.named(starts, seconds / 2), int(seconds * STEPS_PER_SECOND / 2)
        naming.improve(steps)
        workforce, turns, first, end = naming.workforce, naming.turns(), naming.first, naming.end
        choices, handed_over = [(turns, np.setdiff1d(naming.ops, naming.unstaffed))], None
        if naming.has_earlier_names:  # to move one job may disturb less than to change many names
            for few in (self.named(starts, seconds / 4, length) for length in (0, CHAIN_LENGTHS[0])):
                choices.append((few.turns(), np.setdiff1d(few.ops, few.unstaffed)))
        if len(naming.unstaffed) and (
            len(naming.unstaffed) <= MOST_HANDED_OVER or self._is_fixed[naming.unstaffed].any()
        ):
            turns, whole, justified = self._with_hand_overs(starts, steps // 2)
            workforce, handed_over = (
                with_room_for(workforce, turns),
                (turns, justified) if len(justified) > len(whole) else None,
            )
            choices.append((turns, whole))
        objective = Objective(with_people(self._relaxed.instance, workforce), self._relaxed.goal)
        found = [self._mended(objective, starts, as_table(workforce, *one, first, end)) for one in choices]
        best = min(found, key=lambda one: one.score)
        fuller = handed_over and self._mended(objective, starts, as_table(workforce, *handed_over, first, end))
        if not is_kept(best) and fuller:
            best, fuller = fuller, None
        if fuller and self._needless(*self._hand_overs(self._kept(workforce, fuller))):
            fuller = None
        return Staffed(objective, best, fuller) if is_kept(best) else None

    def _with_hand_overs(self, starts: Ints, steps: int) -> tuple[Ints, Ints, Ints]:
        """The turns; the operations with no hand-over; and those, with the ones that are left for a higher rank."""
        naming, ranks = self._naming(starts), np.where(self._is_fixed, self.people.ranks.min(), self.people.ranks)
        naming.fill_by_rank(steps, ranks)
        naming.improve(steps)
        filler = GapFiller(naming, ranks)
        turns = filler.filled(True)
        left, named = self._hand_overs(naming, turns), np.setdiff1d(naming.ops, list(filler.short))
        return turns, np.setdiff1d(named, [op for op, _ in left]), np.setdiff1d(named, self._needless(*left))

    def _hand_overs(self, naming: Naming, turns: Ints | None = None) -> list[tuple[int, int]]:
        """But for those in pinned work, which has to be done in any way."""
        found = hand_overs(naming.workforce, naming.turns() if turns is None else turns, naming.end)
        return [(op, other) for op, other in found if not self._is_fixed[op]]

    def _needless(self, *left: tuple[int, int]) -> list[int]:
        ranks = np.where(self._is_fixed, -1, self._relaxed.instance.ops["rank"])
        return [op for op, other in left if other == NOWHERE or ranks[other] >= ranks[op]]

    def _kept(self, workforce: Workforce, solution: Solution) -> Naming:
        naming = self._naming(solution.starts, workforce)
        naming.keep(solution.turns)
        return naming

    def _mended(self, objective: Objective, starts: Ints, turns: Table) -> Solution:
        """Where work lacks a team or breaks a Load: the best of a few orders in which to put the jobs back."""
        instance, state = objective.instance, new_state(objective.instance)
        has_team = (
            (turns[instance.workforce.teams["turns"], END] > 0) | (instance.ops["staffed"] == 0) | (starts == NOWHERE)
        )
        if has_team.all():
            whole = objective.solution(resume(instance, state, starts, turns))
            if is_kept(whole) and (state.teams.turns == turns).all():
                return whole
        first, by_rank = instance.jobs["ops"], turns_by_rank(instance)
        by_rank = by_rank[np.maximum.reduceat(starts, first)[by_rank] != NOWHERE]
        by_time = by_rank[
            np.lexsort((by_rank, np.minimum.reduceat(starts, first)[by_rank], -instance.jobs["pinned"][by_rank]))
        ]
        intact = by_rank[np.minimum.reduceat(has_team, first)[by_rank]]
        found = []
        for kept, others in (
            (np.sort(intact), by_rank),
            (intact, by_rank),
            (intact[:0], by_rank),
            (intact[:0], by_time),
        ):
            state.teams.turns[:] = turns
            clear(instance, state)
            place_near(instance, state, kept, starts, True)
            place_near(instance, state, others, starts, False)
            state.marks[UNCOVERED] += not state.placed[instance.jobs["pinned"] > 0].all()
            found.append(objective.solution(state))
        best = min(found, key=lambda one: one.score)
        if not is_kept(best):
            return best
        state.teams.turns[:] = best.turns
        return min(best, objective.solution(complete_for(objective, state, best.starts)), key=lambda one: one.score)

    def renamed(self, objective: Objective, solution: Solution, seconds: float, seed: int = 0) -> Naming:
        """The same times, with people swapped where that keeps teams together."""
        naming = self._kept(objective.instance.workforce, solution)
        naming.teams.rng[:], over = new_rng(seed), naming.teams.marks[OVER_LOAD]
        naming.improve(int(seconds * STEPS_PER_SECOND), heat=0.5)
        return naming if naming.teams.marks[OVER_LOAD] <= over else self._kept(naming.workforce, solution)

    def finished(
        self, objective: Objective, solution: Solution, seconds: float
    ) -> tuple[Solution, tuple[Assignment, ...]]:
        """After some last swaps, and with names for the optional places too."""
        instance, naming = objective.instance, self.renamed(objective, solution, seconds)
        renamed = (
            objective.solution(resume(instance, new_state(instance), solution.starts, naming.teams.turns))
            if seconds
            else solution
        )
        if renamed.score > solution.score:
            renamed, naming = solution, self._kept(instance.workforce, solution)
        has_optional = naming.workforce.seats["optional"].any()
        return renamed, assignments_of(
            self.people, GapFiller(naming, self.people.ranks).filled(False) if has_optional else naming.turns()
        )

    def unstaffed_pin(self, starts: Ints) -> Problem:
        instance, backlog = self._relaxed.instance, self._encoding.timeline.backlog
        is_pinned = instance.jobs["pinned"][instance.ops["job"]] > 0
        naming = self._naming(np.where(is_pinned, starts, NOWHERE))
        naming.fill_by_rank(STEPS_PER_SECOND // 10, self.people.ranks)
        jobs = instance.ops["job"][naming.unstaffed] if len(naming.unstaffed) else instance.ops["job"][is_pinned]
        task = self._encoding.tasks[
            min(
                [
                    *naming.unstaffed[self._is_fixed[naming.unstaffed]],
                    *np.flatnonzero(self._is_fixed & (instance.ops["job"] == jobs[0])),
                ][:1]
            )
        ]
        message = (
            f"no way was found to keep the fixed start of {task.key} at {backlog.clock.words(task.fixed or 0)}: "
            "no team is free to stay on its work from start to finish; move the fixed start, or clear One team"
        )
        return Problem(
            "fixed-start-unmet",
            Severity.ERROR,
            backlog.plan.place("Operations", task.row, "Fixed start"),
            message,
            (task.key,),
        )


def is_kept(solution: Solution) -> bool:
    return solution.score[:1] < (FAR * FAR,)
