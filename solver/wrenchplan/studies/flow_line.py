"""The order of sites that pass through the same trades, where work on a site never waits (Lubecki's method)."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import HOUR
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import refusal, refuse_errors
from wrenchplan.model.records import Cell
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import listed, number
from wrenchplan.schema.matrix import Values, chosen_matrices
from wrenchplan.schema.study_tables import FLOW_LINE
from wrenchplan.studies.answer import Answer, named_rows, tidy
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.sequence.route import shortest_route

MOST_SITES = 300


@dataclass(frozen=True, kw_only=True, eq=False)
class FlowLine(Answer):
    sites: Sequence[str]
    trades: Sequence[str]
    durations: Values
    order: Sequence[int]

    def times(self, order: Sequence[int]) -> Values:
        return passing_times(self.durations, order)


def delays(durations: Values) -> Values:
    """[a, b]: how long after site a's start site b can start."""
    done = durations.cumsum(axis=1)
    return np.array([(own - (done - durations)).max(axis=1) for own in done])


def passing_times(durations: Values, order: Sequence[int]) -> Values:
    """For each site in turn, when each trade begins there, and last when the site is done."""
    own = durations[list(order)]
    starts = np.append(0, np.diagonal(delays(own), 1).cumsum())
    return np.asarray(starts[:, None] + np.pad(own.cumsum(axis=1), ((0, 0), (1, 0))))


def answer(plan: Plan, effort: Effort) -> FlowLine:
    _, (matrix, *_), problems = chosen_matrices(plan, None, FLOW_LINE.sheet)
    problems += matrix.name_problems(is_square=False)
    durations = np.nan_to_num(matrix.values(FLOW_LINE.kind.read, problems))
    refuse_errors(problems)
    sites, listed_order, gaps = matrix.rows, list(range(len(durations))), delays(durations)
    lengths = np.pad(gaps, (0, 1))  # from a depot to the first site is nothing, and back the last site's duration
    lengths[:-1, -1] = durations.sum(axis=1)
    route = shortest_route(lengths, len(sites), effort)
    found = route.order[1:] if route.order else listed_order
    order = min(listed_order, found, key=lambda one: passing_times(durations, one).max())
    times, as_listed = passing_times(durations, order), tidy(passing_times(durations, listed_order).max())
    total, idle = tidy(times.max()), times[-1, 1:] - times[0, :-1] - durations.sum(axis=0)
    rows = [(n + 1, sites[site], tidy(times[n, 0]), tidy(times[n, -1]), len(sites) - n) for n, site in enumerate(order)]
    quality = "the shortest possible" if route.is_proven else f"no order takes less than {number(route.least_hours)}"
    waits = [(site, *(tidy(gap) if a != b else None for b, gap in enumerate(gaps[a]))) for a, site in enumerate(sites)]
    return FlowLine(
        headline=f"Total time {number(total)}: {quality}",
        sentences=[
            f"The order is {listed([sites[site] for site in order], 12)}.",
            f"As listed, the sites take {number(as_listed)}.",
            f"{matrix.columns[int(idle.argmax())]} waits longest between sites: {number(idle.max())} in all.",
        ],
        tables=[
            ResultTable("Order", ("Turn", "Site", "Start", "Finish", "Weight"), rows),
            ResultTable("Starts", ("Site", *matrix.columns), named_rows((sites[n] for n in order), times[:, :-1])),
            ResultTable("Delays", ("After", *sites), waits),
        ],
        data={
            "status": "optimal" if route.is_proven else "feasible",
            "order": [sites[site] for site in order],
            "total": total,
            "total_as_listed": as_listed,
            "weights": {row[1]: row[4] for row in rows},
        },
        warnings=problems,
        sites=sites,
        trades=matrix.columns,
        durations=durations,
        order=order,
    )


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    """The selected orders are the sites, and their first, second and further operations the columns."""
    backlog = Backlog(plan)
    orders = dict.fromkeys(backlog.tasks[key].order.id for key in selection if key in backlog.tasks)
    if not 1 < len(orders) <= MOST_SITES:
        raise refusal("selection", f"first select 2 to {MOST_SITES} orders on the Backlog or the Schedule page")
    steps, columns = [backlog.tasks_of[order] for order in orders], []
    for n in range(max(map(len, steps))):
        trades = {need.resource for own in steps if n < len(own) for need in own[n].operation.needs[:1]}
        columns.append(f"{n + 1}. {trades.pop()}" if len(trades) == 1 else f"Step {n + 1}")
    lines: list[Sequence[Cell]] = [
        (order, *(task.minutes / HOUR if task.to_do else 0.0 for task in own))
        for order, own in zip(orders, steps, strict=True)
    ]
    return [OtherSheet.of(FLOW_LINE.sheet, [("Site", *columns), *lines])]
