"""The genetic algorithm for the makespan. Each worker evolves an island, and between rounds members migrate."""

import math
from collections.abc import Iterator

import numpy as np

from wrenchplan.scheduling.instance.flattening import Flattening, padded_links
from wrenchplan.scheduling.kernel.arrays import EFFORT, Instance, has_people
from wrenchplan.scheduling.kernel.flat import Counts
from wrenchplan.scheduling.kernel.genetic import (
    PLACINGS_PER_EFFORT,
    TIE_BITS,
    evolve,
    evolve_flat,
    list_by_time,
    place_forwards,
)
from wrenchplan.scheduling.kernel.population import (
    ALIVE,
    BEST_COST,
    LEAST_DISTANCE,
    SEEDED,
    STAMP,
    VACANT,
    WIDEST_CUT,
    Population,
    immigrate,
)
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, new_rng, owners_of
from wrenchplan.scheduling.kernel.tools import RADIX
from wrenchplan.scheduling.kernel.workforce import CHAIN_LENGTH, NOISE
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.search.completing import resume
from wrenchplan.scheduling.search.workers import EFFORT_PER_CALL, EFFORT_PER_SECOND, TimeSlice, Worker, WorkerPool

FIRST_DISTANCE = 0.3  # of the mean distance between the first, random members
WIDEST_SHARE = 0.7  # of a list, that a child takes from its father
SIZE_FACTOR = 2.0
LARGEST_POPULATION = 400
# With people: the lengths of chain by which a job may free them, and the chance in their choice. Each batch draws one.
CHAINS, NOISES = (12, 24), (0, 20)
INHERITED_SHARE = 0.5  # of its first members, which come from the search that counted heads
SLOWER_WITH_PEOPLE = 10


class GeneticAlgorithm:
    """Over `seconds` of the pool's time, for the operations that the best schedule now holds."""

    def __init__(self, pool: WorkerPool, seconds: float, enough: int) -> None:
        self.pool, self.instance, self.seconds = pool, pool.instance, seconds
        self.enough = enough  # a finish that cannot be beaten
        self.began, starts = pool.seconds_used, pool.incumbent.best.starts
        self.blocks = np.unique(self.instance.ops["block"][starts != NOWHERE])
        resume(self.instance, pool.workers[0].state, starts, pool.incumbent.best.turns)
        flattening = Flattening(self.instance, pool.workers[0].state)
        self.flattening = flattening if flattening.applies else None
        self.calendar = int(np.bincount(self.instance.ops["calendar"], self.instance.ops["duration"]).argmax())
        self.time_shift = max(0, pool.incumbent.finish.bit_length() - 12)  # so that times fit into 16 bits
        placings = seconds * len(pool.workers) * EFFORT_PER_SECOND * (PLACINGS_PER_EFFORT if self.flattening else 1)
        placings /= SLOWER_WITH_PEOPLE if has_people(self.instance) else 1
        self.size = int(np.clip(SIZE_FACTOR * math.sqrt(placings) / (len(self.blocks) + 30), 4, LARGEST_POPULATION))
        self._islands = [_Island(self, worker) for worker in pool.workers]

    def work(self, time_slice: TimeSlice) -> None:
        self._islands[time_slice.worker.number].work(time_slice)

    def leave_parents(self) -> None:
        """For the search with people, where this one has counted heads."""
        if not has_people(self.instance):
            members = [(cost, own[0]) for one in self._islands for cost, own in one.members()]
            self.pool.parents = self.blocks, [own for _, own in sorted(members, key=lambda member: member[0])]

    def migrate(self) -> None:
        emigrants = [island.emigrants() for island in self._islands]
        for number, island in enumerate(self._islands if len(self._islands) > 1 else ()):
            if island.is_full:
                immigrate(island.population, *emigrants[number - 1])
            island.migrated_at = int(island.population.marks[STAMP])
            island.population.marks[STAMP] += 1


