"""A medium-term plan in words and tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import Cell
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import counted, day_words, listed, number
from wrenchplan.scheduling.outcome import Result
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.answer import named_rows, tidy
from wrenchplan.studies.medium_term.inputs import Outlook
from wrenchplan.studies.medium_term.model import extents
from wrenchplan.studies.medium_term.windows import Work

MOST_SHORTAGES = 20


@dataclass(frozen=True, eq=False)
class Outcome:
    """Hours are by resource and period."""

    outlook: Outlook
    work: Work
    shares: Values
    overtime: Values
    subcontracted: Values
    lacking: Values

    @cached_property
    def load(self) -> Values:
        return self.work.activities.hours.T @ self.shares

    @cached_property
    def costs(self) -> Values:
        return np.asarray(
            self.overtime * self.outlook.prices[0, :, None] + self.subcontracted * self.outlook.prices[1, :, None]
        )

    @cached_property
    def periods(self) -> list[str]:
        clock = self.outlook.timeline.backlog.clock
        return [day_words(clock.moment(cut)).partition(" ")[2] for cut in self.outlook.cuts[:-1].tolist()]

    def shortages(self) -> Iterator[Problem]:
        work = self.work
        for resource, period in np.argwhere(self.lacking > 0.01)[:MOST_SHORTAGES].tolist():
            name, hours = self.outlook.resources[resource], work.activities.hours[:, resource] * self.shares[:, period]
            orders = dict.fromkeys(work.orders[work.order[n]] for n in np.argsort(-hours) if hours[n])
            message = (
                f"{name} is {number(self.lacking[resource, period])} h short in period {period + 1}, with all the "
                f"extra hours that are allowed; allow more, or widen the window of {listed(list(orders), 3)}"
            )
            yield self.outlook.extra[name].problem("Most overtime (h)", "short-of-hours", message)

    def sentences(self) -> Iterator[str]:
        if self.overtime.any() or self.subcontracted.any():
            dearest = self.outlook.resources[int(self.costs.sum(axis=1).argmax())]
            overtime, subcontracted = number(self.overtime.sum()), number(self.subcontracted.sum())
            yield f"It takes {overtime} h of overtime and {subcontracted} h of subcontracting; {dearest} costs most."
        else:
            yield "All of it fits in the normal hours."
        left_out = f", and {number(len(self.work.left_out))} left out" if self.work.left_out else ""
        orders, periods = counted(len(self.work.orders), "order"), counted(len(self.periods), "period")
        yield f"{orders} planned over {periods}{left_out}."

    def tables(self) -> Iterator[ResultTable]:
        names, (begins, ends), activities = self.outlook.resources, extents(self.shares), self.work.activities
        figures = self.load, self.outlook.capacity, self.overtime, self.subcontracted, self.costs
        rows: list[tuple[Cell, ...]] = [
            (names[r], t + 1, self.periods[t], *(tidy(one[r, t], 2) for one in figures))
            for r, t in np.argwhere(self.overtime + self.subcontracted > 0.005).tolist()
        ]
        headings = ("Resource", "Period", "From", "Load (h)", "Capacity (h)", "Overtime (h)", "Subcontract (h)", "Cost")
        yield ResultTable("Extra hours", headings, rows)
        rows = []
        for n in np.lexsort((self.work.order, begins)).tolist():
            order, steps = activities.tasks[n][0].order, listed([task.operation.id for task in activities.tasks[n]], 6)
            rows.append(
                (
                    order.id,
                    order.description,
                    steps,
                    int(begins[n]) + 1,
                    int(ends[n]) + 1,
                    tidy(activities.hours[n].sum(), 2),
                )
            )
        yield ResultTable(
            "Activities", ("Order", "Description", "Operations", "First period", "Last period", "Hours"), rows
        )
        yield ResultTable("Hours", ("Resource", *self.periods), named_rows(names, self.load, 1))
        yield ResultTable("Left out", ("Order", "Why"), list(self.work.left_out.items()))


def against(value: float, bound: float) -> str:
    is_least = value <= bound + 1e-6 * bound + 0.005
    return f"{number(value)}: {'' if is_least else f'at most {number(value - bound)} above '}the least possible"


def fate(result: Result) -> str:
    if not result.found:
        return f"it has no valid schedule, as {result.problems[0].message}"
    if not result.plan.orders:
        return "it has no work"
    others = f", and {number(result.left)} do not" if result.left else ""
    return f"{counted(result.scheduled, 'operation')} fit{others}"


def unfitted(result: Result) -> list[tuple[Cell, ...]]:
    tasks, schedule = Backlog(result.plan).tasks, result.plan.schedule
    return [
        (key, t.title, schedule.reasons.get(key)) for key, t in tasks.items() if t.to_do and key not in schedule.spans
    ]
