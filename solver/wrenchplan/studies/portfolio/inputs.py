"""The sheets of the portfolio, read as every start that a job could have."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, refusal, refuse_errors
from wrenchplan.model.size_limits import MOST_PORTFOLIO_CELLS, past_limit
from wrenchplan.model.timeline import Numbers
from wrenchplan.model.words import counted
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.study_tables import AVAILABLE, JOB_NEEDS, JOB_TYPES
from wrenchplan.studies.listing import Line, needed_lines

MOST_OF_A_JOB = 1_000_000
USUAL_LOSS = 2.0  # without any, a weight would say whether a job is done, and not when


class Book(NamedTuple):
    """`job`, `period`, `weight` and `use` have an entry for each start that a job can have. Periods count from 0."""

    resources: list[Line]
    jobs: list[Line]
    lengths: list[int]
    available: Values  # by resource and period
    idle_costs: Values
    least: Numbers
    most: Numbers
    job: Numbers
    period: Numbers
    weight: Values
    use: Values  # by start, resource and period

    @property
    def is_fixed(self) -> Numbers:
        return np.array([line["Fixed start"] is not None for line in self.jobs])[self.job]


def _lasting(values: tuple[float, ...], count: int) -> Values:
    return np.array([*values, *[values[-1]] * count][:count])


def book_of(plan: Plan, problems: list[Problem]) -> Book:
    resources, jobs, needs = (needed_lines(form, plan, problems) for form in (AVAILABLE, JOB_TYPES, JOB_NEEDS))
    count = max((len(line["By period"]) for line in resources), default=1)
    refuse_errors(problems)
    row = {line["Resource"]: n for n, line in enumerate(resources)}
    profiles: dict[str, dict[int, tuple[float, ...]]] = {line["Job"]: {} for line in jobs}
    for line in needs:
        profiles[line["Job"]][row[line["Resource"]]] = line["By period"]
    lengths, starts = [max(map(len, profiles[line["Job"]].values()), default=0) for line in jobs], []
    windows = ((*_window(line, length, count), max(1, length)) for line, length in zip(jobs, lengths, strict=True))
    choices = sum(max(1, last - first - length + 2) for first, last, length in windows)
    if (cells := choices * len(resources) * count) > MOST_PORTFOLIO_CELLS:
        message = (
            f"{choices:,} possible starts of jobs, {len(resources):,} resources and {count:,} periods make "
            f"{past_limit(cells, 'entries', MOST_PORTFOLIO_CELLS)}; use longer periods, or fewer jobs"
        )
        raise refusal("too-large", message, max(resources, key=lambda line: len(line["By period"])).place("By period"))
    for n, (line, length) in enumerate(zip(jobs, lengths, strict=True)):
        problems += _faults(line, length, count, any(map(any, profiles[line["Job"]].values())))
        first, last = _window(line, length, count)
        weights = _lasting(line["Weight"], count) * (1 - line["Loss a period (%)"] / 100) ** np.arange(count)
        starts += [(n, period, weights[period]) for period in range(first - 1, last - max(1, length) + 1)]
    refuse_errors(problems)
    use = np.zeros((len(starts), len(resources), count))
    for n, (job, period, _) in enumerate(starts):
        for resource, amounts in profiles[jobs[job]["Job"]].items():
            use[n, resource, period : period + len(amounts)] = amounts
    least = np.array([max(line["Least"], line["Fixed start"] is not None) for line in jobs])
    limits = [min(line["Most"], MOST_OF_A_JOB) for line in jobs]
    most = np.where([bool(line["Fixed start"]) for line in jobs], least, limits).astype(np.int64)
    available = np.array([_lasting(line["By period"], count) for line in resources])
    idle_costs = np.array([line["Idle cost"] for line in resources])
    of_job, in_period, weight = map(np.array, zip(*starts, strict=True))
    return Book(resources, jobs, lengths, available, idle_costs, least, most, of_job, in_period, weight, use)


def _window(line: Line, length: int, count: int) -> tuple[int, int]:
    if line["Fixed start"]:
        return line["Fixed start"], min(line["Fixed start"] + length - 1, count)
    return line["First period"], min(line["Last period"] or count, count)


def _faults(line: Line, length: int, count: int, has_needs: bool) -> Iterator[Problem]:
    name, (first, last) = line["Job"], _window(line, length, count)
    if not has_needs:
        yield line.problem("Job", "no-needs", f"{name} needs nothing; give it a row in {JOB_NEEDS.sheet}")
    elif last - first + 1 < length:
        heading = "Fixed start" if line["Fixed start"] else "Last period" if line["Last period"] else "First period"
        takes = counted(length, "period")
        message = f"{name} takes {takes}, but starts in {first} at the earliest and must end in {last}"
        yield line.problem(heading, "short-window", message)
    if line["Least"] > line["Most"]:
        yield line.problem("Least", "least-above-most", f"{name}'s Least is above its Most, {line['Most']}")