class _Island:
    def __init__(self, algorithm: GeneticAlgorithm, worker: Worker) -> None:
        self._algorithm, self._worker, self._incumbent = algorithm, worker, algorithm.pool.incumbent
        self._flat = algorithm.flattening.flat() if algorithm.flattening else None
        self.population = new_population(algorithm.instance, algorithm.blocks, algorithm.size, worker.new_seed())
        if self._flat:
            self.population = self.population._replace(links=self._flat.links, link_unit=self._flat.link_op)
        self._best_starts = self._incumbent.best.starts.copy()
        self._level = self._incumbent.objective.level_of(MAKESPAN)
        blocks, parents = algorithm.pool.parents
        is_heir = has_people(algorithm.instance) and np.array_equal(blocks, algorithm.blocks)
        self._parents = parents[worker.number :: len(algorithm.pool.workers)][
            : int(algorithm.size * INHERITED_SHARE) * is_heir
        ]
        self._first_distance, self._aim, self._reached, self.migrated_at = 0.0, FAR, FAR, 0

    @property
    def is_full(self) -> bool:
        return bool(self.population.marks[ALIVE] == len(self.population.cost))

    @property
    def _best_length(self) -> int:
        return int(self.population.marks[BEST_COST]) >> (TIE_BITS if self._flat else 0)

    def members(self) -> Iterator[tuple[int, Counts]]:
        alive = self.population.marks[ALIVE]
        return zip(self.population.cost[:alive].tolist(), self.population.lists[:alive], strict=True)

    def emigrants(self) -> tuple[np.ndarray, ...]:
        population = self.population
        new = np.flatnonzero((population.born > self.migrated_at) & (population.cost < VACANT) & self.is_full)
        return population.lists[new], population.times[new], population.cost[new]

    def work(self, time_slice: TimeSlice) -> None:
        algorithm, population, state = self._algorithm, self.population, self._worker.state
        if time_slice.best.score[self._level] < self._reached:  # found by other means, or by the rule
            self._aim_below(time_slice.best.score[self._level])
            resume(algorithm.instance, state, time_slice.best.starts, time_slice.best.turns)
            list_by_time(algorithm.instance, state, population, algorithm.blocks, 0)
            population.marks[SEEDED] = 1
        while time_slice.goes_on:
            if self.is_full and not self._first_distance:
                self._first_distance = np.abs(np.diff(population.times.astype(np.int64), axis=0)).sum(axis=1).mean()
            share_left = 1 - (time_slice.pool_seconds - algorithm.began) / algorithm.seconds
            population.marks[LEAST_DISTANCE] = FIRST_DISTANCE * self._first_distance * max(0, share_left)
            effort = EFFORT_PER_CALL if self.is_full else len(algorithm.blocks)
            if self._parents and not population.marks[SEEDED]:
                population.child[0], population.marks[SEEDED] = self._parents.pop(0), 1
            if has_people(algorithm.instance):
                choices = self._worker.rng.choice(CHAINS), self._worker.rng.choice(NOISES)
                state.teams.marks[[CHAIN_LENGTH, NOISE]] = choices
            if self._flat:
                state.marks[EFFORT] += evolve_flat(self._flat, population, algorithm.time_shift, effort)
            else:
                evolve(
                    algorithm.instance,
                    state,
                    population,
                    algorithm.blocks,
                    self._best_starts,
                    algorithm.calendar,
                    algorithm.time_shift,
                    effort,
                )
            state.teams.marks[[CHAIN_LENGTH, NOISE]] = 0
            if self._best_length <= self._aim:
                self._offer(time_slice)

    def _aim_below(self, finish: int) -> None:
        self._reached, self._aim = finish, finish - 1
        if self._flat and self._algorithm.flattening:
            self._aim = self._algorithm.flattening.aim(self._flat, finish)
            self.population.marks[BEST_COST] = self._aim + 1 << TIE_BITS

    def _offer(self, time_slice: TimeSlice) -> None:
        instance, state, finish = self._algorithm.instance, self._worker.state, self._reached
        if not self._flat:
            resume(instance, state, self._best_starts, state.teams.best_turns)
        # The fast path's list is placed under every rule, this time.
        if not self._flat or not place_forwards(instance, state, self._algorithm.blocks, self.population.best, 0):
            solution = time_slice.objective.solution(state)
            finish = min(finish, solution.score[self._level])
            time_slice.offer(solution)
        self._aim_below(finish)
        if not self._flat:
            self._aim = min(self._aim, self._best_length - 1)
        if finish <= self._algorithm.enough:
            time_slice.end_round()


def new_population(instance: Instance, blocks: Ints, size: int, seed: int) -> Population:
    count, unit_of = len(blocks), np.full(len(instance.blocks), NOWHERE)
    unit_of[blocks] = np.arange(count)
    unit = unit_of[instance.ops["block"]]
    after = unit[owners_of(instance.ops, "before")]
    before = unit[instance.links["op"][: len(after)]]
    between = (before != after) & (before != NOWHERE) & (after != NOWHERE)
    links, link_unit, _ = padded_links(count, before[between], after[between], after[between])
    population = Population(
        links=links,
        link_unit=link_unit,
        length=np.add.reduceat(instance.ops["duration"], instance.blocks["ops"])[blocks],
        lists=np.zeros((size, 2, count), np.uint32),
        times=np.zeros((size, count), np.int16),
        cost=np.zeros(size, np.int64),
        born=np.zeros(size, np.int64),
        child=np.zeros((2, count), np.uint32),
        child_times=np.zeros(count, np.int16),
        best=np.zeros(count, np.uint32),
        seen=np.zeros(count + 1, np.int64),
        keys=np.zeros(count + 1, np.int64),
        scratch=np.zeros(count + RADIX, np.uint32),
        marks=np.zeros(WIDEST_CUT + 1, np.int64),
        rng=new_rng(seed),
    )
    population.marks[[BEST_COST, WIDEST_CUT]] = VACANT, max(2, int(count * WIDEST_SHARE))
    return population
