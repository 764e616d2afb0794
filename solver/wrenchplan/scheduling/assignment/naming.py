"""Names for one schedule, whose times stay as they are."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from wrenchplan.scheduling.compilation.interpreter import IN_HASTE
from wrenchplan.scheduling.kernel.naming import MOST_SWAPPED, free_people_for, swap_people, sweep
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, Table
from wrenchplan.scheduling.kernel.simd import WIDTH
from wrenchplan.scheduling.kernel.team_choice import FOR_NAMING, ONLY_EARLIER
from wrenchplan.scheduling.kernel.workforce import BOOKED, COUNT, END, FIRST, STEPS, WHO, Workforce, new_teams, no_turns

STEPS_PER_SECOND = 150_000_000  # of Teams.marks[STEPS], roughly
INTERPRETED_STEPS_PER_SECOND = 100_000
CHAIN_LENGTHS = (4, 16, 64, 256, 1024, 4096)
STEPS_FOR_A_TURN = 60_000  # of swapping; a small plan gains nothing from more
LEAST_SHARE = 300  # with less than one in so many of those steps, it changes nothing worth its time
COOLING_STAGES = 24
FIRST_TEMPERATURE, WITH_EARLIER_NAMES, LAST_TEMPERATURE = 30.0, 300.0, 3.0


def steps_in(seconds: float) -> int:
    return int(seconds * (INTERPRETED_STEPS_PER_SECOND if IN_HASTE.get() else STEPS_PER_SECOND))


class Naming:
    def __init__(self, workforce: Workforce, first: Ints, end: Ints, seed: int = 0) -> None:
        """Takes each operation's slots, or NOWHERE."""
        self.workforce, self.first, self.end, self.teams = workforce, first, end, new_teams(workforce, seed)
        ops = np.flatnonzero((first < end) & (workforce.teams["places"] < workforce.teams["places_end"]))
        # Of those that start together, a step that follows another has the first choice, and then the longest.
        self.ops = ops[np.lexsort((-end[ops], workforce.teams["sibling"][ops] == NOWHERE, first[ops]))]

    @property
    def unstaffed(self) -> Ints:
        return np.asarray(self.ops[self.teams.booked[self.ops] != BOOKED])

    @property
    def has_earlier_names(self) -> bool:
        """For most of the work."""
        teams = self.workforce.teams[self.ops]
        return bool(2 * np.count_nonzero(teams["earlier"] < teams["earlier_end"]) > len(teams))

    def keep(self, turns: Table) -> None:
        """Starts from these, where they are for the same times."""
        self.teams.turns[:] = turns
        heading = turns[self.workforce.teams["turns"][self.ops]]
        same = self.ops[(heading[:, FIRST] == self.first[self.ops]) & (heading[:, END] == self.end[self.ops])]
        sweep(self.workforce, self.teams, self.first, self.end, same, FOR_NAMING)

    def prefer(self, turns: Ints) -> "Naming":
        """These are tried first, but for operations with a hand-over in them."""
        ops = np.setdiff1d(turns[:, 0], [op for op, _ in hand_overs(self.workforce, turns, self.end)]).astype(np.int64)
        self.teams.turns[:] = as_table(self.workforce, turns, ops, self.first, self.end)
        return self

    def fill(self, steps: int, ops: Ints | None = None, longest_chain: int = FAR) -> None:
        """Gives each operation a team that nobody leaves, as far as that is found within the steps."""
        workforce, teams, ops = self.workforce, self.teams, self.ops if ops is None else ops
        began = teams.marks[STEPS]
        had = ops[workforce.teams["earlier"][ops] < workforce.teams["earlier_end"][ops]]
        for own, mode in ((had, ONLY_EARLIER), (had, FOR_NAMING), (ops, FOR_NAMING)):
            sweep(workforce, teams, self.first, self.end, own, mode)
        until = teams.marks[STEPS] + max(steps, teams.marks[STEPS] - began)  # a large plan needs more
        for length in CHAIN_LENGTHS:
            if length <= min(longest_chain, 64 * len(ops)):
                free_people_for(workforce, teams, self.first, self.end, ops, length, until - teams.marks[STEPS])

    def improve(self, steps: int, goes_on: Callable[[float], bool] = lambda _: True, heat: float = 1) -> None:
        """By simulated annealing, which never ends worse than it began."""
        workforce, teams, before, risen = self.workforce, self.teams, self.teams.turns.copy(), 0.0
        enough = STEPS_FOR_A_TURN * len(self.turns())
        steps, scratch = min(steps, enough), (np.zeros(MOST_SWAPPED + 1, np.int64), np.zeros(len(self.first), np.int64))
        first = (
            (WITH_EARLIER_NAMES if self.has_earlier_names else FIRST_TEMPERATURE)
            * heat
            * math.sqrt(steps / max(1, enough))
        )
        cooling = [
            *np.geomspace(max(first, LAST_TEMPERATURE), LAST_TEMPERATURE, COOLING_STAGES - 3).tolist(),
            0.0,
            0.0,
            0.0,
        ]
        for stage, temperature in enumerate(cooling if steps > enough // LEAST_SHARE else ()):
            if goes_on(stage / COOLING_STAGES):
                risen += swap_people(workforce, teams, self.ops, *scratch, temperature, steps // COOLING_STAGES)
        if risen > -1e-3:
            self.teams, staffed = new_teams(workforce), self.ops[teams.booked[self.ops] == BOOKED]
            self.teams.turns[:] = before
            sweep(workforce, self.teams, self.first, self.end, staffed, FOR_NAMING)

    def fill_by_rank(self, steps: int, ranks: Ints) -> None:
        """What stays without a team is then the work with the highest number."""
        levels = np.unique(ranks[self.ops])
        for rank in levels:
            self.fill(steps // len(levels), self.ops[ranks[self.ops] == rank])

    def turns(self) -> Ints:
        """Rows of an operation and the columns of a turn."""
        op_of, turns = self.workforce.op_of, self.teams.turns
        heading = self.workforce.teams["turns"][op_of]
        nth = np.arange(len(op_of)) - heading
        live = (self.teams.booked[op_of] == BOOKED) & (nth > 0) & (nth <= turns[heading, COUNT])
        return np.column_stack((op_of[live], turns[live]))


def with_room_for(workforce: Workforce, turns: Ints) -> Workforce:
    """Hand-overs take more turns than a team otherwise can."""
    teams = workforce.teams.copy()
    rows = np.maximum(teams["turns_end"] - teams["turns"], 1 + np.bincount(turns[:, 0], minlength=len(teams)))
    teams["turns"], teams["turns_end"] = rows.cumsum() - rows, rows.cumsum()
    return workforce._replace(teams=teams, op_of=np.repeat(np.arange(len(teams)), rows))


def as_table(workforce: Workforce, turns: Ints, ops: Ints, first: Ints, end: Ints) -> Table:
    """From rows of an operation and the columns of a turn. Only the `ops` count as having their teams."""
    turns, table, heading = turns[np.isin(turns[:, 0], ops)], no_turns(workforce), workforce.teams["turns"]
    turns = turns[np.argsort(turns[:, 0], kind="stable")]
    table[heading[turns[:, 0]] + 1 + np.arange(len(turns)) - np.searchsorted(turns[:, 0], turns[:, 0])] = turns[:, 1:]
    table[heading, COUNT] = np.bincount(turns[:, 0], minlength=len(heading))
    table[heading[ops], FIRST], table[heading[ops], END] = first[ops], end[ops]
    return table


def hand_overs(workforce: Workforce, turns: Ints, end: Ints) -> Iterator[tuple[int, int]]:
    """Each operation that somebody leaves while on duty, with the one that they go to, or NOWHERE."""
    turns = turns[np.lexsort((turns[:, 1 + FIRST], turns[:, 1 + WHO]))]
    ops, people, slots = turns[:, 0], turns[:, 1 + WHO].copy(), turns[:, 1 + END]
    is_on_duty = workforce.duties[workforce.people["duty"][people], slots // WIDTH] >> slots % WIDTH & 1 > 0
    for op, person, _, _, slot in turns[(slots < end[ops]) & is_on_duty].tolist():
        own = turns[slice(*np.searchsorted(people, [person, person + 1]))]
        doing = own[(own[:, 1 + FIRST] <= slot) & (slot < own[:, 1 + END]), 0].tolist()
        if op not in doing:
            yield op, doing[-1] if doing else NOWHERE
