"""Mends a promised schedule: what can stay stays, and the rest goes in by rank, as near to its promise as can be."""

from collections.abc import Callable, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.pacing import give_way
from wrenchplan.scheduling.compilation.interpreter import IN_HASTE
from wrenchplan.scheduling.kernel.arrays import UNCOVERED, Instance, new_state
from wrenchplan.scheduling.kernel.insertion import clear, restore
from wrenchplan.scheduling.kernel.local_search import admit_jobs
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints
from wrenchplan.scheduling.kernel.serial_generation import place_from, place_in_turn
from wrenchplan.scheduling.kernel.undo_log import new_undo_log
from wrenchplan.scheduling.objectives.goals import Level
from wrenchplan.scheduling.objectives.objective import Objective, Score
from wrenchplan.scheduling.priority_rule import jobs_by_rank
from wrenchplan.scheduling.search.completing import units_of

EFFORT_IN_ALL, LEAST_EFFORT, MOST_EFFORT = 6_000_000, 3_000, 600_000  # for making room; the last two for one job
SECOND_TRIES = 8
EFFORT_IN_HASTE = 1_000


class Repair:
    def __init__(self, instance: Instance, goal: Sequence[Level], is_under_way: NDArray[np.bool_], seed: int) -> None:
        self.instance, self.promised, self.state = instance, instance.ops["promised"].copy(), new_state(instance, seed)
        self._turns = jobs_by_rank(instance).tolist()
        self._hold(is_under_way)
        self.objective = Objective(self.instance, goal)
        self._keep_what_stands()

    @property
    def starts(self) -> Ints:
        return self.state.start.copy()

    @property
    def score(self) -> Score:
        return self.objective.solution(self.state).score

    @property
    def keeps_pins(self) -> bool:
        """A fixed start stands in the state even while its job waits, so the starts do not tell."""
        return bool(self.state.placed[self.instance.jobs["pinned"] > 0].all() and not self.state.marks[UNCOVERED])

    def _ops(self, job: int) -> slice:
        return slice(self.instance.jobs["ops"][job], self.instance.jobs["ops_end"][job])

    def _keep_what_stands(self) -> None:
        instance, state = self.instance, self.state
        is_whole = np.minimum.reduceat(self.promised, instance.jobs["ops"]) != NOWHERE
        waiting = [job for job in self._turns if is_whole[job] and not state.placed[job]]
        may_need_others = (instance.jobs["before_end"] > instance.jobs["before"]) | (instance.jobs["ruled"] > 0)
        while waiting:  # a job whose predecessor ranks lower gets its turn in a later round
            give_way()
            rest = [job for job in waiting if not place_from(instance, state, job, self.promised, True)]
            followers = [job for job in rest if may_need_others[job]]
            waiting = followers if len(rest) < len(waiting) else []

    def _hold(self, is_under_way: NDArray[np.bool_]) -> None:
        """Work under way has the first choice. Where its whole job fits, it counts as pinned from there on."""
        ops, jobs, state = self.instance.ops.copy(), self.instance.jobs.copy(), self.state
        started = set(ops["job"][is_under_way].tolist())
        clear(self.instance, state)
        for job in (job for job in self._turns if job in started):
            for one in self._with_predecessors(job):
                if not state.placed[one]:
                    self._place_near(one)
        held = is_under_way & (state.start != NOWHERE) & (state.placed[ops["job"]] > 0)
        ops["fixed"][held], ops["release"][held], jobs["pinned"][ops["job"][held]] = 1, state.start[held], 1
        self.instance = self.instance._replace(ops=ops, jobs=jobs)
        clear(self.instance, state)

    def _with_predecessors(self, *wanted: int) -> list[int]:
        jobs, found, fresh = self.instance.jobs, set[int](), set(wanted)
        while fresh:
            found |= fresh
            fresh = {
                int(n) for one in fresh for n in self.instance.lists[jobs["before"][one] : jobs["before_end"][one]]
            }
            fresh -= found
        return sorted(found)  # a job's number is above those of its predecessors

    def complete(self, may_search: bool, goes_on: Callable[[float], bool]) -> None:
        instance, state = self.instance, self.state
        waiting = [job for job in jobs_by_rank(instance).tolist() if not state.placed[job]]
        effort = min(max(EFFORT_IN_ALL // max(1, len(waiting)), LEAST_EFFORT), MOST_EFFORT)
        effort = EFFORT_IN_HASTE if IN_HASTE.get() else effort
        for n, job in enumerate(waiting):
            give_way()
            if not (state.placed[job] or self._place_near(job)) and (
                instance.jobs["pinned"][job] or (may_search and goes_on(n / len(waiting)))
            ):
                self._make_room(job, effort)
        still_out = (job for job in self._turns if may_search and not state.placed[job] and goes_on(1))
        for job in islice(still_out, SECOND_TRIES):
            if job not in waiting:  # it has just been pushed out
                self._make_room(job, effort // SECOND_TRIES)
            if not state.placed[job]:
                self._go_before_lower_ranks(job, effort // SECOND_TRIES)
        place_in_turn(instance, state, jobs_by_rank(instance))

    @property
    def disturbed_units(self) -> Ints:
        return units_of(self.instance, (self.state.start != self.promised) | (self.state.start == NOWHERE))

    def _go_before_lower_ranks(self, job: int, effort: int) -> None:
        """For a large job, which no single move makes room for: all that ranks below it leaves, and comes back."""
        instance, state, before, placed = self.instance, self.state, self.starts, self.state.placed.copy()
        stays = (placed > 0) & ((instance.jobs["rank"] <= instance.jobs["rank"][job]) | (instance.jobs["pinned"] > 0))
        stays[self._with_predecessors(*np.flatnonzero(stays).tolist())] = True
        if not (leaving := [one for one in self._turns if placed[one] and not stays[one]]):
            return
        score = self.score
        self._restore(np.where(stays[instance.ops["job"]], before, NOWHERE), placed)
        if not self._place_near(job):
            self._make_room(job, effort)
        if state.placed[job]:
            for one in [
                one for one in leaving if not (state.placed[one] or place_from(instance, state, one, before, True))
            ]:
                if not state.placed[one]:
                    self._place_near(one)
        if self.score >= score:
            self._restore(before, placed)

    def _place_near(self, job: int) -> bool:
        """Else a little earlier, and then earlier still."""
        floors, own, back = self.promised.copy(), self._ops(job), 1
        while not place_from(self.instance, self.state, job, floors, False):
            if floors[own].max() <= 0:
                place_in_turn(self.instance, self.state, np.array([job]))  # with any predecessors that are out too
                return bool(self.state.placed[job])
            floors[own], back = self.promised[own] - back, back * 2
        return True

    def _make_room(self, job: int, effort: int) -> None:
        state, before, starts, placed = self.state, self.starts, self.starts, self.state.placed.copy()
        evaluation, gain = self.objective.new_evaluation(state), np.zeros(self.objective.size, np.int64)
        admit_jobs(self.instance, state, new_undo_log(self.instance), evaluation, np.array([job]), effort, gain, starts)
        if gain.any():
            touched = np.unique(self.instance.ops["job"][starts != before])
            self._restore(starts, np.where(np.isin(np.arange(len(placed)), touched), 1, placed))
            for other in touched[touched != job].tolist():
                self._draw_back(other)

    def _restore(self, starts: Ints, may_be_placed: Ints) -> None:
        """The fixed starts of a job that still waits for its turn do not make it placed."""
        restore(self.instance, self.state, starts)
        self.state.placed[:] &= may_be_placed

    def _draw_back(self, job: int) -> None:
        """Making room moves whole jobs, often further than they had to go."""
        before, score = self.starts, self.score
        is_whole = self.state.placed[job] and (before[self._ops(job)] != NOWHERE).all()
        if is_whole and (not place_from(self.instance, self.state, job, self.promised, False) or self.score > score):
            place_from(self.instance, self.state, job, before, True)
