"""The load by period with the extra hours above the capacity, and the activities as a Gantt chart."""

import numpy as np

from wrenchplan.model.words import listed, number
from wrenchplan.studies.medium_term import MediumTerm, Outcome
from wrenchplan.studies.medium_term.model import extents
from wrenchplan_desktop.pictures.chart import Scale, Series, bars_by_period, drawing, panel_width, panels
from wrenchplan_desktop.pictures.shapes import Picture
from wrenchplan_desktop.pictures.studies import Drawings

MOST_BARS = 5000
KEY = (
    Series("Normal hours", "load"),
    Series("Overtime", "warning"),
    Series("Subcontracted", "error"),
    Series("Capacity", "text", "-"),
)


def drawings(answer: MediumTerm) -> Drawings:
    return {"Load": lambda: _load(answer.outcome), "Gantt": lambda: _gantt(answer.outcome)}


def _load(outcome: Outcome) -> Picture:
    extra, periods = outcome.overtime + outcome.subcontracted, Scale.of_periods("Period from", outcome.periods)
    columns, charts = 1 if len(outcome.periods) > 16 else 2, []
    for n in (n for n in np.argsort(-extra.sum(axis=1), kind="stable").tolist() if outcome.load[n].any()):
        name, capacity = outcome.outlook.resources[n], outcome.outlook.capacity[n].tolist()
        normal, overtime, bought = outcome.load[n] - extra[n], outcome.overtime[n], outcome.subcontracted[n]
        tips = []
        for t, period in enumerate(outcome.periods):
            more = f"{number(overtime[t])} h overtime, {number(bought[t])} h subcontracted"
            tips.append((f"{name} from {period}", f"{number(normal[t])} h of {number(capacity[t])}, {more}"))
        up = Scale("Hours", 0, max(outcome.load[n].max(), *capacity))
        with drawing(panel_width(columns), 100, periods, up, name) as chart:
            chart.add_stacks({"load": normal, "warning": overtime, "error": bought}, capacity, tips)
        charts.append(chart.picture)
    return panels("Hours by period", KEY, charts, columns)


def _gantt(outcome: Outcome) -> Picture:
    (begins, ends), work = extents(outcome.shares), outcome.work
    opens = np.full(len(work.orders), len(outcome.periods))
    np.minimum.at(opens, work.order, begins)
    rows, named = [], set()
    for n in np.lexsort((begins, work.order, opens[work.order]))[:MOST_BARS].tolist():
        tasks = work.activities.tasks[n]
        shares = listed([f"{share:.0%}" for share in outcome.shares[n, begins[n] : ends[n] + 1]], 13)
        tip = f"Operations {listed([task.operation.id for task in tasks])}: {shares}"
        order, step = tasks[0].order, tasks[0].operation
        name = f"      {step.id} {step.description}" if order.id in named else f"{order.id} {order.description}"
        named.add(order.id)
        rows.append((name, int(begins[n]), int(ends[n]), "load", tip))
    return panels("Activities by period", [], bars_by_period(Scale.of_periods("Period from", outcome.periods), rows))
