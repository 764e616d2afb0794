"""From a schedule that counts heads to one with people: it is named, and what cannot be named is moved."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wrenchplan.model.backlog import Task
from wrenchplan.model.pacing import no_collecting
from wrenchplan.model.records import Assignment
from wrenchplan.scheduling.assignment.encoding import PeopleEncoding
from wrenchplan.scheduling.assignment.gaps import GapFiller
from wrenchplan.scheduling.assignment.mending import mended
from wrenchplan.scheduling.assignment.naming import (
    CHAIN_LENGTHS,
    Naming,
    as_table,
    hand_overs,
    steps_in,
    with_room_for,
)
from wrenchplan.scheduling.assignment.rows import assignments_of, earlier_turns
from wrenchplan.scheduling.compilation.interpreter import IN_HASTE
from wrenchplan.scheduling.constraints.people import with_people
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.kernel.arrays import new_state
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, new_rng
from wrenchplan.scheduling.kernel.workforce import OVER_LOAD, Workforce
from wrenchplan.scheduling.objectives.objective import Objective, Solution
from wrenchplan.scheduling.search.completing import resume

NAMING_SECONDS = 0.3
PINS_EFFORT = 5  # times as much, as they cannot move
MOST_HANDED_OVER = 50  # operations; where more lack a team, hand-overs are no exception any more


class Staffed(NamedTuple):
    objective: Objective  # its instance has the people
    solution: Solution  # hand-overs are only in pinned work
    handed_over: Solution | None  # people leave jobs in it, and each time for one that ranks higher

    def or_fuller(self, solution: Solution) -> Solution:
        """Hand-overs are taken only where they let in work that the goal puts before all else."""
        levels, fuller = self.objective.work_levels, self.handed_over
        return fuller if fuller and fuller.score[:levels] < solution.score[:levels] else solution


class Staffing:
    def __init__(self, encoding: Encoding, relaxed: Objective, earlier: Sequence[Assignment], seed: int) -> None:
        self._encoding, self._relaxed, self._seed = encoding, relaxed, seed
        edges = np.arange(encoding.horizon + 1) * encoding.slot_minutes
        with no_collecting():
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
        naming.fill(steps_in(seconds), longest_chain=longest_chain)
        return naming

    def staffed(self, starts: Ints, seconds: float) -> Staffed | None:
        """None where no way is found to keep the fixed starts. The seconds are counted as work, and are few."""
        naming, steps = self.named(starts, seconds / 2), steps_in(seconds / 2)
        naming.fill(PINS_EFFORT * steps, naming.unstaffed[self._is_fixed[naming.unstaffed]])
        naming.improve(steps)
        namings, workforce, unstaffed = [naming], naming.workforce, naming.unstaffed
        if naming.has_earlier_names:  # to move one job may disturb less than to change many names
            namings += [self.named(starts, seconds / 4, length) for length in (0, CHAIN_LENGTHS[0])]
        choices, fuller = [(one.turns(), np.setdiff1d(one.ops, one.unstaffed)) for one in namings], []
        if (0 < len(unstaffed) <= MOST_HANDED_OVER and not IN_HASTE.get()) or self._is_fixed[unstaffed].any():
            turns, whole, justified = self._with_hand_overs(starts, steps // 2)
            workforce, fuller = with_room_for(workforce, turns), [(turns, justified)] * (len(justified) > len(whole))
            choices.append((turns, whole))
        objective = Objective(with_people(self._relaxed.instance, workforce), self._relaxed.goal)
        best, handed_over = (
            mended(objective, starts, (as_table(workforce, *one, naming.first, naming.end) for one in own))
            if own
            else None
            for own in (choices, fuller)
        )
        if not best:
            return handed_over and Staffed(objective, handed_over, None)
        is_needless = handed_over and self._needless(*self._hand_overs(self._kept(workforce, handed_over)))
        return Staffed(objective, best, None if is_needless else handed_over)

    def _with_hand_overs(self, starts: Ints, steps: int) -> tuple[Ints, Ints, Ints]:
        """The turns; the operations with no hand-over; and those, with the ones that are left for a higher rank."""
        naming, ranks = self._naming(starts), np.where(self._is_fixed, self.people.ranks.min(), self.people.ranks)
        naming.fill_by_rank(steps, ranks)
        naming.improve(steps)
        filler = GapFiller(naming, ranks)
        unstaffed = naming.unstaffed
        tried = unstaffed if len(unstaffed) <= MOST_HANDED_OVER else unstaffed[self._is_fixed[unstaffed]]
        turns = filler.filled(tried)
        left, named = (
            self._hand_overs(naming, turns),
            np.setdiff1d(naming.ops, [*filler.short, *np.setdiff1d(unstaffed, tried)]),
        )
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

    def renamed(self, objective: Objective, solution: Solution, seconds: float, seed: int = 0) -> Naming:
        """The same times, with people swapped where that keeps teams together."""
        naming = self._kept(objective.instance.workforce, solution)
        naming.teams.rng[:], over = new_rng(seed), naming.teams.marks[OVER_LOAD]
        naming.improve(steps_in(seconds), heat=0.5)
        return naming if naming.teams.marks[OVER_LOAD] <= over else self._kept(naming.workforce, solution)

    def finished(
        self, objective: Objective, solution: Solution, seconds: float
    ) -> tuple[Solution, tuple[Assignment, ...]]:
        """After some last swaps, and with names for the optional places too."""
        instance, naming = objective.instance, self.renamed(objective, solution, seconds)
        if seconds:
            renamed = objective.solution(resume(instance, new_state(instance), solution.starts, naming.teams.turns))
            if renamed.score > solution.score:
                naming = self._kept(instance.workforce, solution)
            solution = min(renamed, solution, key=lambda one: one.score)
        turns = naming.turns()
        if naming.workforce.seats["optional"].any():
            turns = GapFiller(naming, self.people.ranks).filled(naming.ops[:0])
        with no_collecting():
            return solution, assignments_of(self.people, turns)

    def unstaffed_pin(self, starts: Ints) -> Task:
        """The operation with a fixed start that is most likely to be why `staffed` has found nothing."""
        instance = self._relaxed.instance
        naming = self._naming(np.where(instance.jobs["pinned"][instance.ops["job"]] > 0, starts, NOWHERE))
        naming.fill_by_rank(steps_in(0.1), self.people.ranks)
        is_unstaffed = np.isin(np.arange(len(starts)), naming.unstaffed)
        is_its_job = np.isin(instance.ops["job"], instance.ops["job"][is_unstaffed])
        return self._encoding.tasks[int(np.lexsort((is_unstaffed, is_its_job, self._is_fixed))[-1])]
