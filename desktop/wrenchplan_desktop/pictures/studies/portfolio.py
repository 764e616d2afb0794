"""The chosen jobs by period, and each resource's use and idle capacity."""

import numpy as np

from wrenchplan.model.words import number
from wrenchplan.studies.portfolio import Portfolio
from wrenchplan_desktop.pictures.chart import Scale, Series, bars_by_period, drawing, panel_width, panels
from wrenchplan_desktop.pictures.shapes import Picture
from wrenchplan_desktop.pictures.studies import Drawings

FIXED, CHOSEN = Series("Fixed dates", "link"), Series("Chosen jobs", "load")


def drawings(answer: Portfolio) -> Drawings:
    return {"Use and idle": lambda: _use(answer), "Gantt": lambda: _jobs(answer)}


def _periods(answer: Portfolio) -> Scale:
    return Scale.of_periods("Period", [str(t + 1) for t in range(answer.book.available.shape[1])])


def _use(answer: Portfolio) -> Picture:
    periods, charts = _periods(answer), []
    columns = 1 if periods.high > 24 else 2
    for n, available in enumerate(answer.book.available):
        name, used = answer.book.resources[n]["Resource"], answer.fixed[n] + answer.chosen[n]
        idle = available - used
        tips = (
            (f"{name} in period {t + 1}", f"{number(used[t])} used, {number(idle[t])} idle") for t in range(len(used))
        )
        up = Scale("Amount", 0, max(available.max(), used.max()))
        with drawing(panel_width(columns), 100, periods, up, name) as chart:
            chart.add_stacks({"link": answer.fixed[n], "load": answer.chosen[n], "faint_line": idle}, available, tips)
        charts.append(chart.picture)
    key = [FIXED, CHOSEN, Series("Idle", "faint_line"), Series("Available", "text", "-")]
    return panels("Use and idle capacity by period", key, charts, columns)


def _jobs(answer: Portfolio) -> Picture:
    book, rows = answer.book, []
    for start in sorted(np.flatnonzero(answer.counts).tolist(), key=lambda one: book.period[one]):
        line, first, count = book.jobs[book.job[start]], int(book.period[start]), int(answer.counts[start])
        last, kind = first + book.lengths[book.job[start]] - 1, FIXED if line["Fixed start"] else CHOSEN
        name = f"{count} × {line['Job']}" if count > 1 else line["Job"]
        rows.append((name, first, last, kind.shade, f"Weight {number(book.weight[start])}"))
    return panels("The chosen jobs by period", [FIXED, CHOSEN], bars_by_period(_periods(answer), rows))
