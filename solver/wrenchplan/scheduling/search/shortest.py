"""The goal Shortest: all the work that can be done, and then the earliest finish."""

import numpy as np

from wrenchplan.scheduling.bounds.finish import finish_bound
from wrenchplan.scheduling.kernel.arrays import NOWHERE
from wrenchplan.scheduling.kernel.placing import lay_out
from wrenchplan.scheduling.kernel.population import BEST_COST, new_population
from wrenchplan.scheduling.kernel.shortening import shorten
from wrenchplan.scheduling.search.priority import PrioritySearch
from wrenchplan.scheduling.search.record import entry_of
from wrenchplan.scheduling.search.team import EFFORT_PER_CALL, Stint, Team


class ShortestSearch:
    def __init__(self, team: Team) -> None:
        self.team, self.net = team, team.net
        self.bound = 0

    def run(self) -> None:
        team = self.team
        PrioritySearch(team, shortest=True).fill_ranks(team.seconds_left / 2)
        self.bound = finish_bound(self.net, team.record.best.starts, self._reached)
        if self._reached > self.bound:
            team.run(team.seconds_left, self._evolve)

    @property
    def _reached(self) -> int:
        return self.team.record.best.score[self.net.ranks + 1]

    def _evolve(self, stint: Stint) -> None:
        net, board, record = self.net, stint.hand.board, self.team.record
        guide, best_starts = record.best.starts, record.best.starts.copy()
        length = len(np.unique(net.ops["block"][guide != NOWHERE]))
        size = int(np.clip(stint.seconds * 20_000 / len(net.ops), 8, 200))
        population = new_population(size, length, len(net.blocks), int(board.dice[0]))
        work, reached = np.zeros((2, len(net.ops)), np.int64), self._reached
        while stint.goes_on:
            shorten(net, board, population, guide, best_starts, work, EFFORT_PER_CALL)
            if population.marks[BEST_COST] < reached:
                reached = population.marks[BEST_COST]
                lay_out(net, board, best_starts)
                record.offer(entry_of(net, board, True))
                if reached <= self.bound:
                    stint.end_round()
