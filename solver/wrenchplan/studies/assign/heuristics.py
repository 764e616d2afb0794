"""The two published rules of thumb, with their steps. Neither is always the best."""

from typing import NamedTuple

import numpy as np

from wrenchplan.model.pacing import give_way
from wrenchplan.model.words import counted, number
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.assign.table import Pair, Table
from wrenchplan.studies.effort import Effort

MOST_STARTS = 20


class Walk(NamedTuple):
    pairs: list[Pair]
    steps: list[str]


def fewest_options_first(table: Table, costs: Values) -> Walk:
    """Ties go to crews before jobs, and then by the order of the table. The partner is the cheapest."""
    costs, walk = costs.copy(), Walk([], [])
    of_crew, of_job = np.isfinite(costs).sum(axis=1), np.isfinite(costs).sum(axis=0)
    while of_crew.any():
        give_way()
        options = np.concatenate([of_crew, of_job])
        line = int(np.where(options > 0, options, costs.size + 1).argmin())
        if line < len(costs):
            crew, job = line, int(costs[line].argmin())
            step = f"{table.crews[crew]} has the fewest options ({options[line]}), and takes {table.jobs[job]}."
        else:
            crew, job = int(costs[:, line - len(costs)].argmin()), line - len(costs)
            step = f"{table.jobs[job]} has the fewest options ({options[line]}), and goes to {table.crews[crew]}."
        of_crew -= np.isfinite(costs[:, job])
        of_job -= np.isfinite(costs[crew])
        of_crew[crew] = of_job[job] = 0
        costs[crew], costs[:, job] = np.inf, np.inf
        walk.pairs.append((crew, job))
        walk.steps.append(step)
    return walk


def cheapest_pair_first(table: Table, costs: Values, is_longest: bool, effort: Effort) -> Walk:
    """Once from each of the cheapest pairs. The best walk is kept."""
    rising = np.argsort(costs, axis=None, kind="stable")[: np.isfinite(costs).sum()]
    crews, jobs = np.divmod(rising, costs.shape[1])
    walks, steps = list[list[Pair]](), []

    def worth(pairs: list[Pair]) -> tuple[float, ...]:
        own = [costs[pair] for pair in pairs]
        return -len(pairs), max(own) if is_longest else 0, sum(own)

    for start in range(min(MOST_STARTS, int((costs == costs.min()).sum()), len(rising))):
        if walks and effort.is_over():
            break
        pairs, left, place = [], np.stack([crews, jobs]), start
        while left.size:
            pairs.append((int(left[0, place]), int(left[1, place])))
            left, place = left[:, (left[0] != left[0, place]) & (left[1] != left[1, place])], 0
        walks.append(pairs)
        taken = ", ".join(
            f"{table.crews[c]} – {table.jobs[j]}" + (f" ({number(table.values[c, j])})" if table.has_costs else "")
            for c, j in pairs
        )
        total = f", total {number(sum(table.values[pair] for pair in pairs))}" if table.has_costs else ""
        steps.append(f"Start {start + 1}: {taken}: {counted(len(pairs), 'job')}{total}.")
    best = min(walks, key=worth, default=[])
    return Walk(best, [*steps, *[f"Start {walks.index(best) + 1} is kept." for _ in walks[1:2]]])
