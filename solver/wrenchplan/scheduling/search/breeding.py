"""The population search for the goal Shortest. Each hand breeds a population, and between rounds they trade members."""

import math

import numpy as np

from wrenchplan.scheduling.flattening import Flattening, padded_links
from wrenchplan.scheduling.kernel.arrays import EFFORT, FAR, NOWHERE, Ints, Net, new_dice
from wrenchplan.scheduling.kernel.flat_shortening import PLACINGS_PER_EFFORT, TIE_BITS, shorten_flat
from wrenchplan.scheduling.kernel.placing import lay_out
from wrenchplan.scheduling.kernel.population import (
    ALIVE,
    BEST_COST,
    LEAST_DISTANCE,
    SEEDED,
    STAMP,
    VACANT,
    WIDEST_CUT,
    Population,
    take_in,
)
from wrenchplan.scheduling.kernel.shortening import list_by_time, place_forwards, shorten
from wrenchplan.scheduling.search.record import entry_of
from wrenchplan.scheduling.search.team import EFFORT_PER_CALL, EFFORT_PER_SECOND, Hand, Stint, Team

FIRST_DISTANCE = 0.3  # of the mean distance between the first, random members
WIDEST_SHARE = 0.7  # of a list, that a child takes from its father
SIZE_FACTOR = 2.0
LARGEST_POPULATION = 400


class Breeding:
    """Over `seconds` of the team's time, for the operations that the best schedule now holds."""

    def __init__(self, team: Team, seconds: float, enough: int) -> None:
        self.team, self.net, self.seconds = team, team.net, seconds
        self.enough = enough  # a finish that cannot be beaten
        self.began, starts = team.seconds_used, team.record.best.starts
        self.blocks = np.unique(self.net.ops["block"][starts != NOWHERE])
        lay_out(self.net, team.hands[0].board, starts)
        flattening = Flattening(self.net, team.hands[0].board)
        self.flattening = flattening if flattening.applies else None
        self.time_shift = max(0, team.record.finish.bit_length() - 12)  # so that times fit into 16 bits
        placings = seconds * len(team.hands) * EFFORT_PER_SECOND * (PLACINGS_PER_EFFORT if self.flattening else 1)
        self.size = int(np.clip(SIZE_FACTOR * math.sqrt(placings) / (len(self.blocks) + 30), 4, LARGEST_POPULATION))
        self._islands = [_Island(self, hand) for hand in team.hands]

    def work(self, stint: Stint) -> None:
        self._islands[stint.hand.number].work(stint)

    def trade(self) -> None:
        newcomers = [island.newcomers() for island in self._islands]
        for number, island in enumerate(self._islands if len(self._islands) > 1 else ()):
            if island.is_full:
                take_in(island.population, *newcomers[number - 1])
            island.traded_at = int(island.population.marks[STAMP])
            island.population.marks[STAMP] += 1


class _Island:
    def __init__(self, breeding: Breeding, hand: Hand) -> None:
        self._breeding, self._hand, self._record = breeding, hand, breeding.team.record
        self._flat = breeding.flattening.flat() if breeding.flattening else None
        self.population = new_population(breeding.net, breeding.blocks, breeding.size, hand.new_seed())
        if self._flat:
            self.population = self.population._replace(links=self._flat.links, link_unit=self._flat.link_op)
        self._best_starts, self._keys = self._record.best.starts.copy(), np.zeros(len(breeding.net.ops), np.int64)
        self._first_distance, self._offered, self._reached, self.traded_at = 0.0, FAR, FAR, 0

    @property
    def is_full(self) -> bool:
        return bool(self.population.marks[ALIVE] == len(self.population.cost))

    @property
    def _best_length(self) -> int:
        return int(self.population.marks[BEST_COST]) >> (TIE_BITS if self._flat else 0)

    def newcomers(self) -> tuple[np.ndarray, ...]:
        population = self.population
        new = np.flatnonzero((population.born > self.traded_at) & (population.cost < VACANT) & self.is_full)
        return population.lists[new], population.times[new], population.cost[new]

    def work(self, stint: Stint) -> None:
        breeding, population, board = self._breeding, self.population, self._hand.board
        if stint.first_best.score[breeding.net.ranks + 1] < self._reached:  # found by other means, or by the rule
            self._reached = stint.first_best.score[breeding.net.ranks + 1]
            lay_out(breeding.net, board, stint.first_best.starts)
            list_by_time(breeding.net, board, population, breeding.blocks, 0)
            population.marks[SEEDED] = 1
        while stint.goes_on:
            if self.is_full and not self._first_distance:
                self._first_distance = np.abs(np.diff(population.times.astype(np.int64), axis=0)).sum(axis=1).mean()
            share_left = 1 - (stint.team_seconds - breeding.began) / breeding.seconds
            population.marks[LEAST_DISTANCE] = FIRST_DISTANCE * self._first_distance * max(0, share_left)
            effort = EFFORT_PER_CALL if self.is_full else len(breeding.blocks)
            if self._flat:
                board.marks[EFFORT] += shorten_flat(self._flat, population, breeding.time_shift, effort)
            else:
                shorten(
                    breeding.net,
                    board,
                    population,
                    breeding.blocks,
                    self._best_starts,
                    self._keys,
                    breeding.time_shift,
                    effort,
                )
            if self._best_length < self._offered:
                self._offer(stint)

    def _offer(self, stint: Stint) -> None:
        net, board = self._breeding.net, self._hand.board
        self._offered = self._best_length
        if not self._flat:
            lay_out(net, board, self._best_starts)
        elif place_forwards(net, board, self._breeding.blocks, self.population.best):  # under every rule, this time
            return
        entry = entry_of(net, board, True)
        self._reached = min(self._reached, entry.score[net.ranks + 1])
        self._record.offer(entry)
        if self._reached <= self._breeding.enough:
            stint.end_round()


def new_population(net: Net, blocks: Ints, size: int, seed: int) -> Population:
    count, unit_of = len(blocks), np.full(len(net.blocks), NOWHERE)
    unit_of[blocks] = np.arange(count)
    unit = unit_of[net.ops["block"]]
    after = np.repeat(unit, net.ops["before_end"] - net.ops["before"])
    before = unit[net.links["op"][: len(after)]]
    between = (before != after) & (before != NOWHERE) & (after != NOWHERE)
    links, link_unit, _ = padded_links(count, before[between], after[between], after[between])
    population = Population(
        links=links,
        link_unit=link_unit,
        length=np.add.reduceat(net.ops["duration"], net.blocks["ops"])[blocks],
        lists=np.zeros((size, 2, count), np.uint32),
        times=np.zeros((size, count), np.int16),
        cost=np.zeros(size, np.int64),
        born=np.zeros(size, np.int64),
        child=np.zeros((2, count), np.uint32),
        child_times=np.zeros(count, np.int16),
        best=np.zeros(count, np.uint32),
        seen=np.zeros(count + 1, np.int64),
        keys=np.zeros(count + 1, np.int64),
        marks=np.zeros(WIDEST_CUT + 1, np.int64),
        dice=new_dice(seed),
    )
    population.marks[[BEST_COST, WIDEST_CUT]] = VACANT, max(2, int(count * WIDEST_SHARE))
    return population
